"""The search for a sound design: a longer key first, then a heavier bearing, then a thicker shaft.

It runs on scratch sheets, which see the pins and the student's choices, so it never overrides one.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, product

from calc.bearings import selection
from calc.bearings.calculation import Bearings, first_that_lasts
from calc.bearings.catalogue import Bearing
from calc.bearings.rating import Rating
from calc.bearings.selection import candidates, decided_bore, starting_at
from calc.i18n import _
from calc.shafts.calculation import CheckedShaft
from calc.shafts.keys import calculation as keys
from calc.shafts.layout import diameters, lengths, shoulders
from calc.shafts.layout.diameters import Diameters
from calc.shafts.layout.distances import NoRoom
from calc.shafts.layout.tables import BORE_SERIES, RA40, end_diameters
from calc.sheet import CaseError, Origin, Sheet, Step
from calc.sheet.tables import next_up

from .body import (
    HUB_SHARES,
    Body,
    Plan,
    build_body,
    diameters_of,
    end_key,
    gear_key,
    keyed_meshes,
    usual_mounting,
)
from .forces import Forces
from .inputs import Task
from .strength import check_strength, rate_alone, rate_bearings

DESIGN_STAGES = (diameters.STAGE, selection.STAGE, shoulders.STAGE, keys.STAGE, lengths.STAGE)
MOST_STEPS_UP = 6
# Where room is short: the longest hub in diameters of its seat, and the share of a pinion's width.
TIGHTER = ((HUB_SHARES[1], 1.0), (1.4, 0.8), (1.3, 0.6), (HUB_SHARES[0], 0.4))
# Cured outside the shaft, or only rules of thumb.
ADVISORY = {
    *("layout.mate_diameter", "layout.cutter_exit", "shaft.twist", "shaft.deflection"),
    *("shaft.gear.slope", "shaft.gear2.slope", "shaft.overhang.slope", "shaft.overhang.deflection"),
}
MOVE_A_SIZE = ("key_", "shaft.", "bearing.")
OF_THE_END = ("key_end.", "shaft.end.", "shaft.seal_end.", "shaft.seal_neck.")


@dataclass(frozen=True)
class Trial:
    plan: Plan
    bearing: Bearing
    among: Sequence[Bearing]
    provisional: Bearing
    type_first: str | None  # None if nothing was left to search for
    steps: int


def work_out(
    sheet: Sheet, task: Task, forces: Forces, trial: Trial
) -> tuple[Body, CheckedShaft, Bearings | None]:
    body = build_body(sheet, task, forces, trial.plan, trial.bearing, trial.among)
    shaft = check_strength(sheet, task, forces, body)
    return body, shaft, rate_bearings(sheet, task, forces, body, shaft.reactions)


def failed_checks(sheet: Sheet) -> list[str]:
    return [name for name in sheet.failed_here if name not in ADVISORY]


def find_design(sheet: Sheet, task: Task, forces: Forces) -> Trial:
    """The trial with the fewest failed checks; the earliest on a tie."""
    sheet = sheet.scratch(heeding=DESIGN_STAGES)
    bore = _decided_bore(sheet, task)
    plan: Plan | None = _first_plan(sheet, task, forces, bore)
    trials: list[tuple[int, Trial]] = []
    while plan is not None and len(trials) <= MOST_STEPS_UP:
        try:
            sizes = diameters_of(sheet.scratch(), task, forces, plan)
            end_is_free = sizes.end is not None and not _is_decided(sizes.end.d)
            bore_is_free = bore is None and not _is_decided(sizes.d_bearing, sizes.d_wheel)
            if bore_is_free and sheet.book is not None:
                plan, sizes = _with_a_stocked_bore(sheet, task, forces, plan, sizes)
            trial = _trial(sheet, task, forces, plan, sizes, len(trials))
            if not trials and not end_is_free and not bore_is_free:
                return trial
            scratch = sheet.scratch()
            work_out(scratch, task, forces, trial)
        except CaseError:
            if not trials:
                raise
            break
        failed = failed_checks(scratch)
        trials.append((len(failed), trial))
        failed = [name for name in failed if name.startswith(MOVE_A_SIZE)]
        plan = None
        with suppress(ValueError, CaseError):  # there is no next size
            if end_is_free and any(name.startswith(OF_THE_END) for name in failed):
                plan = _with_next_end(sheet, task, forces, sizes, bore)
            elif bore_is_free and any(not name.startswith(OF_THE_END) for name in failed):
                plan = _with_next_bore(sizes)
    return min(trials, key=lambda tried: tried[0])[1]


def _decided_bore(sheet: Sheet, task: Task) -> float | None:
    bore = decided_bore(sheet.scope("bearing"), task.own_bearing)
    if bore is not None and bore not in BORE_SERIES:
        message = _("A shaft is laid out only for these bores: %(bores)s.")
        sheet.refuse(
            "bearing.bearing" if task.own_bearing is None else "own_bearing.d",
            message % {"bores": ", ".join(f"{d:g}" for d in BORE_SERIES)},
        )
    return bore


def _is_decided(*steps: Step | None) -> bool:
    return any(step is not None and step.origin is not Origin.RULE for step in steps)


def _first_plan(sheet: Sheet, task: Task, forces: Forces, bore: float | None) -> Plan:
    plan = Plan({} if bore is None else {"d_bearing": bore})
    if task.scheme.has_end:
        return plan
    sizes = diameters_of(sheet.scratch(), task, forces, plan)
    if sizes.d_wheel is None or (bore is None and not _is_decided(sizes.d_bearing)):
        return plan
    above = next_up(RA40, sizes.d_bearing.value, strictly=True)
    return Plan({**plan.sizes, "d_wheel": max(sizes.d_wheel.value, above)})


def _with_next_end(
    sheet: Sheet, task: Task, forces: Forces, sizes: Diameters, bore: float | None
) -> Plan:
    assert sizes.end is not None
    d_end = next_up(
        end_diameters(conical=sizes.end.conical, preferred=True), sizes.end.d.value, strictly=True
    )
    if bore is None:
        its_own = diameters_of(sheet.scratch(), task, forces, Plan({"d_end": d_end})).d_bearing
        bore = max(sizes.d_bearing.value, its_own.value)
        wheel = sizes.d_wheel
        if wheel is not None and wheel.origin is Origin.STUDENT and bore >= wheel.value:
            raise ValueError("the student's wheel would not pass over this bore")
    return Plan({"d_end": d_end, "d_bearing": bore})


def _with_a_stocked_bore(
    sheet: Sheet, task: Task, forces: Forces, plan: Plan, sizes: Diameters
) -> tuple[Plan, Diameters]:
    """A book's catalogue may lack a bore, or lack there the type that the book fixes."""
    for bore in (d for d in BORE_SERIES if d >= sizes.d_bearing.value):
        with suppress(CaseError):
            candidates(sheet.scope("bearing"), bore, task.own_bearing, usual_mounting(task))
            if bore == sizes.d_bearing.value:
                break
            larger = _with_bore(sizes, bore)
            return larger, diameters_of(sheet.scratch(), task, forces, larger)
    return plan, sizes


