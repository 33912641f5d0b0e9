"""Drawing a variant's data at random, within what an instructor has set."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any

from calc.i18n import Label, _
from calc.sheet import CaseError, units
from calc.sheet.given import checked_number, checked_option
from calc.sheet.inputs import Amount, Select, Span
from calc.sheet.numbers import round_to

ANY = "any"
VARIES: Mapping[str, Label] = {ANY: _("varies")}
WHETHER: Mapping[str, Label] = {**VARIES, "no": _("no"), "yes": _("yes")}


@dataclass(frozen=True)
class Range:
    """A variant's number is drawn between two values that the instructor sets within `limits`."""

    key: str
    label: Label
    default: tuple[float, float]
    limits: tuple[float, float]
    unit: units.Unit = units.NONE

    @classmethod
    def of(
        cls, one: Amount, usual: Span | None = None, widest: Span | None = None, label: Label = ""
    ) -> "Range":
        """The input's own, unless this sequence draws it otherwise or must name it more fully."""
        usual, widest = usual or one.usual, widest or one.widest
        assert usual is not None
        assert widest is not None
        return cls(one.key, label or one.label, usual, widest, one.unit)

    def checked(self, value: Any) -> tuple[float, float]:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise CaseError(self.key, _("Give two numbers: from and to."))
        low, high = (checked_number(self.key, number) for number in value)
        if not self.limits[0] <= low <= high <= self.limits[1]:
            message = _("Give two numbers between %(low)s and %(high)s, the smaller first.")
            raise CaseError(self.key, message % {"low": self.limits[0], "high": self.limits[1]})
        return low, high


@dataclass(frozen=True)
class Option:
    """One of a few settings for the variants. The first is the default."""

    key: str
    label: Label
    options: Mapping[str, Label]
    is_rare: bool = False  # it only adds a few steps, which unlike calculations have in common

    @classmethod
    def of(cls, one: Select, label: Label = "") -> "Option":
        """Any of the input's options at random, or one of them."""
        return cls(one.key, label or one.label, {**VARIES, **one.options})

    @property
    def default(self) -> str:
        return next(iter(self.options))

    def checked(self, value: Any) -> str:
        return str(checked_option(self.key, value, self.options))


class Lots:
    """The instructor's settings by key, and the dice."""

    def __init__(self, random: Random, settings: Mapping[str, Any]) -> None:
        self.random = random
        self.settings = settings

    def option(self, key: str, options: Iterable[str]) -> str:
        setting = self.settings[key]
        return self.random.choice(list(options)) if setting == ANY else str(setting)

    def whether(self, key: str, odds: float = 0.5) -> bool:
        setting = self.settings[key]
        return self.random.random() < odds if setting == ANY else bool(setting == "yes")

    def number(self, key: str, figures: int = 3, usual: tuple[float, float] | None = None) -> float:
        """Evenly on a logarithmic scale; from the `usual` part of the range, if it has one."""
        low, high = self.settings[key]
        if usual and usual[0] <= high and low <= usual[1]:
            low, high = max(low, usual[0]), min(high, usual[1])
        drawn = round_to(math.exp(self.random.uniform(math.log(low), math.log(high))), figures)
        return float(min(max(drawn, low), high))

    def between(self, low: float, high: float, figures: int = 3) -> float:
        return round_to(self.random.uniform(low, high), figures)

    def sign(self) -> int:
        return self.random.choice((1, -1))
