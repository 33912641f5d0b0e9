"""The gradebook and its exports."""

import csv
import io
import re
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags
from openpyxl import load_workbook

from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant
from shaftweb.reports.models import Report
from tests.course import account, client_of
from tests.crowd import count_queries, enrol, fill


def address(course, name):
    return reverse(name, args=[course.course.pk])


def page(course, name="gradebook", **query):
    return " ".join(strip_tags(course.teacher.get(address(course, name), query).text).split())


def lines(course, name, **query):
    content = course.teacher.get(address(course, name), query).getvalue()
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def sheets(course, **query):
    content = course.teacher.get(address(course, "grades_xlsx"), query).getvalue()
    return load_workbook(io.BytesIO(content)).worksheets


def identify(student, name=None, **fields):
    student.enrolments.update(**fields)
    User.objects.filter(pk=student.pk).update(name=name or student.name)


def test_page_gradebook_exports_and_pdf_agree(course):
    identify(course.student, email="s1@example.org")
    course.course.scale = "ects"
    course.course.save()
    two_days_begun = timezone.now() - timedelta(hours=30)
    course.set(stages=["reactions"], deadline=two_days_begun, late_percent=5)
    right = course.right_answers()
    assert len(right) == 6
    near = float(right["left.R"].replace("\xa0", "")) * 1.03
    hand_in = course.hand_in(right | {"left.R": str(near), "right.R": "1"})

    def agree(score, penalty, points, letter):
        shown = [f"Score {score:g} %", f"lateness: {penalty:g}", f"{points:g} / 100 ({letter})"]
        review = " ".join(strip_tags(course.teacher.get(course.url("review")).text).split())
        for text in (page(course), review):
            assert [words for words in shown if words not in text] == []
        grades, details = sheets(course)
        assert [cell.value for cell in grades[2]][4:] == [points, letter]
        assert [cell.value for cell in details[2]][8:14] == [
            2,
            score,
            penalty,
            points,
            points,
            letter,
        ]
        assert lines(course, "grades_moodle")[1][3] == f"{points:g}"
        assert lines(course, "grades_canvas")[2][5] == f"{points:g}%"
        return shown

    course.grade("60", release=True)
    agree(66.7, 6.7, 60, "E")  # four of six, less a tenth
    override = {"verdict": "correct", "note": "", "version": hand_in.pk}
    course.teacher.post(course.url("review_step", "right.R"), override)
    agree(83.3, 8.3, 75, "C")

    course.set(tolerance_percent=5)
    remark = reverse("remark", args=[course.assignment.pk])
    course.teacher.post(remark, {"basis": course.teacher.get(remark).context["basis"]})
    shown = agree(100, 10, 90, "A")
    Report.objects.all().delete()  # only the last edition need be typeset
    pdf = course.pdf(course.learner, "report").replace("Score:", "Score")
    assert [words for words in shown if words not in pdf] == []
    assert "2 days late" in page(course)


def test_only_a_standing_grade_is_exported(course):
    identify(course.student, student_number="00123", lms_id="11", email="s1@example.org")
    identify(course.classmate, student_number="00140")

    def exported():
        return (
            [row[4].value for row in list(sheets(course)[0])[1:]],
            [line[3] for line in lines(course, "grades_moodle")[1:]],
            [line[5] for line in lines(course, "grades_canvas")[2:]],
        )

    blank = [None, None], ["", ""], ["", ""]
    course.hand_in({})
    assert exported() == blank
    course.grade("0")
    assert exported() == ([0, None], ["0", ""], ["0%", ""])
    assert "not released yet: 1." in page(course, "export_grades")
    course.teacher.post(course.url("review"), {"return": "", "comment": "Again"})
    assert exported() == blank


def test_the_files_have_the_shapes_that_are_imported_in_any_language(course):
    identify(course.student, "Ґудзь, Тест", student_number="00123", lms_id="11", email="s@x.org")
    identify(course.classmate, "Я", lms_id="12a")
    course.set(title="Вал")
    course.course.scale = "five"
    course.course.save()
    course.hand_in({})
    course.grade("87,5", 'Добре;\r\n"так"')
    course.teacher.cookies["django_language"] = "uk"
    assert lines(course, "grades_canvas") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Вал"],
        ["Points Possible", "", "", "", "", "100"],
        ["Ґудзь, Тест", "11", "00123", "s@x.org", "ME-1", "87.5%"],
        ["Я", "", "", "", "ME-1", ""],
    ]
    assert lines(course, "grades_moodle", by="id") == [
        ["ID number", "Full name", "Group", "Вал", "Вал (feedback)"],
        ["00123", "Ґудзь, Тест", "ME-1", "87.5", 'Добре;\n"так"'],
    ]
    row = [cell.value for cell in sheets(course)[0][2]]
    assert row == ["Ґудзь, Тест", "ME-1", "00123", "s@x.org", 87.5, 4]


