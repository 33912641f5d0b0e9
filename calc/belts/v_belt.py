"""The sequence `v-belt`: the recommended sections are compared, and one is worked in full.

A student works that one. The others are our own designs, kept as bookkeeping.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.i18n import _
from calc.sheet import POSITIVE, CaseError, Kind, LiveMap, Origin, Sheet, Step, Term, apply, cbrt
from calc.sheet.limits import at_least, within_reason
from calc.sheet.sheet import NO_ENTRY
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import M_PER_S

from . import rated_power
from .duty import RATIO_LIMIT, STAGE, Duty
from .inputs import read_task
from .rated_power import BY_POWER, SIZING, RatedDuty
from .tables import SECTION_NAMES, SPEED_COLUMNS, V_CHOICE, at_most, in_both_alphabets
from .traction import Drive
from .v_section import CYRILLIC_FOR_LATIN, PINNABLE, TOP_SPEED, design_section, work_v_duty
from .v_trials import Outcome, outcome_of

SPEED_BOUNDS = (5, 10)

EXPECTED_SPEED = Term(
    "v_est",
    "v′",
    _("Expected belt speed"),
    M_PER_S,
    note=_("Your own estimate. It only picks the cell of the table of sections."),
)
RECOMMENDED = Term("sections", "", _("Recommended sections"))
SECTION = Term(
    "section",
    "",
    _("Belt section"),
    note=_("A smaller section gives a smaller drive, with more belts."),
)


@dataclass(frozen=True)
class VDrive(Drive):
    recommended: Step
    section: Step
    compared: Mapping[str, Mapping[str, Step]]  # by section, then by key


def _misread(cell: str) -> str:
    return " ".join(dict.fromkeys(cell.replace("C", "B").split()))


def _cell_names() -> dict[str, str]:
    """What the table holds, and what a reader who mixes the alphabets would find in it."""
    cells = {cell for column in SPEED_COLUMNS for cell in V_CHOICE.column(column) if cell}
    cells |= set(map(_misread, cells))
    order = [*SECTION_NAMES, *sorted(" ".join(cells).split())]
    ordered = sorted(cells, key=lambda cell: [order.index(name) for name in cell.split()])
    return {cell: in_both_alphabets(cell) for cell in ordered}


CELL_NAMES: Mapping[str, str] = LiveMap(_cell_names)


def _recommended(power: float, speed: float) -> str:
    row = V_CHOICE.up_to("P_up_to_kW", power)
    first = sum(not at_most(speed, bound) for bound in SPEED_BOUNDS)
    return str(next(row[column] for column in SPEED_COLUMNS[first:] if row[column]))


def design_v_belt(sheet: Sheet, data: Mapping[str, Any]) -> VDrive:
    sheet = sheet.strict().citing(DRIVE_MANUAL).during(STAGE)
    is_by_power = sheet.way(SIZING) == BY_POWER
    duty = work_v_duty(sheet, read_task(sheet.read(data), with_shifts=is_by_power))
    P_design = rated_power.find_design_power(sheet, duty) if is_by_power else None
    recommended = _recommend(sheet, duty)
    names = rated_power.section_names() if is_by_power else SECTION_NAMES
    decided = sheet.scratch().option(SECTION, names, key=True)
    if P_design is not None:
        wanted = recommended.value.split() if decided.origin is Origin.RULE else [decided.value]
        belt_class = rated_power.choose_class(sheet, wanted)
        duty = RatedDuty(**vars(duty), P_design=P_design, belt_class=belt_class)
    trials = _compare(sheet, duty, recommended.value.split(), decided)
    usual = decided.value
    if decided.origin is Origin.RULE:
        usual = min(trials, key=lambda name: _rank(trials[name]))
    section = sheet.option(SECTION, names, usual, key=True)

    chosen, own_pins = section.value, sheet.pins_here
    for key, pin in sheet.scope(chosen).pins_here.items():
        if key in PINNABLE:
            sheet.pin(key, pin)

    def search() -> float:
        trial = trials.get(chosen) or outcome_of(sheet, duty, chosen, sheet.pins_here)
        return float(trial.values["d1"])

    first = len(sheet.steps)
    drive = design_section(sheet, duty, section, search)
    steps = list(sheet.steps.values())[first:]
    worked = {step.term.key: step for step in steps if step.kind is not Kind.CHECK}
    common_failures = int(RATIO_LIMIT.key in sheet.failed_here)
    designs = trials | {chosen: Outcome(worked, Outcome.of(steps).failures)}
    compared = {
        name: _record(sheet.scope(name), one, common_failures, own_pins if name == chosen else {})
        for name, one in designs.items()
    }
    return VDrive(**vars(drive), recommended=recommended, section=section, compared=compared)


def _recommend(sheet: Sheet, duty: Duty) -> Step:
    estimate = duty.omega1 * 35 * cbrt(duty.T1) / 2000
    # The manual leaves this guess to the student, so the estimate is ours.
    speed = sheet.citing("").choice(
        EXPECTED_SPEED,
        POSITIVE,
        estimate,
        key=True,
        limits=lambda: at_least(1) | within_reason(TOP_SPEED),
    )
    cell = apply(_recommended, duty.task.P1, speed)
    return sheet.formula(
        RECOMMENDED,
        cell,
        key=True,
        table=V_CHOICE,
        options=CELL_NAMES,
        slips=lambda: {CYRILLIC_FOR_LATIN: apply(_misread, cell)},
    )


def _rank(trial: Outcome) -> tuple[float, ...]:
    return trial.failures, trial.values["d2"], trial.values["z"]


def _compare(sheet: Sheet, duty: Duty, names: list[str], decided: Step) -> dict[str, Outcome]:
    """A trial of each section that can be built, except the one that a student has chosen."""
    unscoped = {key: pin for key, pin in sheet.pins_here.items() if key in PINNABLE}
    if unscoped and not sheet.fixes(SECTION.key):
        message = _("Pin the section too, or name it in the key, as in B.%(key)s.")
        sheet.refuse(SECTION.key, message % {"key": next(iter(unscoped))})
    pinned = decided.value if decided.origin is Origin.PINNED else None
    by_student = decided.value if decided.origin is Origin.STUDENT else None
    of_the_book = {key: pin for key, pin in sheet.pins_here.items() if key not in PINNABLE}
    trials, errors = {}, []
    for name in dict.fromkeys([*names, pinned] if pinned else names):
        if name == by_student:
            continue
        scoped = sheet.scope(name).pins_here
        overriding = unscoped if name == pinned else {}
        try:
            if name not in SECTION_NAMES:
                raise CaseError(SECTION.key, NO_ENTRY)
            trials[name] = outcome_of(sheet, duty, name, of_the_book | scoped | overriding)
        except CaseError as error:
            is_bare = name == pinned and (error.field in overriding or error.field not in scoped)
            is_bare |= error.field == SECTION.key
            errors.append((error.field if is_bare else f"{name}.{error.field}", error.message))
            if name == pinned or (scoped and not by_student):
                sheet.refuse(*errors[-1])
    if not trials and not by_student:
        sheet.refuse(*errors[0])
    return trials


def _record(
    sheet: Sheet, design: Outcome, failures: int, overriding: Mapping[str, Any]
) -> dict[str, Step]:
    """`failures` counts the checks failed before any section is named."""
    records, pins = {}, sheet.pins_here
    for key, value in design.values.items():
        if key in pins and key in PINNABLE and key not in overriding:
            # Only a step that can be pinned counts as a use of the pin.
            plain = value.value if isinstance(value, Step) else value
            records[key] = sheet.lookup(Term(key, "", "", ask=False), plain)
        else:
            records[key] = sheet.record(key, value)
    return records | {"failed": sheet.record("failed", failures + design.failures)}
