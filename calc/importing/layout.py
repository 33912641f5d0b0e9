"""Finding the variants on a page, whether they run down its rows or across its columns."""

import re
from dataclasses import dataclass, field

from calc.i18n import Label, _

from .headings import is_unit, read_heading
from .numbering import (
    ABOUT_INPUT,
    COUNT_HEADING,
    REMARKS,
    VARIANT,
    VARIANT_HEADING,
    no_number,
    number_in,
    require_distinct,
    says,
)
from .rows import Page, Refused, Row, in_row
from .unseen import read_all_the_same
from .values import is_number

MOST_LOOSE_ROWS = 300
MOST_TEXTS = 2000  # different ones: any might be a heading


@dataclass
class Line:
    """One input's cells, by the variants' numbers."""

    heading: tuple[str, ...]
    row: int
    is_across: bool
    cells: dict[int, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return ", ".join(self.heading)


@dataclass
class Layout:
    lines: list[Line] = field(default_factory=list)
    loose: list[Row] = field(default_factory=list)  # titles, remarks and common values
    notes: list[Label] = field(default_factory=list)

    def set_aside(self, row: Row) -> None:
        self.loose.append(row)
        if len(self.loose) > MOST_LOOSE_ROWS:
            raise Refused(in_row(row.number, _("Too many rows stand outside the table.")))


def is_heading(sequence: str, cell: str) -> bool:
    return says(VARIANT_HEADING, cell) or _names_input(sequence, cell)


def _names_input(sequence: str, cell: str) -> bool:
    return any(map(str.isalpha, cell)) and bool(read_heading(sequence, cell).places)


def find_layout(sequence: str, page: Page) -> Layout:
    """A table that is too long or too wide for its page may go on in further blocks."""
    texts = {cell for row in page.rows for cell in row.cells}
    if sum(any(map(str.isalpha, text)) for text in texts) > MOST_TEXTS:
        raise _too_many_texts()
    layout = Layout()
    blocks: list[list[Row]] = []
    is_across = False
    padded = [Row(0, ()), *page.rows, Row(0, ())]
    for before, row, after in zip(padded, page.rows, padded[2:], strict=False):
        if not blocks:
            is_across = _numbers_variants(sequence, row, before) and not _is_header(sequence, after)
            starts = is_across or _is_header(sequence, row) or _heads_numbers(row, after)
        elif is_across:
            starts = _numbers_variants(sequence, row, before, blocks[0][0])
        else:
            starts = row.filled == blocks[0][0].filled or _is_next_header(sequence, row, blocks[-1])
        if starts:
            blocks.append([row])
        elif blocks:
            blocks[-1].append(row)
        else:
            layout.set_aside(row)
    if not blocks:
        message = _(
            "No table of variants is found. It needs a row of the inputs' names, "
            "or a row of the variants' numbers, as in the template."
        )
        raise Refused(message)
    for block in blocks:
        if is_across:
            block = _without_unseen_variants(block, page, layout)
        layout.notes += read_all_the_same(block, page.hidden_columns)
        header, *rows = block
        (_read_across if is_across else _read_down)(sequence, header, rows, layout)
        require_few_lines(layout.lines)
        if page.separator == ",":
            _require_even(header, [row for row in rows if row not in layout.loose])
    return layout


def _without_unseen_variants(block: list[Row], page: Page, layout: Layout) -> list[Row]:
    """Where variants run across, a column is hidden or struck out as a row is elsewhere."""
    header = block[0]
    unseen = page.hidden_columns | header.struck
    gone = {column for column in unseen if number_in(header[column]) is not None}
    message = _("Variant %(number)s is hidden or struck out, and is left out.")
    layout.notes += [message % {"number": header[column]} for column in sorted(gone)]
    return [
        Row(
            row.number,
            tuple("" if column in gone else cell for column, cell in enumerate(row.cells)),
            struck=row.struck - gone,
        )
        for row in block
    ]


def require_few_lines(lines: list[Line]) -> None:
    if len(lines) > MOST_TEXTS:
        raise _too_many_texts()


def _too_many_texts() -> Refused:
    message = _("A table of variants may have at most %(limit)s different texts.")
    return Refused(message % {"limit": MOST_TEXTS})


def _is_header(sequence: str, row: Row) -> bool:
    cells = set(row.filled.values())
    if len(cells) < 2 or any(is_number(cell) or "=" in cell for cell in cells):
        return False
    named = {read_heading(sequence, cell).places[:1] for cell in cells} - {()}
    is_numbered = any(says(VARIANT_HEADING, c) or says(COUNT_HEADING, c) for c in cells)
    return len(named) + is_numbered >= 2


def _heads_numbers(row: Row, after: Row) -> bool:
    """A header whose other headings are all unknown, so that they can be named in a refusal."""
    column, first = next(iter(row.filled.items()))
    is_counted = says(VARIANT_HEADING, first) and number_in(after[column]) is not None
    return is_counted and len(set(row.filled.values())) > 1


def _is_next_header(sequence: str, row: Row, block: list[Row]) -> bool:
    has_word = any(says(VARIANT_HEADING, cell) for cell in row.filled.values())
    return has_word and len(block) > 1 and _is_header(sequence, row)


def _numbers_variants(sequence: str, row: Row, before: Row, first: Row | None = None) -> bool:
    numbered = [cell for cell in row.filled.values() if number_in(cell)]
    labels = [cell for cell in row.filled.values() if number_in(cell) is None]
    if not numbered or any(map(is_number, labels)):
        return False
    if any(says(VARIANT_HEADING, c) for c in labels) or re.match(VARIANT, numbered[0].lower()):
        return True
    if any(_names_input(sequence, cell) for cell in labels):
        return False
    if any(says(VARIANT_HEADING, cell) for cell in before.filled.values()):
        return True
    if first is None:
        return len(numbered) > 1
    return bool(labels) and set(labels) <= set(first.cells)


def _read_across(sequence: str, header: Row, rows: list[Row], layout: Layout) -> None:
    numbers = {c: n for c, cell in header.filled.items() if (n := number_in(cell)) is not None}
    if not numbers:
        return
    require_distinct([(header.number, number) for number in numbers.values()])
    remarks = {c for c, cell in header.filled.items() if says(REMARKS, cell)}
    for column, cell in header.filled.items():
        is_known = column in numbers or column in remarks or says(ABOUT_INPUT, cell)
        if column > min(numbers) and not is_known:
            raise Refused(in_row(header.number, no_number(cell)))
    for row in rows:
        cells = {number: row[column] for column, number in numbers.items()}
        labels = [t for c, t in row.filled.items() if c not in numbers and c not in remarks]
        if all(not cell or says(VARIANT_HEADING, cell) for cell in cells.values()):
            layout.set_aside(row)
            continue
        if labels and says(REMARKS, labels[0]):
            continue
        if not labels or any(c > min(numbers) and not header[c] for c in row.filled):
            raise Refused(_no_heading(row))
        if len(labels) > 1 and labels[0].rstrip(".").isdecimal():  # the row's own number
            del labels[0]
        layout.lines.append(Line(tuple(dict.fromkeys(labels)), row.number, True, cells))


def _read_down(sequence: str, header: Row, rows: list[Row], layout: Layout) -> None:
    headings = {column: [cell] for column, cell in header.filled.items()}
    counting = _counting_column(header, rows)
    while rows and _continues_header(sequence, rows[0], header, counting):
        for column, cell in rows[0].filled.items():
            headings.setdefault(column, []).append(cell)
        rows = rows[1:]
    skipped = (VARIANT_HEADING, COUNT_HEADING, REMARKS)
    lines = {
        column: Line(tuple(dict.fromkeys(cells)), header.number, False)
        for column, cells in headings.items()
        if column != counting and not any(says(pattern, cells[0]) for pattern in skipped)
    }
    numbers: list[tuple[int, int]] = []
    for row in rows:
        first = next(iter(row.filled.values()))
        number = len(numbers) + 1 if counting is None else number_in(row[counting])
        is_remark = len(row.filled) == 1 and not is_number(first) and not number_in(first)
        if is_remark or _has_equations(row, number) or _is_common(sequence, row, first):
            layout.set_aside(row)
            continue
        if number is None:
            raise Refused(in_row(row.number, no_number(row[counting or 0])))
        if row.filled.keys() - headings.keys() - {counting}:
            raise Refused(_no_heading(row))
        numbers.append((row.number, number))
        for column, line in lines.items():
            line.cells[number] = row[column]
    require_distinct(numbers)
    layout.lines += lines.values()


def _has_equations(row: Row, number: int | None) -> bool:
    """Of common values. In a variant's row, `R = 3500` is one cell's value among plain numbers."""
    cells = row.filled.values()
    is_split = any(cell.startswith("=") or cell.endswith("=") for cell in cells)
    is_a_variant = bool(number) and any(map(is_number, cells)) and not is_split
    return "=" in "".join(row.cells)[1:] and not is_a_variant


def _is_common(sequence: str, row: Row, first: str) -> bool:
    return len(row.filled) <= 3 and number_in(first) is None and _names_input(sequence, first)


def _counting_column(header: Row, rows: list[Row]) -> int | None:
    for pattern in (VARIANT_HEADING, COUNT_HEADING):
        found = [column for column, cell in header.filled.items() if says(pattern, cell)]
        if len(found) > 1:
            raise Refused(in_row(header.number, _("Only one column may number the variants.")))
        if found:
            return found[0]
    before = min(header.filled) - 1
    return before if before >= 0 and any(row[before] for row in rows) else None


def _continues_header(sequence: str, row: Row, header: Row, counting: int | None) -> bool:
    """Symbols or units may stand under the names."""
    if counting is not None and number_in(row[counting]) is not None:
        return False
    cells = [cell for c, cell in row.filled.items() if c != counting and cell != header[c]]
    return row.filled != {counting: row[counting or 0]} and all(
        is_unit(cell) or _names_input(sequence, cell) for cell in cells
    )


def _require_even(header: Row, rows: list[Row]) -> None:
    """An unquoted decimal comma shifts the cells after it, perhaps into an empty column."""
    width = max(len(header.cells), min((len(row.cells) for row in rows), default=0))
    for row in rows:
        if len(row.cells) > width:
            raise Refused(_no_heading(row))


def _no_heading(row: Row) -> Label:
    advice = _("A value has no heading. If commas part the cells, put decimal commas in quotes.")
    return in_row(row.number, advice)
