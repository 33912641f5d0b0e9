"""A class list as it is understood: its columns, its students and the rows that are neither."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from calc.importing.files import not_read, read_pages
from calc.importing.rows import MOST_COLUMNS, MOST_ROWS, Page, Row, in_row, left_out, too_many_rows
from calc.importing.unseen import read_all_the_same, struck_out

from .columns import Column, doubts_about, find_columns, find_header, is_all_headings, is_points_row
from .groups import (
    group_lines,
    group_of_sheet,
    looks_like_group,
    merged_groups,
    names_a_group,
    one_spelling,
)
from .outsiders import is_label, rows_of_figures, standing_columns, why_no_student
from .roles import NAMES, Role, is_heading, list_number, mostly, plain
from .sheets import borrowed_header, sheets_of_list
from .students import Student, mark_repeats, name_key, read_student

ROWS_A_SHEET = 10**7  # more than any has. The rows of several sheets are told apart by it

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
    sheets: dict[int, str] = field(default_factory=dict)  # by their offsets, if several are read
    titles: list[str] = field(default_factory=list)  # of all the file's sheets

    @property
    def students(self) -> list[Student]:
        return [student for student in self.rows if student.repeats is None]

    @property
    def problems(self) -> list[str]:
        rows = [str(in_row(s.place, problem)) for s in self.rows for problem in s.problems]
        return self.doubts or rows


def read_roster(
    content: bytes,
    roles: Mapping[int, Role] | None = None,
    without: Collection[int] = (),
    sheet: str = "",
) -> Roster:
    """`roles` override those found, by the column's key. `without` are the keys of rows.

    In a single sheet, those are the columns' indices and the rows' numbers. Row 0 is a whole sheet.
    """
    pages = read_pages(content, is_heading, sheet)
    lists = sheets_of_list(pages)
    if sum(len(page.rows) for page in lists) > MOST_ROWS:
        raise too_many_rows()
    roster = Roster([], titles=[page.title for page in pages])
    roster.notes += [str(not_read(page)) for page in pages if page not in lists]
    are_groups = len(lists) > 1 or sum(names_a_group(page.title) for page in pages) > 1
    layouts: dict[object, int] = {}
    for index, page in enumerate(lists):
        offset = index * ROWS_A_SHEET
        part = _Sheet(page, {key - offset for key in without}, lists if are_groups else [])
        # Sheets with one header share their columns' roles.
        first = layouts.setdefault(part.header.cells if part.header else index, index)
        if lists[1:]:
            roster.sheets[offset] = page.title
            if offset in without:
                continue
        chosen = {key - first * MOST_COLUMNS: role for key, role in (roles or {}).items()}
        found = part.read({i: role for i, role in chosen.items() if 0 <= i < MOST_COLUMNS})
        _add(roster, found, page.title if lists[1:] else "", offset, first * MOST_COLUMNS)
    spellings, remarks = one_spelling(student.group for student in roster.rows)
    for student in roster.rows:
        student.group = spellings[student.group]
    roster.notes = list(dict.fromkeys(roster.notes + remarks))
    mark_repeats(roster.rows)
    if not roster.rows:
        roster.doubts = [_("The list has no students.")]
    return roster


def _add(roster: Roster, part: Roster, sheet: str, rows_before: int, columns_before: int) -> None:
    known = {column.key for column in roster.columns}
    for column in part.columns:
        column.offset, column.sheet = columns_before, sheet if columns_before else ""
    roster.columns += [column for column in part.columns if column.key not in known]
    roster.rows += [replace(one, sheet=sheet, offset=rows_before) for one in part.rows]
    roster.notes += [f"{sheet}. {note}" if sheet else note for note in part.notes]
    roster.doubts += [f"{sheet}. {doubt}" if sheet else doubt for doubt in part.doubts]


class _Sheet:
    def __init__(self, page: Page, without: Collection[int], lists: list[Page]) -> None:
        """`lists` are the sheets that are read together, if the workbook has one for each group."""
        self.page, self.is_one_of_several = page, bool(lists)
        kept = replace(page, rows=[row for row in page.rows if row.number not in without])
        self.header = header = find_header(kept)
        self.titles = _titles(kept, header)
        body = kept.rows[len(self.titles) :]
        self.body = [row for row in body if not header or row.number > header.number]
        if page.separator == "," and header and len(header.cells) == 1:  # “Surname, First” unquoted
            self.body = [Row(row.number, (", ".join(row.filled.values()),)) for row in self.body]
        self.start = header.number if header else max((r.number for r in self.titles), default=0)
        if header is None and self.is_one_of_several:
            self.header = borrowed_header(page, lists)
        # A row that is left out may still name the group of those below it.
        self.every = sorted([*page.rows, *page.omitted], key=lambda row: row.number)
        self.lines = group_lines(self.every)

    def read(self, roles: Mapping[int, Role]) -> Roster:
        rows = [row for row in self.body if row.number not in self.lines]
        columns = find_columns(self.header, rows, roles)
        roster = Roster(columns, doubts=doubts_about(columns))
        roster.notes += map(str, self.page.notes)
        for row in self.titles:
            roster.notes.append(str(left_out(row)))
            if "@" in _cells_of(row, columns).get(Role.EMAIL, "") and len(row.filled) > 1:
                doubt = in_row(row.number, _("A student stands above the header."))
                roster.doubts.append(str(doubt))
        groups, standing = self._groups(roster), standing_columns(columns)
        names = {column.index for column in columns if column.role in NAMES}
        taken, figures = [], rows_of_figures(rows, columns)
        for row in rows:
            cells = _cells_of(row, columns)
            is_made_up = row.number in figures or (not roster.rows and _is_canvas_s_own(cells))
            if is_made_up or _is_nobody(row, cells, self.header):
                roster.notes.append(str(left_out(row)))
            elif row.struck and names & row.filled.keys() <= row.struck and names & row.struck:
                roster.notes.append(str(struck_out(row)))
            elif cause := why_no_student(row, standing):
                roster.notes.append(cause)
            else:
                roster.rows.append(self._student(row, cells, groups[row.number]))
                taken.append(row)
        hidden = self.page.hidden_columns & {c.index for c in columns if c.role is not Role.SKIP}
        top = [self.header] if self.header else []
        roster.notes += map(str, read_all_the_same(top + taken, hidden))
        return roster

    def _groups(self, roster: Roster) -> dict[int, str]:
        """For each row, should it name none itself."""
        group = group_of_sheet(self.page.title) if self.is_one_of_several else ""
        # A title names the group only in a list that goes on to name another.
        is_sectioned = any(number > self.start for number in self.lines)
        lines = self.lines if is_sectioned or (self.is_one_of_several and not group) else {}
        groups = {}
        for row in self.every:
            groups[row.number] = group = lines.get(row.number, group)
        for column in roster.columns:
            if column.role is Role.GROUP and not is_sectioned:
                rows = [row for row in self.every if row.number > self.start]
                if gaps := merged_groups(rows, column.index):
                    roster.notes.append(_("A row without a group takes the one above it."))
                    groups |= gaps
        return groups

    def _student(self, row: Row, cells: Mapping[Role, str], group: str) -> Student:
        header, is_text = self.header, bool(self.page.separator)
        student = read_student(row.number, cells, group, is_text=is_text)
        # In text, a stray separator shifts the cells. A sheet may have notes at its side.
        if is_text and header and max(row.filled) >= len(header.cells):
            student.problems = [_("It has more cells than the header. Check its separators.")]
        elif sum(map(is_heading, filter(None, cells.values()))) > 1 and not _has_mark(cells):
            student.problems = [_("This looks like another header. Keep one table in a file.")]
        elif _is_in_doubt(row, cells, self.body) or (
            looks_like_group(student.name) and not student.marks
        ):
            student.problems.append(_("This may be a title or a remark, and not a student."))
        return student


def _cells_of(row: Row, columns: list[Column]) -> dict[Role, str]:
    cells: dict[Role, str] = {}
    for column in columns:
        cell = row[column.index]
        if column.role is Role.EMAIL and "@" not in cell and column.is_login:
            cell = ""
        if column.role is Role.STUDENT_ID and plain(column.heading).startswith("org"):
            cell = cell.removeprefix("#")  # Brightspace's guard of leading zeros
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
    if is_label(cells):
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
