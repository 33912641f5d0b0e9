"""Deadlines, penalties and extensions."""

from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from shaftweb.assignments.models import Assignment
from shaftweb.assignments.terms import Terms
from shaftweb.courses.models import Course
from tests.course import account, client_of


def grant(course, **terms):
    data = {"holder": f"student-{course.student.pk}", "reason": "Illness"} | terms
    return course.teacher.post(reverse("extensions", args=[course.assignment.pk]), data)


def test_seven_more_days_across_a_clock_change_keep_the_hour(course):
    course.set(deadline=datetime(2027, 3, 25, 16, tzinfo=UTC))  # 18:00 in Kyiv, in winter
    grant(course, days="7")
    assert course.variant.terms.deadline() == datetime(2027, 4, 1, 15, tzinfo=UTC)
    for address in ("/", course.url("task"), course.url("stage", "loads")):
        assert "1 Apr 2027, 18:00 (Europe/Kyiv), extended" in course.learner.get(address).text
    assert course.classmate.variants.get().terms.deadline() == course.assignment.deadline


def test_a_groups_extension_reopens_the_work_until_it_is_withdrawn(course):
    course.set(deadline=timezone.now() - timedelta(hours=1), accept_late=False)
    grant(course, holder=f"group-{course.group.pk}", until="2099-01-01T10:00")
    assert course.save("loads", {"wheel.T": "675"}).status_code == 200
    page = course.teacher.get(reverse("extensions", args=[course.assignment.pk])).text
    assert all(words in page for words in ("Group ME-1", "Illness", "Instructor 01"))

    course.teacher.post(reverse("withdraw_extension", args=[course.assignment.extensions.get().pk]))
    assert course.save("loads", {"wheel.T": "1"}).status_code == 409


def test_extensions_are_not_fetched_before_the_usual_deadline(course, django_assert_num_queries):
    course.set(deadline=timezone.now() + timedelta(hours=1), accept_late=False)
    terms = course.variant.terms
    with django_assert_num_queries(0):
        assert not terms.is_closed()
        assert not terms.is_closed("drive")


def test_a_latecomer_gets_a_variant_while_their_groups_extension_lasts(course):
    course.set(deadline=timezone.now() - timedelta(hours=1), accept_late=False)
    late = account("late", "Student 03")
    course.group.enrolments.create(course=course.course, student=late)
    client_of(late).get("/")
    assert not late.variants.exists()
    course.extend(student=None, group=course.group, days=1)
    client_of(late).get("/")
    assert late.variants.get().is_open


def test_more_tries_leave_a_deadline_in_the_repeated_hour_where_it_is(course):
    course.set(deadline=datetime(2027, 10, 31, 1, 30, tzinfo=UTC))  # the second 03:30 in Kyiv
    course.extend(tries=1)
    assert course.variant.terms.deadline() == course.assignment.deadline


def test_a_new_deadline_must_be_after_one_that_it_can_extend(course):
    course.make_project()
    first, last = datetime(2027, 3, 1, tzinfo=UTC), datetime(2027, 5, 1, tzinfo=UTC)
    course.set(deadline=last, chapter_deadlines={"drive": first.isoformat()})
    for chapter, month in (("", 2), ("drive", 2), ("pair1", 4)):
        response = grant(course, chapter=chapter, until=f"2027-0{month}-01T10:00")
        assert "not after the deadline" in response.text
    for chapter in ("", "drive"):
        assert grant(course, chapter=chapter, until="2027-04-01T10:00").status_code == 302


def test_extra_tries_unlock_a_field(course):
    for text in ("100", "200", "270"):
        course.check("loads", {"wheel.Cx": text})
    grant(course, tries="1")
    assert course.check("loads", {"wheel.Cx": "135"})["wheel.Cx"].verdict == "correct"


@pytest.mark.parametrize(
    ("terms", "field"),
    [({}, "__all__"), ({"days": "3"}, "days"), ({"tries": "1", "reason": ""}, "reason")],
)
def test_an_extension_that_gives_nothing_is_refused(course, terms, field):
    assert list(grant(course, **terms).context["form"].errors) == [field]


def test_an_extension_cannot_name_a_stranger(course):
    response = grant(course, holder=f"student-{course.outsider.pk}", tries="1")
    assert list(response.context["form"].errors) == ["holder"]


@pytest.mark.parametrize(
    ("finished", "percent"),
    [
        ("10-30T15:00", 0),
        ("10-30T15:01", 10),
        ("10-31T16:00", 10),
        ("10-31T16:01", 20),
        ("12-01T00:00", 30),
    ],
)
def test_each_day_begun_costs_its_share_on_the_courses_clock(finished, percent):
    due = datetime(2027, 10, 30, 15, tzinfo=UTC)  # the clocks go back that night
    course = Course(time_zone="Europe/Kyiv")
    assignment = Assignment(course=course, deadline=due, late_percent=10, late_percent_most=30)
    when = datetime.fromisoformat(f"2027-{finished}Z")
    assert Terms(assignment).penalty_percent(when) == percent


def test_an_extension_lifts_the_penalty_of_a_grade_left_as_offered(course):
    course.set(deadline=timezone.now() - timedelta(hours=1), late_percent=25)
    course.hand_in(course.right_answers())
    assert course.teacher.get(course.url("review")).context["form"]["points"].value() == "75"
    course.grade("75")
    grant(course, days="1")

    assert course.variant.hand_in.grade.points == 100
    change = course.variant.grade_changes.first()
    assert (change.points_before, change.points_after, change.comment) == (75, 100, "Illness")