def _with_next_bore(sizes: Diameters) -> Plan:
    return _with_bore(sizes, next_up(BORE_SERIES, sizes.d_bearing.value, strictly=True))


def _with_bore(sizes: Diameters, bore: float) -> Plan:
    if sizes.end is not None:
        return Plan({"d_bearing": bore, "d_end": sizes.end.d.value})
    return Plan({"d_bearing": bore, "d_wheel": next_up(RA40, bore, strictly=True)})


def _with_keys_that_hold(
    sheet: Sheet, task: Task, forces: Forces, plan: Plan, sizes: Diameters
) -> Plan:
    """The shorter hubs and end if their keys hold, else the longer. `sizes` has the short end."""

    def holds(design_key: Callable[..., object], *which: object) -> bool:
        scratch = sheet.scratch()
        with suppress(CaseError):
            design_key(scratch, task, forces, sizes, *which)
            return not any(name.startswith("key_") for name in scratch.failed_here)
        return False

    short, long = HUB_SHARES
    hubs = {name: short if holds(gear_key, name, short) else long for name in keyed_meshes(forces)}
    if sizes.end is None:
        return Plan(plan.sizes, hubs)
    return Plan({**plan.sizes, "end_length": "short" if holds(end_key) else "long"}, hubs)


def _trial(
    sheet: Sheet, task: Task, forces: Forces, plan: Plan, sizes: Diameters, steps: int
) -> Trial:
    """Each bearing is rated under the reactions that its own width and offset produce."""
    plan = _with_keys_that_hold(sheet, task, forces, plan, sizes)
    try:
        among = candidates(
            sheet.scope("bearing"), sizes.d_bearing.value, task.own_bearing, usual_mounting(task)
        )
    except CaseError as error:
        if not error.field.endswith("bearing.d"):
            raise
        raise CaseError(sizes.d_bearing.key, error.message) from error
    usual_type = "tapered" if task.gears[0].kind in ("bevel", "worm") else "radial-ball"
    plan, provisional = _that_fit(sheet, task, forces, plan, starting_at(among, usual_type), among)
    if len(among) == 1:
        return Trial(plan, provisional, among, provisional, None, steps)

    def mount(bearing: Bearing) -> Bearings | None:
        scratch = sheet.scratch()
        body = build_body(scratch, task, forces, plan, bearing, among)
        return rate_alone(scratch, task, forces, body)

    def rated(bearing: Bearing) -> Rating | None:
        with suppress(CaseError):
            mounted = first if bearing is provisional else mount(bearing)
            return None if mounted is None else mounted.rating
        return None

    if task.life is None or (first := mount(provisional)) is None:
        return Trial(plan, provisional, among, provisional, provisional.type, steps)
    type_first = first.duty.recommended.value
    found = first_that_lasts(starting_at(among, type_first), rated)
    return Trial(plan, found or provisional, among, provisional, type_first, steps)


def _that_fit(
    sheet: Sheet,
    task: Task,
    forces: Forces,
    plan: Plan,
    in_order: Sequence[Bearing],
    among: Sequence[Bearing],
) -> tuple[Plan, Bearing]:
    """The roomiest plan and the first bearing with which the sizes fit the given distances.

    Another type, whose reactions act further inward, is the last resort.
    """
    if not task.distances.given:
        return plan, in_order[0]
    refusal = None
    for _type, of_a_type in groupby(in_order, key=lambda bearing: bearing.type):
        for tighter, bearing in product(_tightened(plan), of_a_type):
            try:
                build_body(sheet.scratch(), task, forces, tighter, bearing, among)
            except NoRoom as error:
                refusal = error if bearing is in_order[0] else refusal
            else:
                return tighter, bearing
    assert refusal is not None
    raise refusal


def _tightened(plan: Plan) -> Iterator[Plan]:
    """The plan, and then with a shorter end, shorter hubs and a narrower pinion."""
    ends = [plan.sizes]
    if plan.sizes.get("end_length") == "long":
        ends.append({**plan.sizes, "end_length": "short"})
    for longest_hub, pinion in TIGHTER:
        hubs = {name: min(share, longest_hub) for name, share in plan.hubs.items()}
        yield from (Plan(sizes, hubs, pinion) for sizes in ends)
