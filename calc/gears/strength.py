"""The checks of a sized pair: speed, contact and bending."""

from collections.abc import Callable
from dataclasses import dataclass

from calc.i18n import _
from calc.mechanics import pitch_speed
from calc.sheet import (
    Quantity,
    Sheet,
    Step,
    Table,
    Term,
    apply,
    between,
    both,
    cos,
    largest,
    one_of,
    select,
    sqrt,
)
from calc.sheet.expression import EPSILON
from calc.sheet.limits import rule
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import M_PER_S, MPA

from . import margin, slips
from .basis import Basis, ClosedBasis
from .members import Steps, each, terms
from .mesh import Mesh
from .peaks import check_peaks
from .tables import ACCURACY, FORM_FACTORS
from .task import BEVEL, Task

BEVEL_FACTOR = 0.85  # what a bevel tooth carries, against a spur tooth of its mean module
FEWEST_TEETH = 17  # that are not undercut
GRADES = (6, 7, 8, 9)
MEMBER_NAMES = {"pinion": _("the pinion"), "wheel": _("the wheel")}

SPEED = Term("v", "v", _("Pitch-line speed"), M_PER_S)
GRADE = Term(
    "grade",
    "",
    _("Accuracy grade"),
    exact=True,
    note=_("Usually the coarsest that the speed allows."),
    source=table_of(DRIVE_MANUAL, "23"),
)
TOP_SPEED = Term(
    "v_max", "[v]", _("Highest speed for this grade"), M_PER_S, source=table_of(DRIVE_MANUAL, "23")
)
SPEED_CHECK = Term(
    "speed", "", _("The grade suits the speed"), remedy=_("Take a finer accuracy grade.")
)
CONTACT_DYNAMIC = Term(
    "K_Hv",
    "K_{Hv}",
    _("Dynamic factor for contact"),
    note=_(
        "Straight teeth: 1.2 if soft, 1.1 if hard; above 5 m/s the excess over 1 grows in "
        "proportion to the speed. Helical teeth: 1 up to 10 m/s, then 1.2 if soft, 1.1 if hard."
    ),
)
BENDING_DYNAMIC = Term(
    "K_Fv",
    "K_{Fv}",
    _("Dynamic factor for bending"),
    note=_(
        "Straight teeth: 1.4 if soft, 1.2 if hard; above 5 m/s the excess over 1 grows in "
        "proportion to the speed. Helical teeth: 1.2 if soft, 1.1 if hard."
    ),
)
SHARING = Term(
    "K_Halpha",
    "K_{Hα}",
    _("Factor of load sharing between teeth"),
    note=_("Usually the middle of its range."),
)
VIRTUAL = terms("zv", "z_{v#}", _("Virtual number of teeth"))
FORM = terms("Y_F", "Y_{F#}", _("Tooth form factor"), source=table_of(DRIVE_MANUAL, "24"))
RELATIVE = terms("strength", "s_{F#}", _("Relative strength in bending"), MPA)
WEAKER = Term("weaker", "", _("The member that is weaker in bending"))
UNDERCUT_CHECK = Term(
    "undercut", "", _("The pinion is not undercut"), remedy=_("Give the pinion more teeth.")
)
BENDING_STRESS = terms("sigma_F", "σ_{F#}", _("Bending stress"), MPA)
BENDING_CHECK = Term(
    "bending", "", _("Bending strength of the teeth"), remedy=_("Take a larger module.")
)

SHARING_AT_GRADE_9 = _(
    "The load-sharing factor is for accuracy grades 6 to 8, and this pair is of grade 9, so its "
    "contact stress may be higher than calculated. Take grade 8, or keep a margin."
)


@dataclass(frozen=True)
class Form:
    Y_F: Steps
    strength: Steps


@dataclass(frozen=True)
class Stresses:
    sigma_H: Step
    sigma_F: Steps
    peaks: tuple[Step, ...] = ()

    @property
    def all(self) -> list[Step]:
        return [self.sigma_H, *self.sigma_F, *self.peaks]


WriteSteps = Callable[[], Steps]


