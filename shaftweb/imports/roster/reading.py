"""A class list as it is understood: its columns, its students and the rows that are neither."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from calc.importing.files import read_page
from calc.importing.rows import Page, Row, in_row, left_out

from .columns import Column, doubts_about, find_columns, find_header, is_all_headings, is_points_row
from .roles import NAMES, Role, is_heading, list_number, mostly, plain
from .students import Student, mark_repeats, name_key, read_student

_GROUP_TITLE = re.compile(
    r"(?:список |list of )?(?:group|section|групп[аы]|груп[аи]|гр\.)[:№ ]+(\S.{0,20})",
    re.IGNORECASE,
)
_ASIDE = re.compile(
    r"(?:total|итого|всего|усього|всього|разом|overall average|общее среднее|generated|exported"
    r"|instructor|teacher|преподаватель|викладач|куратор|староста|декан|подпись|підпис|signature)\b",
    re.IGNORECASE,
)
_TITLE = re.compile(
    r"\b(?:list|roster|group|section|course|class|students|term|semester|table|report|export"
    r"|список|списки|групп?[аыи]|курс|семестр|студент[ыио]в?|студентів|ведомость|відомість|таблиц."
    r"|кафедра|факультет|20\d\d)\b",
    re.IGNORECASE,
)
_TEST_STUDENT = re.compile(r"student test|(?:студент|учащийся) тестов[иы]й")


@dataclass
class Roster:
    columns: list[Column]
    rows: list[Student] = field(default_factory=list)  # with those that repeat, or are bad
    doubts: list[str] = field(default_factory=list)  # about the whole list
    notes: list[str] = field(default_factory=list)

    @property
    def students(self) -> list[Student]:
        return [student for student in self.rows if student.repeats is None]

    @property
    def problems(self) -> list[str]:
        rows = [str(in_row(s.row, problem)) for s in self.rows for problem in s.problems]
        return self.doubts or rows


def read_roster(
    content: bytes,
    roles: Mapping[int, Role] | None = None,
    without: Collection[int] = (),
    sheet: str = "",
) -> Roster:
    """`roles` override those found, by the column's index. `without` are numbers of rows."""
    page = read_page(content, is_heading, sheet)
    page = Page([row for row in page.rows if row.number not in without], "", page.separator)
    header = find_header(page)
    titles = _titles(page, header)
    body = [row for row in page.rows[len(titles) :] if not header or row.number > header.number]
    if page.separator == "," and header and len(header.cells) == 1:  # “Surname, First” unquoted
        body = [Row(row.number, (", ".join(row.filled.values()),)) for row in body]
    columns = find_columns(header, [row for row in body if not _group_title(row)], roles or {})
    roster = Roster(columns, doubts=doubts_about(columns))
    for row in titles:
        roster.notes.append(str(left_out(row)))
        if "@" in _cells_of(row, columns).get(Role.EMAIL, "") and len(row.filled) > 1:
            roster.doubts.append(str(in_row(row.number, _("A student stands above the header."))))
    # A title names the group only in a list that goes on to name another.
    is_sectioned = any(map(_group_title, body))
    group = next(filter(None, map(_group_title, reversed(titles))), "") if is_sectioned else ""
    _read_students(roster, body, header, group, is_text=bool(page.separator))
    mark_repeats(roster.rows)
    if not roster.rows:
        roster.doubts = [_("The list has no students.")]
    return roster


def _read_students(
    roster: Roster, body: list[Row], header: Row | None, group: str, *, is_text: bool
) -> None:
    for row in body:
        cells = _cells_of(row, roster.columns)
        if named := _group_title(row):
            group = named
        elif _is_nobody(row, cells, header) or (not roster.rows and _is_canvas_s_own(cells)):
            roster.notes.append(str(left_out(row)))
        else:
            roster.rows.append(student := read_student(row.number, cells, group))
            # In text, a stray separator shifts the cells. A sheet may have notes at its side.
            if is_text and header and max(row.filled) >= len(header.cells):
                student.problems = [_("It has more cells than the header. Check its separators.")]
            elif sum(map(is_heading, filter(None, cells.values()))) > 1 and not _has_mark(cells):
                student.problems = [_("This looks like another header. Keep one table in a file.")]
            elif _is_in_doubt(row, cells, body):
                student.problems.append(_("This may be a title or a remark, and not a student."))


