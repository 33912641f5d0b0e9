"""A V-belt drive of one section."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from calc.i18n import Label, _
from calc.sheet import (
    CaseError,
    Number,
    Quantity,
    Reading,
    Sheet,
    Slip,
    Step,
    Term,
    apply,
    between,
    ceil,
    largest,
    one_of,
    smallest,
)
from calc.sheet.expression import is_number
from calc.sheet.limits import around, at_least, rule, within_reason
from calc.sheet.rounding import WholeNumbers, nearest
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import MM, MM2

from . import geometry, traction
from .duty import Duty, work_duty
from .geometry import Loop
from .inputs import Task
from .pulleys import SMALL, Pulleys, best_trial, choose_small, size_pulleys
from .tables import SECTION_NAMES, V_K0, V_LENGTHS, V_SECTIONS, at_most
from .traction import Drive

TOP_SPEED = 30
LEAST_WRAP = 120
MOST_BELTS = 8
DISTANCE_SHARES = tuple(tenths / 10 for tenths in range(12, 21))
SLACK, TIGHT = 1.18, 1.47
MOST_RUNS_WHEN_TIGHT = 5
PINNABLE = ("d1", "d2", "a0", "L", "sigma0", "k0", "C_alpha", "z")

FIRST_DISTANCE = replace(
    geometry.FIRST_DISTANCE, note=_("Usually from one to two times the sum of the diameters.")
)
LENGTH = replace(geometry.LENGTH, note=_("As a rule, the nearest standard one."))
DISTANCE_CHECK = replace(
    geometry.DISTANCE_CHECK,
    source=_("%(book)s; the lower limit is from GOST 1284.3") % {"book": DRIVE_MANUAL},
)
HEIGHT = Term("h", "h", _("Height of the belt section"), MM, exact=True)
AREA = Term("S0", "S_{0}", _("Area of one belt"), MM2)
PRESTRESS = replace(
    traction.PRESTRESS,
    note=_("Either 1.18 or 1.47 MPa; as a rule, the higher up to five runs per second."),
)
BELTS_NEEDED = Term("z_calc", "z′", _("Required number of belts"))
BELTS = Term("z", "z", _("Number of belts"), exact=True, note=_("The required number, rounded up."))
ONE_TO_SPARE = _("There may be one belt to spare, but no more.")
AS_MADE = _("It must be a length in which this section is made.")
NEAR_THE_NEEDED = _("It must be 0.8 to 1.25 times L′, or as near to that as the section is made.")
COUNT_CHECK = Term(
    "count",
    "",
    _("There are not too many belts"),
    remedy=_("Take larger pulleys or a larger section."),
)

CYRILLIC_FOR_LATIN = Slip(
    "cyrillic-for-latin",
    _("The alphabets are mixed: a Cyrillic letter names another section than its Latin twin."),
)
ONE_BELT = Slip("one-belt", _("This is for one belt. The whole set is asked for."))


def _least_pulley(section: str) -> float:
    return float(V_K0.row(section=section)["d1_mm"])


_LEAST_PULLEYS = "; ".join(
    f"{shown} — {_least_pulley(name):g}" for name, shown in SECTION_NAMES.items()
)
SMALL_PULLEY = replace(
    SMALL, note=_("The least for each section, mm: %(sizes)s.") % {"sizes": _LEAST_PULLEYS}
)


def work_v_duty(sheet: Sheet, task: Task) -> Duty:
    return work_duty(sheet, task, largest_ratio=7, runs=(5, 15), usual_runs=10)


def try_section(duty: Duty, section: str, pins: Mapping[str, Any]) -> Sheet:
    """Its design by the default rules and `pins`, on a sheet of its own that is only to be read.

    Every check of a student's work compares the same sections again, so the designs are kept.
    """
    factors = {s.term.key: s.value for s in (duty.eps, duty.U_allow, duty.C_p, duty.C_theta)}
    own = {key: pin for key, pin in pins.items() if key in PINNABLE}
    numbers = duty.task.P1.value, duty.omega1.value, duty.i.value
    found = _kept_trial(section, *numbers, json.dumps(factors | own, default=repr))
    if isinstance(found, Sheet):
        return found
    raise CaseError(*found)


@lru_cache(maxsize=256)
def _kept_trial(
    section: str, P1: float, omega1: float, i: float, pins_text: str
) -> Sheet | tuple[str, Label]:
    """The design, or the field and the message of its refusal."""
    pins = json.loads(pins_text)
    task = Task(Number(P1), {"omega1": Number(omega1), "i": Number(i)}, "steady", Number(0))
    duty = work_v_duty(Sheet(pins), task)
    work = partial(design_section, duty=duty, section=Number(section))
    try:
        return best_trial(work, pins, _least_pulley(section))
    except CaseError as error:
        return error.field, error.message


def design_section(
    sheet: Sheet, duty: Duty, section: Quantity, search: Callable[[], Sheet] | None = None
) -> Drive:
    least = _least_pulley(section.value)
    words = _("It must be 1 to 4 times the least for its section.")
    d1 = choose_small(
        sheet, least, search, SMALL_PULLEY, lambda: around(Number(least), 1, 4, words)
    )
    pulleys = size_pulleys(sheet, duty, d1, TOP_SPEED)
    loop, U, alpha1 = _lay_out(sheet.during(geometry.STAGE), duty, section, pulleys)

    sheet = sheet.during(traction.STAGE)
    S0 = sheet.formula(
        AREA,
        V_SECTIONS.cell_at("S0_mm2", "section", section),
        key=True,
        table=V_SECTIONS,
        slips=lambda: {CYRILLIC_FOR_LATIN: apply(_area_of_look_alike, section)},
    )
    usual = apply(lambda U: TIGHT if at_most(U, MOST_RUNS_WHEN_TIGHT) else SLACK, U)
    sigma0 = sheet.choice(PRESTRESS, one_of((SLACK, TIGHT)), usual, key=True)
    cells = apply(_read_k0, section, sigma0, d1)
    k0 = sheet.reading(traction.REFERENCE_STRESS, V_K0, cells, key=True)
    z = _count_belts(sheet, traction.find_area(sheet, "v", duty, pulleys.v, alpha1, k0) / S0)

    sheet = sheet.during(traction.FORCES)
    F0 = sheet.formula(
        traction.PRETENSION, sigma0 * z * S0, key=True, slips=lambda: {ONE_BELT: sigma0 * S0}
    )
    return Drive(duty, pulleys, loop, alpha1, (z,), traction.load_shaft(sheet, F0, alpha1))


def _area_of_look_alike(section: str) -> float:
    twins = {"B": "C", "C": "B", "E": "EO", "EO": "E"}
    return float(V_SECTIONS.row(section=twins.get(section))["S0_mm2"])


def _read_k0(section: str, sigma0: float, d1: float) -> Reading:
    if sigma0 not in (SLACK, TIGHT):
        raise ValueError(sigma0)
    return V_K0.where(section=section).read(f"k0_at_{sigma0}_MPa", quiet=("d1_mm",), d1_mm=d1)


def _standard_length(section: str, needed: float) -> float:
    row = V_SECTIONS.row(section=section)
    made = (L for L in V_LENGTHS.column("L_mm") if row["L_min_mm"] <= L <= row["L_max_mm"])
    return nearest(made, needed)


def _distance_limits(d1: Quantity, d2: Quantity, h: Quantity) -> tuple[Quantity, Quantity]:
    return 0.55 * (d1 + d2) + h, 2 * (d1 + d2)


def _usual_distance(section: str, *values: float) -> float:
    """The least whose standard belt passes the checks of the loop; failing that, the least."""
    d1, d2, v, runs_allowed = map(Number, values)
    low, high = _distance_limits(d1, d2, Number(V_SECTIONS.row(section=section)["h_mm"]))

    def passes(a0: float) -> bool:
        L = Number(_standard_length(section, geometry.length(d1, d2, Number(a0)).value))
        a = geometry.distance(d1, d2, L)
        often, wrapped = geometry.runs(v, L), geometry.wrap(d1, d2, a)
        checks = (a >= low, a <= high, often <= runs_allowed, wrapped >= LEAST_WRAP)
        return all(check.value is True for check in checks)

    distances = [round(share * (d1.value + d2.value), 9) for share in DISTANCE_SHARES]
    return float(next(filter(passes, distances), distances[0]))


def _lay_out(
    sheet: Sheet, duty: Duty, section: Quantity, pulleys: Pulleys
) -> tuple[Loop, Step, Step]:
    d1, d2 = pulleys.d1, pulleys.d2
    if LENGTH.key in sheet.pins_here:  # then no check depends on the preliminary distance
        usual = DISTANCE_SHARES[0] * (d1 + d2)
    else:
        usual = apply(_usual_distance, section, d1, d2, pulleys.v, duty.U_allow)
    words = _("It must be 0.55 to 2 times the sum of the diameters.")
    a0, needed = geometry.first_layout(
        sheet, pulleys, FIRST_DISTANCE, usual, lambda: around(d1 + d2, 0.55, 2, words)
    )
    shortest, longest = (
        V_SECTIONS.cell_at(end, "section", section) for end in ("L_min_mm", "L_max_mm")
    )
    made, within_reach = between(shortest, longest), smallest(largest(needed, shortest), longest)
    L = sheet.choice(
        LENGTH,
        made,
        apply(_standard_length, section, needed),
        key=True,
        table=V_LENGTHS,
        limits=lambda: (
            rule("not-made", AS_MADE, lambda L, made: made.allows(L), made)
            | around(within_reach, 0.8, 1.25, NEAR_THE_NEEDED)
        ),
    )
    loop = Loop(a0, L, geometry.fit_to_length(sheet, pulleys, L))
    h = sheet.formula(HEIGHT, V_SECTIONS.cell_at("h_mm", "section", section), table=V_SECTIONS)
    limits = _distance_limits(d1, d2, h)
    return loop, *geometry.check_loop(
        sheet, duty, pulleys, loop, limits, LEAST_WRAP, DISTANCE_CHECK
    )


def _count_belts(sheet: Sheet, belts: Quantity) -> Step:
    needed = sheet.formula(BELTS_NEEDED, belts, key=True)
    whole, pin = WholeNumbers(1, math.inf), sheet.pins_here.get(BELTS.key)
    if is_number(pin) and not whole.allows(pin):
        sheet.refuse(BELTS.key, _("The number of belts must be whole, and at least 1."))
    z = sheet.choice(
        BELTS,
        Number(whole),
        ceil(needed),
        key=True,
        slips=lambda: {traction.ROUNDED_DOWN: ceil(needed) - 1},
        limits=lambda: at_least(needed) | within_reason(ceil(needed) + 1, ONE_TO_SPARE),
    )
    sheet.check(traction.TRACTION_CHECK, z >= needed, key=True)
    sheet.check(COUNT_CHECK, z <= MOST_BELTS, key=True)
    return z
