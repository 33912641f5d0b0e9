"""Mistakes of grading: stale pages, ended sign-ins, and actions that are asked about or undone."""

import re
from datetime import timedelta
from html import unescape

import pytest
from django.urls import reverse
from django.utils import timezone

from shaftweb.submissions import handing_in
from shaftweb.submissions.models import ChapterState
from shaftweb.submissions.worksheet import Worksheet
from shaftweb.workbench.access import is_open_to
from tests.course import PASSWORD, client_of

from .test_fair_grades import backdate, page_form, project, send_back  # noqa: F401

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
ASK = {"ask": "1"}


@pytest.fixture
def short(course):
    course.set(stages=["loads"])
    return course


def hidden(page):
    fields = re.findall(r'type="hidden" name="([^"]+)" value="([^"]*)"', page.text)
    return {name: unescape(value) for name, value in fields}


def confirm(course, question):
    assert "confirmed" in hidden(question)
    return course.teacher.post(question.wsgi_request.path, hidden(question))


def history(course):
    return [str(event) for event in course.course.events.all()]


@pytest.mark.parametrize("button", [{}, {"release": ""}, {"return": ""}])
def test_a_stale_page_shows_both_grades_and_overwrites_nothing(short, button):
    short.hand_in({})
    mine = page_form(short) | {"points": "40", "comment": "Mine"} | button
    client_of(short.colleague).post(short.url("review"), {"points": "77", "comment": "Theirs"})
    page = short.teacher.post(short.url("review"), mine)
    grade = short.variant.hand_in.grade
    assert (grade.points, grade.comment, grade.released_at) == (77, "Theirs", None)
    assert re.search(r"Instructor 02 saved this.*?77.*?Theirs.*?Mine</textarea>", page.text, re.S)
    short.teacher.post(short.url("review"), mine | {"seen": hidden(page)["seen"]})
    comments = [change.comment for change in short.variant.grade_changes.all()]
    assert [comment for comment in comments if comment] == ["Mine", "Theirs"]


def test_a_grade_that_only_followed_its_score_is_no_conflict(short):
    short.set(deadline=timezone.now() - HOUR, late_percent=10)
    short.hand_in(short.right_answers())
    short.grade("90")
    mine = page_form(short) | {"comment": "Mine"}
    extension = {"holder": f"student-{short.student.pk}", "days": 1, "reason": "Illness"}
    short.teacher.post(reverse("extensions", args=[short.assignment.pk]), extension)
    short.teacher.post(short.url("review"), mine)
    grade = short.variant.hand_in.grade
    assert (grade.points, grade.comment) == (100, "Mine")
    assert "was granted to Student 01" in history(short)[0]


def test_a_stale_note_shows_both_and_the_history_keeps_both(short):
    hand_in, address = short.hand_in({"wheel.T": "7"}), short.url("review_step", "wheel.T")
    mine = hidden(short.teacher.get(address)) | {"note": "Mine"}
    client_of(short.colleague).post(address, {"verdict": "correct", "note": "Theirs"})
    page = short.teacher.post(address, mine)
    assert hand_in.notes.values_list("verdict", "comment").get() == ("correct", "Theirs")
    assert re.search(r"Correct.*?Theirs.*?Mine</textarea>", page.text, re.S)
    short.teacher.post(address, mine | hidden(page))
    assert hand_in.notes.values_list("verdict", "comment").get() == ("", "Mine")
    short.teacher.post(address, {"note": "Reworded"})
    comments = [change.comment for change in short.variant.grade_changes.all()]
    assert comments == ["Reworded", "Mine", "Theirs"]


def test_a_comment_survives_an_ended_sign_in_without_a_script(short):
    short.hand_in({})
    mine = page_form(short) | {"points": "40", "comment": "Mind the units"}
    short.teacher.logout()
    sign_in = short.teacher.post(short.url("review"), mine).url
    credentials = {"username": "instructor", "password": PASSWORD}
    page = short.teacher.post(sign_in, credentials, follow=True)
    assert "Mind the units</textarea>" in page.text
    assert "is not saved yet" in page.text
    assert not hasattr(short.variant.hand_in, "grade")
    assert "Mind the units" not in short.teacher.get(short.url("review")).text


def test_collect_and_return_leave_the_penalty_of_work_never_handed_in(short):
    short.save("loads", {"wheel.T": "675"})
    backdate(short, 3 * DAY)
    short.set(deadline=timezone.now() - DAY - HOUR, late_percent=10)
    question = short.teacher.post(short.url("collect"), ASK)
    assert "Student 01: 1 of" in question.text
    assert short.variant.hand_in is None
    confirm(short, question)
    question = short.teacher.post(short.url("review"), ASK | {"return": "", "comment": "Go on"})
    assert "the deadline still counts" in question.text
    confirm(short, question)
    assert short.variant.latest_version.rework.comment == "Go on"
    assert ["was returned" in history(short)[0], "was collected" in history(short)[1]] == [True] * 2
    first = short.hand_in(short.right_answers())
    assert (first.days_late, first.earned) == (2, 80)
    send_back(short)
    assert short.hand_in({}).finished_at() == first.finished_at()