def _cells_of(row: Row, columns: list[Column]) -> dict[Role, str]:
    cells: dict[Role, str] = {}
    for column in columns:
        cell = row[column.index]
        if column.role is Role.EMAIL and "@" not in cell and column.is_login:
            cell = ""
        if column.role is not Role.SKIP:
            cells[column.role] = cell
    return cells


def _is_in_doubt(row: Row, cells: Mapping[Role, str], body: list[Row]) -> bool:
    """Words in place of a number, or a line at either end that is unlike the rest."""
    if re.search(r"[^\W\d]{3}", cells.get(Role.LIST_NUMBER, "")):
        return True
    if len(row.filled) > 1 or len(body) < 3 or row not in (body[0], body[-1]):
        return False
    others = body[1:] if row is body[0] else body[-2::-1]
    text = next(iter(row.filled.values()))
    if _ASIDE.match(text) or (_is_prose(text) and not any(map(_is_prose, others[0].cells))):
        return True
    is_apart = abs(row.number - others[0].number) > abs(others[0].number - others[1].number)
    are_wide = all(len(other.filled) > 1 for other in others)
    return (is_apart and are_wide) or (row.number == 1 and (is_apart or are_wide))


def _is_prose(text: str) -> bool:
    return any(word.islower() and len(word) > 4 and word.isalpha() for word in text.split()[1:])


def _has_mark(cells: Mapping[Role, str]) -> bool:
    return any(re.search(r"[\d@]", cell) for cell in cells.values())


def _titles(page: Page, header: Row | None) -> list[Row]:
    if header is not None:
        above = [row for row in page.rows if row.number < header.number]
        return [row for row in above if row.number < header.number - 1 or not is_all_headings(row)]
    is_wide = mostly(len(row.filled) > 1 for row in page.rows)
    for index, (row, following) in enumerate(zip(page.rows, page.rows[1:], strict=False)):
        text = " ".join(row.filled.values())
        is_apart = is_wide and following.number > row.number + 1
        is_title = _TITLE.search(text) or is_heading(text) or is_apart or text.startswith("#")
        if len(row.filled) > 1 or not is_title:
            return page.rows[:index]
    return page.rows[:-1]


def _group_title(row: Row) -> str:
    match = len(row.filled) == 1 and _GROUP_TITLE.fullmatch("".join(row.cells))
    return match[1] if match and (re.search(r"\d", match[1]) or " " not in match[1]) else ""


def _is_canvas_s_own(cells: Mapping[Role, str]) -> bool:
    """Its row of points, in whatever language, has nothing but a name."""
    return Role.LMS_ID in cells and not any(cells[role] for role in cells.keys() - NAMES)


def _is_nobody(row: Row, cells: Mapping[Role, str], header: Row | None) -> bool:
    """A repeated header, a total, an empty numbered line, or one of Canvas's own rows."""
    filled = list(row.filled.values())
    if header and all(cell == header[index] for index, cell in row.filled.items()):
        return True
    if filled == [str(number + 1) for number in range(len(filled))] or is_points_row(row):
        return True
    name = " ".join(cells.get(role, "") for role in NAMES).strip()
    known = {role for role, cell in cells.items() if cell}
    if not known - {Role.LIST_NUMBER}:
        counted = cells.get(Role.LIST_NUMBER, "")
        return not counted or len(filled) == 1 or not list_number(counted)
    is_counted = list_number(cells.get(Role.LIST_NUMBER, ""))
    aside = _ASIDE.match(filled[0])
    if aside and len(filled) <= 2 and not is_counted and "@" not in filled[-1]:
        return not re.fullmatch(r"( [^\W\d_]+)+", filled[0][aside.end() :])  # or it is a surname
    if Role.LMS_ID not in cells or Role.STUDENT_ID in known:
        return False
    is_test = _TEST_STUDENT.fullmatch(plain(" ".join(name_key(name))))
    return bool(is_test) and "@" not in cells.get(Role.EMAIL, "")
