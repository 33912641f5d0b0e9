"""Archiving, restoring and deleting a course."""

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.urls import reverse
from django_tasks_db.models import DBTaskResult

from shaftweb.accounts.models import User
from shaftweb.books.drafts import new_textbook
from shaftweb.books.models import Edition
from shaftweb.copying import copy_course
from shaftweb.courses.models import Course
from shaftweb.gradebook.archiving import request_archive
from shaftweb.reports.jobs import render_report
from tests.course import account, client_of


def post(course, route, shown=None):
    data = {"confirmed": shown.context["token"]} if shown else {}
    return course.teacher.post(reverse(route, args=[course.course.pk]), data)


def test_an_archived_course_is_read_only_until_it_is_restored(course):
    course.set(stages=["loads"])
    course.save("loads", {"wheel.T": "675"})
    earlier = course.course.assignments.create(title="Keys", sequence="key", is_archived=True)
    shown = post(course, "archive_course")
    for _press in range(2):
        post(course, "archive_course", shown)
    course.save("loads", {"wheel.T": "1"})
    course.learner.post(course.url("hand_in"))
    assert 'value="675"' in course.learner.get(course.url("stage", "loads")).text
    assert course.variant.hand_in is None
    newcomer, code = client_of(account("new", "Student 09")), {"code": course.group.join_code}
    assert "course is archived" in newcomer.post(reverse("join"), code).text
    assert "Archived courses" in course.teacher.get("/").text
    assert not copy_course(
        Course.objects.get(pk=course.course.pk), "N", course.colleague
    ).is_archived

    post(course, "restore_course")
    assert course.hand_in({}) is not None
    assert newcomer.post(reverse("join"), code).status_code == 302
    assert course.course.assignments.get(is_archived=True) == earlier
    assert course.course.events.count() == 2


def test_deleting_names_what_goes_and_leaves_nothing_of_it(
    course, tmp_path, django_capture_on_commit_callbacks
):
    course.set(stages=["loads"])
    edition = new_textbook(course.course, course.instructor, {}, is_main=True).latest
    course.course.assignments.update(kept_edition=edition)
    course.assignment.variants.update(edition=edition)
    twin = copy_course(course.course, "Next term", course.instructor)
    stale = post(course, "delete_course")
    hand_in = course.hand_in({"wheel.T": "675"})
    course.grade(release=True)
    hand_in.reports.first().file.save("1.pdf", ContentFile(b"pdf"))
    course.variant.uploads.create(kind="png", file=ContentFile(b"png", "a.png"))
    request_archive(course.assignment, course.group)
    default_storage.save(course.assignment.archives.get().path, ContentFile(b"zip"))
    anothers = render_report.enqueue(10**6)

    shown = post(course, "delete_course", stale)
    assert "Something has changed" in shown.text
    for named in ("Released: 1", "drawings: 1", "editions: 1", "PDFs: 1. ZIPs: 1", "Instructor 02"):
        assert named in shown.text
    with django_capture_on_commit_callbacks(execute=True):
        post(course, "delete_course", shown)
    assert not Course.objects.filter(pk=course.course.pk).exists()
    assert Edition.objects.get().textbook.course == twin
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
    assert str(DBTaskResult.objects.get().pk) == anothers.id
    assert not User.objects.get(pk=course.student.pk).variants.exists()
