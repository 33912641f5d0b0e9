"""The names of downloads tell works, versions and copies apart."""

from email import message_from_bytes

from django.core.files.base import ContentFile

from shaftweb.assignments.models import Assignment, Variant
from shaftweb.downloads import file_stem, name_in_work

from .test_drawings import picture, send


def name(response):
    return message_from_bytes(response.serialize_headers()).get_filename()


def report_names(course):
    for report in course.hand_in({}).reports.all():
        report.state = "ready"
        report.file.save("report.pdf", ContentFile(b"%PDF-"))
    own = course.learner.get(course.url("report_pdf"))
    return name(own), name(course.teacher.get(course.url("review_report_pdf")))


def test_a_report_is_named_by_its_work_its_version_and_its_copy(course):
    course.set(title="Shaft: strength")
    stem = f"{course.variant.number:02} Student 01 Shaft strength version"
    assert report_names(course) == (f"{stem} 1.pdf", f"{stem} 1 with answers.pdf")
    course.teacher.post(course.url("review"), {"return": ""})
    assert report_names(course) == (f"{stem} 2.pdf", f"{stem} 2 with answers.pdf")


def test_drawings_are_too(course):
    course.make_reducer_shaft()
    course.set(drawing="own", title="Reducer")
    for _version in range(2):
        send(course, picture())
        course.hand_in({})
        course.teacher.post(course.url("review"), {"return": ""})
    addresses = [course.url("review_upload", one.pk) for one in course.variant.uploads.all()]
    sheet = course.url("review_drawing_sheet", "shaft", "svg")
    names = [name(course.teacher.get(one)) for one in (*addresses, sheet, f"{sheet}?key")]
    assert [one.partition("Student 01 Reducer version ")[2] for one in names] == [
        *("2 shaft own drawing.png", "1 shaft own drawing.png"),
        *("3 shaft.svg", "3 shaft with answers.svg"),
    ]


def test_long_and_equal_titles_still_give_different_names(course):
    course.student.name = "Щ" * 150
    course.student.save()
    course.set(title="Ж" * 150)
    first, twin = course.variant, Assignment.objects.get()
    twin.pk = None
    twin.save()
    second = Variant.objects.create(
        assignment=twin, student=course.student, number=first.number, data={}
    )
    names = {
        file_stem(name_in_work(variant, what, version))
        for variant in (first, second)
        for what in ("intermediate", "intermediate собственный чертёж")
        for version in (1, 2)
    }
    assert len(names) == 8
