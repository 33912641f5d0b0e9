"""Inputs, and words for them, that belong to no one subject. A subject adapts one by `replace`."""

from collections.abc import Sequence
from typing import Any

from calc.i18n import Label, _
from calc.recipe import Lots
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import YES_OR_NO, Amount, Input, Rows, Select, Synonyms, numbers
from calc.sheet.stating import listed, stated
from calc.sheet.units import DEGREE, HOURS, KW, MM, NM, RAD_PER_S, RPM

# The words that departments' tables use in their headings.
DRIVING = (
    "driving input small motor shaft pulley ведущий входной вход малый меньший двигатель вал шкив "
    "передаваемая ведучий вхідний вхід менший двигун шків transmitted"
)
DRIVEN = (
    "driven output large shaft pulley ведомый выходной большой вал шкив ведений вихідний великий "
    "шків"
)
TURNS = "speed число оборотов обороты оберти обертів"
TWISTING = "torque вращающий крутящий обертальний крутний момент"
DISTANCE = "distance length расстояние длина размер відстань довжина розмір"
_RATIO = (
    "gear speed transmission ratio передаточное передаточне передатне передавальне число "
    "отношение відношення"
)
FOR_A_LOAD = Synonyms(words="type duty режим работы роботи вид тип")
FOR_A_SPAN = Synonyms(words=f"{DISTANCE} span supports пролёт опорами проліт")

NAME = Input("name", _("Name"))
DESIGNATION = Input("designation", _("Designation"), default=None)
POSITION = Amount("z", _("Position z"), MM, symbol="z_{#}")
DIAMETER = Amount("d", _("Diameter"), MM, symbol="d", above=0)
HUB = Amount(
    "hub_length",
    _("Length of the hub"),
    MM,
    symbol=_("l_{hub}"),
    above=0,
    synonyms=Synonyms("lст"),
)
TORQUE = Amount(
    "T",
    _("Torque"),
    NM,
    symbol="T",
    above=0,
    synonyms=Synonyms("Mк Mкр Tкр", f"shaft вал {TWISTING}"),
)
POWER = Amount(
    "P",
    _("Power"),
    KW,
    symbol="P",
    above=0,
    synonyms=Synonyms("N", "transmitted shaft передаваемая вал"),
)
SPEED = Amount(
    "n",
    _("Rotational speed"),
    RPM,
    symbol="n",
    above=0,
    synonyms=Synonyms(words=f"shaft вал {TURNS}"),
)
ANGULAR_SPEED = Amount(
    "omega", _("Angular speed"), RAD_PER_S, symbol="ω", above=0, synonyms=Synonyms("w")
)
LIFE = Amount(
    "life",
    _("Required life"),
    HOURS,
    symbol="L_{h}",
    above=0,
    synonyms=Synonyms("Lh", "service life срок службы ресурс термін строк служби"),
)
REVERSING = Select(
    "reversing",
    _("Reversing load"),
    YES_OR_NO,
    default=False,
    synonyms=Synonyms(words="reversible реверс реверсивность"),
)

# Of a transmission, in which index 1 is the driving member.
POWER1 = Amount("P1", _("Power"), KW, symbol="P_{1}", above=0, synonyms=Synonyms("P N1 N", DRIVING))
ANGULAR_SPEED1 = Amount(
    "omega1",
    _("Angular speed"),
    RAD_PER_S,
    symbol="ω_{1}",
    above=0,
    synonyms=Synonyms("omega w1 w", DRIVING),
)
SPEED1 = Amount(
    "n1",
    _("Rotational speed"),
    RPM,
    symbol="n_{1}",
    above=0,
    synonyms=Synonyms("n", f"{DRIVING} {TURNS}"),
)
ANGULAR_SPEED2 = Amount(
    "omega2",
    _("Angular speed"),
    RAD_PER_S,
    symbol="ω_{2}",
    above=0,
    synonyms=Synonyms("w2", DRIVEN),
)
SPEED2 = Amount(
    "n2",
    _("Rotational speed"),
    RPM,
    symbol="n_{2}",
    above=0,
    synonyms=Synonyms(words=f"{DRIVEN} {TURNS}"),
)
RATIO = Amount("i", _("Required ratio"), symbol="i", above=0, synonyms=Synonyms("u U", _RATIO))
GEAR_RATIO = Amount(
    "u", _("Nominal gear ratio"), symbol="u", above=0, synonyms=Synonyms("i", _RATIO)
)
INCLINE = Amount(
    "incline",
    _("Incline of the line of centres"),
    DEGREE,
    symbol="θ",
    default=0,
    at_least=0,
    at_most=90,
    synonyms=Synonyms("θ", "angle inclination угол кут передачи передачі"),
)
SHIFTS = Select(
    "shifts",
    _("Shifts a day"),
    numbers((1, 2, 3)),
    default=1,
    synonyms=Synonyms(words="number working количество сменность работы кількість змінність"),
)

LOAD_SHARE = Amount(
    "load", _("Share of the nominal load"), symbol="k_{#}", at_least=0, synonyms=FOR_A_LOAD
)
TIME_SHARE = Amount("time", _("Share of the time"), symbol="t_{#}", above=0)
SPECTRUM = Rows(
    "spectrum", _("Stepped load spectrum"), _("Load step"), (LOAD_SHARE, TIME_SHARE), default=()
)

Spectrum = Sequence[tuple[Quantity, Quantity]]  # shares of the nominal load and of the time


def read_spectrum(given: Fields) -> Spectrum:
    steps = [
        (fields.amount(LOAD_SHARE, str(number)), fields.amount(TIME_SHARE, str(number)))
        for number, fields in enumerate(given[SPECTRUM], 1)
    ]
    if steps and not any(load.value for load, _time in steps):
        given.refuse(SPECTRUM.key, _("At least one step must carry a load."))
    return steps


def spectrum_row(spectrum: Spectrum) -> tuple[Label, Label]:
    steps = (f"{stated(load)}, {stated(time)}" for load, time in spectrum)
    return _("Load spectrum: shares of the load k and of the time t"), listed(steps)


def draw_steps(lots: Lots) -> dict[str, Any]:
    """A spectrum for a variant."""
    first, second = lots.random.choice((0.2, 0.3, 0.4)), lots.random.choice((0.3, 0.4, 0.5))
    loads = (1, lots.random.choice((0.6, 0.7, 0.8)), lots.random.choice((0.3, 0.4, 0.5)))
    times = (first, second, round(1 - first - second, 1))
    return {
        "spectrum": [{"load": load, "time": time} for load, time in zip(loads, times, strict=True)]
    }
