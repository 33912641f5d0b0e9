"""The design torque, and the type and size of the coupling."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from calc.i18n import Designation, Label, _
from calc.sheet import (
    Origin,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Table,
    Term,
    apply,
    between,
    largest,
    one_of,
)
from calc.sheet.expression import AT_MOST
from calc.sheet.inputs import Amount
from calc.sheet.limits import Kept, at_least, rule, within_reason
from calc.sheet.units import MM, NM, RPM

from .inputs import D1, D2, SPEED, TORQUE, Task
from .tables import DUTY, GUIDES, PIN_BUSH, SIZES, SPIDER, SUPPLIERS_LIST, TYPES, bores_of, size_row

SPARE_SIZES = 2

STAGE = Stage(
    "size",
    _("Type and size of the coupling"),
    _("Find the design torque, and choose a coupling that takes it and both shaft ends."),
)

DUTY_FACTOR = Term("K_duty", "K", DUTY.title, source=DUTY.source)
DESIGN_TORQUE = Term("T_calc", _("T_{calc}"), _("Design torque of the coupling"), NM)
TYPE = Term(
    "type",
    "",
    _("Type of the coupling"),
    note=_("A spider coupling is smaller, but its sizes end at 400 N·m and a bore of 48 mm."),
)
SIZE = Term(
    "T_nom",
    _("T_{nom}"),
    _("Nominal torque of the coupling"),
    NM,
    exact=True,
    note=_("It names the size. The larger shaft end often decides it, and not the torque."),
)
DESIGNATION = Term("designation", "", _("Designation"), ask=False)
OUTSIDE = Term("D", "D", _("Outside diameter of the coupling"), MM, exact=True)
TOP_SPEED = Term("n_max", "n_{max}", _("Highest speed of the coupling"), RPM, exact=True)
OFFSET = Term("offset", "Δ_{r}", _("Allowed radial offset of the shafts"), MM, exact=True)
LARGEST_BORE = Term("bore_max", "d_{max}", _("Largest bore of a coupling half"), MM, exact=True)
NEXT_SIZE = _("Take the next size.")
TORQUE_CHECK = Term("torque", "", _("The coupling carries the torque"), remedy=NEXT_SIZE)
BORES_CHECK = Term(
    "bores",
    "",
    _("The halves take both shaft ends"),
    remedy=_("Take the next size, or the other type."),
)
SPEED_CHECK = Term(
    "speed",
    "",
    _("The coupling is not too fast"),
    remedy=_("Take a smaller size, or the other type."),
)
STOCK_BORES = Term(
    "stock_bores",
    "",
    _("Both shaft ends are among the size’s bores (advisory)"),
    remedy=_("Order a half with a special bore, or change the shaft end."),
)

DUTY_LEFT_OUT = Slip("duty-left-out", _("The duty factor is left out."))

_DESIGNATIONS = {
    PIN_BUSH: _("Elastic pin-and-bush coupling %(size)s U3 GOST 21424-93"),
    SPIDER: _("Elastic spider coupling %(size)s GOST 14084-76"),
}


@dataclass(frozen=True)
class Size:
    T_calc: Step
    kind: Step
    T_nom: Step
    designation: Step
    D: Step

    @property
    def table(self) -> Table:
        return SIZES[self.kind.value]

    def cell(self, column: str) -> Quantity:
        return self.table.cell_at(column, "T_nom_Nm", self.T_nom)


def find_design_torque(sheet: Sheet, task: Task) -> Step:
    sheet, row = sheet.during(STAGE), DUTY.row(load=task.load)
    bounds = between(row["K_min"], row["K_max"])
    K = sheet.choice(DUTY_FACTOR, bounds, row["K_default"], key=True, table=DUTY)
    return sheet.formula(DESIGN_TORQUE, K * task.T, key=True, slips=lambda: {DUTY_LEFT_OUT: task.T})


def choose_type(sheet: Sheet, task: Task, T_calc: Step) -> Step:
    words = _("The type must have a size for the torque, the shaft ends and the speed.")
    return sheet.during(STAGE).choice(
        TYPE,
        one_of(TYPES),
        PIN_BUSH,
        key=True,
        options=TYPES,
        limits=lambda: rule("no-size", words, _has_a_size, T_calc, _larger_end(task), task.n),
    )


def choose_size(
    sheet: Sheet, task: Task, T_calc: Step, kind: Step, search: Callable[[], float]
) -> Size:
    """`search` finds the least size that holds. Solving needs it only if nobody has chosen one."""
    table, least = SIZES[kind.value], cache(search)
    sheet = sheet.during(STAGE).citing(GUIDES)
    torques = table.column("T_nom_Nm")
    taken = sheet.scratch().choice(SIZE, one_of(torques), torques[0], key=True)
    T_nom = sheet.citing(SUPPLIERS_LIST if kind.value == PIN_BUSH else table.source).choice(
        SIZE,
        one_of(torques),
        least() if taken.origin is Origin.RULE else taken.value,
        key=True,
        table=table,
        limits=lambda: _rules(task, T_calc, kind.value, least()),
    )
    designation = _designate(sheet, task, kind, T_nom)

    quoting = sheet.citing(table.source)

    def read(term: Term, column: str, *, key: bool) -> Step:
        return quoting.formula(term, table.cell_at(column, "T_nom_Nm", T_nom), key=key, table=table)

    D = read(OUTSIDE, "D_mm", key=True)
    n_max = read(TOP_SPEED, "n_max_rpm", key=True)
    read(OFFSET, "offset_mm", key=False)
    bores = apply(lambda T_nom: bores_of(table.row(T_nom_Nm=T_nom)), T_nom)
    bore_max = quoting.formula(LARGEST_BORE, apply(max, bores), key=True, table=table)

    sheet.check(TORQUE_CHECK, T_calc <= T_nom, key=True)
    sheet.check(BORES_CHECK, _larger_end(task) <= bore_max, key=True)
    sheet.check(SPEED_CHECK, task.n <= n_max, key=True)
    sheet.check(STOCK_BORES, apply(_are_in_stock, kind, T_nom, task.d1, task.d2))
    return Size(T_calc, kind, T_nom, designation, D)


def _larger_end(task: Task) -> Quantity:
    return largest(task.d1, task.d2)


def _are_in_stock(kind: str, T_nom: float, *ends: float) -> bool:
    return set(ends) <= set(bores_of(size_row(kind, T_nom)))


def _takes_the_end(T_nom: float, kind: str, d: float) -> bool:
    return AT_MOST((d, max(bores_of(size_row(kind, T_nom))))) is True


def _bears_the_speed(T_nom: float, kind: str, n: float) -> bool:
    return AT_MOST((n, size_row(kind, T_nom)["n_max_rpm"])) is True


def _has_a_size(kind: str, T_calc: float, d: float, n: float) -> bool:
    return any(
        AT_MOST((T_calc, T)) is True and _takes_the_end(T, kind, d) and _bears_the_speed(T, kind, n)
        for T in SIZES[kind].column("T_nom_Nm")
    )


def input_at_fault(task: Task, T_calc: Step, kind: str) -> Amount:
    """Where no size of the type will do: the first input that rules out all that are left."""
    sizes = [T for T in SIZES[kind].column("T_nom_Nm") if (T_calc <= T).value]
    d = _larger_end(task).value
    if sizes and not any(_takes_the_end(T, kind, d) for T in sizes):
        return D1 if d == task.d1.value else D2
    return SPEED if sizes and not _has_a_size(kind, T_calc.value, d, task.n.value) else TORQUE


def _rules(task: Task, T_calc: Step, kind: str, least: float) -> Kept:
    if not _has_a_size(kind, T_calc.value, _larger_end(task).value, task.n.value):
        return {}  # the type is at fault, and is marked so
    torques = SIZES[kind].column("T_nom_Nm")
    most = torques[torques.index(least) :][: SPARE_SIZES + 1][-1]
    by_torque_alone = _("The torque alone does not decide: the bores must reach the larger end.")
    too_fast = _("The size must allow the speed.")
    too_large = _("It may be up to two sizes above the least that passes the checks, but no more.")

    def of_its_row(test: Callable[[float, str, float], bool]) -> Callable[..., bool]:
        """An entry that is no size at all is told that, and not this."""
        return lambda T_nom, x: T_nom not in torques or test(T_nom, kind, x)

    return (
        at_least(T_calc)
        | rule("bore-too-small", by_torque_alone, of_its_row(_takes_the_end), _larger_end(task))
        | rule("too-fast", too_fast, of_its_row(_bears_the_speed), task.n)
        | within_reason(most, too_large)
    )


def _designate(sheet: Sheet, task: Task, kind: Step, T_nom: Step) -> Step:
    """Its value is the type and the numbers, and its label is the standard's wording."""

    def code(kind: str, T_nom: float, *ends: float) -> str:
        form = "-1" if kind == PIN_BUSH else ""  # a cylindrical bore for a long end
        return "-".join([f"{kind} {T_nom:g}", *(f"{d:g}{form}" for d in dict.fromkeys(ends))])

    labels: dict[str, Label] = {}
    for torque in SIZES[kind.value].column("T_nom_Nm"):
        value = code(kind.value, torque, task.d1.value, task.d2.value)
        size = value.partition(" ")[2]
        labels[value] = _DESIGNATIONS[kind.value] % {
            "size": Designation(size, size.replace(".", ","))
        }
    designation = apply(code, kind, T_nom, task.d1, task.d2)
    return sheet.formula(DESIGNATION, designation, same_as=designation, options=labels)
