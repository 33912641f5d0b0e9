"""Withdrawing, redrawing, archiving and deleting an issued assignment, and changing its groups."""

import json
from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from shaftweb import issuing
from shaftweb.assignments import forms
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.books.drafts import new_textbook
from shaftweb.copying import copy_course
from shaftweb.gradebook.archiving import request_archive
from shaftweb.imports.models import VariantTable
from shaftweb.reports import jobs
from shaftweb.reports.models import Report
from shaftweb.workbench.access import binding
from tests.course import account, client_of
from tests.imports.acting import belt_assignment, send

from .test_assignments import act, new, submit

TABLE = "n1 = 960\ni = 2\nVariant;P1\n1;2\n2;3\n3;4\n"


def ask(course, name, assignment=None, query=""):
    return course.teacher.get(reverse(name, args=[(assignment or course.assignment).pk]) + query)


def agree(question):
    data = {"confirmed": [question.context["token"]]}
    for name, value in question.context["posted"]:
        data.setdefault(name, []).append(value)
    return question.client.post(question.wsgi_request.get_full_path(), data, follow=True)


def history(course):
    return [str(event) for event in course.course.events.order_by("pk")]


def latecomer(course, group=None):
    student = account(f"late{course.course.enrolments.count()}", "Student 09")
    course.course.enrolments.create(group=group or course.group, student=student)
    return student


def sees(student, assignment):
    return assignment.title.replace("'", "&#x27;") in client_of(student).get("/").text


def typed(course):
    return dict(course.variant.entries.values_list("key", "text"))


def powers(assignment):
    variants = assignment.variants.order_by("student")
    return [(variant.number, variant.case.given["P1"]) for variant in variants]


def test_withdrawn_work_is_hidden_and_comes_back_whole(course):
    course.hand_in({"wheel.T": "675"})
    course.grade("88", release=True)
    agree(ask(course, "withdraw_assignment"))
    late = latecomer(course)
    assert not sees(course.student, course.assignment)
    assert not sees(late, course.assignment)
    for route in ("task", "result", "answer_key", "report_pdf"):
        assert "has withdrawn" in course.learner.get(course.url(route), follow=True).text
    assert binding(course.classmate) == [course.assignment]
    gradebook = reverse("gradebook", args=[course.course.pk])
    assert not course.teacher.get(gradebook).context["book"].assignments
    chosen = course.teacher.get(gradebook, {"assignment": course.assignment.pk})
    assert chosen.context["book"].rows[0].points == [88]
    for route in ("export_grades", "grades_xlsx"):
        assert course.teacher.get(reverse(route, args=[course.course.pk])).status_code == 200
    assert not late.variants.exists()

    act(course, "put_back_assignment")
    act(course, "put_back_assignment")
    assert sees(late, course.assignment)
    assert "88" in course.learner.get(course.url("result")).text
    title = course.assignment.title
    assert history(course)[-2:] == [f"Withdrew “{title}”.", f"Put “{title}” back."]


def test_an_open_tab_saves_withdrawn_work_but_cannot_check_it_or_hand_it_in(course):
    course.set(is_withdrawn=True)
    assert "-withdrawn" in course.save("loads", {"wheel.T": "1"}, check="").text
    assert course.variant.entries.get().tries_used == 0
    course.learner.post(course.url("stage", "loads"), {"entry:wheel.Cx": "2"})
    draft = {"key": "wheel.T", "text": "3", "replaces": ["1"]}
    course.learner.post(course.url("task"), {"drafts": json.dumps([draft])})
    course.learner.post(course.url("hand_in"))
    assert typed(course) == {"wheel.T": "3", "wheel.Cx": "2"}
    assert course.variant.hand_in is None


def test_an_archived_assignment_is_seen_but_closed_until_it_is_restored(course):
    course.save("loads", {"wheel.T": "1"})
    question = ask(course, "archive_assignment")
    assert "Not handed in yet: 2." in question.text
    agree(question)
    late = latecomer(course)
    assert not sees(late, course.assignment)
    assert "gives out no variants" in act(course, "issue").text
    assert "is archived" in course.learner.post(course.url("hand_in"), follow=True).text
    assert course.save("loads", {"wheel.T": "2"}).status_code == 409
    assert not binding(course.student)
    gradebook = course.teacher.get(reverse("gradebook", args=[course.course.pk]))
    assert gradebook.context["book"].assignments == [course.assignment]

    act(course, "restore_assignment")
    assert (typed(course), course.variant.is_open) == ({"wheel.T": "1"}, True)
    assert sees(late, course.assignment)


