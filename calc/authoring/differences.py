"""A book as the list of its differences from our method, or from an earlier book."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from calc.entering.draft import unfolded
from calc.i18n import Label, _
from calc.registry import SEQUENCES
from calc.sequence import Sequence
from calc.sheet import Book, Step, Table
from calc.sheet.book_tables import PROVENANCE
from calc.sheet.book_wording import method_of
from calc.sheet.grids import cell_text
from calc.sheet.inputs import Select
from calc.sheet.symbols import symbol_html
from calc.sheet.tables import Row

from .outline import NO_BOOK, Line, Outline, outline_of
from .statements import Statement, statement_of

MOST_CELLS_SHOWN = 12


@dataclass(frozen=True)
class StepDifference:
    line: Line  # as the book has it, or had it if it is gone
    step: Step
    before: Statement | None  # None for a new step
    after: Statement | None  # None for one that is gone or cut off
    remarks: list[Label]
    is_of_its_value: bool  # and not only of its words

    @property
    def name(self) -> Label:
        is_alone = self.step.key == self.line.key
        return self.step.full_name if is_alone else self.line.name


@dataclass(frozen=True)
class CellDifference:
    row: str
    column: Label
    before: str
    after: str


@dataclass(frozen=True)
class TableDifference:
    table: Table
    is_new: bool = False
    is_gone: bool = False
    cells: tuple[CellDifference, ...] = ()  # the first few of those that are changed
    changed: int = 0  # cells
    added: int = 0  # rows
    dropped: int = 0


@dataclass(frozen=True)
class Differences:
    sequences: list[tuple[Sequence, list[StepDifference]]]
    tables: list[TableDifference]

    def __bool__(self) -> bool:
        return bool(self.sequences or self.tables)


def differences(
    book: Book | None, earlier: Book | None = None, only: Sequence | None = None
) -> Differences:
    """Against our own method, unless `earlier` is given. `only` keeps to a sequence's parts."""
    book, earlier = book or NO_BOOK, earlier or NO_BOOK
    ruled = {name for rule in (*book.rules, *earlier.rules) for name in rule.sequences}
    names = list(dict.fromkeys([*book.tables, *earlier.tables]))
    if only is not None:
        ruled &= {part.name for part in only.with_parts}
        read = {table.name for one in (book, earlier) for table in only.by(one).tables}
        names = [name for name in names if name in read]
    steps = [
        (sequence, list(_of_steps(name, book, earlier)))
        for name, sequence in SEQUENCES.items()
        if name in ruled
    ]
    tables = (_of_table(name, book, earlier) for name in names)
    return Differences([pair for pair in steps if pair[1]], list(filter(None, tables)))


def _of_steps(sequence: str, book: Book, earlier: Book) -> Iterator[StepDifference]:
    now, then = outline_of(sequence, book), outline_of(sequence, earlier)
    old = {key: line for line in then.lines for key in line.places}
    for line in now.lines:
        was = [one for key in line.places if (one := old.pop(key, None)) is not None]
        if line.is_cut_off:
            if was and not was[0].is_cut_off:
                unused = _("Nothing uses it any more, so it is neither asked nor printed.")
                yield StepDifference(line, line.step, was[0].statement, None, [unused], True)
            continue
        for said, step in {
            _said_of(step): step for step in (*line.unmet, *line.steps[::-1])
        }.items():
            before = [s for one in was for s in (*one.steps, *one.unmet) if s.key == step.key]
            if said not in (map(_said_of, before) if before else [()]):
                remarks = _only_for(step, now, sequence)
                yield _changed(line, step, before[0] if before else None, remarks)
    for line in then.lines if now.solves else ():
        if line.is_new and line.places.keys() <= old.keys():
            yield StepDifference(line, line.step, line.statement, None, [_("Removed.")], True)


def _said_of(step: Step) -> tuple[Any, ...]:
    """All that the book says of a step, to compare with what another says."""
    if (how := step.amendment) is None:
        return ()
    words = [None if x is None else str(x) for x in (how.unit, how.asked)]
    for part in ("symbol", "name", "source"):
        label = next((x for rule in how.rules[::-1] if (x := getattr(rule, part))), "")
        words.append(repr(getattr(label, "by_language", str(label))))
    return (_method_in_words(step), *words)


def _method_in_words(step: Step) -> Any:
    method = method_of(step)
    if method is None or step.amendment is None or step.amendment.rule is None:
        return None
    texts = [formula.text for formula in step.amendment.rule.formulas]
    parts = [getattr(method, part, None) for part in ("values", "table", "column", "value")]
    return type(method), *texts, *parts, *getattr(method, "by", ())


def _only_for(step: Step, outline: Outline, sequence: str) -> list[Label]:
    """The condition of a shipped rule, in words where its data and steps have labels."""
    when = step.amendment.rule.when if step.amendment and step.amendment.rule else {}
    inputs = {one.key: one for one in unfolded(SEQUENCES[sequence].inputs)}
    parts = []
    for key, words in when.items():
        given, other = inputs.get(key), outline.line_of(key)
        if other is not None and other.step.options is not None:
            name, labels = other.places[key].step.term.name, other.step.options
        elif isinstance(given, Select):
            name, labels = given.label, given.options
        else:
            return [_("It holds only in some variants.")]
        parts.append(f"{name}: {'; '.join(str(labels.get(word, word)) for word in words)}")
    return [_("Only for this case. %(case)s.") % {"case": ". ".join(parts)}] if parts else []


def _changed(line: Line, step: Step, before: Step | None, remarks: list[Label]) -> StepDifference:
    if before is None:
        return StepDifference(line, step, None, statement_of(step), remarks, True)
    if str(step.term.name) != str(before.term.name):
        remarks.append(_("It was named “%(name)s”.") % {"name": before.term.name})
    if step.key_result != before.key_result:
        remarks.append(
            _("It is a key result.") if step.key_result else _("It is not a key result.")
        )
    is_of_its_value = _method_in_words(step) != _method_in_words(before)
    is_shown = is_of_its_value or symbol_html(step) != symbol_html(before)
    return StepDifference(line, step, statement_of(before), statement_of(step), remarks, is_shown)


def _of_table(name: str, book: Book, earlier: Book) -> TableDifference | None:
    now, then = (
        one.table(name) if name in one.tables or name in Table.known else None
        for one in (book, earlier)
    )
    if now is None or then is None:
        table = now or then
        assert table is not None
        return TableDifference(table, is_new=then is None, is_gone=now is None)
    if not set(now.key_columns) <= set(then.all_rows[0]):
        return TableDifference(now, added=len(now.all_rows), dropped=len(then.all_rows))
    old = {now.identity_of(row): row for row in then.all_rows}
    pairs = [(old.pop(now.identity_of(row), None), row) for row in now.all_rows]
    changed = [
        (was, row, column)
        for was, row in pairs
        for column in row
        if was is not None and column not in PROVENANCE and was.get(column) != row[column]
    ]
    cells = tuple(
        CellDifference(
            _row_name(now, row),
            now.headings.get(column, column),
            cell_text(then, was, column) if column in was else "—",
            cell_text(now, row, column),
        )
        for was, row, column in changed[:MOST_CELLS_SHOWN]
    )
    added = sum(was is None for was, _row in pairs)
    if not changed and not added and not old:
        return None
    return TableDifference(now, cells=cells, changed=len(changed), added=added, dropped=len(old))


def _row_name(table: Table, row: Row) -> str:
    cells = (cell_text(table, row, key).rstrip("†‡") for key in table.key_columns)
    return "; ".join(cell for cell in cells if cell != "—")
