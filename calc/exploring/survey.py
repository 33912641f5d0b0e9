"""Every notch of a shaft with its safety factors, and the one that is critical."""

import math
from dataclasses import dataclass, replace

from calc.cases import Case
from calc.i18n import Label, _
from calc.shafts.model import Section
from calc.sheet import Step
from calc.sheet.expression import Call, is_number
from calc.sheet.given import LONGEST_LIST
from calc.sheet.steps import CHECK_PREFIX
from calc.sheet.typeset import value_text

from .along import Along, along_the_axis
from .notches import Found, found_notches, free_name
from .shafts import Json, Subject, subject_of, tidy


@dataclass(frozen=True)
class Spot:
    """A checked section. A factor against no stress is infinite."""

    subject: Subject  # in which it was checked
    section: Section
    place: Label
    is_found: bool

    def value(self, key: str) -> float:
        step = self._step(key)
        return math.inf if step is None else float(step.value)

    @property
    def S(self) -> float:
        return self.value("S")

    @property
    def S_sigma(self) -> float:
        return self.value("S_sigma")

    @property
    def S_tau(self) -> float:
        return self.value("S_tau")

    @property
    def required(self) -> float:
        """A book may compare S with something other than our allowed value."""
        check = self._check("fatigue")
        condition = check.expression
        if check.is_replaced and isinstance(condition, Call):
            sides = [side for side in condition.args if side is not self._step("S")]
            if len(sides) == 1 and is_number(sides[0].value):
                return float(sides[0].value)
        return float(self.subject.sheet.steps[f"{self.subject.prefix}S_allow"].value)

    def _step(self, name: str) -> Step | None:
        return self.subject.step(f"{self.section.name}.{name}")

    def _check(self, name: str) -> Step:
        key = f"{CHECK_PREFIX}{self.subject.prefix}{self.section.name}.{name}"
        return self.subject.sheet.steps[key]

    def passes(self, check: str) -> bool:
        return bool(self._check(check).value)

    @property
    def failed(self) -> list[Step]:
        return [check for check in map(self._check, ("static", "fatigue")) if not check.value]

    @property
    def holds(self) -> bool:
        return not self.failed

    @property
    def stress(self) -> str:
        """The kind with the smaller factor: sigma or tau."""
        return "sigma" if self.S_sigma <= self.S_tau else "tau"

    @property
    def governing_raiser(self) -> str:
        """Empty where the book does not compare the raisers."""
        step = self._step(f"governs_{self.stress}")
        return "" if step is None else value_text(step, step.value)

    @property
    def data(self) -> Json:
        """As in a case."""
        sections = self.subject.case.given["sections"]
        return next(dict(one) for one in sections if one["name"] == self.section.name)


@dataclass(frozen=True)
class Survey:
    subject: Subject
    along: Along
    spots: list[Spot]  # from the left; none without a steel

    @property
    def critical(self) -> Spot | None:
        stressed = [spot for spot in self.spots if math.isfinite(spot.S)]
        return min(stressed, key=lambda spot: (spot.S, spot.is_found), default=None)


def with_sections(case: Case, sections: list[Json]) -> Case:
    return replace(case, given={**case.given, "sections": sections})


def survey(subject: Subject) -> Survey:
    along, shaft = along_the_axis(subject), subject.checked.shaft
    if along.S is None:
        return Survey(subject, along, [])
    spots = [Spot(subject, section, section.title, False) for section in shaft.sections]
    weakest = tidy(float(along.z[along.S.argmin()]))
    plain = Found(_("Plain shaft"), {"name": free_name(shaft, "plain"), "z": weakest})
    *notches, bare = _checked(subject, [*found_notches(subject.checked)[: LONGEST_LIST - 1], plain])
    spots += notches
    if all(bare.S < 0.999 * spot.S for spot in spots):
        spots.append(bare)
    return Survey(subject, along, sorted(spots, key=lambda spot: spot.section.at))


def _checked(subject: Subject, found: list[Found]) -> list[Spot]:
    other = subject_of(with_sections(subject.case, [one.section for one in found]))
    sections = other.checked.shaft.sections
    return [Spot(other, s, one.place, True) for s, one in zip(sections, found, strict=True)]
