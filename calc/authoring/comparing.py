"""Comparing a book with the values that a textbook prints for one of its worked examples.

Each printed value is worked again from the printed values before it. So a step disagrees only if
its own rule does, and the steps after it merely follow. Unlike a student's, a printed choice stays
in the design even beyond our bounds, since it may be the bounds that are wrong.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

from calc.cases import Case
from calc.i18n import Label, _
from calc.marking import Rules, Verdict, mark
from calc.marking.matching import broken_limits, reaches
from calc.marking.reading import Unreadable, clean, is_blank, read_entry
from calc.marking.rules import is_zero
from calc.marking.tracks import FIGURES, Habit, Track
from calc.sheet import CaseError, Interval, Kind, OneOf, Origin, Step, Working, following
from calc.sheet.book import RuleError
from calc.sheet.expression import is_nan, is_number
from calc.sheet.given import LARGEST_NUMBER
from calc.sheet.numbers import format_number, round_to
from calc.sheet.steps import upstream
from calc.sheet.typeset import has_formula, line_html

from .outline import NO_BOOK, Sample
from .statements import with_unit

RULES = Rules(either_sign=True)  # a textbook has axes of its own
MOST_SUSPECTS = 8
SECANT_STEPS = 8
_DIGITS = re.compile(r"[0-9][0-9 ]*(?:[.,][0-9]*)?")


class Agreement(StrEnum):
    AGREES = "agrees"
    DIFFERS = "differs"
    FOLLOWS = "follows"  # from a value that differs
    MISPRINT = "misprint"
    UNREADABLE = "unreadable"

    @property
    def label(self) -> Label:
        return _LABELS[self]


_LABELS = {
    Agreement.AGREES: _("Agrees"),
    Agreement.DIFFERS: _("Disagrees"),
    Agreement.FOLLOWS: _("Follows from a disagreement"),
    Agreement.MISPRINT: _("Set aside as a misprint"),
    Agreement.UNREADABLE: _("Unreadable"),
}


@dataclass(frozen=True)
class Finding:
    step: Step
    text: str
    agreement: Agreement
    value: Any = None
    advice: Label = ""

    @property
    def printed(self) -> str:
        return with_unit(self.step, self.value, all_figures=True)


@dataclass(frozen=True)
class Suspect:
    """A step whose value the example does not print, and from which a disagreeing one is worked."""

    step: Step
    ours: str
    needed: str = ""  # the value that would make them agree


def is_printable(step: Step) -> bool:
    """Whether a worked example might print a value for it that is worth comparing."""
    is_told = step.origin is Origin.GIVEN or step.kind is Kind.CONVENTION
    return not is_told and not step.is_cut_off and not is_zero(step)


class Comparison:
    """With nothing printed, it is just the case worked under its book."""

    def __init__(
        self, case: Case, printed: Mapping[str, str] | None = None, misprints: Collection[str] = ()
    ) -> None:
        self.case = replace(case, book=case.book or NO_BOOK)
        self.printed = {key: text for key, text in (printed or {}).items() if not is_blank(text)}
        self.misprints = misprints
        self.findings: dict[str, Finding] = {}
        self._entries: dict[Step, Any] = {}
        self._trusted: dict[Step, Any] = {}  # the same without the misprints
        with following(self.case.book):
            self.sample, self._impossible = self._worked()
            self._steps = list(self.sample.sheet.steps.values())
            self._tracks = list(self._ways_of_working())
            for step in self._steps:
                if step.key in self.printed and step.origin is not Origin.GIVEN:
                    self.findings[step.key] = self._judge(step, self.printed[step.key])

    def under(self, case: Case) -> "Comparison":
        return Comparison(case, self.printed, self.misprints)

    def those(self, agreement: Agreement) -> list[Finding]:
        return [finding for finding in self.findings.values() if finding.agreement is agreement]

    @property
    def roots(self) -> list[Finding]:
        return self.those(Agreement.DIFFERS)

    @property
    def uncompared(self) -> dict[str, str]:
        """The printed values of steps that the calculation does not have, as the book now is."""
        return {key: text for key, text in self.printed.items() if key not in self.findings}

    @property
    def agrees(self) -> bool:
        is_open = self.sample.refusal or self.roots or self.those(Agreement.UNREADABLE)
        return not is_open and bool(self.those(Agreement.AGREES))

    # What the book gives for a step, from the printed values before it

    def value(self, step: Step) -> Any:
        track = self._tracks[0]
        return track.value(track.formula(step))

    def taken(self, step: Step) -> Any:
        """The value with which later steps go on: the printed one, if there is one."""
        value = self._tracks[0].value(step)
        return step.value if is_nan(value) else value

    def ours(self, step: Step) -> str:
        """Its value; for a choice, what it may be."""
        if step.kind is Kind.CONVENTION:
            return with_unit(step, step.value)
        allowed = None if step.domain is None else self._tracks[0].value(step.domain)
        is_a_range = isinstance(allowed, Interval) and allowed.low < allowed.high < LARGEST_NUMBER
        if step.kind is Kind.CHOICE and is_a_range:
            assert isinstance(allowed, Interval)
            return f"{format_number(allowed.low)} … {with_unit(step, allowed.high)}"
        finding = self.findings.get(step.key)
        if step.kind is Kind.CHOICE and isinstance(allowed, OneOf) and finding is not None:
            return self._nearest(step, allowed, finding.value)
        value = self.value(step)
        return "—" if is_nan(value) else with_unit(step, value)

    def _nearest(self, step: Step, allowed: OneOf, printed: Any) -> str:
        if allowed.allows(printed):
            return with_unit(step, printed)
        if not is_number(printed) or not all(map(is_number, allowed.options)):
            return with_unit(step, step.expression.value)
        below = [size for size in allowed.options if size < printed]
        above = [size for size in allowed.options if size > printed]
        sizes = [*sorted(below)[-1:], *sorted(above)[:1]]
        return "; ".join(with_unit(step, size) for size in sizes)

    def working_html(self, step: Step) -> str:
        """Its formula with the numbers put in. Empty if it has none."""
        is_worked = step.kind is not Kind.CHOICE and step.origin is not Origin.STUDENT
        if not is_worked or not step.inputs or not has_formula(step) or is_nan(self.value(step)):
            return ""
        known = [*step.inputs, *(s for earlier in step.inputs for s in earlier.inputs)]
        values = {earlier: self._tracks[0].value(earlier) for earlier in known}
        usable = {earlier: value for earlier, value in values.items() if not is_nan(value)}
        typed = [earlier for earlier in known if earlier in self._entries]
        return line_html(step, Working(usable | {step: self.value(step)}, typed=typed))

    def suspects(self, finding: Finding) -> list[Suspect]:
        """Choices, readings and constants first, since books differ most in those."""
        found = upstream([finding.step], lambda step: step not in self._entries)
        unprinted = [
            step
            for step in found
            if step not in self._entries and step.term.name and is_printable(step)
            if step.kind is Kind.CHOICE or is_number(step.value)
        ]
        unprinted.sort(key=lambda s: (s.kind is Kind.FORMULA and bool(s.inputs), -s.index))
        return [
            Suspect(step, with_unit(step, value), self._needed(step, value, finding))
            for step in unprinted[:MOST_SUSPECTS]
            if not is_nan(value := self._tracks[0].value(step))
        ]

    def _needed(self, suspect: Step, ours: Any, finding: Finding) -> str:
        """By the secant method."""
        step, printed = finding.step, finding.value
        if not is_number(ours) or not is_number(printed) or not ours or suspect.term.exact:
            return ""
        if step.kind is Kind.CHOICE:
            return ""

        def miss(x: float) -> float:
            track = Track(self._steps, {**self._entries, suspect: x})
            return float(track.value(step.expression) - printed)

        earlier, x = ours, 1.02 * ours
        with suppress(ArithmeticError), following(self.case.book):
            for _attempt in range(SECANT_STEPS):
                earlier, x = x, x - miss(x) * (x - earlier) / (miss(x) - miss(earlier))
                if is_nan(x) or not 0.1 < x / ours < 10:
                    break
                if abs(miss(x)) <= 1e-5 * abs(printed):
                    return with_unit(suspect, round_to(x, FIGURES))
        return ""

    # Judging

    def _worked(self) -> tuple[Sample, Mapping[str, Label]]:
        """Also returns the printed choices that leave no design, each with the reason."""
        sample = self._with_printed_choices(())
        if (refusal := sample.refusal) is None or isinstance(refusal, RuleError):
            return sample, {}
        blamed = [
            key
            for key, step in sample.sheet.steps.items()
            if step.origin is Origin.STUDENT
            if key == refusal.field or not _allows(step, step.value)
        ]
        for left_out in (blamed[-1:], blamed)[: len(blamed)]:
            if (other := self._with_printed_choices(left_out)).refusal is None:
                return other, dict.fromkeys(left_out, refusal.message)
        return sample, {}

    def _with_printed_choices(self, left_out: Collection[str]) -> Sample:
        def chooser(step: Step) -> Any:
            is_told = step.origin is Origin.GIVEN or step.kind is Kind.CONVENTION
            if is_told or step.key not in self.printed or step.key in left_out:
                return None
            return _as_printed(step, self.printed[step.key])

        return Sample.of(self.case, chooser if self.printed else None)

    def _ways_of_working(self) -> Iterator[Track]:
        routes = dict.fromkeys(route for step in self._steps for route in step.routes or ())
        for entries in (self._entries, self._trusted)[: 1 + bool(self.misprints)]:
            for route in (None, *routes):
                for habit in (Habit.AS_TYPED, Habit.ROUNDING, Habit.FROM_MEMORY):
                    yield Track(self._steps, entries, habit, route)

    @cached_property
    def _correct(self) -> set[str]:
        """Those for which a student would get full marks."""
        answers = {key: text for key, text in self.printed.items() if key not in self.misprints}
        if self.sample.refusal is not None:
            return set()
        try:
            verdicts = mark(self.case, answers, RULES).verdicts
        except CaseError:
            return set()
        return {key for key, verdict in verdicts.items() if verdict is Verdict.CORRECT}

    def _judge(self, step: Step, text: str) -> Finding:
        try:
            entry = read_entry(step, text)
        except Unreadable as problem:
            return Finding(step, text, Agreement.UNREADABLE, advice=problem.advice)
        if is_number(entry) and abs(entry) > LARGEST_NUMBER:
            return Finding(step, text, Agreement.UNREADABLE, advice=_("This number is too large."))
        carried = entry
        if step.term.signed and is_number(entry) and entry * self.value(step) < 0:
            carried = -entry
        agreement = self._agreement(step, carried, text)
        self._entries[step] = carried
        if agreement is not Agreement.MISPRINT:
            self._trusted[step] = carried
        advice = self._advice(step, entry) if agreement is Agreement.DIFFERS else ""
        return Finding(step, text, agreement, entry, advice)

    def _agreement(self, step: Step, entry: Any, text: str) -> Agreement:
        if step.key in self.misprints:
            return Agreement.MISPRINT
        if step.key in self._correct:
            return Agreement.AGREES
        if step.key in self._impossible or not self._is_reached(step, entry, text):
            return Agreement.DIFFERS
        roots = {finding.step for finding in self.roots}
        has_a_root = roots and not roots.isdisjoint(upstream([step], lambda earlier: True))
        return Agreement.FOLLOWS if has_a_root else Agreement.AGREES

    def _is_reached(self, step: Step, entry: Any, text: str) -> bool:
        tolerance = max(RULES.tolerance, step.term.tolerance)
        if any(reaches(track, step, entry, tolerance) for track in self._tracks):
            return True
        # A textbook may print only two figures of a result. A constant it prints in full.
        value = self.value(step)
        is_a_result = step.kind is Kind.FORMULA and bool(step.inputs) and not step.term.exact
        if not is_a_result or not is_number(entry) or is_nan(value) or not value:
            return False
        return _figures_in(text) == 2 and round_to(value, 2) == entry

    def _advice(self, step: Step, entry: Any) -> Label:
        if step.key in self._impossible:
            return self._impossible[step.key]
        allowed = None if step.domain is None else self._tracks[0].value(step.domain)
        if step.kind is Kind.CHOICE and allowed is not None and not is_nan(allowed):
            if not allowed.allows(entry):
                return _("The printed value is not among those that a student may choose.")
            if broken := broken_limits(step, entry, self._tracks[0]):
                return broken[0].explanation
        value = self.value(step)
        if not is_number(entry) or not is_number(value) or is_nan(value) or not value:
            return ""
        times = _("The printed value is %(ratio)s times ours.")
        return times % {"ratio": format_number(abs(entry / value))}


def _allows(step: Step, value: Any) -> bool:
    return step.domain is not None and bool(step.domain.value.allows(value))


def _as_printed(step: Step, text: str) -> Any:
    try:
        entry = read_entry(step, text)
    except Unreadable:
        return None
    if not is_number(entry):
        return entry
    is_usable = (entry > 0 or _allows(step, entry)) and abs(entry) <= LARGEST_NUMBER
    return entry if is_usable else None


def _figures_in(text: str) -> int:
    digits = _DIGITS.search(clean(text))
    return len(re.sub(r"\D", "", digits[0]).lstrip("0")) if digits else 0
