"""A drive as the task gives it."""

from dataclasses import dataclass, replace
from typing import Any

from calc import usual_inputs as usual
from calc.bearings.inputs import LONGEST_DESIGNATION
from calc.i18n import Label, _
from calc.sheet import Fields, Quantity
from calc.sheet.given import checked_option
from calc.sheet.inputs import Amount, Group, Rows, Select, Synonyms, either
from calc.sheet.units import KW, M_PER_S, MM, NM, RAD_PER_S, RPM, N, Unit
from calc.usual_inputs import SPECTRUM, Spectrum, read_spectrum

from .tables import KIND_NAMES, StageKind, kind_named

MOST_STAGES = 8
SMALLEST_NUMBER = 1e-6  # below it, a quotient may overflow
_AT_THE_OUTPUT = "output shaft drum выходной вал барабан рабочий вихідний робочий"


def _positive(key: str, label: Label, unit: Unit, symbol: Label, **more: Any) -> Amount:
    return Amount(key, label, unit, symbol=symbol, above=0, at_least=SMALLEST_NUMBER, **more)


STAGES = Rows(
    "stages",
    _("Stages of the drive"),
    _("Stage of the drive"),
    (Select("", _("From the motor outwards"), KIND_NAMES),),
    is_ordered=True,
)
POWER = _positive(
    "P_out",
    _("Power at the output"),
    KW,
    _("P_{out}"),
    synonyms=Synonyms("P N Pвых Pвих", _AT_THE_OUTPUT),
    usual=(1, 15),
    widest=(0.2, 25),
)
TORQUE = _positive(
    "T_out",
    _("Torque at the output"),
    NM,
    _("T_{out}"),
    synonyms=Synonyms("T Tвых Tвих", f"{_AT_THE_OUTPUT} {usual.TWISTING}"),
)
PULL = _positive("F", _("Pull of the conveyor"), N, "F")
SPEED = _positive(
    "n_out",
    usual.SPEED.label,
    RPM,
    _("n_{out}"),
    synonyms=Synonyms("n nвых nвих", f"{_AT_THE_OUTPUT} {usual.TURNS}"),
    default=None,
    usual=(8, 250),
    widest=(3, 1000),
)
ANGULAR_SPEED = _positive(
    "omega_out",
    usual.ANGULAR_SPEED.label,
    RAD_PER_S,
    _("ω_{out}"),
    synonyms=Synonyms("omega w ωвых ωвих", _AT_THE_OUTPUT),
    default=None,
)
BELT_SPEED = _positive("v", _("Speed of the conveyor"), M_PER_S, "v", default=None)
DRUM = _positive(
    "D_drum", _("Diameter of the drum"), MM, _("D_{drum}"), synonyms=Synonyms("D Dб"), default=None
)
LOAD = either(_("Load at the output"), POWER, TORQUE, PULL)
PACE = either(_("Speed at the output"), SPEED, ANGULAR_SPEED, BELT_SPEED)

MOTOR_POWER = replace(usual.POWER, symbol=_("P_{mot}"), at_least=SMALLEST_NUMBER)
MOTOR_SPEED = replace(usual.SPEED, symbol=_("n_{mot}"), at_least=SMALLEST_NUMBER)
MOTOR_END = _positive("d", _("Diameter of its shaft end"), MM, _("d_{mot}"))
MOTOR_END_LENGTH = _positive("l", _("Length of its shaft end"), MM, _("l_{mot}"), default=None)
OWN_MOTOR = Group(
    "own_motor",
    _("A motor that is not in the catalogue"),
    (usual.DESIGNATION, MOTOR_POWER, MOTOR_SPEED, MOTOR_END, MOTOR_END_LENGTH),
    folded=True,
    default=None,
)

MAIN_INPUTS = (
    STAGES,
    LOAD,
    Group(
        "",
        PACE.label,
        (*PACE.inputs, DRUM),
        _("Give one speed. That of a conveyor needs the diameter of its drum."),
    ),
)
RARE_INPUTS = (SPECTRUM, OWN_MOTOR)
INPUTS = (*MAIN_INPUTS, *RARE_INPUTS)
RARE_DATA = {SPECTRUM.key: [{"load": 1, "time": 0.3}, {"load": 0.6, "time": 0.7}]}

# The symbol of each way to give the load and the speed, by its key.
LOADS = {one.key: one.symbol for one in (POWER, TORQUE, PULL)}
SPEEDS = {one.key: one.symbol for one in (SPEED, ANGULAR_SPEED, BELT_SPEED)}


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
    has_a_regime: bool = False  # a project's load varies, though no spectrum says how

    @property
    def varies(self) -> bool:
        return bool(self.spectrum) or self.has_a_regime


def read_drive(given: Fields) -> DriveTask:
    kinds, load, speed = _read_kinds(given), given.one_of(LOAD), given.one_of(PACE)
    is_a_conveyor = speed[0] == BELT_SPEED.key
    if load[0] == PULL.key and not is_a_conveyor:
        message = _("A pull F needs the conveyor's speed v. Or give P_out or T_out.")
        given.refuse(BELT_SPEED.key, message)
    drum = given[DRUM] if is_a_conveyor else None
    return DriveTask(kinds, load, speed, drum, read_spectrum(given), _read_own_motor(given))


def _read_kinds(given: Fields) -> tuple[StageKind, ...]:
    names = given.raw(STAGES.key)
    if not isinstance(names, list | tuple) or not 1 <= len(names) <= MOST_STAGES:
        message = _("Give a list of 1 to %(most)s stages, from the motor outwards.")
        given.refuse(STAGES.key, message % {"most": MOST_STAGES})
    return tuple(
        kind_named(checked_option(f"{given.path}{STAGES.key}[{index}]", name, KIND_NAMES))
        for index, name in enumerate(names)
    )


def _read_own_motor(given: Fields) -> OwnMotor | None:
    if OWN_MOTOR.key not in given:
        return None
    fields = given[OWN_MOTOR]
    name = fields.raw(usual.DESIGNATION.key, "")
    if isinstance(name, float) and name.is_integer():
        name = int(name)
    if not isinstance(name, str | int) or len(str(name)) > LONGEST_DESIGNATION:
        message = _("This must be text of at most %(most)s characters.")
        fields.refuse(usual.DESIGNATION.key, message % {"most": LONGEST_DESIGNATION})
    return OwnMotor(
        str(name),
        fields[MOTOR_POWER],
        fields[MOTOR_SPEED],
        fields[MOTOR_END],
        fields.optional(MOTOR_END_LENGTH),
    )
