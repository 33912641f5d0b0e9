"""Reading the data of a task, with refusals that name the field."""

import json
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NoReturn, overload

from calc.i18n import Designation, Label, Text, _

from .errors import CaseError, Notice
from .expression import Datum, Quantity, is_number
from .inputs import REQUIRED, Amount, Group, Input, Rows, Select

LARGEST_NUMBER = 1e12
LONGEST_LIST = 200
MOST_OPTIONS_LISTED = 40
OTHER_UNIT = _(
    "%(value)s %(unit)s is far outside the usual %(low)s…%(high)s %(unit)s. Is it in another unit?"
)


def checked_number(
    field: str,
    value: Any,
    *,
    above: float | None = None,
    at_least: float | None = None,
    at_most: float | None = None,
) -> float:
    if not is_number(value) or value != value:
        raise CaseError(field, _("This must be a number."))
    if abs(value) > LARGEST_NUMBER:
        raise CaseError(field, _("This number is too large."))
    if above is not None and value <= above:
        raise CaseError(field, _("This must be greater than %(limit)s.") % {"limit": above})
    if at_least is not None and value < at_least:
        raise CaseError(field, _("This must not be less than %(limit)s.") % {"limit": at_least})
    if at_most is not None and value > at_most:
        raise CaseError(field, _("This must not exceed %(limit)s.") % {"limit": at_most})
    return float(value)


def checked_option(field: str, value: Any, options: Collection[Any]) -> Any:
    for option in options:
        if value == option and isinstance(value, bool) == isinstance(option, bool):
            return option
        if is_number(value) and abs(value) < LARGEST_NUMBER and option == f"{value:g}":
            return option  # a designation, such as a steel's 45, written without quotes
    for option, label in options.items() if isinstance(options, Mapping) else ():
        if isinstance(label, Designation) and value in (label.cyrillic, *label.also):
            return option
    if len(options) > MOST_OPTIONS_LISTED:
        raise CaseError(field, _("There is no such entry in the table."))
    names = ", ".join(f"{o:g}" if is_number(o) else json.dumps(o).strip('"') for o in options)
    raise CaseError(field, _("This must be one of: %(options)s.") % {"options": names})


def with_doubts(error: CaseError, warnings: Iterable[Notice]) -> CaseError:
    """A value in the wrong unit may well be why a later step is refused, so the refusal says so."""
    for warning in warnings:
        if getattr(warning.message, "message", "") == OTHER_UNIT.message:
            key = warning.field.rpartition(".")[2]
            words = {"refusal": error.message, "key": key, "doubt": warning.message}
            return CaseError(error.field, Text("%(refusal)s %(key)s: %(doubt)s", words))
    return error