def virtual_teeth(sheet: Sheet, basis: Basis, z: Steps, beta: Step) -> Steps:
    if not basis.task.is_helical:
        return each(lambda i: sheet.formula(VIRTUAL[i], z[i], same_as=z[i]))
    return each(
        lambda i: sheet.formula(
            VIRTUAL[i], z[i] / cos(beta) ** 3, slips=lambda: {slips.NOT_CUBED: z[i] / cos(beta)}
        )
    )


def find_form(sheet: Sheet, basis: Basis, zv: Steps) -> Form:
    def read(i: int) -> Step:
        cells = apply(lambda zv: FORM_FACTORS.read("Y_F", quiet=("zv",), zv=zv), zv[i])
        return sheet.reading(FORM[i], FORM_FACTORS, cells, key=True)

    Y_F = each(read)
    strength = each(lambda i: sheet.formula(RELATIVE[i], basis.materials.sigma_FP[i] / Y_F[i]))
    weaker = apply(lambda is_pinion: "pinion" if is_pinion else "wheel", strength[0] <= strength[1])
    sheet.formula(WEAKER, weaker, options=MEMBER_NAMES)
    sheet.check(UNDERCUT_CHECK, zv[0] >= FEWEST_TEETH)
    return Form(Y_F, strength)


def check_speed(sheet: Sheet, basis: Basis, mesh: Mesh) -> Steps:
    """The speed and the accuracy grade."""
    v = find_speed(sheet, basis.task, mesh)
    grade = choose_grade(sheet, basis.task, v)
    check_grade(sheet, basis.task, v, grade)
    return v, grade


def find_speed(sheet: Sheet, task: Task, mesh: Mesh) -> Step:
    return sheet.formula(SPEED, pitch_speed(task.omega1, mesh.d[0]), key=True)


def _speed_limits(task: Task) -> Table:
    """Bevel teeth count as spur teeth, unless a book has rows for them."""
    of_bevels = ACCURACY.where(teeth="bevel")
    is_apart = task.sequence == BEVEL and of_bevels.rows
    return of_bevels if is_apart else ACCURACY.where(teeth=task.teeth)


def choose_grade(sheet: Sheet, task: Task, v: Step) -> Step:
    limits = _speed_limits(task)
    grades = sorted(map(int, limits.column("grade"))) or GRADES

    def coarsest(v: float) -> float:
        suitable = (row["grade"] for row in limits.rows if v <= row["v_max_m_s"] + EPSILON)
        return float(max(suitable, default=grades[0]))

    fine_enough = _("It must be fine enough for the speed, by the table.")
    return sheet.choice(
        GRADE,
        one_of(grades),
        apply(coarsest, v),
        key=True,
        table=ACCURACY,
        limits=lambda: rule("too-coarse", fine_enough, lambda grade, v: grade <= coarsest(v), v),
    )


def check_grade(sheet: Sheet, task: Task, v: Step, grade: Step) -> Step:
    """Returns the highest speed that the grade allows."""
    listed = _speed_limits(task).cell_at("v_max_m_s", "grade", grade)
    limit = sheet.formula(TOP_SPEED, listed, table=ACCURACY)
    sheet.check(SPEED_CHECK, v <= limit)
    return limit


def _of_straight_teeth(basis: Basis, v: Step, soft: float, hard: float) -> Quantity:
    growth = largest(1, v / 5)
    branches = {"soft": 1 + soft * growth, "hard": 1 + hard * growth}
    return select(basis.materials.hardness_class, branches)


def _of_helical_teeth(hardness_class: str, counts: bool = True) -> float:
    return {"soft": 1.2, "hard": 1.1}[hardness_class] if counts else 1.0


def _at_speed(sheet: Sheet, basis: Basis, v: Step) -> Sheet:
    """The manual's dynamic factors stop at these speeds, and the rules beyond them are added."""
    return sheet if v.value <= (20 if basis.task.is_helical else 5) else sheet.citing("")


def find_bending_dynamic(sheet: Sheet, basis: Basis, v: Step) -> Step:
    if basis.task.is_helical:
        factor = apply(_of_helical_teeth, basis.materials.hardness_class)
    else:
        factor = _of_straight_teeth(basis, v, 0.4, 0.2)
    return _at_speed(sheet, basis, v).lookup(BENDING_DYNAMIC, factor, key=True)


