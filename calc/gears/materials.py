"""The steels of the two members, and the bending stresses that they allow."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from calc.i18n import _
from calc.sheet import (
    ZERO,
    Number,
    Quantity,
    Sheet,
    Step,
    Term,
    apply,
    between,
    largest,
    one_of,
    select,
    smallest,
    such_that,
    total,
)
from calc.sheet.expression import Operand
from calc.sheet.limits import Kept, at_least, at_most
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL, Row
from calc.sheet.units import MPA

from . import slips, ways
from .loading import BENDING_CYCLES, BENDING_EQUIVALENCE
from .members import MEMBERS, Steps, each, terms
from .tables import (
    CLASSES,
    ENDURANCE,
    HARDNESS_SCALES,
    MATERIALS,
    SCALES,
    STEEL_NAMES,
    STEELS,
    TREATMENTS,
)
from .task import USUAL_STEELS, Task

LONG_LIFE = 10_000
HARDNESS_MARGIN = 0.05  # the manual itself takes 525 HV for a steel of 550 to 750
CORE_HARDNESS = (24, 40)  # HRC
USUAL_MEMBER = "usual_member"  # a book's column that marks the default steels, by 1 and 2
CYCLES_PER_RADIAN_HOUR = 572.4  # the manual's rounding of 3600/2π

MATERIAL = terms("material", "", _("Material"), source=table_of(DRIVE_MANUAL, "16"))
TREATMENT = terms("treatment", "", _("Heat treatment"), source=table_of(DRIVE_MANUAL, "16"))
HARDNESS = {
    scale: terms(
        "hardness",
        scale + "_{#}",
        _("Surface hardness"),
        note=_("Usually the middle of the steel's range."),
    )
    for scale in SCALES
}
CONVERTED = {
    scale: terms(scale, scale + "_{#}", _("Equivalent hardness"), source=HARDNESS_SCALES.source)
    for scale in SCALES
}
CORE = terms("core_hrc", "HRC_{#}", _("Core hardness"))
CLASS = Term("hardness_class", "", _("Hardness class of the pair"))
CYCLES = terms("N", "N_{#}", _("Number of load cycles"))
BENDING_BASE = Term(
    "N_F0", "N_{F0}", _("Base number of bending cycles"), note=_("N_{F0} is 4 million cycles.")
)
BENDING_LIFE = terms(
    "K_FL",
    "K_{FL#}",
    _("Life factor for bending"),
    rule="min(max(1; (N_{F0}/N_{#})^{1/q}); K_{FL max})",
)
BENDING_LIMIT = terms(
    "sigma_F0",
    "σ_{F0#}",
    _("Endurance limit of the teeth in bending"),
    MPA,
    source=table_of(DRIVE_MANUAL, "17, 18"),
)
BENDING_SAFETY = Term("S_F", "S_{F}", _("Safety factor for tooth bending"))
REVERSAL = Term(
    "K_FC",
    "K_{FC}",
    _("Reversal factor"),
    note=_("K_{FC} is 0.75 under a reversing load, and otherwise 1."),
)
BENDING_ALLOWED = terms("sigma_FP", "[σ_{F#}]", _("Allowable bending stress"), MPA)

WITHIN_ITS_RANGE = _(
    "It must lie within the range that the table gives this steel, give or take 5 %."
)
NO_STEEL = _("No steel in the table has a treatment that the table of endurance limits lists.")
OTHER_SCALE = _(
    "The table of steels gives this hardness in %(own)s, but the endurance limits of its "
    "treatment are for %(other)s."
)
AT_LONG_LIFE = _("For a life above 10 000 h the life factors are 1.")


@dataclass(frozen=True)
class Steel:
    material: Step
    treatment: Step
    hardness: Step
    core: Step | None

    def cell(self, column: str) -> Quantity:
        return ENDURANCE.cell_at(column, "treatment", self.treatment)

    def by_treatment(self, formula: Callable[[Row], Quantity]) -> Quantity:
        branches = {row["treatment"]: formula(row) for row in ENDURANCE.rows}
        chosen = select(self.treatment, branches)
        # A bare constant must not be printed as the formula: it would be the answer.
        is_constant = isinstance(branches[self.treatment.value], Number)
        return apply(float, chosen) if is_constant else chosen


@dataclass(frozen=True)
class Materials:
    steels: tuple[Steel, Steel]
    hardness_class: Step
    cycles: Steps
    sigma_FP: Steps
    sigma_F0: tuple[Step, ...] = ()


def choose_materials(sheet: Sheet, task: Task, omega2: Quantity) -> Materials:
    steels = _choose_steel(sheet, task, 0), _choose_steel(sheet, task, 1)
    classes = (steel.cell("class") for steel in steels)
    hardness_class = sheet.formula(
        CLASS, apply(lambda *own: "soft" if "soft" in own else "hard", *classes), options=CLASSES
    )
    sheet.offer(teeth=task.teeth)
    task.loading.warn_of_excess(sheet)
    speeds = task.omega1, omega2
    N = each(lambda i: sheet.formula(CYCLES[i], CYCLES_PER_RADIAN_HOUR * speeds[i] * task.life))
    base = sheet.formula(BENDING_BASE, Number(4e6))
    S_F = sheet.choice(BENDING_SAFETY, between(1.8, 2.3), 2, key=True)
    K_FC = sheet.formula(REVERSAL, Number(0.75 if task.reversing else 1))

    def allowable(i: int) -> Steps:
        """With the endurance limit before it."""
        steel = steels[i]
        cycles = N[i]
        if task.loading.varies:
            mu = task.loading.find_mean(sheet, BENDING_EQUIVALENCE[i], _degree(steel))
            cycles = sheet.citing("").formula(BENDING_CYCLES[i], mu * N[i], key=True)
        else:
            sheet.offer(**{BENDING_CYCLES[i].key: cycles})
        root = (base / cycles) ** (1 / steel.cell("K_FL_root"))
        K_FL = life_factor(sheet, task, BENDING_LIFE[i], root, steel.cell("K_FL_max"))
        core = ZERO if steel.core is None else steel.core
        by_hardness = steel.by_treatment(
            lambda row: linear(
                row["F0_const_MPa"],
                (row["F0_slope_MPa"], steel.hardness),
                (row["F0_core_slope_MPa"], core),
            )
        )
        limit = sheet.lookup(BENDING_LIMIT[i], by_hardness, table=ENDURANCE)
        return limit, sheet.formula(
            BENDING_ALLOWED[i],
            limit * K_FL * K_FC / S_F,
            key=True,
            slips=lambda: {slips.REVERSING_IGNORED: limit * K_FL / S_F} if task.reversing else {},
        )

    limits, allowed = zip(*map(allowable, MEMBERS), strict=True)
    return Materials(steels, hardness_class, N, allowed, limits)


def _usual_steel(task: Task, i: int) -> str:
    """The one that the table marks, or ours, or else the hardest soft one on the next softer."""
    marked = {row.get(USUAL_MEMBER): name for name, row in STEELS.items()}
    are_soft = all(_rank(STEELS[name])[0] for member, name in marked.items() if member)
    if i + 1 in marked and (are_soft or not task.keeps_soft):
        return marked[i + 1]
    for pair in (task.steels, USUAL_STEELS):
        if all(name in STEELS for name in pair):
            return pair[i]
    by_rank = {_rank(row): name for name, row in reversed(list(STEELS.items()))}
    ranks = sorted(by_rank, reverse=True)
    return by_rank[ranks[min(i, len(ranks) - 1)]]


def _rank(steel: Row) -> tuple[bool, float]:
    is_soft = ENDURANCE.row(treatment=steel["treatment"])["class"] == "soft"
    return is_soft, steel["hardness_min"] + steel["hardness_max"]


def _choose_steel(sheet: Sheet, task: Task, i: int) -> Steel:
    if not STEELS:
        sheet.refuse(MATERIAL[i].key, NO_STEEL)
    usual = _usual_steel(task, i)
    material = sheet.choice(
        MATERIAL[i], one_of(STEELS), usual, key=True, table=MATERIALS, options=STEEL_NAMES
    )

    def own(column: str) -> Quantity:
        return MATERIALS.cell_at(column, "id", material)

    treatment = sheet.formula(TREATMENT[i], own("treatment"), table=MATERIALS, options=TREATMENTS)
    row, limits = STEELS[material.value], ENDURANCE.row(treatment=treatment.value)
    if row["hardness_scale"] != limits["hardness_scale"]:
        scales = {"own": row["hardness_scale"], "other": limits["hardness_scale"]}
        sheet.refuse(MATERIAL[i].key, OTHER_SCALE % scales)

    def bound(end: str, outer: Callable[..., float]) -> Quantity:
        """That of the treatment, unless a book's steel lies beyond it."""
        is_within = outer(row[end], limits[end]) == limits[end]
        return ENDURANCE.cell_at(end, "treatment", treatment) if is_within else own(end)

    hardness = sheet.choice(
        HARDNESS[row["hardness_scale"]][i],
        between(bound("hardness_min", min), bound("hardness_max", max)),
        (own("hardness_min") + own("hardness_max")) / 2,
        key=True,
        table=MATERIALS,
        limits=lambda: (
            at_least((1 - HARDNESS_MARGIN) * own("hardness_min"), WITHIN_ITS_RANGE)
            | at_most((1 + HARDNESS_MARGIN) * own("hardness_max"), WITHIN_ITS_RANGE)
        ),
    )
    sheet.offer(**{f"scale{i + 1}": row["hardness_scale"]})
    core = None
    if treatment.value == "nitrided" or limits["F0_core_slope_MPa"]:
        listed = row["core_hardness_HRC"] or sum(CORE_HARDNESS) / 2
        core = sheet.choice(
            CORE[i], taking_in(listed, *CORE_HARDNESS), listed, key=True, table=MATERIALS
        )
    return Steel(material, treatment, hardness, core)


