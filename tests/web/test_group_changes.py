"""Renaming, merging and deleting a group, and moving one student."""

import pytest
from django.urls import reverse

from shaftweb.courses.removing import removed_from
from shaftweb.gradebook.models import Archive


@pytest.fixture
def other(course):
    """The classmate's group. Each student is the first of their list."""
    other = course.course.groups.create(name="ME-2")
    course.classmate.enrolments.update(group=other)
    course.course.enrolments.update(list_number=1)
    return other


def confirm(course, route, **data):
    """Returns the text of the page that asked."""
    address = reverse(route, args=[course.group.pk])
    shown = course.teacher.post(address, data)
    assert course.course.groups.filter(pk=course.group.pk).exists()
    course.teacher.post(address, data | {"confirmed": shown.context["token"]})
    return shown.text


def place(course):
    enrolment = course.student.enrolments.get()
    return enrolment.group, course.course.list_numbers()[enrolment.pk]


def test_renaming(course, other):
    address = reverse("edit_group", args=[course.group.pk])
    assert "already has a group" in course.teacher.post(address, {"name": "ME-2"}).text
    for name in ("ME-1", "ME-3"):
        assert course.teacher.post(address, {"name": name}).status_code == 302
    assert place(course)[0].name == "ME-3"
    assert str(course.course.events.get()) == "Renamed group ME-1 to ME-3."


@pytest.mark.parametrize(("number", "becomes"), [(1, 2), (5, 5), (None, 2)])
def test_a_merged_group_brings_its_assignments_and_shares_no_number(course, other, number, becomes):
    course.student.enrolments.update(list_number=number)
    course.assignment.groups.add(course.group)
    Archive.objects.create(assignment=course.assignment, group=course.group)
    assert "for the students of both" in confirm(course, "merge_group", into=other.pk)
    assert place(course) == (other, becomes)
    assert list(course.assignment.groups.all()) == list(course.course.groups.all()) == [other]
    assert not Archive.objects.exists()


def test_an_extension_is_neither_lost_spread_nor_doubled_by_a_merge(course, other):
    for group, tries in ((course.group, 1), (other, 1), (course.group, 10)):
        course.extend(student=None, group=group, tries=tries)
    confirm(course, "merge_group", into=other.pk)
    assert course.variant.terms.tries() == 3 + 1 + 10
    assert course.classmate.variants.get().terms.tries() == 3 + 1


def test_a_group_is_merged_only_within_its_course(course):
    foreign = course.outsider.courses_taught.get().groups.create(name="G")
    for into in (foreign, course.group):
        address = reverse("merge_group", args=[course.group.pk])
        page = course.teacher.post(address, {"into": into.pk}, follow=True)
        assert "Choose another group" in page.text


def test_deleting_keeps_the_work_and_gives_no_assignment_to_everybody(course, other):
    course.assignment.groups.add(course.group)
    course.extend(student=None, group=course.group, tries=2)
    page = course.teacher.post(reverse("delete_group", args=[course.group.pk]), follow=True)
    assert "would be for everybody" in page.text
    course.assignment.groups.add(other)
    assert "to another group: Student 01" in confirm(course, "delete_group")
    assert [one.student for one in removed_from(course.course)] == [course.student]
    restore = reverse("restore_student", args=[course.course.pk])
    course.teacher.post(restore, {"student": course.student.pk, "group": other.pk})
    assert (place(course), course.variant.terms.tries()) == ((other, 2), 5)


def test_a_moved_student_shares_no_number(course, other):
    address = reverse("enrolment", args=[course.student.enrolments.get().pk])
    data = {"name": "Student 01", "group": other.pk, "list_number": 1}
    course.teacher.post(address, data)
    assert place(course) == (other, 2)
    assert str(course.course.events.get()) == "Moved Student 01 from group ME-1 to ME-2."
    assert "Student 02 has this number" in course.teacher.post(address, data).text
    course.student.enrolments.update(list_number=1)
    assert "Shares a number" in course.teacher.get(reverse("group", args=[other.pk])).text


def test_smaller_changes_are_in_the_history_too(course):
    pk, group = course.course.pk, course.group.pk
    for route, args, data in (
        ("course", [pk], {"name": "ME-9"}),
        ("group", [group], {"students": "Student 09"}),
        ("change_code", [group], {}),
        ("instructors", [pk], {"username": "outsider"}),
        ("remove_instructor", [pk, course.outsider.pk], {}),
    ):
        course.teacher.post(reverse(route, args=args), data)
    assert set(map(str, course.course.events.all())) >= {
        "Added group ME-9.",
        "Added to group ME-1 by hand: Student 09.",
        "Changed the join code of group ME-1.",
        "Added Instructor 03 to the instructors.",
        "Removed Instructor 03 from the instructors.",
    }
