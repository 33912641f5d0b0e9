"""A class list that leaves rows out, corrects names, or meets namesakes."""

import html
import re

import pytest
from django.core.management import call_command

from shaftweb.accounts.models import User
from shaftweb.courses.models import Course
from shaftweb.courses.removing import remove
from tests.course import client_of

from .acting import enrol, preview
from .saving import FILES


def press_import(page, client=None, **ticked):
    """With the hidden fields of the page, as a browser sends them."""
    fields = re.findall(r'name="(upload|shown|confirm)" value="([^"]*)"', page.text)
    data = {name: html.unescape(value) for name, value in fields}
    return (client or page.client).post(page.request["PATH_INFO"], data | ticked)


def offer_on(page):
    (key,) = re.findall(r'name="same" value="([^"]*)"', page.text)
    return key


def history(course):
    return [str(event) for event in course.course.events.all()]


def names(course, group):
    enrolments = course.course.enrolments.filter(group__name=group).order_by("list_number")
    return list(enrolments.values_list("student__name", flat=True))


@pytest.fixture
def known(course):
    course.student.enrolments.update(student_number="11", email="s1@example.org", list_number=1)
    return course


def test_leave_out_and_import_takes_one_press(course):
    page = preview(course, "Name,Group\nA Sample,G\nB Sample,G\nC Sample,G")
    assert "the preview has changed" in press_import(page, role1="skip", group="H").text
    assert names(course, "H") == []
    press_import(page, without="3")
    assert names(course, "G") == ["A Sample", "C Sample"]
    assert "Imported a class list into G. Added: 2. Already there: 0." in history(course)


def test_rows_and_sheets_of_a_workbook_are_left_out_apart(course):
    content = (FILES / "resaved-groups.ods").read_bytes()
    page = preview(course, content)
    first, second = page.context["plan"].roster.sheets
    press_import(page, without=[first, second + 1])
    assert (names(course, "ТМ-21"), names(course, "ТМ-22")) == ([], ["Пятая Проба"])
    call_command("import_roster", FILES / "resaved-groups.xls", course=course.course.pk)
    assert names(course, "ТМ-22") == ["Третий Тест", "Пятая Проба"]
    assert "ТМ-21, ТМ-22. Added: 3. Already there: 1." in " ".join(history(course))


def test_a_look_alike_joins_the_course_s_group_and_its_instructor_stays_out(course):
    User.objects.filter(pk=course.colleague.pk).update(email="T@example.org")
    text = "Name,Email,Group\nThe Lecturer,t@example.org,МЕ–1\nA Sample,,МЕ–1"
    assert "Row 2: “The Lecturer” teaches this course" in preview(course, text).text
    enrol(course, text)
    assert course.course.groups.get().enrolments.count() == 3


@pytest.mark.parametrize("is_removed", [False, True])
@pytest.mark.parametrize("email", ["", "s1@example.org"])
def test_a_namesake_with_another_id_never_gets_the_account(known, is_removed, email):
    if is_removed:
        remove(known.student.enrolments.get())
    enrol(known, f"Name,ID,Email,Group\nStudent 01,13,{email},ME-1")
    held = list(known.student.enrolments.values_list("student_number", flat=True))
    assert held == ([] if is_removed else ["11"])
    is_refused = bool(email) and not is_removed
    assert User.objects.filter(name="Student 01").count() == (1 if is_refused else 2)


def test_a_changed_id_is_taken_once_it_is_confirmed(known):
    text = "Name,ID,Email\nStudent 01,13,s1@example.org"
    enrol(known, text, same=offer_on(preview(known, text)))
    assert known.student.enrolments.get().student_number == "13"


def test_a_removed_student_comes_back_by_their_id(known):
    remove(known.student.enrolments.get())
    page = preview(known, "Name,ID,Group\nStudent 01,11,ME-1")
    assert "Was removed" in page.text
    press_import(page)
    assert known.student.enrolments.get().email == "s1@example.org"
    assert not known.course.removals.exists()


def test_one_removed_without_a_record_is_only_offered(course):
    course.student.enrolments.all().delete()
    page = preview(course, "Name,ID,Group\nStudent 01,13,ME-1")
    assert page.context["plan"].live[0].earlier is None
    press_import(page, same=offer_on(page))
    assert course.student.enrolments.get().student_number == "13"


@pytest.mark.parametrize("row", ["Student 01 Junior,11", "Studnet 01,", "Married Name,11"])
def test_a_corrected_name_is_offered(known, row):
    text, colleague = f"Name,ID,Group\n{row},ME-1", client_of(known.colleague)
    page = preview(known, text, colleague)
    assert "This is Student 01: correct the name" in page.text
    for stranger in (known.student, known.outsider):
        assert press_import(page, client_of(stranger), same=offer_on(page)).status_code == 404
    if page.context["problems"]:
        page = preview(known, text, colleague, same=offer_on(page))
    press_import(page, same=offer_on(page))
    name = row.partition(",")[0]
    assert (User.objects.count(), User.objects.get(pk=known.student.pk).name) == (5, name)
    assert f"Corrected the name Student 01 to {name}." in history(known)


def test_a_name_changes_only_when_ticked_and_only_for_one_s_own_student(known):
    text = "Name,ID\nStudent 01 Junior,11"
    page = preview(known, text)
    press_import(page)
    other = Course.objects.get(title="Another course")
    other.enrolments.create(group=other.groups.create(name="X"), student=known.student)
    assert "correct the name" not in preview(known, text).text
    enrol(known, text, same=offer_on(page))
    assert User.objects.get(pk=known.student.pk).name == "Student 01"
