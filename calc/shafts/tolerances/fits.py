"""Tolerance fields, deviations and roughness, of a surface and of its keyway. All in mm but Ra."""

import re
from dataclasses import dataclass
from functools import partial

from calc.i18n import _
from calc.sheet import (
    POSITIVE,
    LiveList,
    Number,
    Quantity,
    Sheet,
    Slip,
    Slips,
    Stage,
    Step,
    Term,
    apply,
    one_of,
    such_that,
)
from calc.sheet.limits import at_least, at_most, rule
from calc.sheet.tables import PRACTICE, SHAFT_MANUAL, Row
from calc.sheet.units import MICRON, MM

from ..keys.calculation import SHAFT_DEPTH
from ..keys.section import JUST_OVER, NEXT_ROW, NO_KEY, KeySection
from ..keys.tables import WOODRUFF
from .inputs import Duty, Surface
from .tables import DEVIATIONS, KEYWAY_DEPTH, SURFACES

SHAFT_FIELDS: LiveList[str] = LiveList(
    lambda: list(dict.fromkeys(filter(str.islower, DEVIATIONS.column("field"))))
)
NARROW_HUB = 0.7
FINEST_RA = 0.05

_NOT_IN_THE_MANUAL = ("cone", "free")

STAGE = Stage(
    "fits",
    _("Fits and roughness"),
    _("Choose a tolerance field for each surface, and write its deviations in mm."),
)

_BEYOND = _("The table of deviations has no row for this field and size.")
FIELD = Term("field", "", _("Tolerance field"), note=_("Write it as on a drawing, such as k6."))
ES = Term("es", "es", _("Upper deviation"), MM, signed=True, exact=True, remedy=_BEYOND)
EI = Term("ei", "ei", _("Lower deviation"), MM, signed=True, exact=True, remedy=_BEYOND)
IT = Term("IT", "IT", _("Tolerance"), MM, exact=True)
RA = Term("Ra", "Ra", _("Roughness"), MICRON)
FIT = Term(
    "fit",
    "",
    _("The field suits the surface"),
    remedy=_("Take one of the suitable fields of the table."),
)
FINISH = Term("finish", "", _("The finish suits the surface"), remedy=_("Take a finer finish."))
HUB_RATIO = Term("hub_ratio", _("l_{hub}/d"), _("Relative length of the hub"))
RA_SHOULDER = Term(
    "Ra_shoulder",
    _("Ra_{sh}"),
    _("Roughness of the shoulder"),
    MICRON,
    note=_("2.5 under a bearing. Under a hub 3.2, or 1.6 if the hub is shorter than 0.7·d."),
)
SLOT_B = Term("slot_b", "b", _("Width of the keyway"), MM, exact=True)
SLOT_FIELD = Term("slot_field", "", _("Tolerance field of the keyway"))
SLOT_ES = Term(
    "slot_es",
    "ES",
    _("Upper deviation of the keyway's width"),
    MM,
    signed=True,
    exact=True,
    remedy=_BEYOND,
)
SLOT_EI = Term(
    "slot_ei",
    "EI",
    _("Lower deviation of the keyway's width"),
    MM,
    signed=True,
    exact=True,
    remedy=_BEYOND,
)
T1_ES = Term("t1_es", "ES_{t}", _("Upper deviation of the keyway's depth"), MM, exact=True)
D_T1 = Term("d_t1", "d_{t}", _("Size from the keyway's floor"), MM, exact=True)
D_T1_EI = Term("d_t1_ei", "ei_{t}", _("Lower deviation of that size"), MM, signed=True, exact=True)
SLOT_L_ES = Term(
    "slot_l_es",
    "ES_{l}",
    _("Upper deviation of the keyway's length, H15"),
    MM,
    exact=True,
    remedy=_BEYOND,
)

SUITABLE = _("It must be one of the fields that the table lists as suitable.")
SMOOTH_ENOUGH = _("It must not be rougher than the table allows.")

MICRONS = Slip("microns", _("This is in µm, but is asked in mm."))
HOLE_FIELD = Slip(
    "hole-field", _("A shaft takes one field, in small letters; capitals are for holes.")
)
ONE_WAY_FIELD = Slip(
    "one-way-field", _("Under a reversing load the tighter field of the table is usual.")
)
EXCHANGED = Slip("deviations-exchanged", _("The upper and the lower deviation are exchanged."))
NOT_THE_DIFFERENCE = Slip(
    "not-the-difference", _("A tolerance is the difference of the two deviations.")
)
AT_THE_DIAMETER = Slip(
    "at-the-diameter", _("The table is entered with the keyway's width, not the diameter.")
)
BY_THE_DEPTH = Slip(
    "by-the-depth", _("The table is entered with the key's height, not the keyway's depth.")
)
NOT_THE_DEPTH = Slip("not-the-depth", _("Only the depth of the keyway in the shaft is subtracted."))


@dataclass(frozen=True)
class Fit:
    surface: Surface
    field: Step
    es: Step
    ei: Step
    IT: Step
    hub_ratio: Step | None
    slot_tolerance: Quantity | None


def in_mm(value: Quantity, more: Slips = dict) -> Slips:
    return lambda: {MICRONS: 1000 * value, **more()}


def _limits(field: str, size: float) -> Row:
    return DEVIATIONS.where(field=field).within("over_mm", "to_mm", size)


def _deviation(column: str, field: str, size: float) -> float:
    return float(_limits(field, size)[column]) / 1000


