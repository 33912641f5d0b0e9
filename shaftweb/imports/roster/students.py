"""One row of a class list as a student, and the rows that repeat one another."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from calc.importing.rows import FIGURED_DATE, WORDED_DATE, became_a_date, damage_of, quoted
from calc.importing.words import words

from .groups import LONGEST_GROUP, group_key
from .roles import NAME_PARTS, Role, list_number

LONGEST = {
    Role.NAME: 150,
    Role.EMAIL: 254,
    Role.STUDENT_ID: 50,
    Role.LMS_ID: 50,
    Role.GROUP: LONGEST_GROUP,
}

_NOTHING = re.compile(r"[-–—]+|n/a|none|null|нет|немає|no groups?|нет групп|без груп\w*|немає груп")
_COUNTED = re.compile(r"([0-9]{1,4})(?:[.)] ?| )(?=[^\W\d])")
_NO_NAME = re.compile(r"[;|:]|\S@\S+\.|,.*,.*,|\?\?|[^\W\d]\?[^\W\d]|\d[-./]\d+[-./]\d")
_REFORMATTED = re.compile(r"\d(?:[.,]\d+)?[eE]\+\d+|\d+[.,]0+")


@dataclass
class Student:
    row: int
    name: str
    email: str = ""
    student_id: str = ""
    group: str = ""
    lms_id: str = ""
    list_number: int | None = None
    problems: list[str] = field(default_factory=list)
    repeats: int | str | None = None  # the place that lists them already
    sheet: str = ""  # named where several are read
    offset: int = 0  # of that sheet's rows among them all

    @property
    def key(self) -> int:
        return self.offset + self.row

    @property
    def place(self) -> int | str:
        return f"{self.row} ({self.sheet})" if self.sheet else self.row

    @property
    def marks(self) -> dict[str, str]:
        """What tells them from a namesake."""
        return identifying(self.student_id, self.email, self.lms_id)


def identifying(student_id: str, email: str, lms_id: str) -> dict[str, str]:
    # A spreadsheet drops leading zeros, and it is still the same student.
    number = student_id.casefold().lstrip("0") or student_id
    marks = {Role.STUDENT_ID: number, Role.EMAIL: email.casefold(), Role.LMS_ID: lms_id}
    return {role: mark for role, mark in marks.items() if mark}


@lru_cache(maxsize=2**14)  # each new name is compared with a whole group's
def name_key(name: str) -> tuple[str, ...]:
    return tuple(sorted(words(name)))


def read_student(
    row: int, cells: Mapping[Role, str], group: str = "", *, is_text: bool = True
) -> Student:
    texts = {
        r: "" if _NOTHING.fullmatch(cells.get(r, "").lower()) else cells.get(r, "") for r in Role
    }
    name = texts[Role.NAME] or " ".join(filter(None, map(texts.get, NAME_PARTS)))
    number = list_number(texts[Role.LIST_NUMBER])
    if counted := _COUNTED.match(name):
        name, number = name[counted.end() :], number or int(counted[1]) or None
    student = Student(
        row,
        " ".join(name.replace(",", " ").split()),
        texts[Role.EMAIL].lower().removeprefix("mailto:").strip("<>"),
        texts[Role.STUDENT_ID],
        texts[Role.GROUP] or group,
        texts[Role.LMS_ID],
        number,
    )
    damaged = [(role, damage_of(text)) for role, text in texts.items() if role != Role.LIST_NUMBER]
    # In a workbook, an ID that looks like a date in figures was typed as text on purpose.
    if WORDED_DATE.fullmatch(student.student_id) or (
        is_text and FIGURED_DATE.fullmatch(student.student_id)
    ):
        damaged.append((Role.STUDENT_ID, became_a_date()))
    student.problems = [f"{role.label}: {damage}" for role, damage in damaged if damage]
    student.problems = student.problems or _problems_of(student, name)
    return student


def _problems_of(student: Student, written_name: str) -> list[str]:
    problems = []
    if not student.name:
        problems.append(_("The name is missing."))
    elif _NO_NAME.search(written_name[:500]) or not any(map(str.isalpha, student.name)):
        problems.append(_("%(text)s is not a name.") % {"text": quoted(written_name)})
    if student.email:
        try:
            validate_email(student.email)
        except ValidationError:
            message = _("%(text)s is not an e-mail address.")
            problems.append(message % {"text": quoted(student.email)})
    if _REFORMATTED.fullmatch(student.student_id):
        message = _("A spreadsheet has changed the ID to %(text)s. Format its column as text.")
        problems.append(message % {"text": quoted(student.student_id)})
    elif "@" in student.group:
        problems.append(_("%(text)s is not a group.") % {"text": quoted(student.group)})
    for role, limit in LONGEST.items():
        if len(getattr(student, role)) > limit and role != Role.GROUP:  # that is shortened
            message = _("“%(role)s” may have at most %(limit)s characters.")
            problems.append(message % {"role": role.label, "limit": limit})
    return problems


def mark_repeats(students: list[Student]) -> None:
    """A row that repeats another counts once. Rows that half agree are a problem."""
    by_mark: dict[tuple[str, str], Student] = {}
    by_name: dict[tuple[tuple[str, ...], str], list[Student]] = {}
    for student in students:
        if student.problems:
            continue
        person = name_key(student.name), group_key(student.group)
        namesakes = by_name.setdefault(person, [])
        for mark in student.marks.items():
            if (other := by_mark.setdefault(mark, student)) is student:
                continue
            if _facts(other) == _facts(student):
                student.repeats = other.place
            else:
                message = _("Row %(row)s has the same “%(role)s”, but differs in something else.")
                student.problems.append(message % {"row": other.place, "role": Role(mark[0]).label})
            break
        else:
            if twins := [one for one in namesakes if not one.marks.keys() & student.marks.keys()]:
                message = _(
                    "Row %(row)s has the same name. "
                    "Remove the repeat, or give each namesake an ID or an e-mail."
                )
                student.problems.append(message % {"row": twins[0].place})
            else:
                namesakes.append(student)


def _facts(student: Student) -> tuple[object, ...]:
    return name_key(student.name), group_key(student.group), student.student_id, student.marks
