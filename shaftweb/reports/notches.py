"""The conditions that a shaft's assumed notches fail, as lines of a conclusion."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from calc.exploring.survey import Survey
from calc.sheet import Working
from calc.sheet.numbers import format_number
from calc.sheet.typeset import line_html


@dataclass(frozen=True)
class NotchFailure:
    name: str
    html: SafeString


def notch_failures(surveys: Iterable[Survey]) -> list[NotchFailure]:
    return [
        NotchFailure(
            _name(seen, str(spot.place), spot.section.at, str(check.term.name)),
            mark_safe(line_html(check, Working.answer_key(spot.subject.sheet))),
        )
        for seen in surveys
        for spot in seen.spots
        if spot.is_found
        for check in spot.failed
    ]


def _name(seen: Survey, place: str, z: float, condition: str) -> str:
    where = _("%(place)s (assumed, z = %(z)s mm)") % {"place": place, "z": format_number(z)}
    return ". ".join(filter(None, (str(seen.subject.title), where, condition)))
