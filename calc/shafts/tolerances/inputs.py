"""What the task of fits gives: the surfaces of a shaft, and the duty that they serve."""

from dataclasses import dataclass, replace

from calc import usual_inputs as usual
from calc.i18n import Label, _
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import Amount, Rows, Select, Synonyms, general, numbers
from calc.sheet.units import MM
from calc.usual_inputs import NAME, REVERSING

from ..inputs import LONGEST_NAME
from ..keys.tables import KEY_TYPES
from ..section_inputs import applies
from .tables import BEARING_GROUPS, DEVIATIONS, GEARS, ROLES

GRADES = (6, 7, 8, 9)

SPEED = replace(usual.SPEED, usual=(100, 3000), widest=(10, 10000))
BEARING_TYPE = Select("bearing_type", _("Bearing"), BEARING_GROUPS, default="ball")
GRADE = Select(
    "grade", _("Accuracy grade"), numbers(GRADES), default=8, synonyms=Synonyms(words="grade марка")
)

_WHEEL = "role", ["wheel"]
ROLE = Select("role", _("Purpose"), ROLES)
DIAMETER = replace(usual.DIAMETER, at_most=max(row["to_mm"] for row in DEVIATIONS.all_rows))
SHOULDER = Amount(
    "d_shoulder",
    _("Shoulder diameter"),
    MM,
    symbol=_("d_{sh}"),
    above=0,
    default=None,
    when=("role", ["bearing", "wheel"]),
)
GEAR = Select("gear", _("Gear on the shaft"), GEARS, when=_WHEEL)
PITCH = Amount("d_pitch", _("Pitch diameter"), MM, symbol="D", above=0, when=_WHEEL)
HUB = replace(usual.HUB, default=None, when=_WHEEL)
KEY = Select("key", _("Type of the key"), KEY_TYPES, default=None)
KEY_LENGTH = Amount(
    "key_length",
    _("Length of the key"),
    MM,
    symbol="l",
    above=0,
    default=None,
    when=("key", ["parallel"]),
)
SURFACES = Rows(
    "surfaces",
    _("Surfaces of the shaft"),
    _("Surface"),
    (
        NAME,
        ROLE,
        DIAMETER,
        SHOULDER,
        GEAR,
        replace(GRADE, when=_WHEEL),
        PITCH,
        HUB,
        KEY,
        KEY_LENGTH,
    ),
    {"name": "surface", "role": "free"},
)

INPUTS = (general(SPEED, BEARING_TYPE, REVERSING), SURFACES)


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
    return Duty(given[SPEED], given[BEARING_TYPE], given[REVERSING])


def read_surfaces(given: Fields) -> list[Surface]:
    surfaces: dict[str, Surface] = {}
    for number, fields in enumerate(given[SURFACES], 1):
        name = fields.raw(NAME.key)
        if not isinstance(name, str) or not 0 < len(name) <= LONGEST_NAME:
            message = _("This must be text of at most %(most)s characters.")
            fields.refuse(NAME.key, message % {"most": LONGEST_NAME})
        if name in surfaces:
            fields.refuse(NAME.key, _("The name %(name)s is used twice.") % {"name": name})
        fields.rename(name)
        surfaces[name] = _read_surface(fields, name, str(number))
    if not surfaces:
        given.refuse(SURFACES.key, _("Give at least one surface."))
    return list(surfaces.values())


def _read_surface(fields: Fields, name: str, mark: str) -> Surface:
    role, d = fields[ROLE], fields.amount(DIAMETER, at_most=max(DEVIATIONS.column("to_mm")))
    d_shoulder = fields.optional(SHOULDER) if applies(SHOULDER, role) else None
    gear = None
    if applies(GEAR, role):
        kind, grade, d_pitch = fields[GEAR], fields[GRADE], fields[PITCH]
        gear = Gear(kind, grade, d_pitch, None if d_shoulder is None else fields[HUB])
    key_types = ("parallel",) if role == "cone" else KEY.options
    key = fields.option(KEY.key, key_types) if KEY.key in fields else None
    key_length = fields.optional(KEY_LENGTH) if applies(KEY_LENGTH, key or "") else None
    title = _("Surface %(mark)s: %(name)s") % {"mark": mark, "name": ROLES[role]}
    return Surface(name, mark, title, role, d, d_shoulder, gear, key, key_length)
