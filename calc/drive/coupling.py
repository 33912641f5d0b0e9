"""A coupling as a stage of a drive."""

from collections.abc import Mapping

from calc.figures.kinematics import PART, Scheme
from calc.i18n import _
from calc.sheet import Quantity, Sheet
from calc.transmission import Chapter, Duty, End, Json, OuterStage, Position, TaskRows


class Coupling(OuterStage):
    name = "coupling"
    title = _("shaft coupling")
    chapters: Mapping[Position, Chapter] = {
        Position.FIRST: Chapter("coupling_in", title, "coupling_in"),
        Position.LAST: Chapter("coupling_out", title, "coupling_out"),
    }
    unverified = ("eta_min",)
    changes_speed = False

    def allowed_error(self, i: Quantity) -> float:
        return 0

    def draw(self, scheme: Scheme) -> None:
        for u in (0, 1.6):
            scheme.line((u, -3.5), (u, 3.5), pen=PART)
        scheme.stages.append(scheme.anchor(0.8, -3.5))
        scheme.move(1.6)

    def design(self, sheet: Sheet, duty: Duty) -> None:
        """A project only loads its shaft with it."""

    def task_rows(self, design: None) -> TaskRows:
        return []

    def load_on_shaft(self, end: End) -> Json:
        """A shaft's end carries a coupling unless it is told otherwise."""
        return {"d_mate": end.d_motor} if end.position is Position.FIRST else {}