class Fields:
    """One JSON object of the task. A null counts as left out."""

    def __init__(self, data: Mapping[str, Any], path: str = "") -> None:
        self.path = path
        self._data = data
        self._read: set[str] = set()
        self._children: list[Fields] = []
        self._defaults: dict[str, Any] = {}
        self._quantities: dict[str, Quantity] = {}
        self._name = ""  # in the object around it: its key, or the name of a list's item
        self.since = 0  # how many steps had been written when it was opened

    def __contains__(self, key: str) -> bool:
        return self._data.get(key) is not None

    @overload
    def __getitem__(self, one: Amount) -> Quantity: ...
    @overload
    def __getitem__(self, one: Group) -> "Fields": ...
    @overload
    def __getitem__(self, one: Rows) -> list["Fields"]: ...
    @overload
    def __getitem__(self, one: Input) -> Any: ...

    def __getitem__(self, one: Input) -> Any:
        """Read an input by its own bounds and default. One with no default must be given."""
        default = REQUIRED if one.default is None else one.default
        if isinstance(one, Amount):
            return self.amount(one)
        if isinstance(one, Select):
            return self.option(one.key, one.options, default)
        if isinstance(one, Group):
            return self.child(one.key, default)
        if isinstance(one, Rows):
            return self.children(one.key, default)
        return self.raw(one.key, default)

    def amount(
        self, one: Amount, mark: Label = "", default: Any = None, **bounds: float
    ) -> Quantity:
        """With the mark of its symbol, or with a default or bounds that depend on other inputs."""
        default = next((x for x in (default, one.default) if x is not None), REQUIRED)
        return self.quantity(one.key, one.symbol, mark, default, **(one.bounds | bounds))

    def optional(self, one: Amount, mark: Label = "", **bounds: float) -> Quantity | None:
        return self.amount(one, mark, None, **bounds) if one.key in self else None

    def one_of(self, ways: Group) -> tuple[str, Quantity]:
        """The key and the value of the only one of these amounts that is given."""
        keys = [one.key for one in ways.inputs]
        present = [one for one in ways.inputs if one.key in self]
        if len(present) != 1:
            message = _("Give exactly one of %(first)s and %(second)s.")
            named = {"first": ", ".join(keys[:-1]), "second": keys[-1]}
            self.refuse(present[0].key if present else keys[0], message % named)
        (one,) = present
        assert isinstance(one, Amount)
        return one.key, self.amount(one)

    def refuse(self, key: str, message: Label) -> NoReturn:
        raise CaseError(self.path + key, message)

    def raw(self, key: str, default: Any = REQUIRED) -> Any:
        self._read.add(key)
        if key in self:
            return self._data[key]
        if default is REQUIRED:
            self.refuse(key, _("This is required."))
        self._defaults[key] = default
        return default

    def number(self, key: str, default: Any = REQUIRED, **limits: float) -> float:
        value = self.raw(key, default)
        plain = value.value if isinstance(value, Quantity) else value
        return checked_number(self.path + key, plain, **limits)

    def quantity(
        self, key: str, symbol: Label, mark: Label = "", default: Any = REQUIRED, **limits: float
    ) -> Quantity:
        """A step handed over by another sequence stays itself, so follow-through crosses parts."""
        number = self.number(key, default, **limits)
        value = self._data.get(key)
        found = value if isinstance(value, Quantity) else Datum(number, symbol, mark)
        self._quantities[key] = found
        return found

    def datum(self, name: str) -> Quantity | None:
        """A number or a word of the task, for a book's formula. It may be nested: `gear.b`."""
        if name in self._quantities:
            return self._quantities[name]
        head, dot, rest = name.partition(".")
        if dot and name not in self._data:
            for child in self._children:
                if child._name == head:
                    return child.datum(rest)
            return None
        value = self._data.get(name)
        value = self._defaults.get(name) if value is None else value
        if isinstance(value, Quantity):
            return value
        if isinstance(value, str | int | float):
            return Datum(value if isinstance(value, str) else float(value), name)
        return None

    def covers(self, other: "Fields") -> bool:
        return self._data.keys() >= other._data.keys()

    def data_names(self) -> list[str]:
        own = [key for key in {**self._data, **self._defaults} if self.datum(key) is not None]
        named = (child for child in self._children if child._name)
        return own + [f"{child._name}.{name}" for child in named for name in child.data_names()]

    def option(self, key: str, options: Collection[Any], default: Any = REQUIRED) -> Any:
        return checked_option(self.path + key, self.raw(key, default), options)

    def which_of(self, first: str, second: str) -> str:
        """The one of two alternative keys that is given."""
        if (first in self) == (second in self):
            message = _("Give exactly one of %(first)s and %(second)s.")
            self.refuse(first, message % {"first": first, "second": second})
        return first if first in self else second

    def child(self, key: str, default: Any = REQUIRED) -> "Fields":
        return self._open(key, self.raw(key, default))

    def children(self, key: str, default: Any = REQUIRED) -> list["Fields"]:
        items = self.raw(key, default)
        if not isinstance(items, list | tuple):
            self.refuse(key, _("This must be a list."))
        if len(items) > LONGEST_LIST:
            self.refuse(
                key, _("A list may hold at most %(limit)s items.") % {"limit": LONGEST_LIST}
            )
        return [self._open(f"{key}[{index}]", item) for index, item in enumerate(items)]

    def rename(self, name: str) -> None:
        """Call a list's item by its name in messages: `loads[wheel].Fr`."""
        self.path = f"{self.path.rpartition('[')[0]}[{name}]."
        self._name = name

    def unread(self) -> Iterator[str]:
        yield from (self.path + key for key in self._data if key in self and key not in self._read)
        for child in self._children:
            yield from child.unread()

    def defaults(self) -> Iterator[tuple[str, Any]]:
        """What was taken for each field that is left out."""
        yield from ((self.path + key, value) for key, value in self._defaults.items())
        for child in self._children:
            yield from child.defaults()

    def _open(self, name: str, data: Any) -> "Fields":
        if not isinstance(data, Mapping):
            self.refuse(name, _("This must be an object with named fields."))
        self._children.append(child := Fields(data, f"{self.path}{name}."))
        child._name = "" if name.endswith("]") else name
        return child
