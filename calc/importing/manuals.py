"""The tables of the manuals' tasks: what their symbols mean, and the shaft that they leave out."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from calc.i18n import _
from calc.shafts.model import RAISERS
from calc.shafts.sizing.inputs import CHAIN_FACTOR
from calc.shafts.sizing.sequence import OFFERED_LAYOUTS, chain_factor
from calc.sheet import CaseError
from calc.sheet.expression import is_number
from calc.sheet.inputs import Amount, Group, Input, Select
from calc.sheet.units import DEGREE, MM

from .places import ANY_ITEM, GIVEN, Path, Place
from .words import symbol

Values = Mapping[Path, Any]

_SPAN, _ARM_END = "l3", "lк lk lконс"
# By an input's key. Where a heading may mean several inputs, it means one of these.
SYMBOLS: Mapping[str, Mapping[str, str]] = {
    "reducer-shaft": {
        **{"gear.arm": "l1", "span": _SPAN, "arm_end": _ARM_END, "overhang.F": "Fм Fm Fк Fk"},
        **{f"gear.{key}": key for key in ("d", "Ft", "Fr", "Fa", "beta")},
        **dict.fromkeys(("gear.b", "gear.m", "gear.hand"), ""),
    },
    "shaft-layout": {"arm": "l1", "span": _SPAN, "arm_end": _ARM_END},
    "fatigue-shaft": {"span": "l", "parts.*.d": "D", "raisers.*.r_d": "r/d"},
}


@cache
def manual_symbols(sequence: str, key: str) -> set[str]:
    """In small letters."""
    return {symbol(text).casefold() for text in SYMBOLS.get(sequence, {}).get(key, "").split()}


def is_in_manual(sequence: str, place: Place) -> bool:
    return place.key in SYMBOLS.get(sequence, {})


# The fatigue manual draws its shaft, so its table has the gear's D and the notch's r/d alone.
# Positions are asked as shares of the span, which differs from variant to variant.

LAYOUT = "layout"
_PARTS, _RAISERS = (GIVEN, "parts"), (GIVEN, "raisers")
_GEAR_D, _R_D = (*_PARTS, ANY_ITEM, "d"), (*_RAISERS, ANY_ITEM, "r_d")
_ROUNDED = ("fillet", "groove")
_HAS_A_DIAMETER = LAYOUT, ("pulley", "two-gears", "sprocket")
_POSITION = _("Position, as a share of the span")


def _of(part: Group, *inputs: Input) -> list[Place]:
    return [Place((LAYOUT, part.key, one.key), one, (part,)) for one in inputs]


_KIND = Place((LAYOUT,), Select(LAYOUT, _("The shaft carries"), OFFERED_LAYOUTS))
_GEAR = _of(
    Group("gear", _("The gear"), ()),
    Amount("at", _POSITION),
    Amount("d", _("Pitch diameter"), MM),
    Amount("angle", _("Angle θ"), DEGREE),
)
_DRIVER = _of(
    Group("driver", _("The part that drives the shaft"), ()),
    Amount("at", _POSITION),
    Amount("d", _("Diameter"), MM, when=_HAS_A_DIAMETER),
    Amount("angle", _("Angle θ"), DEGREE, when=_HAS_A_DIAMETER),
    Amount("ratio", _("Ratio of the tensions"), when=(LAYOUT, ["pulley"])),
    Amount(CHAIN_FACTOR.key, CHAIN_FACTOR.label, when=(LAYOUT, ["sprocket"])),
)
_NOTCH = Place(
    (LAYOUT, "notch"),
    Select("notch", _("The raiser that has this r/d"), {key: RAISERS[key] for key in _ROUNDED}),
)
_SEAT = Place(
    (LAYOUT, "seat"),
    Select(
        "seat",
        _("The raiser at the gear's seat"),
        {**{key: RAISERS[key] for key in ("keyway", "splines", "fit")}, "none": _("no raiser")},
    ),
)
# By the layout: the driving part's name and type, and its usual position.
_DRIVERS = {
    "coupling": ("motor", "coupling", 1.5),
    "pulley": ("pulley", "belt", 1.3),
    "two-gears": ("wheel", "gear", 0.25),
    "sprocket": ("sprocket", "sprocket", 1.3),
}
_DRIVERS_DATA = {
    "coupling": (),
    "gear": ("d", "angle"),
    "belt": ("d", "angle", "ratio"),
    "sprocket": ("d", "angle", CHAIN_FACTOR.key),
}
_DRIVERS_ANGLE = 270


def layout_places(sequence: str, stated: Values) -> list[Place]:
    """What may be asked about the shaft of a table that, with the common data, has `stated`."""
    if sequence != "fatigue-shaft":
        return []
    places = []
    if not _items(stated, _PARTS):
        places += [_KIND, *(p for p in _GEAR if p.input.key != "d" or _GEAR_D not in stated)]
        places += [*_DRIVER, *([] if _items(stated, _RAISERS) else [_SEAT])]
    if _R_D in stated and _item_without(stated, _R_D, _ROUNDED) is None:
        places.append(_NOTCH)
    return places


def usual_layout(answers: Values) -> dict[Path, Any]:
    """As in the manual's example."""
    gear, driver = (LAYOUT, "gear"), (LAYOUT, "driver")
    return {
        (*gear, "at"): 0.5,
        (*gear, "angle"): 90,
        (*driver, "at"): _DRIVERS[answers.get(_KIND.path, "coupling")][2],
        (*driver, "angle"): _DRIVERS_ANGLE,
        (*driver, "ratio"): 2,
        (*driver, CHAIN_FACTOR.key): chain_factor(answers.get((*driver, "angle"), _DRIVERS_ANGLE)),
        _NOTCH.path: "fillet",
        _SEAT.path: "keyway",
    }


