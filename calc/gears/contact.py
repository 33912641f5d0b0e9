"""The contact stress that the members of a closed pair allow."""

from dataclasses import dataclass, replace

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
    cbrt,
    largest,
    smallest,
)
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import MPA

from . import slips, ways
from .loading import CONTACT_CYCLES, CONTACT_EQUIVALENCE
from .materials import Materials, Steel, hardness_in, life_factor, linear, taking_in
from .members import MEMBERS, Steps, terms
from .tables import BASE_CYCLES, ENDURANCE
from .task import Task

CONTACT_BASE = terms(
    "N_H0", "N_{H0#}", _("Base number of contact cycles"), source=table_of(DRIVE_MANUAL, "15")
)
CALCULATED_BASE = tuple(replace(term, source=_("GOST 21354")) for term in CONTACT_BASE)
CONTACT_LIFE = terms(
    "K_HL",
    "K_{HL#}",
    _("Life factor for contact"),
    rule="min(max(1; (N_{H0#}/N_{#})^{1/6}); K_{HL max})",
)
CONTACT_LIMIT = terms(
    "sigma_H0",
    "σ_{H0#}",
    _("Contact endurance limit"),
    MPA,
    source=table_of(DRIVE_MANUAL, "17, 18"),
)
CONTACT_SAFETY = terms("S_H", "S_{H#}", _("Safety factor for contact"))
CONTACT_ALLOWED = terms("sigma_HP", "[σ_{H#}]", _("Allowable contact stress"), MPA)
MEAN_ALLOWED = Term("sigma_HP_mean", "[σ_{H}]′", _("Averaged allowable contact stress"), MPA)
CAP = Term("sigma_HP_cap", "[σ_{H}]_{max}", _("Cap on the allowable contact stress"), MPA)
PAIR_ALLOWED = Term("sigma_HP", "[σ_{H}]", _("Allowable contact stress of the pair"), MPA)

BELOW_THE_WEAKER = _(
    "The averaging rule puts this pair's allowable contact stress below its weaker member's, "
    "which a spur pair would be allowed. That is safe, but makes the pair larger. A harder "
    "pinion avoids it."
)


@dataclass(frozen=True)
class ContactAllowables:
    limits: Steps
    members: Steps
    pair: Step

    def sizing_slips(self, size: Quantity, is_helical: bool) -> dict[Slip, Quantity]:
        """Of a `size` whose cube goes with one over the allowable squared."""
        wrong = {slips.ENDURANCE_LIMIT: self.limits[1]}
        if is_helical:
            wrong[slips.WHEEL_ALLOWABLE] = self.members[1]
        return {slip: size * cbrt((self.pair / stress) ** 2) for slip, stress in wrong.items()}


def _base_cycles(scale: str, hardness: float) -> Reading:
    table = BASE_CYCLES.where(scale=scale)
    millions = table.read("N_H0_million_cycles", quiet=("hardness",), hardness=hardness)
    return Reading(1e6 * millions.low, 1e6 * millions.high, 1e6 * millions.value)


def allow_contact(sheet: Sheet, task: Task, materials: Materials) -> ContactAllowables:
    mu = task.loading.find_mean(sheet, CONTACT_EQUIVALENCE, 3) if task.loading.varies else None
    allowed = [_allow_member(sheet, task, materials, i, mu) for i in MEMBERS]
    limits, members = zip(*allowed, strict=True)
    if task.is_helical:
        pair = _allow_helical_pair(sheet, members)
    else:
        pair = sheet.formula(
            PAIR_ALLOWED,
            smallest(*members),
            key=True,
            slips=lambda: {slips.STRONGER_MEMBER: largest(*members)},
        )
    return ContactAllowables(limits, members, pair)


def _find_base(sheet: Sheet, steel: Steel, i: int) -> Step:
    if ways.way_of(sheet, ways.LIFE_FACTORS) == ways.BY_CYCLES:
        HB = hardness_in("HB", sheet, steel, i)
        return sheet.formula(CALCULATED_BASE[i], smallest(30 * HB**2.4, 12e7), key=True)
    cells = apply(_base_cycles, steel.cell("hardness_scale"), steel.hardness)
    return sheet.reading(CONTACT_BASE[i], BASE_CYCLES, cells)


def _allow_member(sheet: Sheet, task: Task, materials: Materials, i: int, mu: Step | None) -> Steps:
    """Its endurance limit and its allowable."""
    steel, cycles = materials.steels[i], materials.cycles[i]
    base = _find_base(sheet, steel, i)
    if mu is None:
        sheet.offer(**{CONTACT_CYCLES[i].key: cycles})
    else:
        cycles = sheet.citing("").formula(CONTACT_CYCLES[i], mu * cycles, key=True)
    root = (base / cycles) ** (1 / Number(6))
    K_HL = life_factor(sheet, task, CONTACT_LIFE[i], root, steel.cell("K_HL_max"))
    by_hardness = steel.by_treatment(
        lambda row: linear(row["H0_const_MPa"], (row["H0_slope_MPa"], steel.hardness))
    )
    limit = sheet.lookup(CONTACT_LIMIT[i], by_hardness, table=ENDURANCE)
    listed = steel.cell("S_H")
    S_H = sheet.choice(
        CONTACT_SAFETY[i], taking_in(listed.value, 1.1, 1.2), listed, key=True, table=ENDURANCE
    )
    return limit, sheet.formula(CONTACT_ALLOWED[i], limit * K_HL / S_H, key=True)


def _allow_helical_pair(sheet: Sheet, members: Steps) -> Step:
    both_together, weaker = members[0] + members[1], smallest(*members)
    mean = sheet.formula(
        MEAN_ALLOWED, 0.45 * both_together, slips=lambda: {slips.PLAIN_MEAN: both_together / 2}
    )
    cap = sheet.formula(CAP, 1.23 * weaker)
    pair = sheet.formula(
        PAIR_ALLOWED,
        smallest(mean, cap),
        key=True,
        slips=lambda: {slips.PLAIN_MEAN: both_together / 2, slips.NO_CAP: mean},
    )
    if (pair < weaker).value:
        sheet.warn(PAIR_ALLOWED.key, BELOW_THE_WEAKER)
    return pair
