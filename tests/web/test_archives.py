"""A group's PDFs as one ZIP."""

import io
from datetime import timedelta
from importlib import import_module
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.urls import reverse
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant
from shaftweb.gradebook.models import Archive
from shaftweb.reports import jobs
from shaftweb.reports.models import Report
from tests.cases import example
from tests.course import client_of
from tests.crowd import enrol, hand_in_all


@pytest.fixture
def rendered(monkeypatch):
    """The students whose PDFs were made. Typesetting is slow, and tested elsewhere."""
    names = []

    def render(document, _style, _progress):
        names.append(document.cover.student)
        if document.cover.student == "Broken":
            raise ValueError
        return f"{document.cover.student}: {document.cover.points}".encode()

    monkeypatch.setattr(jobs, "render_pdf", render)
    return names


@pytest.fixture
def course(course):
    course.set(sequence="key", stages=["keys"])
    Variant.objects.update(data=example("key-wheel"))
    hand_in_all(course, [course.variant])
    return course


def address(course, name="archive"):
    return reverse(name, args=[course.assignment.pk, course.group.pk])


def state(course):
    return course.teacher.get(address(course), headers={"HX-Request": "true"}).text


def work(most=50, times=1):
    """In the worker's own order."""
    for _turn in range(most):
        if (job := DBTaskResult.objects.first()) is None:
            return
        job.delete()
        for _time in range(times):
            job.task.call(*job.args_kwargs["args"])


def contents(course):
    with ZipFile(io.BytesIO(course.teacher.get(address(course, "archive_zip")).getvalue())) as zip_:
        return {name: zip_.read(name) for name in zip_.namelist()}


def others(course, *names, group=None):
    variants = enrol(course, [course.variant.data] * len(names), group)
    for variant, name in zip(variants, names, strict=True):
        User.objects.filter(pk=variant.student_id).update(name=name)
    return hand_in_all(course, variants)


def test_names_are_safe_and_distinct_and_other_groups_stay_out(course, rendered):
    others(course, "Ґудзь Дар'я", "ґудзь дар'я", '../..\\a:*?"<>|\n.', "𝕏" * 150)
    others(course, "Elsewhere", group=course.course.groups.create(name="ME-2"))
    Variant.objects.update(number=7)
    course.teacher.post(address(course))
    work()
    assert set(contents(course)) == {
        "07 Student 01.pdf",
        "07 Ґудзь Дар’я.pdf",
        "07 ґудзь дар’я #2.pdf",
        "07 a.pdf",
        f"07 {'𝕏' * 54}.pdf",
    }


def test_an_old_grade_is_not_served_and_the_new_archive_replaces_it(course, rendered, tmp_path):
    others(course, "Other")
    course.teacher.post(address(course))
    work()
    course.grade("75")
    assert "have changed" in state(course)
    assert course.teacher.get(address(course, "archive_zip")).status_code == 302
    course.teacher.post(address(course))
    assert course.teacher.get(address(course, "archive_zip")).status_code == 302
    work()
    assert contents(course)["01 Student 01.pdf"] == b"Student 01: 75.0"
    assert rendered.count("Other") == 1
    assert len(list(tmp_path.glob("archives/*"))) == Archive.objects.count() == 1


def test_a_student_does_not_wait_for_the_batch(course, rendered):
    others(course, "A", "B", "C")
    course.grade(release=True)  # so that they want the very copy that the archive does
    DBTaskResult.objects.all().delete()
    Report.objects.all().delete()
    course.teacher.post(address(course))
    work(2)
    assert "PDFs made: 1 of 4" in state(course)
    course.learner.post(course.url("report"))
    work(1)
    assert rendered == ["A", "Student 01"]


def test_every_job_may_run_twice_and_be_asked_for_twice(course, rendered, tmp_path):
    course.teacher.post(address(course))
    course.teacher.post(address(course))
    work(times=2)
    assert list(contents(course)) == ["01 Student 01.pdf"]
    assert rendered == ["Student 01"]
    assert len(list(tmp_path.glob("archives/*"))) == 1


