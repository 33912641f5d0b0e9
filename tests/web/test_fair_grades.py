"""Where rework, extensions, chapters and stale pages meet, nobody gains or loses by accident."""

from datetime import timedelta

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from calc.marking.simulation import with_default_choices, work_through
from shaftweb.submissions import handing_in, saving
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.worksheet import Worksheet
from tests.imports.acting import enrol

from .test_review import note, remark

HOUR, DAY = timedelta(hours=1), timedelta(days=1)


@pytest.fixture
def short(course):
    course.set(stages=["loads", "reactions"])
    return course


@pytest.fixture
def project(course):
    """Both chapters were worked, all right, two days ago. It was due an hour ago."""
    course.make_project()
    questions = course.assignment.questions
    sheet = with_default_choices(course.variant.case, questions).sheet
    saving.save(course.variant, work_through(sheet, questions.on(sheet)))
    backdate(course, 2 * DAY)
    course.set(deadline=timezone.now() - HOUR, late_percent=10)
    return course


def backdate(course, by):
    course.variant.entries.update(changed_at=timezone.now() - by)
    course.student.variants.update(worked_at=timezone.now() - by)


def send_back(course):
    course.teacher.post(course.url("review"), {"return": ""})


def page_form(course):
    """What the review page would send as it stands."""
    form = course.teacher.get(course.url("review")).context["form"]
    return {field.name: field.value() or "" for field in form}


def test_an_override_lapses_when_rework_changes_what_the_step_is_worked_from(short):
    right = short.right_answers()
    short.hand_in(right | {"coupling.F": "1000", "right.Rx": "7", "wheel.T": "7"})
    note(short, "right.Rx", "carried")
    send_back(short)
    assert "“7”: Carried." in short.learner.get(short.url("stage", "reactions")).text
    assert short.hand_in({"wheel.T": "675"}).marking.verdicts["right.Rx"] == "carried"
    send_back(short)
    assert short.hand_in({"coupling.F": "3248"}).marking.verdicts["right.Rx"] == "wrong"


def test_rework_does_not_make_late_what_an_earlier_release_collected(short):
    short.save("loads", {"wheel.T": "675"})
    backdate(short, DAY)
    short.set(deadline=timezone.now() - HOUR, late_percent=10)
    short.teacher.post(short.url("collect"))
    HandIn.objects.update(finished={})
    send_back(short)
    second = short.hand_in({"wheel.Cx": "135"})
    assert (second.is_late, second.penalty) == (False, 0)


def test_a_value_spoilt_before_the_hand_in_comes_back_as_wrong(short):
    short.check("loads", {"wheel.T": "675"})
    short.hand_in({"wheel.T": "1"})
    send_back(short)
    assert Worksheet(short.variant).progress.affected == 0


def test_points_left_as_offered_on_a_stale_page_do_not_undo_a_re_mark(short):
    short.hand_in(short.right_answers() | {"wheel.Cx": "138"})
    stale = page_form(short)
    short.set(tolerance_percent=3)
    remark(short)
    short.teacher.post(short.url("review"), stale)
    grade = short.variant.hand_in.grade
    assert (grade.points, grade.follows_score) == (100, True)
    short.teacher.post(short.url("review"), stale | {"points": "50"})
    assert short.variant.hand_in.grade.points == 50


@pytest.mark.parametrize("way", ["by hand", "by a class list", "by a command", "by its code"])
def test_a_grade_follows_a_move_to_a_group_with_an_extension(short, way, tmp_path):
    short.set(deadline=timezone.now() - HOUR, late_percent=10)
    other = short.course.groups.create(name="ME-2")
    short.extend(student=None, group=other, days=1)
    short.course.enrolments.filter(student=short.student).update(student_number="0042")
    short.hand_in(short.right_answers())
    short.grade("90")
    text = "Full name;ID number;Group\nStudent 01;0042;ME-2"
    if way == "by hand":
        address = reverse("enrolment", args=[short.student.enrolments.get().pk])
        short.teacher.post(address, {"name": "Student 01", "group": other.pk})
    elif way == "by a class list":
        enrol(short, text)
    elif way == "by a command":
        (tmp_path / "list.csv").write_text(text)
        call_command("import_roster", tmp_path / "list.csv", course=short.course.pk)
    else:
        short.student.enrolments.all().delete()
        short.learner.post(reverse("join"), {"code": other.join_code})
    assert short.variant.hand_in.grade.points == 100


def test_waiting_for_an_extended_chapter_makes_no_other_late(project):
    project.extend(chapter="pair1", days=3)
    hand_in = handing_in.hand_in(project.variant, project.student)
    assert (hand_in.score, hand_in.is_late, hand_in.penalty) == (100, False, 0)


def test_a_chapter_changed_past_its_deadline_is_late_though_another_is_extended(project):
    project.extend(chapter="pair1", days=3)
    project.variant.entries.filter(key="drive.P_req").update(changed_at=timezone.now())
    drive, pair = (chapter.asked for chapter in Worksheet(project.variant).chapters)
    hand_in = handing_in.hand_in(project.variant, project.student)
    assert (hand_in.days_late, hand_in.penalty) == (1, pytest.approx(10 * drive / (drive + pair)))


def test_a_chapter_deadline_set_after_the_hand_in_makes_nothing_late(project):
    project.set(deadline=timezone.now() + DAY)
    handing_in.hand_in(project.variant, project.student)
    project.set(chapter_deadlines={"drive": (timezone.now() - DAY).isoformat()})
    assert project.variant.hand_in.penalty == 0


def test_a_project_whose_chapters_all_came_in_time_is_not_late(project):
    project.learner.post(project.url("hand_in_chapter", "pair1"))
    assert not handing_in.hand_in(project.variant, project.student).is_late


def test_a_returned_chapter_opens_after_the_project_has_closed(project):
    project.set(accept_late=False)
    project.teacher.post(project.url("review_chapter", "pair1"), {"accept": ""})
    project.teacher.post(project.url("review_chapter", "pair1"), {"return": ""})
    key = Worksheet(project.variant).chapters[1].fields[0].entry.key
    assert project.save("pair1.duty", {key: "7"}).status_code == 200
    assert project.save("drive.power", {"drive.P_req": "7"}).status_code == 409
    project.learner.post(project.url("hand_in"))
    hand_in = project.variant.hand_in
    assert (hand_in.answers[key], hand_in.is_late, hand_in.penalty) == ("7", False, 0)


def test_a_stale_page_cannot_accept_a_chapter_of_a_project_that_is_handed_in(project):
    handing_in.hand_in(project.variant, project.student)
    page = project.teacher.post(
        project.url("review_chapter", "drive"), {"accept": "", "comment": "Neat"}, follow=True
    )
    assert not project.variant.chapter_events.exists()
    assert "Neat" in page.text


def test_the_queue_skips_a_removed_student_and_returned_work_is_not_counted_as_in(short):
    handing_in.hand_in(short.classmate.variants.get(), short.classmate)
    short.hand_in({})
    short.classmate.enrolments.all().delete()
    start = reverse("queue", args=[short.assignment.pk])
    assert short.teacher.get(start).url == short.url("review")
    send_back(short)
    assert "Handed in: 0 of 1" in short.teacher.get(reverse("course", args=[short.course.pk])).text
