"""The conditions that a shaft's assumed notches fail, as lines of a conclusion."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from calc.exploring.survey import Survey
from calc.sheet import Step, Working
from calc.sheet.expression import Call
from calc.sheet.numbers import format_number
from calc.sheet.symbols import markup_html
from calc.sheet.typeset import line_html


@dataclass(frozen=True)
class NotchFailure:
    name: str
    html: SafeString


def notch_failures(surveys: Iterable[Survey]) -> list[NotchFailure]:
    return [
        NotchFailure(
            _name(seen, str(spot.place), spot.section.at, str(check.term.name)), _shortfall(check)
        )
        for seen in surveys
        for spot in seen.spots
        if spot.is_found
        for check in spot.failed
    ]


def _shortfall(check: Step) -> SafeString:
    """Without the section's mark, which is a name that we made up."""
    assert isinstance(check.expression, Call)
    if check.is_replaced:
        values = {step: step.value for step in (check, *check.inputs)}
        return mark_safe(line_html(check, Working(values)))
    sides = (
        f"{markup_html(re.sub(' ?#', '', str(side.term.symbol)).replace('_{}', ''), italic=True)}"
        f"&nbsp;=&nbsp;{format_number(side.value)}"
        for side in check.expression.args
        if isinstance(side, Step)
    )
    return mark_safe(" &lt; ".join(sides))


def _name(seen: Survey, place: str, z: float, condition: str) -> str:
    where = _("%(place)s (assumed, z = %(z)s mm)") % {"place": place, "z": format_number(z)}
    return ". ".join(filter(None, (str(seen.subject.title), where, condition)))
