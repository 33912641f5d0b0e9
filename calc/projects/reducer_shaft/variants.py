"""Drawing a reducer shaft's task at random. Sizes grow with the cube root of the torque."""

import math
from typing import Any

from calc.bearings.sequence import SPECTRUM, draw_spectrum
from calc.i18n import _
from calc.mechanics import separating_force, tangential_force
from calc.recipe import WHETHER, Lots, Option, Range
from calc.shafts.inputs import METHOD
from calc.shafts.layout.inputs import SCHEME
from calc.shafts.layout.schemes import SCHEMES, Scheme
from calc.shafts.layout.sequence import USUAL_TORQUES
from calc.shafts.sizing.inputs import SPUR_RADIAL_SHARE
from calc.sheet import Number, Sheet, Step
from calc.sheet.in_force import book_in_force
from calc.sheet.numbers import round_to
from calc.usual_inputs import REVERSING

from .calculation import lay_out_reducer_shaft
from .inputs import HANDS, LIFE, ROTATIONS, SHOCKS, SPEED, TORQUE

USUAL_SPEEDS = {"input": (300, 1500), "intermediate": (100, 500), "output": (30, 200)}
MODULES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16)
PINION_SIZES = {
    "cylindrical-input-mounted": (18, 24),
    "two-stage-intermediate": (12, 18),
    "two-stage-intermediate-mounted": (16, 22),
}

TASKS = {
    "duty": _("the gears, the speed and the life"),
    "distances": _("forces and distances, with no speed or life"),
}

PARAMETERS = (
    Option.of(SCHEME),
    Option("task", _("The task gives"), TASKS),
    Option(METHOD.key, METHOD.label, METHOD.options),
    Range.of(TORQUE, label=_("Applied torque")),
    Range.of(SPEED),
    Range.of(LIFE),
    Option.of(SHOCKS, _("Load")),
    Option(REVERSING.key, REVERSING.label, WHETHER),
    SPECTRUM,
)

Json = dict[str, Any]


def suits_a_student(sheet: Sheet) -> bool:
    return bool(sheet.steps["failed"].value == 0)


def draw_variant(lots: Lots) -> Json:
    random, scheme = lots.random, SCHEMES[lots.option("scheme", SCHEMES)]
    T = lots.number(
        "T", usual=(10, 60) if scheme.name == "worm-input" else USUAL_TORQUES[scheme.shaft]
    )
    given: Json = {
        "scheme": scheme.name,
        "T": T,
        "n": lots.number("n", 2, usual=USUAL_SPEEDS[scheme.shaft]),
        "life": lots.number("life", 2),
        "load": lots.option("load", ("steady", "light", "moderate")),
        "reversing": lots.whether("reversing", 0.3),
        "rotation": random.choice(list(ROTATIONS)),
        "method": lots.settings["method"],
        "gear": _gear(lots, scheme, T, is_pinion=scheme.shaft == "input"),
        **draw_spectrum(lots),
    }
    if scheme.has_end:
        given["overhang"] = _overhang(lots, scheme, T)
    else:
        given["gear2"] = _gear(lots, scheme, T, is_pinion=True)
    if scheme.name == "worm-input":
        given["span_min"] = 4 * given["gear"]["d"]
    if scheme.name in ("two-stage-input", "two-stage-output"):
        given["side_space"] = random.randrange(50, 95, 5)
    return (
        _as_in_the_manual(lots, scheme, given)
        if lots.settings.get("task") == "distances"
        else given
    )


def _as_in_the_manual(lots: Lots, scheme: Scheme, drawn: Json) -> Json:
    """The forces are stated outright, and the distances are those of a sound design.

    They are widened, so that a student may take a longer hub or a wider bearing than ours.
    """
    T = drawn["T"]
    given = {key: value for key, value in drawn.items() if key not in ("n", "life", "spectrum")}
    given["gear"] = _with_forces(drawn["gear"], T, is_cut=not scheme.has_wheel)
    if not scheme.has_end:
        given["gear2"] = _with_forces(drawn["gear2"], T, is_cut=scheme.has_pinion)
    elif "F" not in drawn["overhang"]:
        given["overhang"] = {"type": "coupling", "F": round_to(125 * math.sqrt(T), 3)}
    lengths = lay_out_reducer_shaft(Sheet(book=book_in_force()), given).lengths

    def widened(start: Step, stop: Step, least: int = 10) -> int:
        distance: float = abs(stop.value - start.value)
        return 5 * math.ceil(distance / 5) + lots.random.randrange(least, 25, 5)

    behind, last = 0, lengths.z_left
    for name, z in zip(("gear", "gear2"), lengths.z_gears, strict=False):
        given[name]["arm"] = behind + widened(last, z)
        if scheme.form != "overhung":
            behind, last = given[name]["arm"], z
    given["span"] = behind + widened(last, lengths.z_right)
    if lengths.z_end is not None:
        given["arm_end"] = widened(lengths.z_right, lengths.z_end, least=0)
    return {key: value for key, value in given.items() if key != "span_min"}


