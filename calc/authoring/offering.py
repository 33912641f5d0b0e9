"""What the form of a step offers, so that no key need be looked up: names, tables and columns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from calc.entering.draft import unfolded
from calc.i18n import Label
from calc.registry import SEQUENCES
from calc.sheet import Datum, Quantity, Step, Table
from calc.sheet.book_tables import IN_STEPS
from calc.sheet.formulas import MEMBER
from calc.sheet.inputs import Amount, Input, Select
from calc.sheet.numbers import format_exact
from calc.sheet.symbols import markup_html, symbol_html

from .editing import NewStep, StepEdit
from .statements import with_unit
from .typed_rule import Texts, columns_of

MOST_NAMES = 400


@dataclass(frozen=True)
class Name:
    name: str  # as a formula has it
    symbol_html: str
    label: Label
    value: str
    is_a_word: bool = False  # it can pick a table's row, and no more


@dataclass(frozen=True)
class Column:
    name: str
    heading: Label
    field: str
    text: str
    holds_numbers: bool


@dataclass(frozen=True)
class ReadingFields:
    table: Table
    field: str  # of the column that is read
    column: str
    columns: list[Column]


def names_offered(edit: StepEdit) -> list[Name]:
    """The book's new steps, then those that this one uses, then the rest from the nearest back."""
    names, used = edit.place.names, set() if isinstance(edit, NewStep) else set(edit.step.inputs)
    inputs = {one.key: one for one in unfolded(SEQUENCES[edit.sequence].by(edit.book).inputs)}
    is_paired = MEMBER in edit.line.key and not isinstance(edit, NewStep)
    own, other = ("1", "2") if edit.step.key.endswith("1") else ("2", "1")

    def order(name: str) -> tuple[int, bool, int]:
        if not isinstance(step := names[name], Step):
            return 2, "." in name, 1
        added = step.amendment.places if step.amendment else None
        rank = 0 if added and not added.is_shipped else 1 if step in used else 2
        return rank, "." in name, -step.index

    offered = []
    for name in sorted(names, key=order)[:MOST_NAMES]:
        if all(part.isidentifier() for part in name.split(".")):
            twin = name[:-1] + other
            has_a_twin = twin in edit.trial.sample.steps or twin in names
            written = name[:-1] + MEMBER if is_paired and name[-1] == own and has_a_twin else name
            one = _name(edit, written, names[name], inputs.get(name))
            offered.append(replace(one, is_a_word=isinstance(names[name].value, str)))
    return offered


def _name(edit: StepEdit, name: str, quantity: Quantity, given: Input | None) -> Name:
    if isinstance(quantity, Step):
        is_here = quantity.scope.prefix == edit.step.scope.prefix
        label = quantity.term.name if is_here else quantity.full_name
        return Name(
            name, symbol_html(quantity), label, with_unit(quantity, edit.trial.taken(quantity))
        )
    value = quantity.value
    if isinstance(given, Select):
        return Name(name, "", given.label, str(given.options.get(value, value)))
    text = value if isinstance(value, str) else format_exact(value)
    if isinstance(given, Amount):
        symbol = markup_html(str(given.symbol).replace(MEMBER, ""), italic=True)
        return Name(name, symbol, given.label, f"{text} {given.unit}")
    if isinstance(quantity, Datum) and quantity.symbol != name:
        return Name(name, symbol_html(quantity), "", text)
    return Name(name, "", "", text)


def tables_offered(edit: StepEdit) -> list[Table]:
    """The book's own come first, then the sequence's, and then the rest of ours."""
    book = edit.book
    near = [table.name for table in SEQUENCES[edit.sequence].by(book).tables]
    names = [*(name for name in book.tables if name not in Table.known), *near, *Table.known]
    return [book.table(name) for name in dict.fromkeys(names)]


def reading_fields(edit: StepEdit, typed: Mapping[str, str]) -> tuple[ReadingFields | None, Texts]:
    """For a table that has just been chosen, the texts get a first guess at how it is read."""
    name, texts = typed.get("table", ""), dict(typed)
    if name not in edit.book.tables and name not in Table.known:
        return None, texts
    table = edit.book.table(name)
    columns, field = columns_of(table), f"column:{name}"
    if field not in texts:
        numeric = [column for column in columns if columns[column]]
        own = edit.step.term.key
        texts[field] = own if own in numeric else "".join(numeric[-1:])
        known = edit.place.names
        for column in columns:
            if (guess := column.partition(IN_STEPS)[0]) in known and column != texts[field]:
                texts[f"by:{name}:{column}"] = guess
    shown = [
        Column(c, table.headings.get(c, c), f"by:{name}:{c}", texts.get(f"by:{name}:{c}", ""), kind)
        for c, kind in columns.items()
    ]
    return ReadingFields(table, field, texts[field], shown), texts