def test_no_chapter_of_an_archived_project_is_handed_in(course):
    course.make_project()
    course.set(is_archived=True)
    course.learner.post(course.url("hand_in_chapter", "drive"))
    assert not course.variant.chapter_events.exists()


def test_a_copy_is_neither_withdrawn_nor_archived(course):
    course.set(is_withdrawn=True, is_archived=True)
    assert copy_course(course.course, "Next", course.instructor).assignments.get().is_running


def test_deleting_names_the_work_and_takes_its_files_and_jobs(
    course, django_capture_on_commit_callbacks
):
    course.hand_in({"wheel.T": "675"})
    outdated = ask(course, "delete_assignment")
    course.grade(release=True)
    upload = course.variant.uploads.create(kind="png", file=ContentFile(b"", "a.png"))
    report = Report.objects.first()
    report.file.save("a.pdf", ContentFile(b""))
    request_archive(course.assignment, course.group)
    question = agree(outdated)
    for line in ("Something has changed", "Values entered: 1.", "Released: 1.", "drawings: 1."):
        assert line in question.text
    assert DBTaskResult.objects.count() >= 4
    with django_capture_on_commit_callbacks(execute=True):
        agree(question)
    assert not Assignment.objects.exists()
    assert not DBTaskResult.objects.exists()
    assert not any(default_storage.exists(one.file.name) for one in (upload, report))
    assert history(course)[-1].endswith("Variants: 2; hand-ins: 1; grades: 1.")


@pytest.mark.django_db(transaction=True)
def test_a_report_that_is_being_rendered_leaves_no_file_of_a_deleted_assignment(
    course, monkeypatch
):
    course.hand_in({})
    report = Report.objects.first()

    def delete_meanwhile(*_arguments):
        agree(ask(course, "delete_assignment"))
        return b"%PDF"

    monkeypatch.setattr(jobs, "render_pdf", delete_meanwhile)
    jobs.render_report.call(report.pk)
    assert not Report.objects.exists()
    assert not default_storage.exists(f"reports/{report.pk}.pdf")


def test_the_chosen_rule_is_kept_and_named_before_the_issue(course):
    belts = belt_assignment(course, TABLE)
    course.teacher.post(reverse("allot_variants", args=[belts.pk]), {"choose": "digit"})
    outdated = ask(course, "issue", belts)
    assert "Left out: Student 01, Student 02. The student has no ID." in outdated.text
    course.teacher.post(reverse("allot_variants", args=[belts.pk]), {"choose": "list"})
    question = agree(outdated)
    assert "By the number in the class list" in question.text
    assert "Will get a variant: ME-1 (2)." in question.text
    assert not belts.variants.exists()
    agree(question)
    assert powers(belts) == [(1, 2), (2, 3)]


def test_a_corrected_table_reaches_those_who_have_not_begun(course):
    belts = belt_assignment(course, TABLE)
    first, second = (f"variant{one.pk}" for one in course.group.enrolments.all())
    address = reverse("allot_variants", args=[belts.pk])
    course.teacher.post(address, {"rule": "list", first: 3, second: 3})
    belts.variants.get(student=course.student).entries.create(key="T1", text="5")
    assert "redrawn: 0." in agree(ask(course, "redraw", belts, "?keep")).text
    address = reverse("variant_table", args=[belts.pk])
    page = send(course.teacher, address, TABLE.replace("3;4", "3;5"))
    course.teacher.post(address, {"upload": page.context["upload"].pk, "confirm": ""})
    question = ask(course, "redraw", belts, "?keep")
    assert "keep their variants: Student 01." in question.text
    agree(question)
    assert powers(belts) == [(3, 4), (3, 5)]
    agree(ask(course, "redraw", belts))
    assert powers(belts) == [(3, 4), (2, 3)]

    def anew(number):
        data = {"student": course.student.pk, "number": number}
        return course.teacher.post(reverse("give_anew", args=[belts.pk]), data)

    assert "no variant 7" in anew(7).text
    agree(anew(""))
    assert powers(belts) == [(3, 5), (2, 3)]
    assert VariantTable.of(belts).rule == "list"


