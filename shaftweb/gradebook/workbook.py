"""The gradebook as an xlsx: the grades at a glance, then a line for each piece of work."""

import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from django.utils.translation import gettext as _
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from shaftweb.courses.scales import Scale, rounded_score

from .book import Book, Result, Row
from .text import distinct, looks_like_a_formula, one_line, writable

Value = str | float | datetime | None
Column = tuple[str, int]  # its heading and its width


def as_xlsx(book: Book) -> bytes:
    workbook = Workbook(write_only=True)
    titles = distinct(one_line(assignment.title) for assignment in book.assignments)
    _add_sheet(workbook, _("Grades"), _grade_columns(book, titles), _grade_lines(book))
    _add_sheet(workbook, _("In detail"), _detail_columns(book), _detail_lines(book, titles))
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _student_columns() -> list[Column]:
    return [(_("Student"), 34), (_("Group"), 12), (_("Student ID"), 16), (_("E-mail"), 28)]


def _student(row: Row) -> list[Value]:
    enrolment = row.enrolment
    return [enrolment.student.name, enrolment.group.name, enrolment.student_number, row.email]


def _scale_names(book: Book) -> list[str]:
    """Empty on the scale of points, which needs no second column."""
    return [] if book.course.scale == Scale.POINTS else [str(Scale(book.course.scale).label)]


def _grade(book: Book, result: Result | None) -> list[Value]:
    points, grade = (result.points, result.grade) if result else (None, "")
    on_scale: Value = int(grade) if grade.isdigit() else grade
    return [points, on_scale] if _scale_names(book) else [points]


def _grade_columns(book: Book, titles: Sequence[str]) -> list[Column]:
    endings = ["", *(f" ({name})" for name in _scale_names(book))]
    return _student_columns() + [(title + ending, 22) for title in titles for ending in endings]


def _grade_lines(book: Book) -> Iterator[list[Value]]:
    for row in book.rows:
        yield _student(row) + [value for result in row.results for value in _grade(book, result)]


def _detail_columns(book: Book) -> list[Column]:
    return [
        *_student_columns(),
        (_("Assignment"), 34),
        (_("Variant"), 10),
        (_("State"), 24),
        (_("Handed in (%(zone)s)") % {"zone": book.course.time_zone}, 18),
        (_("Days late"), 12),
        (_("Score") + ", %", 12),
        (_("Penalty for lateness"), 14),
        (_("Score less the penalty"), 14),
        *((name, 14) for name in (_("Grade"), *_scale_names(book))),
        (_("Comment"), 60),
    ]


def _detail_lines(book: Book, titles: Sequence[str]) -> Iterator[list[Value]]:
    for row in book.rows:
        for title, result in zip(titles, row.results, strict=True):
            if result is None:
                continue
            when = result.handed_in_at
            scores = (result.score, result.penalty, result.earned)
            yield [
                *_student(row),
                title,
                result.variant.number,
                str(result.status.label),
                book.course.local(when).replace(tzinfo=None, microsecond=0) if when else None,
                result.days_late if when else None,
                *(None if score is None else rounded_score(score) for score in scores),
                *_grade(book, result),
                result.comment,
            ]


def _add_sheet(
    workbook: Workbook, title: str, columns: Sequence[Column], lines: Iterable[list[Value]]
) -> None:
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "B2"
    for index, (_heading, width) in enumerate(columns, 1):
        sheet.column_dimensions[get_column_letter(index)].width = width

    def cell(value: Value) -> object:
        if not isinstance(value, str):
            return value
        if not (text := writable(value)):
            return None
        written = WriteOnlyCell(sheet, text)
        written.data_type = "s"
        if looks_like_a_formula(text) or text[0].isdigit():
            written.quotePrefix = True  # so that it stays text when it is edited, too
        return written

    def heading(text: str) -> object:
        written = WriteOnlyCell(sheet, text)
        written.data_type, written.quotePrefix = "s", True
        written.font = Font(name="Calibri", size=11, bold=True)
        written.alignment = Alignment(wrap_text=True, vertical="top")
        return written

    sheet.append([heading(text) for text, _width in columns])
    for line in lines:
        sheet.append([cell(value) for value in line])
