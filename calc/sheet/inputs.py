"""The kinds of input that a sequence takes. Each input is declared once, beside its subject.

One object feeds the reader of a case (`given[P1]`), the workbench's form, the task's table
(`P1.row(power)`), the importer, the ranges of variants (`Range.of(P1)`) and the tables in docs/.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

from calc.i18n import Label, Text, _

from . import units
from .expression import Quantity
from .stating import stated

REQUIRED: Any = object()  # the default of an input that has none
YES_OR_NO: Mapping[Any, Label] = {True: _("yes"), False: _("no")}

# The key of a select, in the same object or in one around it, and some of its values.
Condition = tuple[str, Collection[Any]]
Span = tuple[float, float]


@dataclass(frozen=True)
class Synonyms:
    """What departments' tables call an input, besides its key and its label. Split by spaces."""

    symbols: str = ""
    words: str = ""


@dataclass(frozen=True)
class Input:
    """Plain text, unless it is one of the kinds below."""

    key: str
    label: Label
    __: KW_ONLY
    when: Condition | None = None  # it is asked only then
    default: Any = REQUIRED  # None if it may be left out, with nothing fixed in its place
    synonyms: Synonyms = Synonyms()


@dataclass(frozen=True)
class Amount(Input):
    unit: units.Unit = units.NONE
    words: Mapping[str, Label] = field(default_factory=dict)  # accepted in place of a number
    __: KW_ONLY
    symbol: Label = ""
    above: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    usual: Span | None = None  # what variants are drawn from at first
    widest: Span | None = None  # how far an instructor may move that range

    @property
    def bounds(self) -> dict[str, float]:
        named = {"above": self.above, "at_least": self.at_least, "at_most": self.at_most}
        return {name: bound for name, bound in named.items() if bound is not None}

    def stated(self, value: Quantity | None) -> str:
        """As `P₁ = 8 kW`. Empty for what is absent."""
        return "" if value is None else stated(value, self.unit)

    def row(self, value: Quantity | None) -> tuple[Label, Label]:
        """For the task's table."""
        return self.label, self.stated(value)


@dataclass(frozen=True)
class Select(Input):
    options: Mapping[Any, Label]

    def row(self, value: Any) -> tuple[Label, Label]:
        return self.label, self.options[value]


@dataclass(frozen=True)
class Group(Input):
    """An object. Without a key, only a heading over fields of the object around it."""

    inputs: Sequence[Input]
    note: Label = ""
    folded: bool = False  # seldom needed
    is_either: bool = field(default=False, kw_only=True)  # exactly one of its inputs is given


@dataclass(frozen=True)
class Rows(Input):
    """A list of objects; or of bare values, if its one input has no key."""

    item: Label
    inputs: Sequence[Input]
    fresh: Mapping[str, Any] = field(default_factory=dict)  # what a new row starts with
    is_ordered: bool = False
    note: Label = ""


def as_they_stand(inputs: Sequence[Input]) -> Sequence[Input]:
    """With the options that the book in force gives, such as its own steels."""

    def fixed(one: Input) -> Input:
        if isinstance(one, Group | Rows):
            return replace(one, inputs=as_they_stand(one.inputs))
        return replace(one, options=dict(one.options)) if isinstance(one, Select) else one

    return tuple(map(fixed, inputs))


def numbers(values: Iterable[float]) -> dict[Any, Label]:
    """Options that are their own labels."""
    return {value: Text("%(number)s", {"number": value}) for value in values}


def general(*inputs: Input) -> Group:
    return Group("", _("General data"), inputs)


def either(label: Label, *inputs: Input) -> Group:
    """Several ways to give one thing."""
    return Group("", label, inputs, _("Fill in one of these."), is_either=True)
