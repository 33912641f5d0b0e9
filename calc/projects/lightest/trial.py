"""Trying one candidate on the ordinary steps of `reducer-shaft`, the cheap ones first."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

from calc.bearings.catalogue import Bearing
from calc.cases import Case
from calc.i18n import Label, _
from calc.sequence import Solution
from calc.shafts.layout.diameters import Diameters
from calc.shafts.layout.distances import NoRoomForPins
from calc.shafts.material import GRADES
from calc.sheet import CaseError, Sheet, Step
from calc.sheet.book import Fixed, Lookup, Series
from calc.sheet.formulas import Formula
from calc.sheet.steps import CHECK_PREFIX, within

from ..reducer_shaft.body import HUB_SHARES, Body, Plan, build_body, diameters_of, keyed_meshes
from ..reducer_shaft.calculation import name_the_parts
from ..reducer_shaft.forces import find_forces
from ..reducer_shaft.inputs import read_task
from ..reducer_shaft.search import failed_checks
from ..reducer_shaft.sequence import REDUCER_SHAFT
from ..reducer_shaft.strength import check_strength, rate_alone

END_TYPE, D_END, END_LENGTH = "layout.end_type", "layout.d_end", "layout.end_length"
END_THREAD, KEY_TYPE = "layout.end_thread", "layout.key_type"
BORE, BEARING, D_WHEEL = "layout.d_bearing", "bearing.bearing", "layout.d_wheel"
HUB_KEYS = ("hub_length", "hub_length2")
D_SHOULDER, D_COLLAR, TRANSITION = "layout.d_shoulder", "layout.d_collar", "layout.transition"
END_KEYS = (END_TYPE, D_END, END_LENGTH, END_THREAD, KEY_TYPE)
VARIED = (*END_KEYS, BORE, BEARING, D_WHEEL, *HUB_KEYS, D_SHOULDER, D_COLLAR, TRANSITION)
STEEL, HARDENING = "material", "hardening"
# Not decisions: they follow from the end and from the bearing.
REACH, BEARING_TYPE = "reach", "type"

BY_THE_BOOK = _("The course’s book leaves no choice of it.")

# By the keys above. What the case pins is left out, and a face that is left out follows its rule.
Candidate = Mapping[str, Any]


class Depth(IntEnum):
    """How far a candidate came."""

    END = 1
    SEAT = 2
    BODY = 3
    BEARINGS = 4
    WHOLE = 5


@dataclass(frozen=True)
class Failure:
    field: str
    reason: Label
    depth: Depth
    check: Step | None = None  # None for a refusal or a warning


class Unsound(Exception):
    """A candidate that does not pass."""

    def __init__(self, failures: Sequence[Failure]) -> None:
        super().__init__(failures)
        self.failures = failures


def _refused(error: CaseError, depth: Depth) -> Failure:
    """A candidate's sizes are pinned only to try them, so no pin is blamed."""
    reason = error.without_pins if isinstance(error, NoRoomForPins) else error.message
    return Failure(error.field, reason, depth)


class Trial:
    """A context for scratch work, which raises Unsound unless all that is written in it holds."""

    def __init__(self, sheet: Sheet, depth: Depth, excused: Collection[str] | None = None) -> None:
        self.sheet, self.depth, self.excused = sheet, depth, excused

    def __enter__(self) -> Sheet:
        return self.sheet

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, CaseError):
            raise Unsound([_refused(error, self.depth)]) from error
        if error is None and (failures := failures_on(self.sheet, self.depth, self.excused)):
            raise Unsound(failures)


def failures_on(
    sheet: Sheet, depth: Depth, excused: Collection[str] | None = None
) -> list[Failure]:
    """Any advisory check may fail, unless only those that are `excused` may."""
    names = failed_checks(sheet)
    if excused is not None:
        names += [name for name in sheet.failed_here if name not in (*names, *excused)]
    checks = {name: sheet.steps[CHECK_PREFIX + name] for name in names}
    return [Failure(name, _named(check), depth, check) for name, check in checks.items()]


def _named(check: Step) -> Label:
    if not check.scope.title:
        return check.term.name
    return within(check.scope.title, check.term.name)


