"""How points out of 100 are rounded, and the scales of grades that they map to."""

from collections.abc import Sequence

from django.db import models
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from calc.sheet.numbers import format_exact, format_fixed


class Scale(models.TextChoices):
    POINTS = "points", _("100 points")
    FIVE = "five", _("Five-point")
    ECTS = "ects", _("ECTS")
    PASS = "pass", _("Pass or fail")


# From the best down. Each but the last has a floor: the least points that earn it.
GRADES: dict[str, Sequence[str | Promise]] = {
    Scale.POINTS: (),
    Scale.FIVE: ("5", "4", "3", "2"),
    Scale.ECTS: ("A", "B", "C", "D", "E", "FX", "F"),
    Scale.PASS: (_("passed"), _("not passed")),
}
USUAL_FLOORS: dict[str, Sequence[float]] = {
    Scale.POINTS: (),
    Scale.FIVE: (90, 74, 60),
    Scale.ECTS: (90, 82, 74, 64, 60, 35),
    Scale.PASS: (60,),
}


def on_scale(points: float, scale: str, floors: Sequence[float] = ()) -> str:
    """Empty on the scale of points itself."""
    grades = GRADES[scale]
    missed = sum(points < floor for floor in floors or USUAL_FLOORS[scale])
    return str(grades[missed]) if grades else ""


def points_text(points: float, grade: str) -> str:
    """`grade` is what they earn on the course's scale."""
    return f"{format_exact(points)}\u00a0/\u00a0100" + (f" ({grade})" if grade else "")


def rounded_score(score: float) -> float:
    """To a tenth of a point, halves up: as it is printed, and as it is offered for a grade."""
    return float(format_fixed(score, 1).replace(",", "."))
