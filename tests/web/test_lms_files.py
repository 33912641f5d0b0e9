"""The files for Moodle and Canvas, read as those two read them."""

import csv
import html
import io
import re

from django.utils.html import strip_tags

from shaftweb.grading.models import Grade

from .test_gradebook import address, identify, lines, page

# PHP's fgetcsv: inside quotes a backslash keeps the next character, even a quote, from counting.
FIELD = re.compile(r'(?:"((?:\\.|""|[^"\\])*)"|([^,\n]*))([,\n])', re.DOTALL)
COMMENTS = (
    *("See C:\\work, and C:\\", 'a \\" b', "σ<[σ], but τ > 30 & <b>more</b>", "&lt; is <"),
    *("- units\n- signs", "=1+1", "==1+1", "<=1+1", "a;=1+1", "a\t@A1", "+ good", "＝1", "'so'"),
)


def as_php_reads(text):
    rows = [[]]
    for quoted, bare, end in FIELD.findall(text.replace("\r\n", "\n")):
        rows[-1].append(quoted.replace('""', '"') or bare)
        if end == "\n":
            rows.append([])
    return rows[:-1]


def test_the_stand_in_for_php_trips_over_a_backslash():
    assert as_php_reads('1,"a, ""b"""\n2,c\n') == [["1", 'a, "b"'], ["2", "c"]]
    assert as_php_reads('1,"a,\\"\n2,c"\n') == [["1", 'a,\\"\n2,c']]


def test_moodle_shows_each_text_as_typed_and_no_spreadsheet_runs_it(course):
    identify(course.student, "A, B\\", email="s1@example.org")
    identify(course.classmate, email="s2@example.org")
    course.set(title="-Shaft, <1>\\")
    course.hand_in({})
    course.grade("80")
    for comment in COMMENTS:
        Grade.objects.update(comment=comment)
        text = course.teacher.get(address(course, "grades_moodle")).getvalue().decode("utf-8-sig")
        head, first, second = as_php_reads(text)
        shown = [html.unescape(strip_tags(cell)) for cell in (head[3], *first)]
        assert shown == ["-Shaft, <1>\\", "s1@example.org", "A, B\\", "ME-1", "80", comment]
        assert "<" not in text
        assert second == ["s2@example.org", "Student 02", "ME-1", "", ""]
        for separator in ",;\t":
            cells = [c for row in csv.reader(io.StringIO(text), delimiter=separator) for c in row]
            assert [cell for cell in cells if re.match(r"\s*[=+\-@＝]", cell)] == []
    identify(course.student, student_number="1,\\")
    assert lines(course, "grades_moodle", by="id")[1:] == []


def test_grades_are_scaled_to_the_maximum_of_moodles_item(course):
    identify(course.student, email="s1@example.org")
    course.hand_in({})
    course.grade("87.5")
    name = f"maximum{course.assignment.pk}"
    assert f'name="{name}" value=""' in course.teacher.get(address(course, "export_grades")).text
    assert "Set “Map from” to “Email address”" in page(course, "export_grades")
    for query, points in (({name: "20"}, "17.5"), ({name: "2,4"}, "2.1"), ({}, "87.5")):
        assert lines(course, "grades_moodle", **query)[1][3] == points
    for typed in ("", "0", "-5", "twenty", "nan", "1e9"):
        refused = course.teacher.get(address(course, "grades_moodle"), {name: typed})
        assert (refused.status_code, list(refused.context["maxima"].errors)) == (400, [name])


def test_canvas_gets_per_cents_and_no_title_that_it_takes_for_an_id(course):
    course.hand_in({})
    course.grade("87.5")
    for title, heading in (
        ("Shaft (2026)", "Shaft [2026]"),
        ("Shaft (2026) again", "Shaft (2026) again"),
        ("- Shaft", "\N{WORD JOINER}- Shaft"),
    ):
        course.set(title=title)
        assert [line[5] for line in lines(course, "grades_canvas")] == [heading, "100", "87.5%", ""]