def test_work_handed_in_on_time_stays_so_though_its_rework_is_collected(short):
    first = short.hand_in({})
    short.set(deadline=timezone.now(), late_percent=10)
    send_back(short)
    short.teacher.post(short.url("collect"))
    send_back(short)
    assert short.hand_in(short.right_answers()).finished_at() == first.created_at


@pytest.mark.parametrize(("by_the_student", "days_late"), [(False, 1), (True, 0)])
def test_accept_and_return_leave_the_penalty_of_a_chapter(project, by_the_student, days_late):  # noqa: F811
    address = project.url("review_chapter", "drive")
    if by_the_student:
        handing_in.hand_in_chapter(project.variant, "drive", project.student)
    assert project.teacher.post(address, ASK | {"accept": ""}).status_code == 302
    question = project.teacher.post(address, ASK | {"return": ""})
    assert ("the deadline still counts" in question.text) is not by_the_student
    confirm(project, question)
    project.save("drive.power", {"drive.P_req": "7"})
    handing_in.hand_in_chapter(project.variant, "pair1", project.student)
    assert handing_in.hand_in(project.variant, project.student).days_late == days_late


def test_accepting_a_nearly_empty_chapter_asks_and_a_stale_page_cannot(course):
    course.make_project()
    address = course.url("review_chapter", "drive")
    mine = ASK | {"accept": "", "comment": "Mine", "events": "0"}
    question = course.teacher.post(address, mine)
    assert "Kinematics: 0 of" in question.text
    assert not course.variant.chapter_events.exists()
    confirm(course, question)
    assert "“Kinematics” of" in history(course)[0]
    page = course.teacher.post(address, mine | {"comment": "Later"}, follow=True)
    assert "Comment: Later" in page.text
    chapter = Worksheet(course.variant).chapters[0]
    assert (chapter.state, chapter.comment) == (ChapterState.ACCEPTED, "Mine")


@pytest.mark.parametrize("route", ["withhold", "withhold_all"])
def test_a_release_is_taken_back_and_all_that_it_opened_closes(short, route):
    short.hand_in({})
    short.grade("87,5", "Secret")
    release = reverse("release_all", args=[short.assignment.pk])
    assert "Take the release back" not in short.teacher.get(short.url("review")).text
    question = short.teacher.post(release, ASK)
    assert not short.variant.key_is_open
    confirm(short, question)
    assert is_open_to(short.student, "shaft")
    report = short.variant.hand_in.reports.filter(with_reference=True).first()
    assert short.learner.get(short.url("result")).context["report"].with_reference

    pk, page = (short.pk, "review") if route == "withhold" else (short.assignment.pk, "assignment")
    address = reverse(route, args=[pk])
    assert address in short.teacher.get(reverse(page, args=[pk])).text
    question = short.teacher.post(address)
    assert "may have seen" in question.text
    assert short.variant.key_is_open
    confirm(short, question)
    result = short.learner.get(short.url("result"))
    assert not re.search(r"87\.5|Secret", result.text + short.learner.get("/").text)
    assert result.context["report"] != report
    assert not result.context["report"].with_reference
    assert short.learner.get(short.url("answer_key")).status_code == 404
    assert not is_open_to(short.student, "shaft")
    assert short.variant.grade_changes.first().kind == "withheld"
    assert "taken back" in history(short)[0]

    question = short.teacher.post(short.url("review"), ASK | {"return": ""})
    assert "may have seen the answer key" in question.text
    short.teacher.post(release)
    assert "Secret" in short.learner.get(short.url("result")).text


def test_withdrawing_an_extension_names_the_cut_and_asks_again_if_it_has_changed(short):
    short.set(deadline=timezone.now() - DAY - HOUR, late_percent=10)
    extension = short.extend(student=None, group=short.group, days=3)
    short.hand_in(short.right_answers())
    short.grade("100")
    question = short.teacher.post(reverse("withdraw_extension", args=[extension.pk]), ASK)
    assert "Student 02 has not handed in, and will be past the deadline" in question.text
    short.grade("100", release=True)
    question = confirm(short, question)
    assert re.search(r"the released grade is cut by 20\S*, from 100.* to 80", question.text)
    assert short.variant.hand_in.grade.points == 100
    confirm(short, question)
    assert short.variant.hand_in.grade.points == 80
    assert "The extension of ME-1" in history(short)[0]


def test_a_re_mark_says_that_a_released_grade_changes_and_goes_into_the_history(short):
    short.hand_in(short.right_answers() | {"wheel.T": "690"})
    short.teacher.post(short.url("review"), page_form(short) | {"release": ""})
    short.set(tolerance_percent=3)
    address = reverse("remark", args=[short.assignment.pk])
    preview = short.teacher.get(address)
    assert "The released grade changes" in preview.text
    short.teacher.post(address, hidden(preview))
    assert "Hand-ins with new marks: 1" in history(short)[0]
