"""A removed student is out of everything, and comes back with everything."""

import pytest
from django.urls import reverse

from tests.course import account


@pytest.fixture
def course(course):
    course.set(stages=["loads"])
    return course


def remove(course):
    course.teacher.post(reverse("remove_student", args=[course.student.enrolments.get().pk]))


def restore(course, **data):
    address = reverse("restore_student", args=[course.course.pk])
    return course.teacher.post(address, {"student": course.student.pk} | data, follow=True)


def listed(course):
    page = course.teacher.get(reverse("removed_students", args=[course.course.pk]))
    return [(removal.student, begun) for removal, begun in page.context["rows"]]


@pytest.mark.parametrize("number", [None, 7])
def test_they_return_with_their_work_group_id_and_number(course, number):
    course.student.enrolments.update(list_number=number, student_number="0042")
    course.save("loads", {"wheel.T": "675"})
    remove(course)
    assert listed(course) == [(course.student, 1)]
    assert f"as number {number or 1} in" in restore(course).text
    back = course.student.enrolments.get()
    assert (back.group, back.student_number, listed(course)) == (course.group, "0042", [])
    assert 'value="675"' in course.learner.get(course.url("stage", "loads")).text
    assert "no longer among the removed" in restore(course).text
    assert [str(event) for event in course.course.events.all()] == [
        "Restored Student 01 to group ME-1.",
        "Removed Student 01 from group ME-1.",
    ]


def test_a_number_or_an_id_that_was_taken_meanwhile_is_not_shared(course):
    course.student.enrolments.update(list_number=1, student_number="0042")
    remove(course)
    course.classmate.enrolments.update(list_number=1, student_number="0042")
    assert "as number 2 in" in restore(course).text
    assert course.student.enrolments.get().student_number == ""


def test_one_whom_an_earlier_version_removed_needs_a_group(course):
    course.student.enrolments.all().delete()
    assert listed(course) == [(course.student, 0)]
    assert "Choose the group" in restore(course).text
    restore(course, group=course.group.pk)
    assert course.student.enrolments.get().group == course.group


def test_a_stranger_cannot_be_restored(course):
    stranger = account("stranger", "Student 09")
    restore(course, student=stranger.pk, group=course.group.pk)
    assert not stranger.enrolments.exists()


def test_they_can_neither_save_nor_hand_in(course):
    course.save("loads", {"wheel.T": "675"})
    remove(course)
    assert course.save("loads", {"wheel.T": "1"}).status_code == 403
    assert "no longer in this course" in course.learner.post(course.url("hand_in")).text
    assert course.variant.hand_in is None
    assert course.variant.entries.get().text == "675"


def test_they_are_not_counted_released_or_exported(course):
    course.hand_in({})
    course.grade()
    remove(course)
    pk = course.course.pk
    assert "Handed in: 0 of 1" in course.teacher.get(reverse("course", args=[pk])).text
    course.teacher.post(reverse("release_all", args=[course.assignment.pk]))
    course.grade(release=True)
    assert not course.variant.hand_in.is_released
    assert "removed from the course" in course.teacher.get(course.url("review")).text
    assert "Student 01" not in course.teacher.get(reverse("gradebook", args=[pk])).text
