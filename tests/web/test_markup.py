"""Markup in a name, a title or a comment stays text."""

import io
import zipfile
from email import message_from_bytes

from django.urls import reverse

from shaftweb.accounts.models import User
from tests.course import run_jobs

MARKUP = '<i x="1">/../;\''


def test_markup_stays_text_on_the_instructors_pages_and_in_file_names(course):
    User.objects.update(name=MARKUP)
    course.course.title = course.group.name = MARKUP
    course.course.save()
    course.group.save()
    course.set(title=MARKUP, instructions=MARKUP, stages=["loads"])
    course.extend(tries=1, reason=MARKUP)
    first = course.hand_in({"wheel.T": MARKUP, "wheel.Cx": "138"})
    teacher = course.teacher
    teacher.post(course.url("review_step", "wheel.T"), {"verdict": "wrong", "note": MARKUP})
    teacher.post(course.url("review"), {"return": "", "comment": MARKUP})
    course.hand_in({})
    course.grade(comment=MARKUP)
    course.set(tolerance_percent=3)

    assignment, group = course.assignment.pk, course.group.pk
    of_course = "course gradebook export_grades instructors copy_course import_roster"
    of_assignment = (
        "assignment extensions remark grade_changes class_picture archives task_sheets "
        "answer_keys variant_table"
    )
    addresses = [
        *(reverse(name, args=[course.course.pk]) for name in of_course.split()),
        *(reverse(name, args=[assignment]) for name in of_assignment.split()),
        reverse("group", args=[group]),
        reverse("enrolment", args=[course.student.enrolments.get().pk]),
        course.url("review"),
        course.url("review_step", "wheel.T"),
        course.url("review_version", first.pk),
    ]
    slips = teacher.post(reverse("group", args=[group]), {"students": "<i x>"})
    for page in (slips, *map(teacher.get, addresses)):
        assert "&lt;i x" in page.text, page.request["PATH_INFO"]
        assert "<i x" not in page.text, page.request["PATH_INFO"]

    course.variant.hand_in.reports.all().delete()
    first.reports.all().delete()
    teacher.post(reverse("archive", args=[assignment, group]))
    for _round in range(3):  # the ZIP's job asks for the report, and comes back for it
        run_jobs()
    archive = teacher.get(reverse("archive_zip", args=[assignment, group]))
    exports = ("grades_xlsx", "grades_moodle", "grades_canvas")
    files = [archive, teacher.get(course.url("review_report_pdf"))]
    files += [teacher.get(reverse(name, args=[course.course.pk])) for name in exports]
    names = zipfile.ZipFile(io.BytesIO(archive.getvalue())).namelist()
    names += [message_from_bytes(file.serialize_headers()).get_filename() for file in files]
    assert len(names) == 6
    for name in names:
        assert name.endswith((".pdf", ".zip", ".xlsx", ".csv"))
        assert set(name).isdisjoint('<>"/\\'), name