def test_a_redraw_takes_the_new_ranges_and_the_kept_edition(course):
    belts = belt_assignment(course, TABLE)
    issuing.issue(belts)
    act(course, "remove_table", belts)
    belts.set_ranges({"P1": [6, 7]})
    belts.save()
    new_textbook(course.course, course.instructor, {}, is_main=True)
    question = ask(course, "redraw", belts)
    assert "only through a re-mark" in question.text
    agree(question)
    assert [6 <= power <= 7 for _number, power in powers(belts)] == [True, True]
    assert set(belts.variants.values_list("edition", flat=True)) == {None}


def test_one_who_begins_while_variants_are_drawn_keeps_theirs(course, monkeypatch):
    supply = issuing._supply

    def begin_meanwhile(*arguments):
        course.save("loads", {"wheel.T": "1"})
        return supply(*arguments)

    monkeypatch.setattr(issuing, "_supply", begin_meanwhile)
    assert "redrawn: 1." in agree(ask(course, "redraw")).text
    assert typed(course) == {"wheel.T": "1"}
    address = reverse("give_anew", args=[course.assignment.pk])
    question = course.teacher.post(address, {"student": course.student.pk})
    assert "has just changed" in agree(question).text
    assert typed(course) == {"wheel.T": "1"}


def test_a_new_variant_for_one_student_names_what_goes(course):
    course.hand_in({"wheel.T": "675"})
    course.grade("88")
    others = course.classmate.variants.get()
    address = reverse("give_anew", args=[course.assignment.pk])
    question = course.teacher.post(address, {"student": course.student.pk})
    assert all(line in question.text for line in ("Values entered: 1.", "Grade: 88."))
    agree(question)
    assert "Something has changed" in agree(question).text  # Back, and the button again
    fresh = course.student.variants.get()
    assert (fresh.number, fresh.status, course.classmate.variants.get()) == (3, "new", others)
    assert history(course)[-1].endswith("Deleted values: 1; hand-ins: 1; grades: 1.")

    assert course.save("loads", {"wheel.T": "9"}).status_code == 404
    page = course.learner.post(course.url("stage", "loads"), {"entry:wheel.T": "9,5"}, follow=True)
    assert "are not saved: 9,5" in page.text
    assert "in place of your earlier one" in page.text
    assert not fresh.entries.exists()
    assert client_of(course.classmate).get(course.url("task")).status_code == 404


@pytest.fixture
def tick(course, monkeypatch):
    monkeypatch.setattr(forms, "SAMPLES", 1)
    address = reverse("edit_assignment", args=[course.assignment.pk])
    return lambda *groups: submit(course, address, groups=[g.pk for g in groups], asks="first")


def test_the_page_asks_nothing_unless_an_issued_assignment_changes_hands(course, tick):
    assert tick().status_code == 302
    assert new(course, "v-belt", groups=[course.group.pk], asks="first").status_code == 302


def test_an_unticked_group_loses_sight_of_its_work_and_gets_it_back(course, tick):
    assignment, other = course.assignment, course.course.groups.create(name="ME-2")
    course.save("loads", {"wheel.T": "1"})
    question = tick(other)
    assert "Will no longer see it: ME-1 (2)." in question.text
    assert "Have begun: 1." in question.text
    assert sees(course.student, assignment)
    agree(question)
    late, theirs = latecomer(course), latecomer(course, other)
    assert [sees(s, assignment) for s in (course.student, late, theirs)] == [False, False, True]
    assert course.learner.get(course.url("task")).url == "/"
    assert [one.is_own for one in binding(course.student)] == [False]
    course.classmate.enrolments.update(group=other)
    assert sees(course.classmate, assignment)

    question = tick()
    assert "for the whole course" in question.text
    assert "the work that they had: ME-1 (1)." in question.text
    agree(question)
    assert sees(course.student, assignment)
    assert sees(late, assignment)
    assert typed(course) == {"wheel.T": "1"}


def test_a_student_who_was_out_when_their_group_was_unticked_does_not_see_it(course, tick):
    course.student.enrolments.all().delete()
    agree(tick(course.course.groups.create(name="ME-2")))
    course.course.enrolments.create(group=course.group, student=course.student)
    assert not sees(course.student, course.assignment)


def test_a_moved_student_keeps_their_work_and_a_late_tick_says_what_is_needed(course, tick):
    other = course.course.groups.create(name="ME-2")
    course.assignment.groups.set([course.group])
    course.student.enrolments.update(group=other)
    assert sees(course.student, course.assignment)
    latecomer(course, other)
    course.set(deadline=timezone.now() - timedelta(days=1), accept_late=False)
    assert "only when you press Issue: ME-2 (1)." in tick(course.group, other).text
    assert Variant.objects.count() == 2
