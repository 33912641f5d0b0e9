"""Correcting a course's time zone. Kyiv is three hours ahead of UTC in June."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags

from shaftweb.assignments.models import Assignment
from shaftweb.courses.models import Course
from shaftweb.submissions.models import HandIn
from tests.course import client_of


def june(day, hour):
    return datetime(2025, 6, day, hour, tzinfo=UTC)


def post(course, client=None, **fields):
    data = {"title": "Renamed", "time_zone": "Europe/Kyiv", "deadlines": "ask"} | fields
    data = {name: value for name, value in data.items() if value is not None}
    return (client or course.teacher).post(reverse("edit_course", args=[course.course.pk]), data)


def option(page, name):
    section = re.search(f'id="{name}">(.*?)</section>', page.text, re.DOTALL)[1]
    return " ".join(strip_tags(section).split())


def stored(course):
    return Course.objects.values_list("title", "time_zone").get(pk=course.course.pk)


@pytest.fixture
def graded(course):
    """The work came an hour before 18:00 UTC, which is two hours after 18:00 in Kyiv."""
    Course.objects.update(time_zone="UTC")
    course.set(stages=["reactions"], deadline=june(10, 18), late_percent=10)
    course.hand_in(course.right_answers())
    HandIn.objects.update(finished={"": june(10, 17).isoformat()})
    course.grade("100", release=True)
    return course


def test_keeping_the_hour_moves_every_deadline_and_names_the_grade_that_falls(graded):
    course = graded
    course.set(chapter_deadlines={"drive": june(5, 12).isoformat()})
    extension = course.extend(student=course.classmate, until=june(20, 9))
    page = post(course)
    assert stored(course) == ("Machine design", "UTC")
    for words in ("10 Jun 2025, 18:00", "(Student 02): 20 Jun 2025, 09:00", "Penalty: 0 → 10."):
        assert words in option(page, "hour")
    assert "Released grade: 100 / 100 → 90 / 100." in option(page, "hour")
    assert "10 Jun 2025, 21:00" in option(page, "moment")
    assert "No penalty or grade changes." in option(page, "moment")
    answer = {"deadlines": "hour", "confirmed": page.context["token"]}
    for stranger in (course.outsider, course.student):
        assert post(course, client_of(stranger), **answer).status_code == 404
    for _press in range(2):
        assert post(course, client_of(course.colleague), **answer).status_code == 302
    assignment = Assignment.objects.get()
    extension.refresh_from_db()
    assert (assignment.deadline, extension.until) == (june(10, 15), june(20, 6))
    assert assignment.chapter_deadlines == {"drive": june(5, 9).isoformat()}
    assert (stored(course), course.variant.hand_in.grade.points) == (("Renamed", "Europe/Kyiv"), 90)
    assert "UTC → Europe/Kyiv. Deadlines kept their hour." in str(course.course.events.first())

    token = post(course, time_zone="UTC").context["token"]
    post(course, time_zone="UTC", deadlines="hour", confirmed=token)
    assert Assignment.objects.get().deadline == june(10, 18)
    assert course.variant.hand_in.grade.points == 100


def test_it_asks_again_after_a_change_and_can_keep_the_moment(graded):
    course = graded
    token = post(course).context["token"]
    course.grade("95")
    page = post(course, deadlines="hour", confirmed=token)
    assert page.context["has_changed"]
    assert "Penalty: 0 → 10. The grade stays." in option(page, "hour")
    post(course, deadlines="moment", confirmed=page.context["token"])
    assert (stored(course)[1], Assignment.objects.get().deadline) == ("Europe/Kyiv", june(10, 18))


def test_it_says_for_whom_the_work_would_close(course):
    course.set(deadline=timezone.now() + timedelta(hours=1), accept_late=False)
    page = post(course, time_zone="Asia/Tokyo")
    assert "already have passed: 2. Late work is refused" in option(page, "hour")
    assert "passed" not in option(page, "moment")


def test_nothing_is_asked_without_a_deadline_or_of_a_program(course):
    assert post(course, time_zone="UTC").status_code == 302
    course.set(deadline=june(10, 18))
    assert post(course, deadlines=None).status_code == 302
    assert (stored(course)[1], Assignment.objects.get().deadline) == ("Europe/Kyiv", june(10, 18))
