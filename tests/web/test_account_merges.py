"""A student with two accounts: the warning that prevents it, and the merge that mends it."""

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from shaftweb.accounts.models import User
from shaftweb.courses.namesakes import is_namesake
from shaftweb.courses.removing import remove
from shaftweb.courses.slips import holder_of, new_slips
from shaftweb.submissions import handing_in
from shaftweb.workbench.models import Design
from tests.course import PASSWORD, client_of


@pytest.fixture
def course(course):
    course.set(stages=["loads"])
    return course


def merge(course, kept, shown=None, **data):
    """The student's account and the classmate's. `shown` is the page that is confirmed."""
    address = reverse("merge_accounts", args=[course.student.enrolments.get().pk])
    data |= {"kept": kept.pk} | ({"confirmed": shown.context["token"]} if shown else {})
    return course.teacher.post(f"{address}?other={course.classmate.pk}", data)


def test_all_the_work_goes_to_the_account_that_stays(course):
    kept, gone = course.classmate, course.student
    gone.enrolments.update(list_number=7, student_number="0042")
    kept.enrolments.update(email="own@example.org")
    course.hand_in({"wheel.T": "675"})
    course.grade("88", release=True)
    extension = course.extend(days=2)
    course.variant.uploads.create(kind="png", file=ContentFile(b"", "a.png"))
    for owner in (kept, gone):
        Design.objects.create(owner=owner, name="Mine", data={})
    (card,) = new_slips([gone.enrolments.get()], course.instructor)
    shown = merge(course, kept)
    assert "never begun is deleted" in shown.text
    assert course.variant.student == gone
    merge(course, kept, shown)

    variant, place = kept.variants.get(), course.course.enrolments.get()
    assert (variant.pk, variant.hand_in.by, variant.hand_in.grade.points) == (course.pk, kept, 88)
    assert (variant.uploads.count(), variant.terms.extensions) == (1, [extension])
    assert sorted(kept.designs.values_list("name", flat=True)) == ["Mine", "Mine 2"]
    assert (place.student, place.list_number, place.student_number) == (kept, 7, "0042")
    assert place.email == "own@example.org"
    assert holder_of(card.code) is None
    assert not User.objects.filter(pk=gone.pk).exists()
    assert client_of(kept).get(course.url("result")).status_code == 200
    assert "Merged the account of Student 01 (student)" in str(course.course.events.first())


def test_of_two_works_the_instructor_chooses_and_is_asked_again_if_the_other_grows(course):
    course.save("loads", {"wheel.T": "675"})
    other = course.classmate.variants.get()
    handing_in.hand_in(other, course.classmate)
    assert "Which stays?" in merge(course, course.student).text
    choice = {f"work_{course.assignment.pk}": other.pk}
    shown = merge(course, course.student, **choice)
    assert "deleted for good: student · Variant 1 · In progress · Entries: 1" in shown.text
    course.save("loads", {"wheel.T": "676"})
    again = merge(course, course.student, shown, **choice)
    assert "Something has changed" in again.text
    merge(course, course.student, again, **choice)
    assert course.student.variants.get() == other


@pytest.mark.parametrize("is_removed_there", [False, True])
def test_an_account_of_anothers_course_can_only_stay_and_is_unchanged(course, is_removed_there):
    foreign, theirs = course.classmate, course.outsider.courses_taught.get()
    place = theirs.enrolments.create(group=theirs.groups.create(name="G"), student=foreign)
    if is_removed_there:
        remove(place)
    before = User.objects.values().get(pk=foreign.pk)
    assert "so it must stay" in merge(course, course.student).text
    merge(course, foreign, merge(course, foreign))
    assert course.course.enrolments.get().student == foreign
    assert User.objects.values().get(pk=foreign.pk) == before
    assert theirs.enrolments.count() + theirs.removals.count() == 1


def test_neither_an_instructor_nor_a_stranger_is_merged(course):
    User.objects.filter(pk=course.classmate.pk).update(is_instructor=True)
    for kept in (course.student, course.classmate):
        assert "account cannot be merged" in merge(course, kept).text
    course.classmate = User.objects.create(username="stranger", name="Student 01")
    assert "stranger" not in merge(course, course.student).text


def test_a_removed_account_is_merged_too(course):
    handing_in.hand_in(other := course.classmate.variants.get(), course.classmate)
    remove(course.classmate.enrolments.get())
    merge(course, course.student, merge(course, course.student))
    assert course.student.variants.get() == other
    assert not course.course.removals.exists()


def test_a_listed_name_is_warned_and_led_to_its_account(course):
    data = {"code": course.group.join_code, "name": "01 student", "username": "second"}
    data |= {"password1": PASSWORD, "password2": PASSWORD}
    visitor = client_of(None)
    assert "Sign in to that account" in visitor.post(reverse("join"), data).text
    course.student.set_unusable_password()
    course.student.save()
    assert "Enter the code from my card" in visitor.post(reverse("join"), data).text
    assert not User.objects.filter(username="second").exists()
    visitor.post(reverse("join"), data | {"anyway": "on"})
    assert course.course.enrolments.count() == 3
    assert "listed already" in str(course.course.events.get())


def test_which_names_are_alike():
    assert is_namesake("Пётр Иванов", "ИВАНОВ Петр Ильич")
    assert not is_namesake("Иванов Пётр Ильич", "Иванов Пётр Сергеевич")
    assert not is_namesake("Иванов", "Иванов Пётр")