def test_students_who_cannot_be_matched_are_named_and_spoil_no_file(course):
    others = [variant.student for variant in enrol(course, [{}] * 4)]
    for student, number in zip(others, ["A7", "a7", "=1", "00"], strict=True):
        identify(student, student_number=number)
    identify(course.student, student_number="1")
    assert [line[0] for line in lines(course, "grades_moodle", by="id")[1:]] == ["00", "1"]
    context = course.teacher.get(address(course, "export_grades"), {"by": "id"}).context
    assert {r.enrolment.student for r in context["not_in_moodle"]} == {
        course.classmate,
        *others[:3],
    }
    assert [r.enrolment.student for r in context["not_in_canvas"]] == [course.classmate]
    assert lines(course, "grades_moodle")[0][0] == "Email address"  # which four have
    assert "2 students Student 01, ME-1" in page(course, "export_grades")


def test_text_stays_text(course):
    hand_in = course.hand_in({})
    course.grade()
    for text in ("=1+1", "+1", "-1", "@A1", "\t=1", "\x01=1", "\r=1", "#N/A", "a\x0b\x1b\uffffb"):
        identify(course.student, text, student_number=text, email="s1@example.org")
        course.set(title=text)
        course.course.groups.update(name=text)
        type(hand_in.grade).objects.update(comment=text)
        cells = [cell for sheet in sheets(course) for row in sheet for cell in row if cell.value]
        assert {cell.data_type for cell in cells} == {"s", "n", "d"}
        assert sum(text[-1] in str(cell.value) for cell in cells) >= 9
        assert not text.isprintable() or sum(cell.value == text for cell in cells) >= 9
        for name in ("grades_moodle", "grades_canvas"):
            rows = lines(course, name)
            assert len(set(map(len, rows))) == 1
            risky = re.compile(r"^\t|^\s*[=+\-@]|[\x00-\x08\x0b-\x1f]")
            assert [value for row in rows for value in row if risky.search(value)] == []
    identify(course.student, "<b>")
    assert "<b>" not in course.teacher.get(address(course, "gradebook")).text


def test_columns_keep_apart_and_clear_of_the_words_of_canvas(course):
    for title in ("Final Grade", "Section", "Section"):
        other = course.course.assignments.create(title=title, sequence="shaft")
        Variant.objects.create(assignment=other, student=course.student, number=1, data={})
    assert lines(course, "grades_canvas")[0][6:] == ["Final grade", "Section #2", "Section #3"]


def test_filters(course):
    group = course.course.groups.create(name="ME-2")
    identify(enrol(course, [{}], group)[0].student, "Ёлкин Тест")
    course.teacher.post(reverse("preview", args=[course.assignment.pk]))
    assert "3 students" in page(course)
    for query in ({"group": group.pk}, {"search": "тест елк"}):
        assert "Ёлкин" in page(course, **query)
        assert "Student 01" not in page(course, **query)
    assert [line[0] for line in lines(course, "grades_canvas", group=group.pk)[2:]] == [
        "Ёлкин Тест"
    ]
    foreign = course.outsider.courses_taught.get().groups.create(name="X")
    for query in ({"group": foreign.pk}, {"assignment": "x"}, {"by": "name"}):
        assert course.teacher.get(address(course, "grades_moodle"), query).status_code == 404


def test_a_course_with_nothing_in_it(db):
    instructor = account("instructor", "Instructor 01", is_instructor=True)
    empty = instructor.courses_taught.create(title="?")
    for name in ("gradebook", "export_grades", "grades_xlsx", "grades_moodle", "grades_canvas"):
        assert client_of(instructor).get(reverse(name, args=[empty.pk])).status_code == 200


def test_queries_do_not_grow_from_15_to_1500_students(course):
    course.set(stages=["reactions"], deadline=timezone.now() - timedelta(days=1), late_percent=5)
    course.extend(days=1)
    course.hand_in({})
    addresses = [
        address(course, "gradebook"),
        reverse("assignment", args=[course.assignment.pk]),
        reverse("class_picture", args=[course.assignment.pk]),
        course.url("review"),
    ]
    fill(course, 13)
    few = [count_queries(course.teacher, each) for each in addresses]
    fill(course, 135)
    assert [count_queries(course.teacher, each) for each in addresses] == few
    fill(course, 1350)
    for index in (0, 3):  # the others print a line for each student, which is slow
        assert count_queries(course.teacher, addresses[index]) == few[index]
    last = course.teacher.get(addresses[0], {"page": 15}).context["page"]
    assert (len(last), last.end_index()) == (100, 1500)
