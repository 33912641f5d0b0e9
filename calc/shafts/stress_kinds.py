"""Bending and torsion go through the same fatigue steps, under their own keys and symbols."""

from enum import StrEnum

from calc.i18n import Label, _
from calc.sheet import Term
from calc.sheet.units import NONE, Unit


class Stress(StrEnum):
    BENDING = "sigma"
    TORSION = "tau"


_LETTERS = {Stress.BENDING: "σ", Stress.TORSION: "τ"}
_NAMES = {
    Stress.BENDING: _("%(quantity)s in bending"),
    Stress.TORSION: _("%(quantity)s in torsion"),
}


def for_both(key: str, symbol: Label, name: Label, unit: Unit = NONE) -> dict[Stress, Term]:
    """In `key` and `symbol`, %(x)s stands for the kind of stress."""
    return {
        x: Term(key % {"x": x}, symbol % {"x": _LETTERS[x]}, _NAMES[x] % {"quantity": name}, unit)
        for x in Stress
    }
