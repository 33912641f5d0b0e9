"""The sequence `flat-belt`."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from calc.i18n import Label, _
from calc.sheet import (
    POSITIVE,
    Number,
    OneOf,
    Origin,
    Quantity,
    Sheet,
    Slip,
    Step,
    Term,
    apply,
    between,
    both,
    cbrt,
    largest,
    one_of,
    select,
)
from calc.sheet.limits import around, at_least, within_reason
from calc.sheet.searching import worth_trying
from calc.sheet.tables import DRIVE_MANUAL, next_down
from calc.sheet.units import MM

from . import duty as duties
from . import geometry, traction
from . import pulleys as pulley_steps
from .duty import Duty, work_duty
from .geometry import Loop
from .inputs import read_task
from .pulleys import Pulleys, best_trial, choose_small, size_pulleys
from .tables import FLAT_BELTS, FLAT_LENGTHS, FLAT_PLIES, FLAT_TYPES, FLAT_WIDTHS, at_most
from .traction import Drive

LONGEST_DISTANCE = 15000
LEAST_WRAP = 150
PRESTRESS = 1.76
DISTANCE_STEP = 100
MOST_DISTANCE_STEPS = 100  # enough for the fastest belt, and an end to a student's absurd one
OTHER_SHARES = (2, 2.5, 3, 4, 5, 1.75, 1.5, 1.25, 1)  # of the diameters' sum, under a book's rules
JOINTS: Mapping[str, Label] = {"spliced": _("spliced"), "endless": _("endless")}

BELT = Term("belt", "", _("Belt"))
JOINT = Term("joint", "", _("Make of the belt"))
SMALL_FROM = Term("d1_min", "d_{1 min}", _("Small pulley by Saverin's formula, from"), MM)
SMALL_TO = Term("d1_max", "d_{1 max}", _("Small pulley by Saverin's formula, to"), MM)
FIRST_DISTANCE = replace(
    geometry.FIRST_DISTANCE, note=_("Usually twice the sum of the diameters, or a little more.")
)
ENDLESS_LENGTH = replace(geometry.LENGTH, note=_("As a rule, the next standard one up."))
SPLICED_LENGTH = replace(geometry.LENGTH, exact=False)
ALLOWANCE = Term("dL", "ΔL", _("Allowance for the joint"), MM)
CUT_LENGTH = Term("L_cut", _("L_{cut}"), _("Length of belt to cut"), MM)
THICKEST = Term(
    "delta_max", "δ_{max}", _("Greatest advisable thickness"), MM, rule="d_{1} / [d_{1}/δ]"
)
PLIES = Term(
    "plies",
    _("n_{ply}"),
    _("Number of plies"),
    exact=True,
    note=_("As a rule, the most that keep within the advisable thickness."),
)
THICKNESS = Term("delta", "δ", _("Belt thickness"), MM, exact=True)
NARROWEST = Term("b_min", "b_{min}", _("Narrowest belt with these plies"), MM, exact=True)
WIDEST = Term("b_max", "b_{max}", _("Widest belt with these plies"), MM, exact=True)
WIDTH_NEEDED = Term("b_calc", "b′", _("Required belt width"), MM)
WIDTH = Term("b", "b", _("Belt width"), MM, exact=True, note=ENDLESS_LENGTH.note)
NO_WIDER = _("It must not exceed twice the required width, unless no narrower belt is made.")
RIM = Term("B_pulley", "B", _("Rim width"), MM, exact=True)
CROWN = Term("crown", "y", _("Crown of the rim"), MM, exact=True)
REFERENCE_STRESS = replace(traction.REFERENCE_STRESS, rule="A − W·δ/d_{1}")
PRETENSION = replace(traction.PRETENSION, note=_("A flat belt is tensioned to 1.76 MPa."))
BENDING_CHECK = Term(
    "bending",
    "",
    _("The belt is not bent too sharply"),
    rule="d_{1}/δ ≥ (d_{1}/δ)_{min}",
    remedy=_("Take fewer plies or a larger pulley."),
)
WIDTH_CHECK = Term(
    "width",
    "",
    _("This width is made with these plies"),
    remedy=_("Change the number of plies or the pulleys."),
)

CONSTANT_FOR_WATTS = Slip(
    "constant-for-watts", _("This constant is for the power in watts, and the power is in kW.")
)


def design_flat_belt(sheet: Sheet, data: Mapping[str, Any]) -> Drive:
    task, sheet = read_task(sheet.read(data)), sheet.strict().citing(DRIVE_MANUAL)
    duty = work_duty(sheet, task, largest_ratio=5, runs=(3, 6), usual_runs=5)
    belt = sheet.during(duties.STAGE).option(BELT, FLAT_BELTS, key=True)
    root, guide = cbrt(task.P1 / duty.n1), sheet.during(pulley_steps.STAGE)
    least = guide.formula(
        SMALL_FROM, 1100 * root, key=True, slips=lambda: {CONSTANT_FOR_WATTS: 110 * root}
    )
    most = guide.formula(
        SMALL_TO, 1300 * root, key=True, slips=lambda: {CONSTANT_FOR_WATTS: 130 * root}
    )

    def search() -> Sheet:
        return best_trial(
            lambda trial: _design(trial, duty, belt, choose_small(trial, 0)),
            sheet.pins_here,
            least.value,
            sheet,
        )

    d1 = choose_small(
        sheet, 0, search, limits=lambda: at_least(least, times=0.9) | within_reason(most, times=2)
    )
    return _design(sheet, duty, belt, d1)


def _of_the_belt(belt: Step, column: str) -> Quantity:
    return select(belt, {row["belt"]: Number(row[column]) for row in FLAT_TYPES.rows})


def _design(sheet: Sheet, duty: Duty, belt: Step, d1: Step) -> Drive:
    pulleys = size_pulleys(sheet, duty, d1, _of_the_belt(belt, "v_max_m_s"))
    sheet = sheet.during(geometry.STAGE)
    joint = sheet.option(JOINT, JOINTS, key=True)

    def lay_out(sheet: Sheet, usual: Quantity) -> tuple[Loop, Step]:
        loop = _lay_out(sheet, pulleys, joint, usual)
        limits = 2 * (d1 + pulleys.d2), LONGEST_DISTANCE
        return loop, geometry.check_loop(sheet, duty, pulleys, loop, limits, LEAST_WRAP)[1]

    usual = apply(_usual_distance, d1, pulleys.d2, pulleys.v, duty.U_allow)
    if geometry.is_the_books(sheet):
        distances = [round(share * (d1 + pulleys.d2).value, 9) for share in OTHER_SHARES]
        usual = geometry.best_distance(sheet, [usual.value, *distances], lay_out)
    loop, alpha1 = lay_out(sheet, usual)

    sheet = sheet.during(traction.STAGE)
    plies, delta = _choose_plies(sheet, belt, d1)
    stress = _of_the_belt(belt, "k0_a_MPa") - _of_the_belt(belt, "k0_w_MPa") * delta / d1
    k0 = sheet.lookup(REFERENCE_STRESS, stress, key=True, table=FLAT_TYPES)
    if k0.value <= 0:
        sheet.refuse("d1", _("The pulley is too small for so thick a belt. Take a larger one."))
    area = traction.find_area(sheet, "flat", duty, pulleys.v, alpha1, k0)
    b = _choose_width(sheet, belt, plies, area / delta)

    sheet = sheet.during(traction.FORCES)
    sigma0 = sheet.formula(traction.PRESTRESS, Number(PRESTRESS))
    F0 = sheet.formula(PRETENSION, sigma0 * b * delta, key=True)
    F_shaft = traction.load_shaft(sheet, F0, alpha1)
    return Drive(duty, pulleys, loop, alpha1, (belt, delta, b), F_shaft)


def _usual_distance(d1: float, d2: float, v: float, runs_allowed: float) -> float:
    for steps in range(MOST_DISTANCE_STEPS):
        a0 = 2 * (d1 + d2) + DISTANCE_STEP * steps
        L = geometry.length(Number(d1), Number(d2), Number(a0))
        if at_most(geometry.runs(Number(v), L).value, runs_allowed):
            return a0
    return math.nan


def _endless_length(needed: float) -> float:
    return float(min(L for L in FLAT_LENGTHS.column("L_mm") if at_most(needed, L)))


def _lay_out(sheet: Sheet, pulleys: Pulleys, joint: Step, usual: Quantity) -> Loop:
    words = _("It must be 2 to 10 times the sum of the diameters.")
    a0, needed = geometry.first_layout(
        sheet, pulleys, FIRST_DISTANCE, usual, geometry.usual_limits(sheet, pulleys, 2, 10, words)
    )
    if joint.value == "endless":
        standard = apply(_endless_length, needed)
        if math.isnan(standard.value):
            standard = needed
            decided = sheet.scratch().choice(ENDLESS_LENGTH, POSITIVE, needed, key=True)
            if decided.origin is Origin.RULE and not decided.is_replaced:
                sheet.refuse("joint", _("No standard endless belt is so long. Take a spliced one."))
        L = sheet.choice(
            ENDLESS_LENGTH,
            POSITIVE,
            standard,
            key=True,
            table=FLAT_LENGTHS,
            limits=lambda: around(needed, 0.8, 1.25),
        )
        return Loop(a0, L, geometry.fit_to_length(sheet, pulleys, L))
    if SPLICED_LENGTH.key in sheet.pins_here and sheet.method_of(SPLICED_LENGTH.key) is None:
        sheet.refuse("L", _("A spliced belt is cut to fit. Pin a0, or make the belt endless."))
    L = sheet.formula(SPLICED_LENGTH, needed, same_as=needed)
    if L.is_replaced:
        a = geometry.fit_to_length(sheet, pulleys, L)
    else:
        a = sheet.formula(geometry.DISTANCE, a0, same_as=a0)
    allowance = sheet.choice(ALLOWANCE, between(100, 400), 200, key=True)
    return Loop(a0, L, a, sheet.formula(CUT_LENGTH, L + allowance, key=True))


def _of_the_plies(column: str, belt: Step, plies: Step) -> Quantity:
    return apply(lambda belt, plies: FLAT_PLIES.row(belt=belt, plies=plies)[column], belt, plies)


def _usual_plies(belt: str, thickest: float) -> float:
    rows = FLAT_PLIES.where(belt=belt).rows
    thin_enough = [row for row in rows if at_most(row["delta_mm"], thickest)]
    return float((thin_enough or rows[:1])[-1]["plies"])


def _choose_plies(sheet: Sheet, belt: Step, d1: Step) -> tuple[Step, Step]:
    thickest = sheet.formula(
        THICKEST, d1 / _of_the_belt(belt, "d_delta_rec"), key=True, table=FLAT_TYPES
    )
    made = apply(lambda belt: OneOf(FLAT_PLIES.where(belt=belt).column("plies")), belt)
    usual = apply(_usual_plies, belt, thickest)
    plies = sheet.choice(PLIES, made, usual, key=True, table=FLAT_PLIES)
    delta = sheet.formula(
        THICKNESS, _of_the_plies("delta_mm", belt, plies), key=True, table=FLAT_PLIES
    )
    sheet.check(BENDING_CHECK, d1 / delta >= _of_the_belt(belt, "d_delta_min"), key=True)
    return plies, delta


def _choose_width(sheet: Sheet, belt: Step, plies: Step, width: Quantity) -> Step:
    widths = FLAT_WIDTHS.column("b_mm")

    def usual(*least: float) -> float:
        return float(next((b for b in widths if at_most(max(least), b)), widths[-1]))

    needed = sheet.formula(WIDTH_NEEDED, width, key=True)
    narrowest = sheet.formula(NARROWEST, _of_the_plies("b_min_mm", belt, plies), table=FLAT_PLIES)
    widest = sheet.formula(WIDEST, _of_the_plies("b_max_mm", belt, plies), table=FLAT_PLIES)
    if sheet.method_of(WIDTH.key) is not None:
        widths = worth_trying(sheet.scratch(heeding=()).choice(WIDTH, POSITIVE, needed), widths)
    b = sheet.choice(
        WIDTH,
        one_of(widths),
        apply(usual, needed, narrowest),
        key=True,
        table=FLAT_WIDTHS,
        slips=lambda: {
            traction.ROUNDED_DOWN: apply(lambda b: next_down(widths, b, strictly=True), needed)
        },
        limits=lambda: at_least(needed) | within_reason(largest(2 * needed, narrowest), NO_WIDER),
    )
    sheet.check(traction.TRACTION_CHECK, b >= needed, key=True)
    sheet.check(WIDTH_CHECK, both(b >= narrowest, b <= widest), key=True)
    # A book may allow a width that the table lacks, which then takes the next pulley up.
    cell = FLAT_WIDTHS.cell_up_to if b.is_replaced else FLAT_WIDTHS.cell_at
    sheet.formula(RIM, cell("B_pulley_mm", "b_mm", b), key=True, table=FLAT_WIDTHS)
    sheet.formula(CROWN, cell("crown_mm", "b_mm", b), table=FLAT_WIDTHS)
    return b
