"""The sequence `key`. The manuals only size a key; its strength check is general practice."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from calc.i18n import _
from calc.mechanics import DIAMETER_FOR_RADIUS, tangential_force
from calc.sheet import (
    Number,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    between,
    both,
    one_of,
    such_that,
)
from calc.sheet.limits import at_most, rule
from calc.sheet.sheet import NO_ENTRY
from calc.sheet.tables import PRACTICE, SHAFT_MANUAL, next_down
from calc.sheet.units import MM, MPA, N

from .inputs import Joint, read_joint
from .section import NO_WOODRUFF_ON_A_CONE, KeySection
from .tables import ALLOWABLE, CONICAL_ENDS, KEY_TYPES, LENGTHS, PARALLEL

SHORTER_THAN_HUB = 5
TWO_KEYS_CARRY = 1.5

STAGE = Stage(
    "keys", _("Keys"), _("Take the section by the diameter, choose a length, and check the joint.")
)

KEY_TYPE = Term("key_type", "", _("Type of the key"))
WIDTH = Term("b", "b", _("Width of the key"), MM, exact=True)
HEIGHT = Term("h", "h", _("Height of the key"), MM, exact=True)
SHAFT_DEPTH = Term("t1", "t_{1}", _("Depth of the keyway in the shaft"), MM, exact=True)
HUB_DEPTH = Term("t2", "t_{2}", _("Depth of the keyway in the hub"), MM, exact=True)
D_CALC = Term("d_calc", _("d_{calc}"), _("Diameter at the middle of the key"), MM, exact=True)
D_CALC_OF_A_CONE = replace(D_CALC, rule=_("d_{mid}"))
ENDS = Term("key_ends", "", _("Ends of the key"))
END_SHAPES = {"round": _("rounded"), "flat": _("flat")}
LENGTH = Term(
    "l",
    "l",
    _("Length of the key"),
    MM,
    exact=True,
    note=_("A parallel key has a standard length, at least 5 mm less than the hub's."),
    remedy=_("The hub is too short for any key: lengthen it."),
)
SIZE = Term("size", "", _("Size of the key"), ask=False)
WORKING_LENGTH = Term("l_work", _("l_{w}"), _("Working length"), MM)
COUNT = Term("n_keys", _("z_{key}"), _("Number of keys"), exact=True)
FORCE = Term("F", "F", _("Force on one key"), N)
SIGMA_ALLOW = Term("sigma_allow", _("[σ_{cr}]"), _("Allowable crushing stress"), MPA)
TAU_ALLOW = Term("tau_allow", _("[τ_{sh}]"), _("Allowable shear stress"), MPA)
CRUSHING_STRESS = Term("sigma_crush", _("σ_{cr}"), _("Crushing stress"), MPA)
SHEAR_STRESS = Term("tau_shear", _("τ_{sh}"), _("Shear stress"), MPA)
LEAST_LENGTH = Term("l_work_min", _("l_{w min}"), _("Least working length"), MM)
_STRONGER = _("Take a longer hub and key, two keys, or a larger diameter.")
CRUSHING = Term("crushing", "", _("Condition against crushing"), remedy=_STRONGER)
SHEAR = Term("shear", "", _("Condition against shear"), remedy=_STRONGER)
FITS_HUB = Term(
    "fits_hub", "", _("The key fits the hub"), remedy=_("Take a shorter key or a longer hub.")
)
LENGTH_RANGE = Term(
    "length_range",
    "",
    _("The length suits the section"),
    remedy=_("Take a length within the table's range."),
)

AS_LONG_AS_HUB = Slip("as-long-as-hub", _("The key must be at least 5 mm shorter than the hub."))
WITHIN_THE_RANGE = _("It must lie within the range of lengths of this section.")
NOT_STANDARD = Slip("not-standard", _("This is not a standard length."))
ROUND_ENDS_COUNTED = Slip(
    "round-ends-counted", _("Neither of the two rounded ends bears any load.")
)
TORQUE_IN_NM = Slip(
    "torque-in-nm", _("The torque is left in N·m: with sizes in mm it must be in N·mm.")
)
EQUAL_SHARES = Slip("equal-shares", _("Two keys do not share the load equally: they count as 1.5."))
WRONG_BEARING_HEIGHT = Slip(
    "wrong-bearing-height", _("Only the part of the key that stands out of the shaft is crushed.")
)
HEIGHT_FOR_WIDTH = Slip("height-for-width", _("The key shears across its width, not its height."))


@dataclass(frozen=True)
class Key:
    joint: Joint
    type: str
    round_ends: bool
    b: Step
    h: Step
    t1: Step
    t2: Step
    length: Step
    count: Step
    summary: list[Step]


def solve_key(sheet: Sheet, data: Mapping[str, Any]) -> Key:
    return design_key(sheet, read_joint(sheet.read(data)))


def design_key(sheet: Sheet, joint: Joint, forced_type: str | None = None) -> Key:
    sheet = sheet.strict().during(STAGE).citing(SHAFT_MANUAL)
    sheet.offer(
        T=joint.T,
        d=joint.d,
        hub_length=joint.hub_length,
        seat="conical" if joint.conical else "cylindrical",
        hub_material=joint.hub_material,
        load=joint.load,
    )
    if forced_type is None:
        key_type = sheet.option(KEY_TYPE, KEY_TYPES).value
    else:
        key_type = sheet.record(KEY_TYPE.key, Number(forced_type)).value
    woodruff = key_type == "woodruff"
    if woodruff and joint.conical:
        sheet.refuse(KEY_TYPE.key, NO_WOODRUFF_ON_A_CONE)
    section = KeySection.of(joint.d, conical=joint.conical, woodruff=woodruff)
    if not section.exists and sheet.method_of(WIDTH.key) is None:
        sheet.refuse("d", section.refusal)

    def read(term: Term, key: bool) -> Step:
        column = f"{term.key}_mm"
        slips = partial(section.slips, column)
        return sheet.formula(term, section.cell(column), key=key, slips=slips, table=section.table)

    b, h, t1 = (read(term, key=True) for term in (WIDTH, HEIGHT, SHAFT_DEPTH))
    t2 = read(HUB_DEPTH, key=False)
    d_calc = sheet.formula(
        D_CALC_OF_A_CONE if joint.conical else D_CALC,
        section.cell("d_mid_mm") if joint.conical else joint.d,
        table=CONICAL_ENDS if joint.conical else None,
    )
    round_ends = not woodruff and sheet.option(ENDS, END_SHAPES).value == "round"
    if woodruff:
        length = sheet.formula(LENGTH, section.cell("l_mm"), key=True, table=section.table)
    else:
        length = _choose_length(sheet, joint.hub_length, b)
    sheet.formula(SIZE, apply(_designation, b, h, section.cell("D_mm") if woodruff else length))
    added = sheet.citing(PRACTICE)  # the manuals do not check a key's strength
    working = added.formula(
        WORKING_LENGTH,
        length - b if round_ends else length,
        key=round_ends,
        slips=lambda: {ROUND_ENDS_COUNTED: [length, length - b / 2]},
    )
    if working.value <= 0:
        sheet.refuse(
            LENGTH.key, _("Its rounded ends leave the key no working length: lengthen it.")
        )

    count = added.choice(COUNT, one_of((1.0, 2.0)), default=1.0, key=True)
    summary = _check_strength(added, joint, d_calc, (b, h, t1, t2), working, count)
    sheet.check(
        FITS_HUB, length <= (joint.hub_length if woodruff else joint.hub_length - SHORTER_THAN_HUB)
    )
    if not woodruff:
        shortest, longest = _range_of_lengths(b.value)
        added.check(LENGTH_RANGE, both(length >= shortest, length <= longest))
    return Key(joint, key_type, round_ends, b, h, t1, t2, length, count, [length, *summary])


def _designation(*sizes: float) -> str:
    return "x".join(f"{size:g}" for size in sizes)


def _range_of_lengths(b: float) -> tuple[float, float]:
    """A book may give a width that the table lacks, and then any standard length suits it."""
    if (row := next((row for row in PARALLEL.rows if row["b_mm"] == b), None)) is not None:
        return row["l_min_mm"], row["l_max_mm"]
    lengths = LENGTHS.column("l_mm")
    return lengths[0], lengths[-1]


def _choose_length(sheet: Sheet, hub_length: Quantity, b: Step) -> Step:
    lengths = LENGTHS.column("l_mm")

    def longest(hub: float, b: float) -> float:
        return next_down(lengths, min(hub - SHORTER_THAN_HUB, _range_of_lengths(b)[1]))

    return sheet.choice(
        LENGTH,
        one_of(lengths),
        apply(longest, hub_length, b),
        key=True,
        table=LENGTHS,
        slips=lambda: {
            AS_LONG_AS_HUB: such_that(
                lambda length, hub: length > hub - SHORTER_THAN_HUB, hub_length
            ),
            NOT_STANDARD: such_that(
                lambda length, hub: length not in lengths and hub / 3 < length < hub, hub_length
            ),
        },
        limits=lambda: (
            at_most(hub_length - SHORTER_THAN_HUB, AS_LONG_AS_HUB.explanation)
            | rule("beyond-range", WITHIN_THE_RANGE, _suits_the_section, b)
        ),
    )


def _suits_the_section(length: float, b: float) -> bool:
    shortest, longest = _range_of_lengths(b)
    return shortest <= length <= longest


def _read_allowable(sheet: Sheet, term: Term, joint: Joint, highest_pin: float) -> Step:
    rows = ALLOWABLE.where(hub_material=joint.hub_material, load=joint.load).rows
    if not rows and not sheet.settles(term.key):
        sheet.refuse(term.key, NO_ENTRY)
    cell = rows[0][f"{term.key}_MPa"] if rows else math.nan
    return sheet.lookup(term, cell, table=ALLOWABLE, limits=between(20, max(highest_pin, cell)))


def _check_strength(
    sheet: Sheet,
    joint: Joint,
    d: Step,
    sizes: tuple[Step, Step, Step, Step],
    working: Step,
    count: Step,
) -> list[Step]:
    b, h, t1, t2 = sizes
    force = tangential_force(joint.T, d * TWO_KEYS_CARRY if count.value == 2 else d)
    shared = {EQUAL_SHARES: 0.75 * force} if count.value == 2 else {}
    F = sheet.formula(
        FORCE,
        force,
        key=True,
        slips=lambda: {DIAMETER_FOR_RADIUS: force / 2, TORQUE_IN_NM: force / 1000, **shared},
    )
    sigma_allow = _read_allowable(sheet, SIGMA_ALLOW, joint, 250)
    tau_allow = _read_allowable(sheet, TAU_ALLOW, joint, 150)
    crushing = sheet.formula(
        CRUSHING_STRESS,
        F / ((h - t1) * working),
        key=True,
        slips=lambda: {WRONG_BEARING_HEIGHT: [F / (height * working) for height in (h, t1, t2)]},
    )
    shear = sheet.formula(
        SHEAR_STRESS,
        F / (b * working),
        key=True,
        slips=lambda: {HEIGHT_FOR_WIDTH: F / (h * working)},
    )
    sheet.formula(LEAST_LENGTH, F / ((h - t1) * sigma_allow))
    sheet.check(CRUSHING, crushing <= sigma_allow, key=True)
    sheet.check(SHEAR, shear <= tau_allow)
    return [crushing, shear]
