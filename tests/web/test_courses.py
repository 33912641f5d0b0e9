import re

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from shaftweb.accounts.models import User
from tests.course import PASSWORD, account, client_of

NEWCOMER = {"name": "Student 03", "username": "New", "password1": PASSWORD, "password2": PASSWORD}


def add(course, text, client=None):
    return (client or course.teacher).post(
        reverse("group", args=[course.group.pk]), {"students": text}
    )


def signs_in(username, password):
    return (
        Client().post(reverse("login"), {"username": username, "password": password}).status_code
        == 302
    )


def test_an_instructor_makes_a_course_and_a_group(course):
    page = course.teacher.post(
        reverse("new_course"), {"title": "Drives", "time_zone": "Europe/Kyiv"}
    ).url
    course.teacher.post(page, {"name": "D-1"})
    assert "already has a group" in course.teacher.post(page, {"name": "D-1"}).text
    assert course.instructor.courses_taught.get(title="Drives").groups.get().name == "D-1"


def test_a_newcomer_joins_with_the_code_however_it_is_typed(course):
    course.group.join_code = "ABCE2345"
    course.group.save()
    response = Client().post(reverse("join"), NEWCOMER | {"code": " авсе-2345 "}, follow=True)
    assert "You are in group ME-1" in response.text
    assert not course.group.enrolments.get(student__username="new").student.is_instructor
    assert signs_in("NEW", PASSWORD)


def test_a_wrong_code_or_a_taken_name_makes_no_account(course):
    assert "No group has this code" in Client().post(reverse("join"), NEWCOMER | {"code": "X"}).text
    taken = NEWCOMER | {"code": course.group.join_code, "username": "Student"}
    assert "is taken" in Client().post(reverse("join"), taken).text
    assert not User.objects.filter(name="Student 03").exists()


def test_joining_twice_changes_nothing_and_an_old_code_stops_working(course):
    code, other = course.group.join_code, course.course.groups.create(name="ME-2")
    course.learner.post(reverse("join"), {"code": other.join_code})
    assert course.student.enrolments.get().group == course.group
    course.teacher.post(reverse("change_code", args=[course.group.pk]))
    assert "No group has this code" in course.learner.post(reverse("join"), {"code": code}).text


def test_students_added_by_hand_can_sign_in(course):
    slips = add(course, "Student 03\n\n Student  04 ; Fourth ").context["slips"]
    assert [slip.enrolment.student.has_usable_password() for slip in slips] == [False, False]
    for password in (PASSWORD, "the-instructor-s-try"):  # a code works once
        chosen = {"new_password1": password, "new_password2": password}
        Client().post(reverse("claim"), {"code": slips[1].code} | chosen)
    assert signs_in("fourth", PASSWORD)
    assert course.group.enrolments.get(student__username="fourth").student.name == "Student 04"


def test_a_bad_line_is_named_and_nobody_is_added(course):
    page = add(course, "Student 03\nStudent 04; outsider\nStudent 01\n; nameless\nStudent 03").text
    assert re.findall(r"Line (\d)", page) == ["2", "3", "4", "5"]
    assert "Student 03" in page
    assert course.group.enrolments.count() == 2


def test_only_ones_own_students_can_be_added_by_their_sign_in_name(course):
    stranger, own = account("stranger", "Student 08"), account("own", "Student 09")
    earlier = course.instructor.courses_taught.create(title="Last term")
    earlier.enrolments.create(group=earlier.groups.create(name="G"), student=own)
    assert "is taken" in add(course, "Student 08; stranger").text
    add(course, "Student 09; own")
    assert (stranger.enrolments.count(), own.enrolments.count()) == (0, 2)
    assert signs_in("own", PASSWORD)


def test_removing_a_student_keeps_their_work(course):
    course.save("loads", {"wheel.T": "675"})
    course.teacher.post(reverse("remove_student", args=[course.student.enrolments.get().pk]))
    course.learner.post(reverse("join"), {"code": course.group.join_code})
    assert 'value="675"' in course.learner.get(course.url("stage", "loads")).text


def test_the_language_switch_works_before_signing_in(db):
    client = client_of(None)
    page = client.post(
        reverse("set_language"), {"language": "uk", "next": reverse("login")}, follow=True
    )
    assert "Увійти" in page.text


def test_create_instructor(db, capsys):
    call_command("create_instructor", "Teacher")
    assert signs_in(*capsys.readouterr().out.split())
    assert User.objects.get().is_instructor
    with pytest.raises(CommandError, match="username"):
        call_command("create_instructor", "teacher")
