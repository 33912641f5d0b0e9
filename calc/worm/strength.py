"""The wheel's teeth, checked in contact and in bending."""

from dataclasses import replace

from calc.gears import margin
from calc.gears.contact import PAIR_ALLOWED
from calc.gears.loading import Loading
from calc.gears.strength import BENDING_CHECK, BENDING_STRESS, VIRTUAL
from calc.i18n import _
from calc.sheet import (
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    cos,
    largest,
    select,
    sqrt,
    such_that,
)
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL

from .forces import FT2, T2, V2, VS
from .geometry import B2, D2, working_circle
from .materials import GROUP, MATERIAL2, SIGMA_FP, contact_cells
from .peak import check_peak
from .search import Found
from .sizing import SIGMA_HP_EST, TORQUE_IN_NM, M, require_strength
from .tables import CONTACT_ALLOWABLE, CONTACT_SOURCE, FORM_FACTOR, TIN_BRONZE
from .task import STEADY
from .teeth import K_EST, LOAD_FACTORS, Z2

STAGE = Stage(
    "strength",
    _("Strength of the wheel's teeth"),
    _("Check the teeth in contact and in bending, with the true torque and sliding speed."),
)

MEAN_LOAD = Term("X", "X", _("Mean load as a share of the nominal"))
K = Term(
    "K",
    "K",
    _("Refined load factor"),
    note=_("As estimated, but at least 1.1 if the wheel's pitch speed is above 3 m/s."),
)
LARGER_OR_BETTER = _("Take a larger module or a better rim.")
OVERLOAD_ALLOW = replace(margin.OVERLOAD, ask=True)
CONTACT = replace(margin.CONTACT_CHECK, remedy=LARGER_OR_BETTER)
UNDERLOAD = replace(
    margin.UNDERLOAD_CHECK,
    remedy=_("The pair is safe, but wasteful. Try a smaller module or diameter factor."),
)
ZV2, SIGMA_F2 = VIRTUAL[1], BENDING_STRESS[1]
Y_F2 = Term(
    "Y_F2", "Y_{F2}", _("Form factor of a worm wheel's tooth"), source=table_of(DRIVE_MANUAL, "29")
)
BENDING = replace(BENDING_CHECK, remedy=LARGER_OR_BETTER)

NOT_READ_AGAIN = Slip(
    "not-read-again", _("That is the value for sizing. Read it again at the true sliding speed.")
)
READ_AT_Z2 = Slip(
    "read-at-z2", _("The table is read at the equivalent number of teeth, not at the true one.")
)
GEAR_TABLE = Slip(
    "gear-table", _("That comes from the table for gears. Worm wheels have their own.")
)


def check_teeth(sheet: Sheet, found: Found, loading: Loading = STEADY) -> None:
    sheet = sheet.during(STAGE)
    if loading.varies:  # our load factor is a choice, but a book's may be worked from this
        loading.find_mean(sheet.minor(), MEAN_LOAD, 1)
    estimate = found[K_EST]
    by_speed = select(found[V2] <= 3, {True: estimate, False: largest(estimate, 1.1)})
    load = sheet.choice(K, LOAD_FACTORS, by_speed, key=True)
    stresses = _check_contact(sheet, found, load), _check_bending(sheet, found, load)
    if loading.overload is not None:
        check_peak(sheet, found, loading.overload, *stresses)


def _check_contact(sheet: Sheet, found: Found, load: Step) -> Step:
    estimate, torque, d2 = found[SIGMA_HP_EST], found[T2], found[D2]
    d1, _gamma = working_circle(found)
    if found[GROUP].value == TIN_BRONZE:
        allowed = sheet.formula(PAIR_ALLOWED, estimate, same_as=estimate)
    else:
        allowed = sheet.citing(CONTACT_SOURCE).reading(
            PAIR_ALLOWED,
            CONTACT_ALLOWABLE,
            contact_cells(found[MATERIAL2], found[VS]),
            key=True,
            slips=lambda: {NOT_READ_AGAIN: estimate},
        )
    require_strength(sheet, allowed)
    stress = sheet.formula(
        margin.CONTACT_STRESS,
        480 / d2 * sqrt(1000 * torque * load / d1),
        key=True,
        slips=lambda: {TORQUE_IN_NM: 480 / d2 * sqrt(torque * load / d1)},
    )
    margin.check_margin(sheet, stress, allowed, 5.0, (OVERLOAD_ALLOW, CONTACT, UNDERLOAD))
    return stress


def _check_bending(sheet: Sheet, found: Found, load: Step) -> Step:
    z2, (_d1, gamma) = found[Z2], working_circle(found)
    equivalent = sheet.formula(ZV2, z2 / cos(gamma) ** 3)
    form = sheet.reading(
        Y_F2,
        FORM_FACTOR,
        FORM_FACTOR.cells("Y_F", zv=equivalent),
        key=True,
        slips=lambda: {
            READ_AT_Z2: apply(lambda zv: FORM_FACTOR.read("Y_F", zv=zv).value, z2),
            GEAR_TABLE: such_that(lambda factor: 3.6 <= factor <= 5),
        },
    )
    stress = sheet.formula(
        SIGMA_F2, 0.7 * form * found[FT2] * load / (found[B2] * found[M]), key=True
    )
    sheet.check(BENDING, stress <= found[SIGMA_FP], key=True)
    return stress
