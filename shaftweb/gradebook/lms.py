"""Grades as the CSV files that Moodle and Canvas import. Their headings are never translated."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from .book import Book, Row
from .text import as_html, distinct, inert, looks_like_a_formula, one_line

FULL_MARKS = 100
CANVAS_IDENTITY = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")
# Canvas drops a column or a row that holds one of these, in just this letter case.
_CANVAS_OWN_WORDS = re.compile(
    "(Current|Final|Override) (Score|Points|Grade|Status)"
    "|Points Possible|Root Account|Integration ID"
)
_CANVAS_ID_IN_A_TITLE = re.compile(r"\((\d+)\)$")


@dataclass(frozen=True)
class Identifier:
    """A field by which an LMS finds a student."""

    key: str
    heading: str
    label: str | Promise
    read: Callable[[Row], str]

    def usable(self, book: Book) -> list[str]:
        """By row. Empty where it would find nobody, or could find somebody else."""
        values = [self.read(row).strip() for row in book.rows]
        holders = Counter(value.casefold() for value in values)
        return [v if holders[v.casefold()] == 1 and _goes_unchanged(v) else "" for v in values]

    def unmatched(self, book: Book) -> list[Row]:
        return [row for row, value in zip(book.rows, self.usable(book), strict=True) if not value]


def _goes_unchanged(value: str) -> bool:
    """With an apostrophe before it, it would match nobody. Moodle takes a lone 0 for a blank."""
    is_plain = value == one_line(value) and not looks_like_a_formula(value)
    return is_plain and value != "0" and not re.search(r'\\("|$)', value)  # see `as_html`


def _canvas_id(row: Row) -> str:
    """Canvas would read 12a as the student 12."""
    written = row.enrolment.lms_id.strip()
    return written if written.isascii() and written.isdigit() else ""


EMAIL = Identifier("email", "Email address", _("E-mail"), lambda row: row.email)
NUMBER = Identifier("id", "ID number", _("Student ID"), lambda row: row.enrolment.student_number)
USERNAME = Identifier(
    "username", "Username", _("Sign-in name"), lambda row: row.enrolment.student.username
)
MOODLE_IDENTIFIERS = {identifier.key: identifier for identifier in (EMAIL, NUMBER, USERNAME)}
_CANVAS_IDENTIFIERS = (Identifier("canvas", "ID", "", _canvas_id), NUMBER, EMAIL)


def best_for_moodle(book: Book) -> Identifier:
    """Everyone has a sign-in name, but it is the least likely to be theirs in Moodle too."""
    known = [identifier for identifier in (EMAIL, NUMBER) if any(identifier.usable(book))]
    return min(known, key=lambda identifier: len(identifier.unmatched(book)), default=USERNAME)


def as_moodle_csv(
    book: Book, identifier: Identifier, maxima: Mapping[int, float] | None = None
) -> bytes:
    """Without the unmatched: one of them would fail the file, or overwrite the row above.

    `maxima` are those of Moodle's items, by the primary key of the assignment.
    """
    scales = [(maxima or {}).get(a.pk, FULL_MARKS) / FULL_MARKS for a in book.assignments]
    identity = (identifier.heading, "Full name", "Group")
    titles = distinct((one_line(assignment.title) for assignment in book.assignments), identity)
    lines = [
        [
            *identity,
            *(as_html(title) + ending for title in titles for ending in ("", " (feedback)")),
        ]
    ]
    for row, value in zip(book.rows, identifier.usable(book), strict=True):
        if value:
            names = row.enrolment.student.name, row.enrolment.group.name
            line = [value, *(as_html(one_line(name)) for name in names)]
            for points, result, scale in zip(row.points, row.results, scales, strict=True):
                line += [
                    _number(points and points * scale),
                    as_html(result.comment if result else ""),
                ]
            lines.append(line)
    return _csv(lines)


def _canvas_identities(book: Book) -> list[tuple[str, ...]]:
    return list(zip(*(identifier.usable(book) for identifier in _CANVAS_IDENTIFIERS), strict=True))


def unmatched_in_canvas(book: Book) -> list[Row]:
    identities = _canvas_identities(book)
    return [row for row, identity in zip(book.rows, identities, strict=True) if not any(identity)]


def as_canvas_csv(book: Book) -> bytes:
    """With the unmatched: Canvas tries their names, and then asks who they are."""
    titles = distinct((_canvas_title(a.title) for a in book.assignments), CANVAS_IDENTITY)
    lines = [
        [*CANVAS_IDENTITY, *titles],
        ["Points Possible", "", "", "", "", *(str(FULL_MARKS) for _title in titles)],
    ]
    for row, identity in zip(book.rows, _canvas_identities(book), strict=True):
        name, section = _for_canvas(row.enrolment.student.name), one_line(row.enrolment.group.name)
        lines.append([name, *identity, section, *map(_per_cent, row.points)])
    return _csv(lines)


def _for_canvas(text: str) -> str:
    return _CANVAS_OWN_WORDS.sub(lambda found: found[0].capitalize(), one_line(text))


def _canvas_title(title: str) -> str:
    """Students may see it, so what keeps a spreadsheet from running it is invisible."""
    title = _CANVAS_ID_IN_A_TITLE.sub(r"[\1]", _for_canvas(title))
    return f"\N{WORD JOINER}{title}" if looks_like_a_formula(title) else title


def _per_cent(points: float | None) -> str:
    """An assignment that Canvas already has keeps its own maximum, whatever the file says."""
    return "" if points is None else f"{_number(points)}%"


def _number(points: float | None) -> str:
    """With a decimal dot in every language. Adding 0.0 turns −0 into 0."""
    return "" if points is None else f"{points + 0.0:.8f}".rstrip("0").rstrip(".")


def _csv(lines: Iterable[Sequence[str]]) -> bytes:
    content = io.StringIO()
    csv.writer(content).writerows(map(inert, line) for line in lines)
    return content.getvalue().encode("utf-8-sig")  # both skip the mark, and Excel needs it
