"""A drive as the task gives it."""

from dataclasses import dataclass

from calc.bearings.catalogue import LONGEST_DESIGNATION
from calc.bearings.inputs import Spectrum, read_spectrum
from calc.i18n import Label, _
from calc.sheet import Fields, Quantity
from calc.sheet.given import checked_option

from .tables import KIND_NAMES, StageKind, kind_named

MOST_STAGES = 8
SMALLEST_NUMBER = 1e-6  # below it, a quotient may overflow
LOADS: dict[str, Label] = {"P_out": _("P_{out}"), "T_out": _("T_{out}"), "F": "F"}
SPEEDS: dict[str, Label] = {"n_out": _("n_{out}"), "omega_out": _("ω_{out}"), "v": "v"}


@dataclass(frozen=True)
class OwnMotor:
    designation: str  # may be empty
    P: Quantity
    n: Quantity
    d: Quantity
    length: Quantity | None


@dataclass(frozen=True)
class DriveTask:
    """The load and the speed come with the keys that they were given under."""

    kinds: tuple[StageKind, ...]  # from the motor outwards
    load: tuple[str, Quantity]
    speed: tuple[str, Quantity]
    D_drum: Quantity | None = None  # with a conveyor's speed
    spectrum: Spectrum = ()
    own_motor: OwnMotor | None = None


def read_drive(given: Fields) -> DriveTask:
    kinds, load, speed = _read_kinds(given), _one_of(given, LOADS), _one_of(given, SPEEDS)
    if load[0] == "F" and speed[0] != "v":
        given.refuse("v", _("A pull F needs the conveyor's speed v. Or give P_out or T_out."))
    drum = _positive(given, "D_drum", _("D_{drum}")) if speed[0] == "v" else None
    return DriveTask(kinds, load, speed, drum, read_spectrum(given), _read_own_motor(given))


def _positive(given: Fields, key: str, symbol: Label) -> Quantity:
    return given.quantity(key, symbol, above=0, at_least=SMALLEST_NUMBER)


def _read_kinds(given: Fields) -> tuple[StageKind, ...]:
    names = given.raw("stages")
    if not isinstance(names, list | tuple) or not 1 <= len(names) <= MOST_STAGES:
        message = _("Give a list of 1 to %(most)s stages, from the motor outwards.")
        given.refuse("stages", message % {"most": MOST_STAGES})
    return tuple(
        kind_named(checked_option(f"{given.path}stages[{index}]", name, KIND_NAMES))
        for index, name in enumerate(names)
    )


def _one_of(given: Fields, symbols: dict[str, Label]) -> tuple[str, Quantity]:
    present = [key for key in symbols if key in given]
    if len(present) != 1:
        message = _("Give exactly one of these: %(keys)s.") % {"keys": ", ".join(symbols)}
        given.refuse(next(iter(present or symbols)), message)
    return present[0], _positive(given, present[0], symbols[present[0]])


def _read_own_motor(given: Fields) -> OwnMotor | None:
    if "own_motor" not in given:
        return None
    fields = given.child("own_motor")
    name = fields.raw("designation", "")
    if isinstance(name, float) and name.is_integer():
        name = int(name)
    if not isinstance(name, str | int) or len(str(name)) > LONGEST_DESIGNATION:
        message = _("This must be text of at most %(most)s characters.")
        fields.refuse("designation", message % {"most": LONGEST_DESIGNATION})
    return OwnMotor(
        str(name),
        _positive(fields, "P", _("P_{mot}")),
        _positive(fields, "n", _("n_{mot}")),
        _positive(fields, "d", _("d_{mot}")),
        _positive(fields, "l", _("l_{mot}")) if "l" in fields else None,
    )