def _with_forces(gear: Json, T: float, *, is_cut: bool) -> Json:
    Ft = _tangential_force(T, gear["d"])
    Fr, Fa = separating_force(Number(Ft)).value, 0.0
    if "beta" in gear:
        beta = math.radians(gear["beta"])
        Fr, Fa = Fr / math.cos(beta), Ft * math.tan(beta)
    elif "delta" in gear:
        delta = math.radians(gear["delta"])
        Fr, Fa = Fr * math.cos(delta), Fr * math.sin(delta)
    forces = {"Ft": round(Ft), "Fr": round_to(Fr, 3)} | ({"Fa": round_to(Fa, 3)} if Fa else {})
    left_out = ("beta",) if is_cut else ("beta", "delta", "b", "m")
    return forces | {key: value for key, value in gear.items() if key not in left_out}


def _tangential_force(T: float, d: float) -> float:
    return float(tangential_force(Number(T), Number(d)).value)


def _module(near: float) -> float:
    return min(MODULES, key=lambda module: abs(module - near))


def _gear(lots: Lots, scheme: Scheme, T: float, *, is_pinion: bool) -> Json:
    random, family = lots.random, scheme.name.partition("-")[0]
    kind = family if family in ("bevel", "worm") else random.choice(("spur", "helical", "helical"))
    sizes = {"bevel": (16, 22), "worm": (20, 26)}.get(kind) or PINION_SIZES.get(
        scheme.name, (13, 18)
    )
    d = round(random.uniform(*sizes if is_pinion else (30, 42)) * math.cbrt(T))
    width, teeth = (random.uniform(0.8, 1.2), 25) if is_pinion else (random.uniform(0.2, 0.3), 100)
    gear: Json = {"kind": kind, "d": d, "angle": random.randrange(0, 360, 90)}
    if kind == "helical":
        gear |= {"beta": random.randint(8, 18), "hand": random.choice(list(HANDS))}
    elif kind == "bevel":
        width, teeth = (0.55, 22) if is_pinion else (0.17, 100)
        gear["delta"] = random.randint(11, 27) if is_pinion else random.randint(63, 79)
    elif kind == "worm":
        width, teeth = (1.6, 10) if is_pinion else (0.22, 40)
        Ft = _tangential_force(T, d)
        Fa = lots.between(3 * Ft, 5 * Ft) if is_pinion else lots.between(0.15 * Ft, 0.4 * Ft)
        gear |= {
            "Fa": Fa,
            "Fr": round_to(SPUR_RADIAL_SHARE * (Fa if is_pinion else Ft), 3),
            "hand": random.choice(list(HANDS)),
        }
    b, m = round(width * d), _module(d / teeth)
    if kind == "bevel" and is_pinion:  # d and m are mean ones, and the blank is turned to the outer
        delta = math.radians(gear["delta"])
        gear["da"] = round((d + b * math.sin(delta)) * (1 + 2 * m * math.cos(delta) / d), 1)
    return gear | {"b": b, "m": m}


def _overhang(lots: Lots, scheme: Scheme, T: float) -> Json:
    kind = lots.random.choice(
        ("coupling", "pulley") if scheme.shaft == "input" else ("coupling", "sprocket", "gear")
    )
    if kind == "gear":
        return {"type": kind, "d": round(lots.between(16, 22) * math.cbrt(T))}
    if kind == "coupling":
        return {"type": kind}
    low, high = (100, 200) if kind == "pulley" else (150, 300)
    return {
        "type": kind,
        "F": lots.between(low * math.sqrt(T), high * math.sqrt(T)),
        "angle": lots.random.randrange(0, 360, 30),
    }