def find_contact_dynamic(sheet: Sheet, basis: Basis, v: Step) -> Step:
    if basis.task.is_helical:
        factor = apply(_of_helical_teeth, basis.materials.hardness_class, v > 10)
    else:
        factor = _of_straight_teeth(basis, v, 0.2, 0.1)
    return _at_speed(sheet, basis, v).lookup(CONTACT_DYNAMIC, factor, key=True)


def choose_sharing(sheet: Sheet, grade: Step) -> Step:
    sharing = sheet.choice(SHARING, between(1.02, 1.12), 1.07, key=True)
    if grade.value >= GRADES[-1]:
        sheet.warn(SHARING.key, SHARING_AT_GRADE_9)
    return sharing


def check_contact(sheet: Sheet, basis: ClosedBasis, mesh: Mesh, grade: Step, K_Hv: Step) -> Step:
    K = basis.K_Hbeta * K_Hv
    if basis.task.is_helical:
        K = choose_sharing(sheet, grade) * K
    return check_contact_under(sheet, basis, mesh, K)


def check_contact_under(sheet: Sheet, basis: ClosedBasis, mesh: Mesh, K: Quantity) -> Step:
    """`K` is the whole load factor."""
    Ft, u, b, d1 = mesh.forces.Ft[0], mesh.teeth.u, mesh.b[1], mesh.d[0]
    if basis.task.sequence == BEVEL:
        stress = 436 * sqrt(Ft * sqrt(u**2 + 1) * K / (BEVEL_FACTOR * b * d1 * u))
    else:
        stress = (376 if basis.task.is_helical else 436) * sqrt(Ft * (u + 1) * K / (b * d1 * u))
    sigma_H = sheet.formula(margin.CONTACT_STRESS, stress, key=True)
    margin.check_margin(sheet, sigma_H, basis.contact.pair)
    return sigma_H


def check_bending(
    sheet: Sheet, basis: Basis, mesh: Mesh, form: Form, K_Fv: Step, K_H: Quantity | None = None
) -> Steps:
    """`K_H` is the product of the contact factors, which students take by mistake."""
    return check_bending_under(sheet, basis, mesh, form, basis.K_Fbeta * K_Fv, K_H)


def check_bending_under(
    sheet: Sheet, basis: Basis, mesh: Mesh, form: Form, K: Quantity, K_H: Quantity | None
) -> Steps:
    Ft, section = mesh.forces.Ft[0], mesh.b[1] * mesh.m
    if basis.task.sequence == BEVEL:
        section = BEVEL_FACTOR * section

    def stress(i: int, K: Quantity) -> Quantity:
        Y_F = 0.9 * form.Y_F[i] if basis.task.is_helical else form.Y_F[i]
        return Y_F * Ft * K / section

    sigma_F = each(
        lambda i: sheet.formula(
            BENDING_STRESS[i],
            stress(i, K),
            key=True,
            slips=lambda: {} if K_H is None else {slips.CONTACT_FACTORS: stress(i, K_H)},
        )
    )
    allowed = basis.materials.sigma_FP
    sheet.check(BENDING_CHECK, both(sigma_F[0] <= allowed[0], sigma_F[1] <= allowed[1]), key=True)
    return sigma_F


def check_closed(sheet: Sheet, basis: ClosedBasis, mesh: Mesh, write_zv: WriteSteps) -> Stresses:
    v, grade = check_speed(sheet, basis, mesh)
    K_Hv, K_Fv = find_contact_dynamic(sheet, basis, v), find_bending_dynamic(sheet, basis, v)
    sigma_H = check_contact(sheet, basis, mesh, grade, K_Hv)
    form = find_form(sheet, basis, write_zv())
    sigma_F = check_bending(sheet, basis, mesh, form, K_Fv, basis.K_Hbeta * K_Hv)
    return with_peaks(sheet, basis, sigma_H, sigma_F)


def with_peaks(sheet: Sheet, basis: Basis, sigma_H: Step, sigma_F: Steps) -> Stresses:
    return Stresses(sigma_H, sigma_F, tuple(check_peaks(sheet, basis, sigma_H, sigma_F)))