class Problem:
    """A case to optimise. Its methods raise Unsound."""

    def __init__(self, case: Case, default: Solution | None, keep_passed: bool = False) -> None:
        self.case = replace(case, answers=None)
        self._root = Sheet(case.choices, book=case.book)
        name_the_parts(self._root)
        sheet = self.sheet(case.choices)
        self.task = read_task(sheet.read(case.given))
        self.forces = find_forces(sheet, self.task)
        self._plan = Plan(hubs=dict.fromkeys(keyed_meshes(self.forces), HUB_SHARES[0]))
        self.default = default
        self._excused = default.sheet.failed_here if keep_passed and default is not None else None
        self._warned = set() if default is None else {w.field for w in default.sheet.warnings}

    def sheet(self, pins: Mapping[str, Any]) -> Sheet:
        """A blank one, under the case's book."""
        return self._root.apart(pins)

    def is_pinned(self, key: str) -> bool:
        """By the case, or by a book that leaves no choice of it."""
        return key in self.case.choices or self.is_by_the_book(key)

    def is_by_the_book(self, key: str) -> bool:
        return isinstance(self._root.method_of(key), Formula | Fixed | Lookup)

    def pinned(self, key: str, otherwise: Any = None) -> Any:
        method = self._root.method_of(key)
        return self.case.choices.get(key, method.value if isinstance(method, Fixed) else otherwise)

    def options(self, key: str, values: Iterable[Any]) -> list[Candidate]:
        """A book's own list of sizes stands in for the standard ones."""
        if self.is_pinned(key):
            return [{}]
        values = list(values)
        if isinstance(series := self._root.method_of(key), Series) and values:
            upwards = [size for size in series.values if size >= min(values)]
            values = [size for size in upwards if size <= max(values)] or upwards[:1]
        return [{key: value} for value in values]

    def case_of(self, candidate: Candidate) -> Case:
        given = dict(self.case.given)
        if STEEL in candidate:
            given[STEEL] = {"grade": candidate[STEEL]}
        if HARDENING in candidate:
            given[HARDENING] = candidate[HARDENING]
        return replace(self.case, given=given, choices=self._pins(candidate))

    def _pins(self, candidate: Candidate) -> dict[str, Any]:
        free = (key for key in VARIED if key in candidate and not self.is_by_the_book(key))
        return {key: candidate[key] for key in free} | dict(self.case.choices)

    def trial(self, candidate: Candidate, depth: Depth) -> Trial:
        return Trial(self.sheet(self._pins(candidate)), depth, self._excused)

    def diameters(self, sheet: Sheet) -> Diameters:
        return diameters_of(sheet, self.task, self.forces, self._plan)

    def body(self, candidate: Candidate, bearing: Bearing) -> Body:
        """The layout and the keys."""
        with self.trial(candidate, Depth.BODY) as sheet:
            body = build_body(sheet, self.task, self.forces, self._plan, bearing, [bearing])
            if self.is_by_the_book(BORE) and body.layout.sizes.d_bearing.value != bearing.d:
                sheet.refuse(BORE, BY_THE_BOOK)
            return body

    def rate(self, body: Body) -> None:
        with self.trial({}, Depth.BEARINGS) as sheet:
            rate_alone(sheet, self.task, self.forces, body)

    def screen(self, candidate: Candidate, body: Body, sections: Collection[str]) -> None:
        """Stiffness, and the strength of these sections alone."""
        with self.trial({}, Depth.WHOLE) as sheet:
            task = read_task(sheet.read(self.case_of(candidate).given))
            check_strength(sheet, task, self.forces, body, only=sections)

    def solve(self, candidate: Candidate) -> Solution:
        """The whole sheet, exactly as `solve` writes it."""
        case = self.case_of(candidate)
        try:
            solution = REDUCER_SHAFT.solve(case)
        except CaseError as error:
            raise Unsound([_refused(error, Depth.WHOLE)]) from error
        failures = failures_on(solution.sheet, Depth.WHOLE, self._excused)
        # A design must not shed a pin, outgrow a pinned reading, or owe its hardening factor to
        # a table that ends below its size.
        failures += [
            Failure(warning.field, warning.message, Depth.WHOLE)
            for warning in solution.sheet.warnings
            if warning.field not in self._warned
            and (
                self.is_pinned(warning.field)
                or (HARDENING in candidate and warning.field.endswith(".Kv"))
            )
        ]
        if failures:
            raise Unsound(failures)
        return solution


def fits_the_blank(candidate: Candidate, body: Body) -> bool:
    """A grade has its strength only up to a size."""
    largest = GRADES[candidate[STEEL]]["blank_d_max_mm"] if STEEL in candidate else None
    return largest is None or all(s.d.value <= largest for s in body.lengths.segments.values())
