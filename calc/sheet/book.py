"""A course's textbook, as the list of steps and tables in which it differs from ours.

calc/books reads one from its file, and amending.py applies it to a sheet. See docs/book-files.md.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

from calc.i18n import Label, _

from .book_tables import BookTable, TableChange, amended_table
from .errors import CaseError
from .formulas import MEMBER, Formula
from .in_force import LiveMap, bound_to, following
from .steps import Term
from .tables import Table
from .units import Unit

EACH_SCOPE = "*."


@dataclass(frozen=True)
class Bounds:
    low: Formula
    high: Formula
    default: Formula | None = None


@dataclass(frozen=True)
class Series:
    values: tuple[float, ...]
    default: Formula | None = None


@dataclass(frozen=True)
class Lookup:
    table: str
    column: str
    by: Mapping[str, Formula]


@dataclass(frozen=True)
class Fixed:
    value: Any


Method = Formula | Bounds | Series | Lookup | Fixed


@dataclass(frozen=True, eq=False)
class Rule:
    number: int  # in its own book, from 1
    sequences: tuple[str, ...]
    step: str
    method: Method | None = None  # None if it only renames, cites or asks
    before: str = ""  # makes it a new step
    symbol: Label | None = None
    name: Label | None = None
    unit: Unit | None = None
    asked: bool | None = None
    source: Label | None = None
    note: Label | None = None
    book: Label = ""  # the title, which is cited where the rule names no source
    is_shipped: bool = False
    # Of a shipped rule: it holds only where each of these steps or data is one of its words.
    when: Mapping[str, Sequence[str | bool]] = field(default_factory=dict)

    def __eq__(self, other: object) -> bool:
        """Within one book. A text may be read twice, and a cache then serves either's rules."""
        return isinstance(other, Rule) and self._place == other._place

    def __hash__(self) -> int:
        return self.number

    @property
    def _place(self) -> tuple[int, bool, str]:
        return self.number, self.is_shipped, self.step

    @property
    def formulas(self) -> list[Formula]:
        method = self.method
        if isinstance(method, Bounds):
            return [method.low, method.high, *filter(None, [method.default])]
        if isinstance(method, Series):
            return [*filter(None, [method.default])]
        if isinstance(method, Lookup):
            return list(method.by.values())
        return [method] if isinstance(method, Formula) else []

    @property
    def members(self) -> tuple[str, ...]:
        """What its # stands for."""
        return ("1", "2") if MEMBER in self.step + self.before else ("",)

    def refusal(self, message: Label) -> "RuleError":
        return RuleError(self.number, self.step, message)


class RuleError(CaseError):
    """A rule that cannot be applied. `cause` is the message without the rule's number."""

    def __init__(self, number: int, step: str, cause: Label) -> None:
        words = (
            _("Rule %(number)s (%(step)s): %(cause)s") if step else _("Rule %(number)s: %(cause)s")
        )
        parts = {"number": number, "step": step, "cause": cause}
        super().__init__(f"book.rules[{number - 1}]", words % parts)
        self.number, self.cause = number, cause
        self.member = ""  # of the rule, where the fault is in its form


@dataclass(frozen=True)
class Way:
    """Ways of working that are code. A book or a pin fixes one, and the first is ours."""

    term: Term
    options: Mapping[str, Label]
    tables: Mapping[str, Sequence[Table]] = field(default_factory=dict)  # that only one way reads

    @property
    def usual(self) -> str:
        return next(iter(self.options))


@dataclass(frozen=True, eq=False)
class Book:
    text: str  # as JSON: the name of a shipped book, or an object
    title: Label
    own_rules: tuple[Rule, ...] = ()
    own_tables: Mapping[str, TableChange] = field(default_factory=dict)
    base: "Book | None" = None
    name: str = ""  # of a shipped book
    about: Label = ""  # what it covers, and how far it can be trusted
    is_recalled: bool = False  # in part, by a language model
    is_vetted: bool = False  # its steps and names are known to exist
    _editions: dict[Table | str, Any] = field(default_factory=dict, init=False, repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Book) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __deepcopy__(self, memo: Any) -> "Book":
        return self

    def to_json(self) -> Any:
        return json.loads(self.text)

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """A later one wins."""
        return (*(self.base.rules if self.base else ()), *self.own_rules)

    @cached_property
    def tables(self) -> Mapping[str, tuple[TableChange, ...]]:
        """The changes to each table, in the order in which they are made."""
        inherited = self.base.tables if self.base else {}
        own = {name: (*inherited.get(name, ()), change) for name, change in self.own_tables.items()}
        return {**inherited, **own}

    def rules_in(self, sequence: str) -> Iterator[Rule]:
        return (rule for rule in self.rules if sequence in rule.sequences)

    def fixed(self, sequence: str, key: str) -> Any:
        """What it fixes a step to wherever that sequence runs, or None."""
        methods = [r.method for r in self.rules_in(sequence) if r.step == key and r.method]
        return methods[-1].value if methods and isinstance(methods[-1], Fixed) else None

    def changed_table(self, name: str) -> BookTable:
        if name not in self._editions:
            with following(self):
                made = amended_table(name, self.tables[name])
            # Labels may be made from the table's own rows, so they must wait until it is there.
            labels: Mapping[str, Label] = LiveMap(bound_to(self, partial(dict, made.table.labels)))
            self._editions[name] = replace(made, table=replace(made.table, labels=labels))
        found: BookTable = self._editions[name]
        return found

    def table(self, name: str) -> Table:
        """One of ours as this book has it, or one of its own."""
        return self.changed_table(name).table if name in self.tables else Table.known[name]

    def edition_of(self, table: Table) -> Table:
        """`table` is one of ours that this book changes, or a part of one."""
        if table not in self._editions:
            whole = self.changed_table(table.name).table
            self._editions[table] = replace(whole, only=table.only)
        found: Table = self._editions[table]
        return found
