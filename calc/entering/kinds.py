"""The kinds of input. They hold no bound and no default: the sequence's reader has those."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from calc.i18n import Label, Text, _
from calc.sheet import units

YES_OR_NO: Mapping[Any, Label] = {True: _("yes"), False: _("no")}

# The key of a select, in the same object or in one around it, and some of its values.
Condition = tuple[str, Collection[Any]]


@dataclass(frozen=True)
class Input:
    """Plain text, unless it is one of the kinds below."""

    key: str
    label: Label
    when: Condition | None = field(default=None, kw_only=True)  # it is asked only then


@dataclass(frozen=True)
class Amount(Input):
    unit: units.Unit = units.NONE
    words: Mapping[str, Label] = field(default_factory=dict)  # accepted in place of a number


@dataclass(frozen=True)
class Select(Input):
    options: Mapping[Any, Label]


@dataclass(frozen=True)
class Group(Input):
    """An object. Without a key, only a heading over fields of the object around it."""

    inputs: Sequence[Input]
    note: Label = ""
    folded: bool = False  # seldom needed


@dataclass(frozen=True)
class Rows(Input):
    """A list of objects; or of bare values, if its one input has no key."""

    item: Label
    inputs: Sequence[Input]
    fresh: Mapping[str, Any] = field(default_factory=dict)  # what a new row starts with
    is_ordered: bool = False
    note: Label = ""


def numbers(values: Iterable[float]) -> dict[Any, Label]:
    """Options that are their own labels."""
    return {value: Text("%(number)s", {"number": value}) for value in values}