def _deviations(
    sheet: Sheet, terms: tuple[Term, Term], field: Step, size: Quantity, d: Quantity
) -> list[Step]:
    def write(term: Term, column: str, other: str) -> Step:
        def read(column: str, size: Quantity) -> Quantity:
            return apply(partial(_deviation, column), field, size)

        def slips() -> dict[Slip, Quantity | list[Quantity]]:
            # The tight fields change within a range of the others, so the next row is a near miss.
            beyond = apply(
                lambda field, size: _limits(field, size)["to_mm"] + JUST_OVER, field, size
            )
            wrong_size = {} if size is d else {AT_THE_DIAMETER: read(column, d)}
            return {EXCHANGED: read(other, size), NEXT_ROW: read(column, beyond), **wrong_size}

        cell = read(column, size)
        return sheet.citing(DEVIATIONS.source).formula(
            term, cell, key=True, slips=in_mm(cell, slips), table=DEVIATIONS
        )

    return [write(terms[0], "upper_um", "lower_um"), write(terms[1], "lower_um", "upper_um")]


def choose_fit(sheet: Sheet, surface: Surface, duty: Duty) -> Fit:
    source = PRACTICE if surface.role in _NOT_IN_THE_MANUAL else SHAFT_MANUAL
    sheet, d, gear = sheet.during(STAGE).citing(source), surface.d, surface.gear
    row = SURFACES.row(role=surface.role, gear="" if gear is None else gear.kind)
    usual = row["field_reversing" if duty.reversing else "field"]
    field = sheet.choice(
        FIELD,
        one_of(SHAFT_FIELDS),
        "u7" if usual == "t6" and d.value <= 24 else usual,
        key=True,
        table=SURFACES,
        slips=lambda: {
            HOLE_FIELD: such_that(lambda text: bool(re.match("[A-Z]", text))),
            **({ONE_WAY_FIELD: Number(row["field"])} if duty.reversing else {}),
        },
        limits=lambda: rule("unsuitable", SUITABLE, row["allowed_fields"].split().__contains__),
    )
    es, ei = _deviations(sheet, (ES, EI), field, d, d)
    tolerance = sheet.formula(
        IT, es - ei, key=True, slips=in_mm(es - ei, lambda: {NOT_THE_DIFFERENCE: [es + ei, es]})
    )
    Ra = sheet.choice(
        RA,
        POSITIVE,
        row["Ra_um"],
        key=True,
        table=SURFACES,
        limits=lambda: at_most(row["Ra_um"], SMOOTH_ENOUGH) | at_least(FINEST_RA),
    )
    sheet.check(FIT, apply(row["allowed_fields"].split().__contains__, field))
    sheet.check(FINISH, Ra <= row["Ra_um"])

    hub_ratio = None
    if gear is not None and gear.hub_length is not None:
        hub_ratio = sheet.formula(HUB_RATIO, gear.hub_length / d)
        sheet.citing(PRACTICE).formula(
            RA_SHOULDER, apply(lambda wide: 3.2 if wide else 1.6, hub_ratio >= NARROW_HUB)
        )
    elif surface.d_shoulder is not None:
        sheet.formula(RA_SHOULDER, Number(2.5))
    slot_tolerance = _keyway(sheet, surface) if surface.key else None
    return Fit(surface, field, es, ei, tolerance, hub_ratio, slot_tolerance)


def _keyway(sheet: Sheet, surface: Surface) -> Quantity:
    """Returns the tolerance of its width."""
    sheet = sheet.citing(SHAFT_MANUAL)
    conical, woodruff = surface.role == "cone", surface.key == "woodruff"
    key = KeySection.of(surface.d, conical=conical, woodruff=woodruff)
    if not key.exists:
        sheet.refuse("d", NO_KEY[key.table])
    b, t1 = (
        sheet.formula(term, key.cell(column), table=key.table, slips=partial(key.slips, column))
        for term, column in ((SLOT_B, "b_mm"), (SHAFT_DEPTH, "t1_mm"))
    )
    field = sheet.option(SLOT_FIELD, {"P9": "P9", "N9": "N9"})
    es, ei = _deviations(sheet, (SLOT_ES, SLOT_EI), field, b, surface.d)

    def by_height(h: Quantity) -> Quantity:
        return apply(lambda h: KEYWAY_DEPTH.within("h_over_mm", "h_to_mm", h)["t1_upper_mm"], h)

    cell = key.cell("t1_upper_mm") if woodruff else by_height(key.cell("h_mm"))
    table = WOODRUFF if woodruff else KEYWAY_DEPTH
    sheet = sheet.citing(table.source)  # the manual gives these deviations the wrong sign
    t1_es = sheet.formula(
        T1_ES, cell, key=True, table=table, slips=in_mm(cell, lambda: {BY_THE_DEPTH: by_height(t1)})
    )
    seat = key.cell("d_mid_mm") if conical else surface.d
    sheet.formula(
        D_T1,
        seat - t1,
        slips=lambda: {NOT_THE_DEPTH: [seat - key.cell(c) for c in ("t2_mm", "h_mm")]},
    )
    sheet.formula(D_T1_EI, -t1_es, slips=in_mm(-t1_es))
    if surface.key_length is not None:
        upper = apply(partial(_deviation, "upper_um", "H15"), surface.key_length)
        sheet.citing(DEVIATIONS.source).formula(
            SLOT_L_ES, upper, table=DEVIATIONS, slips=in_mm(upper)
        )
    return es - ei