@pytest.mark.parametrize("report_state", ["queued", "running"])
def test_it_goes_on_after_a_worker_is_killed(course, rendered, report_state):
    course.teacher.post(address(course))
    work(1)
    DBTaskResult.objects.all().delete()
    state(course)
    assert not DBTaskResult.objects.exists()
    long_ago = timezone.now() - timedelta(minutes=5)
    Report.objects.update(state=report_state, updated_at=long_ago)
    Archive.objects.update(updated_at=long_ago)
    state(course)
    work()
    assert list(contents(course)) == ["01 Student 01.pdf"]


def test_a_grade_given_meanwhile_is_waited_for(course, rendered):
    course.teacher.post(address(course))
    work(2)
    course.grade("64")
    DBTaskResult.objects.filter(priority=0).delete()
    Report.objects.filter(state="queued").delete()
    work()
    assert contents(course) == {"01 Student 01.pdf": b"Student 01: 64.0"}


def test_what_is_left_out_is_named(course, rendered):
    others(course, "Broken")
    course.teacher.post(address(course))
    work()
    others(course, "Latecomer")
    assert list(contents(course)) == ["01 Student 01.pdf"]
    assert (
        "Broken, Latecomer"
        in course.teacher.get(reverse("archives", args=[course.assignment.pk])).text
    )


def test_only_the_courses_instructors_get_it(course, rendered):
    client_of(course.colleague).post(address(course))
    work()
    people = course.instructor, course.colleague, course.student, course.outsider
    answers = [client_of(user).get(address(course, "archive_zip")) for user in people]
    assert [answer.status_code for answer in answers] == [200, 200, 404, 404]
    assert all(answer.getvalue().startswith(b"PK") for answer in answers[:2])
    course.group = course.outsider.courses_taught.get().groups.create(name="X")
    assert course.teacher.post(address(course)).status_code == 404


def test_the_file_goes_with_its_group(
    course, rendered, tmp_path, django_capture_on_commit_callbacks
):
    course.teacher.post(address(course))
    work()
    assert list(tmp_path.glob("archives/*"))
    with django_capture_on_commit_callbacks(execute=True):
        course.group.delete()
    assert not list(tmp_path.glob("archives/*"))


@pytest.mark.parametrize(
    ("owner", "field"),
    [
        ("student", "name"),
        ("instructor", "name"),
        ("group", "name"),
        ("course", "title"),
        ("course", "department"),
        ("assignment", "title"),
    ],
)
def test_a_correction_reaches_the_stored_pdf_and_the_zip(course, monkeypatch, owner, field):
    monkeypatch.setattr(jobs, "render_pdf", lambda document, *_: repr(document.cover).encode())
    pdf, packed = course.url("review_report_pdf"), address(course, "archive_zip")
    course.teacher.post(address(course))
    work()
    assert course.teacher.get(pdf).getvalue().startswith(b"Cover")
    row = getattr(course, owner)
    type(row).objects.filter(pk=row.pk).update(**{field: "Corrected"})
    assert [course.teacher.get(file).status_code for file in (pdf, packed)] == [302, 302]
    course.teacher.post(course.url("review_report"))
    work()
    assert b"Corrected" in course.teacher.get(pdf).getvalue()
    assert "have changed since" in state(course)
    course.teacher.post(address(course))
    work()
    assert b"Corrected" in course.teacher.get(packed).getvalue()


def test_a_pdf_stored_by_a_release_stays_until_its_cover_changes(course, rendered):
    course.grade()
    work()
    Report.objects.update(printed={})
    import_module("shaftweb.reports.migrations.0002_report_printed").note_covers(apps, None)
    assert course.teacher.get(course.url("review_report_pdf")).getvalue() == b"Student 01: 90.0"
    User.objects.filter(pk=course.student.pk).update(name="Corrected")
    assert course.teacher.get(course.url("review_report_pdf")).status_code == 302
