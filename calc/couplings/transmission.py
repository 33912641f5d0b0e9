"""A coupling as a stage of a drive."""

from collections.abc import Mapping

from calc.figures.kinematics import PART, Scheme
from calc.i18n import Label, _
from calc.sheet import Quantity, Sheet, Step, Term
from calc.sheet.inputs import Amount
from calc.sheet.units import MM
from calc.transmission import Chapter, Duty, End, Json, OuterStage, Position, TaskRows

from .design import STAGE, Coupling, design_coupling
from .inputs import D1, D2, LOAD, TORQUE
from .sequence import COUPLING

CHAPTERS: Mapping[Position, Chapter] = {
    Position.FIRST: Chapter("coupling_in", _("Input coupling"), "coupling_in"),
    Position.LAST: Chapter("coupling_out", _("Output coupling"), "coupling_out"),
}
MACHINE_END = Amount(
    "d_machine", _("Shaft end of the machine"), MM, symbol=D2.symbol, above=0, default=None
)
LOAD_CHECK = Term(
    "shaft_load",
    "",
    _("The shaft has been checked for this load (advisory)"),
    note=_("Compare it with the coupling’s load that you took for the reducer’s shaft."),
    remedy=_("Take a coupling of a larger diameter, or check the shaft again with this load."),
)


class CouplingStage(OuterStage):
    name = "coupling"
    title = _("shaft coupling")
    sequence = COUPLING
    chapters = CHAPTERS
    inputs = (MACHINE_END,)
    advisory = tuple(f"{chapter.prefix}.{LOAD_CHECK.key}" for chapter in CHAPTERS.values())
    unverified = ("eta_min",)
    changes_speed = False

    def allowed_error(self, i: Quantity) -> float:
        return 0

    def draw(self, scheme: Scheme) -> None:
        for u in (0, 1.6):
            scheme.line((u, -3.5), (u, 3.5), pen=PART)
        scheme.stages.append(scheme.anchor(0.8, -3.5))
        scheme.move(1.6)

    def design(self, sheet: Sheet, duty: Duty) -> Coupling:
        """The shaft keeps its own estimate of this load, so nothing is worked twice."""
        end = duty.end
        assert end is not None
        data: Json = {"d1": end.shaft.step("layout.d_end"), "load": duty.belt_load}
        if duty.position is Position.FIRST:
            data |= {"T": duty.T, "n": duty.n, "d2": end.d_motor}
        else:
            data |= {key: end.shaft.step(key) for key in ("T", "n")}
            data["d2"] = duty.given.optional(MACHINE_END)
        coupling = design_coupling(sheet, data)
        is_covered = coupling.F_shaft <= end.shaft.step("shaft.overhang.F")
        sheet.during(STAGE).check(LOAD_CHECK, is_covered, key=True)
        return coupling

    def task_rows(self, design: Coupling) -> TaskRows:
        task = design.task
        second: Label
        if task.d2 is task.d1:
            second = _("the same")
        else:
            second = _("that of the motor") if isinstance(task.d2, Step) else D2.stated(task.d2)
        return [
            (TORQUE.label, _("that of the shaft which drives it")),
            (D1.label, _("that of the reducer’s shaft")),
            (D2.label, second),
            LOAD.row(task.load),
        ]

    def load_on_shaft(self, end: End) -> Json:
        """A shaft's end carries a coupling unless it is told otherwise."""
        return {"d_mate": end.d_motor} if end.position is Position.FIRST else {}
