"""The surfaces of a shaft that get a fit, and the duty that they serve."""

from dataclasses import dataclass

from calc.i18n import Label, _
from calc.sheet import Fields, Quantity

from ..inputs import LONGEST_NAME
from ..keys.tables import KEY_TYPES
from .tables import BEARING_GROUPS, DEVIATIONS, GEARS, ROLES

GRADES = (6, 7, 8, 9)


@dataclass(frozen=True)
class Gear:
    kind: str
    grade: int
    d_pitch: Quantity
    hub_length: Quantity | None


@dataclass(frozen=True)
class Surface:
    name: str
    mark: str
    title: Label
    role: str
    d: Quantity
    d_shoulder: Quantity | None = None
    gear: Gear | None = None
    key: str | None = None
    key_length: Quantity | None = None
    is_key: bool = True  # whether it has key results


@dataclass(frozen=True)
class Duty:
    n: Quantity | None  # a shaft of unknown speed counts as a slow one
    bearing_type: str
    reversing: bool


def read_duty(given: Fields) -> Duty:
    return Duty(
        given.quantity("n", "n", above=0),
        given.option("bearing_type", BEARING_GROUPS, "ball"),
        given.option("reversing", (True, False), False),
    )


def read_surfaces(given: Fields) -> list[Surface]:
    surfaces: dict[str, Surface] = {}
    for number, fields in enumerate(given.children("surfaces"), 1):
        name = fields.raw("name")
        if not isinstance(name, str) or not 0 < len(name) <= LONGEST_NAME:
            message = _("This must be text of at most %(most)s characters.")
            fields.refuse("name", message % {"most": LONGEST_NAME})
        if name in surfaces:
            fields.refuse("name", _("The name %(name)s is used twice.") % {"name": name})
        fields.rename(name)
        surfaces[name] = _read_surface(fields, name, str(number))
    if not surfaces:
        given.refuse("surfaces", _("Give at least one surface."))
    return list(surfaces.values())


def _read_surface(fields: Fields, name: str, mark: str) -> Surface:
    def optional(key: str, symbol: Label, applies: bool) -> Quantity | None:
        return fields.quantity(key, symbol, above=0) if applies and key in fields else None

    role = fields.option("role", ROLES)
    d = fields.quantity("d", "d", above=0, at_most=max(DEVIATIONS.column("to_mm")))
    d_shoulder = optional("d_shoulder", _("d_{sh}"), role in ("bearing", "wheel"))
    gear = None
    if role == "wheel":
        gear = Gear(
            fields.option("gear", GEARS),
            fields.option("grade", GRADES, 8),
            fields.quantity("d_pitch", "D", above=0),
            None if d_shoulder is None else fields.quantity("hub_length", _("l_{hub}"), above=0),
        )
    key_types = ("parallel",) if role == "cone" else KEY_TYPES
    key = fields.option("key", key_types) if "key" in fields else None
    key_length = optional("key_length", "l", key == "parallel")
    title = _("Surface %(mark)s: %(name)s") % {"mark": mark, "name": ROLES[role]}
    return Surface(name, mark, title, role, d, d_shoulder, gear, key, key_length)
