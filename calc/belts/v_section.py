"""A V-belt drive of one section."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from calc.i18n import _
from calc.sheet import (
    Number,
    Quantity,
    Reading,
    Sheet,
    Slip,
    Step,
    Term,
    apply,
    between,
    largest,
    one_of,
    per_book,
    smallest,
)
from calc.sheet.limits import around, rule
from calc.sheet.rounding import nearest
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import MM, MM2

from . import geometry, rated_power, traction
from .duty import Duty, work_duty
from .geometry import Loop
from .inputs import Task
from .pulleys import SMALL, Pulleys, choose_small, refuse_below, size_pulleys
from .rated_power import RatedDuty
from .tables import SECTION_NAMES, V_K0, V_LENGTHS, V_SECTIONS, at_most
from .traction import Drive
from .v_count import BELTS_NEEDED, ONE_BELT, count_belts

TOP_SPEED = 30
LEAST_WRAP = 120
DISTANCE_SHARES = tuple(tenths / 10 for tenths in range(12, 21))
OTHER_SHARES = (1.1, 1, 0.9, 0.8, 0.7, 0.6, 2.5, 3)  # tried after those, under a book's rules
SLACK, TIGHT = 1.18, 1.47
MOST_RUNS_WHEN_TIGHT = 5
PINNABLE = (
    *("d1", "d2", "a0", "L", "sigma0", "k0", "C_alpha", "z"),
    *("P0", "C_L", "z_est", "C_z", "C_p1", "mass"),
)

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
AS_MADE = _("It must be a length in which this section is made.")
NEAR_THE_NEEDED = _("It must be 0.8 to 1.25 times L′, or as near to that as the section is made.")

CYRILLIC_FOR_LATIN = Slip(
    "cyrillic-for-latin",
    _("The alphabets are mixed: a Cyrillic letter names another section than its Latin twin."),
)


@per_book
def _least_pulleys(belt_class: str | None = None) -> Mapping[str, float]:
    """By the section: the first of the table of useful stresses, or of rated powers."""
    if belt_class is not None:
        rated = rated_power.least_pulleys().items()
        return {section: least for (name, section), least in rated if name == belt_class}
    sizes = {name: V_K0.where(section=name).column("d1_mm") for name in SECTION_NAMES}
    return {name: min(own) for name, own in sizes.items() if own}


@per_book
def _small_pulley(belt_class: str | None) -> Term:
    least = _least_pulleys(belt_class).items()
    sizes = "; ".join(f"{SECTION_NAMES.get(name, name)} — {d:g}" for name, d in least)
    return replace(SMALL, note=_("The least for each section, mm: %(sizes)s.") % {"sizes": sizes})


def _least_pulley(sheet: Sheet, duty: Duty, section: str) -> float:
    if isinstance(duty, RatedDuty):
        return rated_power.least_pulley(sheet, duty, section)
    if section not in _least_pulleys():
        sheet.refuse("section", _("The table of useful stresses has no belt of this section."))
    return _least_pulleys()[section]


def first_pulley(sheet: Sheet, duty: Duty, section: str) -> float:
    """Where the search begins. The rated powers reach smaller pulleys than are advisable."""
    return max(_least_pulley(sheet, duty, section), _least_pulleys().get(section, 0))


def work_v_duty(sheet: Sheet, task: Task) -> Duty:
    factor = None if task.shifts is None else rated_power.read_duty_factor
    return work_duty(sheet, task, largest_ratio=7, runs=(5, 15), usual_runs=10, duty_factor=factor)


def design_section(
    sheet: Sheet,
    duty: Duty,
    section: Quantity,
    search: Callable[[], Sheet | float] | None = None,
) -> Drive:
    least = _least_pulley(sheet, duty, section.value)
    term = _small_pulley(duty.belt_class.value if isinstance(duty, RatedDuty) else None)
    words = _("It must be 1 to 4 times the least for its section.")
    d1 = choose_small(sheet, least, search, term, lambda: around(Number(least), 1, 4, words))
    if not any(map(sheet.method_of, ("k0", "P0"))):  # a book may allow less than its table has
        refuse_below(sheet, SMALL, d1.value, least)
    pulleys = size_pulleys(sheet, duty, d1, TOP_SPEED)
    loop, U, alpha1 = _find_loop(sheet.during(geometry.STAGE), duty, section, pulleys)
    if isinstance(duty, RatedDuty):
        z, F0 = rated_power.size_belts(sheet, duty, section, pulleys, loop.L, alpha1)
    else:
        z, F0 = _size_by_traction(sheet, duty, section, pulleys, U, alpha1)
    F_shaft = traction.load_shaft(sheet.during(traction.FORCES), F0, alpha1)
    return Drive(duty, pulleys, loop, alpha1, (z,), F_shaft)


def _size_by_traction(
    sheet: Sheet, duty: Duty, section: Quantity, pulleys: Pulleys, U: Step, alpha1: Step
) -> tuple[Step, Step]:
    """Returns the number of belts, and the pretension of the whole set."""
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
    # Books round the two stresses in their own ways, and mean the same columns.
    column = apply(partial(nearest, (SLACK, TIGHT)), sigma0) if sigma0.is_replaced else sigma0
    cells = apply(_read_k0, section, column, pulleys.d1)
    k0 = sheet.reading(traction.REFERENCE_STRESS, V_K0, cells, key=True)
    area = traction.find_area(sheet, "v", duty, pulleys.v, alpha1, k0)
    z = count_belts(sheet, sheet.formula(BELTS_NEEDED, area / S0, key=True))
    return z, sheet.during(traction.FORCES).formula(
        traction.PRETENSION, sigma0 * z * S0, key=True, slips=lambda: {ONE_BELT: sigma0 * S0}
    )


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


def _find_loop(
    sheet: Sheet, duty: Duty, section: Quantity, pulleys: Pulleys
) -> tuple[Loop, Step, Step]:
    d1, d2, lay_out = pulleys.d1, pulleys.d2, partial(_lay_out, duty, section, pulleys)
    if sheet.fixes(LENGTH.key):  # then no check depends on the preliminary distance
        usual = DISTANCE_SHARES[0] * (d1 + d2)
    elif geometry.is_the_books(sheet):
        shares = (*DISTANCE_SHARES, *OTHER_SHARES)
        distances = [round(share * (d1.value + d2.value), 9) for share in shares]
        usual = geometry.best_distance(sheet, distances, lay_out)
    else:
        usual = apply(_usual_distance, section, d1, d2, pulleys.v, duty.U_allow)
    return lay_out(sheet, usual)


def _lay_out(
    duty: Duty, section: Quantity, pulleys: Pulleys, sheet: Sheet, usual: Quantity
) -> tuple[Loop, Step, Step]:
    d1, d2 = pulleys.d1, pulleys.d2
    words = _("It must be 0.55 to 2 times the sum of the diameters.")
    kept = geometry.usual_limits(sheet, pulleys, 0.55, 2, words)
    a0, needed = geometry.first_layout(sheet, pulleys, FIRST_DISTANCE, usual, kept)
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
