"""Finding the header of a class list, and giving each column its role."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from calc.importing.delimited import SAMPLE_ROWS
from calc.importing.rows import Page, Row, quoted

from .roles import (
    NAME_PARTS,
    NAMES,
    Role,
    guess_role,
    is_heading,
    is_wordy,
    look_like_ids,
    mostly,
    plain,
    ranked_role,
)

_POINTS_ROW = re.compile(r"points possible|(?:возможн|можлив|макс)\w* (?:\w+ )?бал\w+")
_CANVAS_HEADING = re.compile(r"\b(?:sis|canvas)\b")
_OTHER_NUMBERS = re.compile(r"phone|mobile|тел|date|дата|zip|post|[иі]ндекс|password|пароль")
_LOGIN = re.compile(r"login|логин|логін|user ?name|вход|вхід|имя пользователя|імя користувача")


@dataclass
class Column:
    index: int
    heading: str
    cells: list[str]  # those that are filled
    role: Role = Role.SKIP
    rank: int = 0
    is_doubtful: bool = False
    sheet: str = ""  # named where the sheets of one list have different columns
    offset: int = 0  # of that sheet's columns among them all

    @property
    def key(self) -> int:
        return self.offset + self.index

    @property
    def is_login(self) -> bool:
        """Such a column may hold e-mails, among other sign-in names."""
        return bool(_LOGIN.search(plain(self.heading)))

    @property
    def label(self) -> str:
        label = f"{self.index + 1} {quoted(self.heading or ''.join(self.cells[:1]))}"
        return f"{label} ({self.sheet})" if self.sheet else label


def find_header(page: Page) -> Row | None:
    """The first row with the most headings. One of two rows may complete the other."""
    rows = page.rows[:SAMPLE_ROWS]
    counts = [_heading_count(row, rows[index + 1 :], page) for index, row in enumerate(rows)]
    if not any(counts):
        return None
    index = counts.index(max(counts))
    header = rows[index]
    for other in rows[max(index - 1, 0) : index + 2]:
        if is_all_headings(other) and abs(other.number - header.number) == 1:
            upper, lower = sorted((header, other), key=lambda row: row.number)
            cells = tuple(lower[column] or upper[column] for column in range(page.width))
            header = Row(lower.number, cells)
    return header


def is_all_headings(row: Row) -> bool:
    return len(row.filled) > 1 and all(map(is_heading, row.filled.values()))


def _heading_count(row: Row, below: list[Row], page: Page) -> int:
    cells = row.filled
    if any("@" in cell for cell in cells.values()):
        return 0
    roles = {column: found[0] for column, cell in cells.items() if (found := ranked_role(cell))}
    if len(set(roles.values())) > 1:
        return len(roles)
    # A lone heading may be a title's first word, or a value such as “Student”.
    is_narrow = mostly(len(other.filled) > len(cells) for other in below) and page.separator != ","
    repeats = any(other[column] == cells[column] for other in below[:1] for column in roles)
    has_digits = any(re.search(r"\d", cell) for cell in cells.values())
    is_value = has_digits and not NAMES.intersection(roles.values())
    is_value |= any(plain(cells[column]) in ("first", "last") for column in roles)
    return 0 if is_narrow or repeats or is_value else len(roles)


def is_points_row(row: Row) -> bool:
    return any(_POINTS_ROW.fullmatch(plain(cell)) for cell in row.filled.values())


def find_columns(header: Row | None, body: list[Row], chosen: Mapping[int, Role]) -> list[Column]:
    full = [row for row in body if len(row.filled) > 1] or body
    indices = {index for row in (*body, *filter(None, [header])) for index in row.filled}
    columns = [
        Column(i, header[i] if header else "", [row[i] for row in body if row[i]])
        for i in sorted(indices)
    ]
    if header is None:
        _guess(columns, list({row.cells: row for row in full}.values()))
    else:
        _name_by_headings(columns, is_canvas=any(map(is_points_row, body[:3])))
    for column in columns:
        if column.index in chosen:
            column.role, column.is_doubtful = chosen[column.index], False
        elif column.role in chosen.values():
            column.role = Role.SKIP
    return columns


def _with(columns: list[Column], *roles: Role) -> list[Column]:
    return [column for column in columns if column.role in roles]


def _name_by_headings(columns: list[Column], is_canvas: bool) -> None:
    for column in columns:
        column.role, column.rank = ranked_role(column.heading) or (Role.SKIP, 0)
    is_canvas |= any(_CANVAS_HEADING.search(plain(column.heading)) for column in columns)
    ids = _with(columns, Role.STUDENT_ID)
    if is_canvas and not _with(columns, Role.LMS_ID):
        own = [c for c in ids if plain(c.heading) in ("id", "ид", "ід", "идентификатор")]
        for column in own or (ids[:1] if ids[1:] else []):
            column.role = Role.LMS_ID
    for column in _with(columns, Role.LIST_NUMBER):
        if column.cells and look_like_ids(column.cells):
            column.role, column.rank = Role.STUDENT_ID, 99
    for column in _with(columns, Role.STUDENT_ID):
        if mostly(re.fullmatch(r"[^\W\d]{7,} \d+", cell) for cell in column.cells):
            column.role = Role.SKIP  # Moodle's “Participant 12” holds for one assignment only
    _settle_names(columns)
    for role in Role:
        rivals = sorted(_with(columns, role), key=lambda column: (not column.cells, column.rank))
        for rival in rivals[1:]:
            if rival.rank != rivals[0].rank or rival.cells in ([], rivals[0].cells):
                rival.role = Role.SKIP
    _fill_gaps(columns)


def _settle_names(columns: list[Column]) -> None:
    surnames, firsts = _with(columns, Role.SURNAME), _with(columns, Role.FIRST_NAME)
    wholes = _with(columns, Role.NAME)
    if surnames and not firsts:
        for column in wholes:
            if plain(column.heading) == "name":
                column.role, firsts = Role.FIRST_NAME, [column]
    if surnames and firsts:
        for column in _with(columns, Role.NAME):
            column.role = Role.SKIP
    elif wholes:
        for column in _with(columns, *NAME_PARTS):
            column.role = Role.SKIP
    elif firsts and mostly(" " in cell for cell in firsts[0].cells):
        firsts[0].role = Role.NAME


def _fill_gaps(columns: list[Column]) -> None:
    """A column under an unknown heading may hold what the others lack."""
    unknown = [column for column in _with(columns, Role.SKIP) if column.cells]
    if not any(column.cells for column in _with(columns, Role.EMAIL)):
        for column in unknown:
            if (any if column.is_login else mostly)("@" in cell for cell in column.cells):
                is_own = not column.heading or column.is_login
                column.role, column.is_doubtful = Role.EMAIL, not is_own
                for empty in _with(columns, Role.EMAIL):
                    empty.role = Role.EMAIL if empty is column else Role.SKIP
                break
    wordy = [c for c in unknown if c.role is Role.SKIP and mostly(map(is_wordy, c.cells))]
    if wordy and not _with(columns, Role.NAME, Role.SURNAME):
        wordy[0].role = Role.SURNAME if _with(columns, Role.FIRST_NAME) else Role.NAME
        wordy[0].is_doubtful = True
    for column in unknown:
        if column.role is Role.SKIP and _may_hold_ids(column):
            column.is_doubtful = not _with(columns, Role.STUDENT_ID, Role.LMS_ID)
        if column.role is Role.SKIP and not column.heading:
            is_count = guess_role(column.cells, column is columns[0]) is Role.LIST_NUMBER
            if is_count and not _with(columns, Role.LIST_NUMBER):
                column.role = Role.LIST_NUMBER


def _may_hold_ids(column: Column) -> bool:
    cells = column.cells
    are_numbers = all(re.fullmatch(r"[0-9]{5,9}", cell) for cell in cells)
    is_other = column.is_login or _OTHER_NUMBERS.search(plain(column.heading))
    return are_numbers and len(set(cells)) == len(cells) and not is_other


def _guess(columns: list[Column], rows: list[Row]) -> None:
    filled = [(c, cells) for c in columns if (cells := [r[c.index] for r in rows if r[c.index]])]
    for column, cells in filled:
        column.role = guess_role(cells, is_first=column is filled[0][0])
        column.is_doubtful = column.role is Role.SKIP
    names = _with(columns, Role.NAME)
    if len(names) > 1 and not mostly(" " in cell for cell in names[0].cells):
        for column, part in zip(names, NAME_PARTS, strict=False):
            column.role = part
            column.is_doubtful = column.index - names[0].index != NAME_PARTS.index(part)


def doubts_about(columns: list[Column]) -> list[str]:
    doubts = [
        _("It is not clear what column %(column)s holds. Say so, or give it a heading.")
        % {"column": column.label}
        for column in columns
        if column.is_doubtful
    ]
    for role in Role:
        if role is not Role.SKIP and len(rivals := _with(columns, role)) > 1:
            message = _("Only one of these columns can be “%(role)s”: %(columns)s.")
            labels = ", ".join(c.label for c in rivals)
            doubts.append(message % {"role": role.label, "columns": labels})
    if not _with(columns, *NAMES):
        doubts.append(_("No column holds the students’ names. Give it a heading, such as “Name”."))
    elif _with(columns, Role.NAME) and _with(columns, *NAME_PARTS):
        doubts.append(_("Take either the full name or its parts."))
    return doubts
