"""A department's table of variants, read and tried out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from calc.cases import Case
from calc.common import Common
from calc.i18n import Label, _
from calc.marking.reading import Unreadable, read_number
from calc.sheet import CaseError, following
from calc.sheet.inputs import Amount

from .assembly import assemble, common_values, in_variant, named, try_out
from .files import read_page
from .headings import factor_of, read_heading
from .layout import Line, find_layout, is_heading, require_few_lines
from .manuals import is_in_manual
from .numbering import EVERY, MOST_VARIANTS, too_many_variants
from .places import Path, Place, key_of, places_of
from .questions import Inquiry, Question
from .remarks import common_lines
from .rows import Refused, became_a_date, in_row, left_out, quoted
from .steels import names_a_steel, row_taken
from .values import (
    decimal_signs,
    figures_of,
    is_absent,
    is_number,
    may_be_date,
    may_be_thousands,
    read_value,
)

LEAST_TO_SHARE = 3  # with fewer variants, a lone value is no sign of a merged cell


@dataclass(frozen=True)
class Column:
    line: Line
    place: Place
    factor: float

    @property
    def heading(self) -> str:
        return self.line.title


@dataclass
class Table:
    """With any of `problems`, nothing may be imported. `notes` deserve a look."""

    columns: list[Column]
    values: dict[int, dict[Path, Any]]  # by the variant's number, in their order
    cases: dict[int, Case] = field(default_factory=dict)
    problems: list[Label] = field(default_factory=list)
    notes: list[Label] = field(default_factory=list)
    # What the table does not give. While any is open, `problems` end with their refusals.
    questions: list[Question] = field(default_factory=list)

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.is_open]


def read_table(
    sequence: str,
    content: bytes,
    common: Common | None = None,
    sheet: str = "",
    answers: Mapping[str, str] | None = None,
) -> Table:
    """`answers` give, by key, what the table lacks."""
    common = common or Common()
    with following(common.book):
        return _read_table(sequence, content, common, sheet, answers or {})


def _read_table(
    sequence: str, content: bytes, common: Common, sheet: str, answers: Mapping[str, str]
) -> Table:
    page = read_page(content, partial(is_heading, sequence), sheet)
    layout = find_layout(sequence, page)
    lines = [line for line in layout.lines if any(line.cells.values())]
    numbers = sorted({number for line in layout.lines for number in line.cells} - {EVERY})
    if not lines or not numbers:
        raise Refused(_("The table has no variants."))
    if len(numbers) > MOST_VARIANTS:
        raise too_many_variants()
    notes = [*page.notes, *layout.notes, *_share_lone_values(lines)]
    for row in layout.loose:
        found = common_lines(sequence, row, page.separator)
        lines += found
        require_few_lines(lines)
        if not found and not any(is_heading(sequence, cell) for cell in row.cells):
            notes.append(left_out(row))
    table = Table(_columns(sequence, lines), {number: {} for number in numbers}, notes=notes)
    signs = decimal_signs(cell for line in lines for cell in line.cells.values())
    signs = signs or ({"."} if page.separator == "," else set())
    unread = {
        number for column in table.columns for number in _read(table, sequence, column, signs)
    }
    steels = (c.line.cells.values() for c in table.columns if names_a_steel(c.place.input))
    table.notes += filter(None, map(row_taken, dict.fromkeys(chain.from_iterable(steels))))
    readable = [number for number in numbers if number not in unread]
    if EVERY in unread or not readable:
        return table
    inquiry = Inquiry(sequence, [table.values[n] for n in readable], common, answers)
    table.questions = inquiry.questions
    table.problems += [question.refusal for question in table.open_questions]
    if not table.open_questions:
        _try_all(table, inquiry, readable)
    return table


def _share_lone_values(lines: list[Line]) -> list[Label]:
    """A cell merged across the variants is saved in CSV as one value, and then nothing."""
    own = [(line, [t for n, t in line.cells.items() if n != EVERY]) for line in lines]
    gapped = [(line, cells) for line, cells in own if any(cells) and not all(cells)]
    if any(len(cells) < LEAST_TO_SHARE or any(cells[1:]) for _line, cells in gapped):
        message = _("%(heading)s is empty in some variants, which take the usual value.")
        return [message % {"heading": quoted(line.title)} for line, _c in gapped]
    notes = []
    for line, cells in gapped:
        names = {"heading": quoted(line.title)}
        if not line.is_across or line.cells.get(EVERY):
            message = _(
                "%(heading)s has a value in the first variant alone. "
                "Repeat it if it is common to all, or put dashes in the others."
            )
            raise Refused(in_row(line.row, message % names))
        line.cells = dict.fromkeys(line.cells.keys() - {EVERY}, cells[0])
        notes.append(in_row(line.row, _("%(heading)s has one value, taken for all.") % names))
    return notes


def _columns(sequence: str, lines: list[Line]) -> list[Column]:
    headings = [read_heading(sequence, *line.heading) for line in lines]
    sure = {heading.places[0] for heading in headings if len(heading.places) == 1}
    columns, problems = [], []
    for line, heading in zip(lines, headings, strict=True):
        places = list(heading.places)
        if len(places) > 1:
            places = [p for p in places if not any(one.rules_out(p) for one in sure)] or places
            places = [place for place in places if is_in_manual(sequence, place)] or places
        if heading.problem:
            problems.append(in_row(line.row, heading.problem))
        elif len(places) > 1:
            message = _("%(heading)s may mean several inputs. Add its key: %(keys)s.")
            keys = ", ".join(place.key for place in places)
            names = {"heading": quoted(line.title), "keys": keys}
            problems.append(in_row(line.row, message % names))
        else:
            columns.append(Column(line, places[0], factor_of(places[0], heading.unit) or 1))
    if problems:
        raise Refused(*problems)
    order = [place.input.key for place in places_of(sequence) if len(place.path) == 2]
    ranks = {key: rank for rank, key in enumerate(order)}
    return sorted(columns, key=lambda column: ranks.get(column.place.path[1], len(ranks)))


def _read(table: Table, sequence: str, column: Column, signs: set[str]) -> list[int]:
    """Returns the variants whose cells cannot be read."""
    cells, one, unread = column.line.cells, column.place.input, []
    figures = map(figures_of, cells.values())
    sizes = [abs(read_number(text)) for text in figures if is_number(text)]
    largest = max(sizes, default=0)
    for number, text in cells.items():
        if is_absent(one, text):
            continue
        try:
            if isinstance(one, Amount) and may_be_date(text, sizes):
                raise Unreadable(became_a_date())
            if isinstance(one, Amount) and may_be_thousands(text, signs, largest):
                raise Unreadable(
                    _("This may be thousands or a fraction. Write 1440, or 1.44, or 1.4410.")
                )
            if isinstance(one, Amount) and _names_another(sequence, text, column.place):
                raise Unreadable(_("This is the value of another input."))
            value = read_value(one, text, column.factor)
            for values in table.values.values() if number == EVERY else [table.values[number]]:
                if values.setdefault(column.place.path, value) != value:
                    raise Unreadable(_("The table gives this input another value too."))
        except Unreadable as error:
            problem = f"{column.heading} = {quoted(text)}. {error.advice}"
            where = partial(in_variant, number) if number else partial(in_row, column.line.row)
            table.problems.append(where(problem))
            unread.append(number)
    return unread


def _names_another(sequence: str, text: str, place: Place) -> bool:
    """Such as `n = 960` under the heading of the power."""
    name, equals, _value = text.partition("=")
    named = read_heading(sequence, name.strip()).places if equals and name.strip() else ()
    return bool(named) and all(other.unit is not place.unit for other in named)


def _try_all(table: Table, inquiry: Inquiry, numbers: list[int]) -> None:
    sequence, common = inquiry.sequence, inquiry.common
    accepted = {key_of(path) for path, _value in common_values(sequence, common)}
    accepted.update(common.choices)
    headings = {column.place.key: column.heading for column in table.columns}
    unused: dict[str, list[int]] = {}
    for number in numbers:
        try:
            table.values[number] = inquiry.completed(table.values[number])
            case = assemble(sequence, table.values[number].items(), common)
            trial = try_out(case)
        except CaseError as error:
            table.problems.append(in_variant(number, named(sequence, error, headings)))
            continue
        if twin := next((n for n, other in table.cases.items() if other == case), None):
            message = _("It is the same as variant %(number)s.") % {"number": twin}
            table.notes.append(in_variant(number, message))
        table.cases[number] = case
        table.notes += [
            in_variant(number, named(sequence, one, headings)) for one in trial.warnings
        ]
        if not trial.is_sound:
            message = _("With the usual choices, its design fails a check or is far from usual.")
            table.notes.append(in_variant(number, message))
        for key in set(trial.unused) - accepted:
            unused.setdefault(key, []).append(number)
    for key, where in sorted(unused.items()):
        message = _("%(key)s is not used in these variants: %(numbers)s.")
        remark = message % {"key": headings.get(key, key), "numbers": ", ".join(map(str, where))}
        (table.problems if len(where) == len(table.values) else table.notes).append(remark)