def with_layout(sequence: str, values: Values, common: Values, answers: Values) -> dict[Path, Any]:
    """A variant's values, with its D and r/d in their places on the shaft that `answers` give."""
    stated, result = {**common, **values}, dict(values)
    asked, answers = layout_places(sequence, stated), usual_layout(answers) | dict(answers)
    if _KIND in asked:
        result |= _parts(answers, stated.get((GIVEN, "span")), result.pop(_GEAR_D, None))
    elif _GEAR_D in result:
        if (gear := _item_without(stated, _GEAR_D, ("gear",))) is None:
            raise CaseError("parts", _("There is no gear that lacks the diameter D of the table."))
        result[*_PARTS, gear, "d"] = result.pop(_GEAR_D)

    numbers = [int(item) for item in _items(stated, _RAISERS) if item.isdecimal()]
    notch, seat = (str(max(numbers, default=-1) + more) for more in (1, 2))
    if _NOTCH in asked:
        result[*_RAISERS, notch, "type"] = answers[_NOTCH.path]
    if _R_D in result:
        result[*_RAISERS, _item_without(stated, _R_D, _ROUNDED) or notch, "r_d"] = result.pop(_R_D)
    if _SEAT in asked and answers[_SEAT.path] != "none":
        result[*_RAISERS, seat, "type"] = answers[_SEAT.path]
    return result


def _parts(answers: Values, span: Any, gear_d: float | None) -> dict[Path, Any]:
    def answer(*path: str) -> Any:
        if (LAYOUT, *path) not in answers:
            raise CaseError(".".join((LAYOUT, *path)), _("This is required."))
        return answers[LAYOUT, *path]

    def placed(part: str, kind: str, share: int) -> dict[str, Any]:
        z = round(answer(part, "at") * (span if is_number(span) else 1), 2)
        return {"type": kind, "z": z, "share": share}

    name, kind, _usual = _DRIVERS[answer()]
    gear = placed("gear", "gear", -1) | {"angle": answer("gear", "angle")}
    gear["d"] = answer("gear", "d") if gear_d is None else gear_d
    driver = placed("driver", kind, 1) | {key: answer("driver", key) for key in _DRIVERS_DATA[kind]}
    return {
        (*_PARTS, part, key): value
        for part, data in (("pinion", gear), (name, driver))
        for key, value in data.items()
    }


def _items(stated: Values, rows: Path) -> list[str]:
    found = (path[2] for path in stated if path[:2] == rows and len(path) > 2)
    return [item for item in dict.fromkeys(found) if item != ANY_ITEM]


def _item_without(stated: Values, wanted: Path, types: tuple[str, ...]) -> str | None:
    """The first item of one of these types that has no such value of its own."""
    rows, key = wanted[:2], wanted[-1]
    fitting = (item for item in _items(stated, rows) if stated.get((*rows, item, "type")) in types)
    return next((item for item in fitting if (*rows, item, key) not in stated), None)
