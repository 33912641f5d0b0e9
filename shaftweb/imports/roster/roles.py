"""What a column of a class list holds, by its heading or by the look of its cells."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import pairwise

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from calc.importing.words import words


class Role(TextChoices):
    SKIP = "skip", _("Do not import")
    NAME = "name", _("Full name")
    SURNAME = "surname", _("Surname")
    FIRST_NAME = "first_name", _("First name")
    PATRONYMIC = "patronymic", _("Patronymic")
    STUDENT_ID = "student_id", _("Student ID")
    EMAIL = "email", _("E-mail")
    GROUP = "group", _("Group")
    LIST_NUMBER = "list_number", _("Number in the list")
    LMS_ID = "lms_id", _("Canvas ID")


NAME_PARTS = (Role.SURNAME, Role.FIRST_NAME, Role.PATRONYMIC)
NAMES = frozenset((Role.NAME, *NAME_PARTS))

_WHO = r"(?:students?|learner|participants?|user|студент\w*|обучающ\w+|учащ\w+|слушател\w+"
_WHO += r"|участник\w*|пользовател\w+|здобувач\w*(?: (?:вищої )?освіти)?|учасник\w*|слухач\w*)"
_NO = r"(?:no|nr|num|number|n|номер)"  # № is “no” once it is normalised
_SURNAME = r"(?:surname|(?:last|family) ?name|last|фамили.|фам|пр[іiи]звище)"
_FIRST = r"(?:(?:first|given) ?names?|first|forename|имя|[іi]мя)"
_MIDDLE = r"(?:patronymic|middle ?name|отчество|по ?батьков[іi])"
_PART = rf"(?:{_SURNAME}|{_FIRST}|{_MIDDLE}|name|initials|инициалы|ініціали|и о|і п|і б)"
_MAIL = r"(?:[eе] ?mail|mail|(?:эл\w* |ел\w* |[eе] )?по[чш]т[аыи]|[еиіэ] ?ме[йи]л)"
_BOOK = r"(?:зач\w* ?кн\w*|зачетк\w+|зал\w* ?кн\w*|заліковк\w+|з ?к|ст\w* ?(?:билет|квит|бил)\w*"
_BOOK += (
    r"|record ?book|grade ?book|student card|matric\w*|личного дела|інп|[іи]ндив\w+ \w* ?плану?)"
)

# The surest headings come first: of two columns with one role, the surer is read.
_HEADINGS = (
    (Role.SURNAME, _SURNAME),
    (Role.FIRST_NAME, rf"{_FIRST}(?: (?:и |та |and )?{_MIDDLE})?"),
    (Role.PATRONYMIC, _MIDDLE),
    (Role.NAME, rf"sortable name|{_PART}(?: (?:и |та |і |and )?{_PART})+"),
    (Role.NAME, r"full ?name|ф ?и(?: ?о)?|п ?[іiи] ?[бп]|полное имя|повне [іi]мя|fio"),
    (Role.NAME, r"names?"),
    (Role.NAME, rf"{_WHO}|список(?: групп?[ыи])?"),
    (Role.STUDENT_ID, rf"(?:{_NO} )?{_BOOK}(?: (?:{_NO}|id))?"),
    (Role.STUDENT_ID, r"org ?defined ?id"),
    (Role.STUDENT_ID, r"sis (?:user )?id|(?:id|ид|ід|[иі]дентиф[иі]катор)"
                      r"(?: пользователя| користувача| студента)?(?: [ву])? sis"),
    (Role.STUDENT_ID, rf"id ?{_NO}|student ?(?:id|{_NO}|code)|(?:{_NO}|id|код) студ\w+|шифр|код"),
    (Role.STUDENT_ID, r"(?:[иі]ндив|[иі]дентиф|личн|особ|табельн|reg|roll)\w* (?:номер|number|no)"),
    (Role.STUDENT_ID, r"id|ид|ід|[иі]дентиф[иі]катор|user id"),
    (Role.LMS_ID, r"canvas (?:user )?id"),
    (Role.EMAIL, rf"(?:\w+ )?{_MAIL}(?: (?:address|адреса?|id))?|(?:эл|ел)\w* адреса?"),
    (Role.GROUP, rf"(?:{_NO} |(?:уч|навч|акад|назв|шифр|код|study|academic)\w* ?)?"
                 r"(?:groups?|групп?[аыи]|гр)(?: ?(?:1|name|no|number))?"),
    (Role.GROUP, r"sections?(?: name)?|class|cohort ?1?|раздел|секция|розділ|секція"),
    (Role.LIST_NUMBER, rf"{_NO}(?: ?[пз] ?п)?|[пз] п|(?:list|порядковый|порядковий) {_NO}"
                       rf"|{_NO} (?:по|в|у|за|in) (?:спис\w+|порядк\w+|(?:the )?list)|s no?"),
)  # fmt: skip
_PATTERNS = [
    (role, re.compile(rf"(?:{_WHO} )?(?:{pattern})(?: (?:of )?{_WHO})?"))
    for role, pattern in _HEADINGS
]
GROUP_NAME = re.compile(
    r"[^\W\d]{1,6}[- ]?\d{1,3}(?:[-/.]?\w{1,3})?|\d{1,3}-?[^\W\d]{1,5}(?:-\w+)?"
)


def plain(heading: str) -> str:
    heading = heading.removeprefix("# Field order:")  # WeBWorK's header is a comment
    return "no" if heading == "#" else " ".join(words(re.sub(r"\(.*\)", "", heading[:120])))


def ranked_role(heading: str) -> tuple[Role, int] | None:
    """The lower the rank, the surer the heading."""
    text = "" if "@" in heading else plain(heading)
    found = ((role, rank) for rank, (role, p) in enumerate(_PATTERNS) if p.fullmatch(text))
    return next(found, None) if text else None


def is_heading(cell: str) -> bool:
    return ranked_role(cell) is not None


def mostly(tests: Iterable[object]) -> bool:
    results = list(map(bool, tests))
    return 2 * sum(results) > len(results)


def is_wordy(cell: str) -> bool:
    if "@" in cell or not re.search(r"[^\W\d]{2}", cell):
        return False
    return not re.search(r"\d", cell) or bool(re.search(r"[^\W\d]{4}.* | .*[^\W\d]{4}", cell))


def list_number(cell: str) -> int | None:
    match = re.fullmatch(r"([0-9]{1,4})(?:[.)]|[.,]0+)?", unicodedata.normalize("NFKC", cell))
    return (int(match[1]) or None) if match else None


def look_like_ids(cells: Sequence[str]) -> bool:
    """Under a heading such as “No.”, which may also count the rows."""
    are_long = mostly(len(re.sub(r"\D", "", cell)) >= 4 for cell in cells)
    return are_long or (any(re.fullmatch(r"0\d\d", cell) for cell in cells) and not _count(cells))


def _count(cells: Sequence[str]) -> bool:
    """From 1 upwards, perhaps with gaps and anew in each group."""
    numbers = [number for cell in cells if (number := list_number(cell))]
    if len(numbers) < len(cells) or numbers[0] > 99 or max(map(len, cells)) > 4:
        return False
    steps = [after == 1 or 0 < after - before < 4 for before, after in pairwise(numbers)]
    return all(steps) and (numbers[0] == 1 or not cells[0].startswith("0"))


def guess_role(cells: Sequence[str], is_first: bool) -> Role:
    """For the filled cells of a column that has no heading. Any words count as a name."""
    if mostly("@" in cell for cell in cells):
        return Role.EMAIL
    if is_first and _count(cells):
        return Role.LIST_NUMBER
    if mostly(map(is_wordy, cells)):
        return Role.NAME
    if 2 * len(set(cells)) <= len(cells) + 1 and len(cells) > 1:
        return Role.GROUP
    if mostly(map(GROUP_NAME.fullmatch, cells)):
        return Role.GROUP
    return Role.STUDENT_ID if mostly(re.search(r"\d.*\d.*\d", c) for c in cells) else Role.SKIP