def taking_in(listed: float, low: float, high: float) -> Quantity:
    """Our bounds, widened to hold what a book's table lists."""
    return between(min(low, listed), max(high, listed))


def _degree(steel: Steel) -> Quantity:
    """Of the root in the life factor, as a constant that a formula can print."""
    return select(steel.treatment, {r["treatment"]: Number(r["K_FL_root"]) for r in ENDURANCE.rows})


def hardness_in(scale: str, sheet: Sheet, steel: Steel, i: int) -> Step:
    """Under a key such as `HB1`, which a book's formula may then name."""
    own, term = STEELS[steel.material.value]["hardness_scale"], CONVERTED[scale][i]
    if own == scale:
        sheet.offer(**{term.key: steel.hardness})
        return steel.hardness
    cells = apply(lambda x: HARDNESS_SCALES.read(scale, quiet=(own,), **{own: x}), steel.hardness)
    return sheet.reading(term, HARDNESS_SCALES, cells)


def linear(constant: float, *parts: tuple[float, Quantity]) -> Quantity:
    return total([*(slope * x for slope, x in parts if slope), constant or ZERO])


def life_factor(sheet: Sheet, task: Task, term: Term, root: Quantity, most: Quantity) -> Step:
    is_by_cycles = ways.way_of(sheet, ways.LIFE_FACTORS) == ways.BY_CYCLES
    is_short = task.life.value <= LONG_LIFE or task.loading.varies or is_by_cycles
    if task.loading.varies:
        equivalent = "/N_{" + term.key[2] + "E"  # H for contact and F for bending
        term = replace(term, rule=str(term.rule).replace("/N_{", equivalent))
    bare_root = such_that(lambda K, root: K < 1 and math.isclose(K, root, rel_tol=0.03), root)
    usual = smallest(largest(1, root), most) if is_short else 1
    return sheet.choice(
        term if is_short else replace(term, rule="", note=AT_LONG_LIFE),
        between(1, most),
        usual,
        key=is_short,
        table=ENDURANCE if is_short else None,
        slips=lambda: {slips.BELOW_ONE: bare_root},
        limits=lambda: no_more_than_calculated(usual) if is_short else at_most(1, AT_LONG_LIFE),
    )


def no_more_than_calculated(factor: Operand) -> Kept:
    """A lower life factor errs on the safe side. The margin is for rounding."""
    return at_most(1.02 * factor, _("It must not exceed the calculated value."))
