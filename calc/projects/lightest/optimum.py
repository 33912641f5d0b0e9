"""The optimiser as its callers see it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from calc.cases import Case
from calc.i18n import _
from calc.sequence import Solution
from calc.shafts.critical_speed import MASS
from calc.shafts.layout.tables import BORE_SERIES
from calc.sheet import CaseError, Kind, Step, following
from calc.sheet.steps import CHECK_PREFIX

from ..reducer_shaft.sequence import REDUCER_SHAFT
from .finishes import finishes
from .limits import PINNED, Limit, find_limits
from .search import Progress, Search
from .space import bulk_of
from .trial import BORE, D_SHOULDER, VARIED, Candidate, Depth, Failure, Problem, failures_on

# The refusals that other sizes may cure. Of the part `shaft`, only those at a section or a load.
OF_THE_SIZES = re.compile(r"(layout|bearing|key_\w+|z|tolerances|shaft\.(?!material)[^.]+)\.|hub_")
SEARCH_SHARE = 0.9


@dataclass(frozen=True)
class Optimum:
    before: Case
    after: Case
    solution_before: Solution | None  # None if the default rules lead to no design
    solution_after: Solution
    limits: Sequence[Limit]
    is_complete: bool  # False if the search was cut short, so that a lighter design may exist

    @property
    def mass_before(self) -> float | None:
        return None if self.solution_before is None else shaft_mass(self.solution_before)

    @property
    def mass_after(self) -> float:
        return shaft_mass(self.solution_after)

    @property
    def pinned(self) -> list[Step]:
        """The sizes that the search was not free to vary."""
        return [limit.size for limit in self.limits if limit.reason is PINNED]

    @property
    def given_up(self) -> list[Step]:
        """The advisory checks that fail now, and did not before."""
        sheet, before = self.solution_after.sheet, self.solution_before
        old = () if before is None else before.sheet.failed_here
        return [sheet.steps[CHECK_PREFIX + name] for name in sheet.failed_here if name not in old]


def shaft_mass(solution: Solution) -> float:
    """Of a solved `reducer-shaft` or `shaft`, in kg: the shaft alone, without what it carries."""
    prefix = "shaft." if solution.sequence.name == REDUCER_SHAFT.name else ""
    return float(solution.sheet.steps[prefix + MASS.key].value)


def optimise(
    case: Case,
    *,
    free_steel: bool = False,
    free_hardening: bool = False,
    keep_passed: bool = False,
    progress: Progress | None = None,
) -> Optimum:
    """Raises CaseError if no design passes. `progress` gets a fraction that rises to 1.

    With `keep_passed`, an advisory check binds too, unless the case's own design fails it.
    """
    if case.sequence != REDUCER_SHAFT.name:
        raise CaseError("sequence", _("Only a reducer-shaft case can be optimised."))
    with following(case.book):
        return _optimise(
            case, free_steel, free_hardening, keep_passed, progress or (lambda done: None)
        )


def _optimise(
    case: Case, free_steel: bool, free_hardening: bool, keep_passed: bool, report: Progress
) -> Optimum:
    report(0.0)
    default = refusal = None
    try:
        default = REDUCER_SHAFT.solve(case)
    except CaseError as error:
        if not OF_THE_SIZES.match(error.field):
            raise
        refusal = error

    kept = case
    width = None if default is None else default.sheet.steps.get("layout.b1")
    if width is not None and width.kind is Kind.CHOICE:
        # A cut gear must be the same in every design, though the task gives it no width.
        kept = replace(case, choices={**case.choices, width.key: width.value})
    problem = Problem(kept, default, keep_passed)
    best, bound, likely_bore = None, math.inf, BORE_SERIES[-1]
    failures = [] if default is None else failures_on(default.sheet, Depth.WHOLE)
    if default is not None and not failures:
        best, bound = _decisions(problem, default), bulk_of(default.design.body)
        likely_bore = default.sheet.steps[BORE].value
    search = Search(problem, finishes(problem, free_steel, free_hardening), bound)
    search.run(likely_bore, lambda done: report(SEARCH_SHARE * done))
    best = search.best or best
    if best is None:
        raise refusal or _nothing_passes(search.obstacles.worst(failures), search.is_complete)

    report(SEARCH_SHARE)
    after = problem.case_of(best)
    solution = REDUCER_SHAFT.solve(after)
    limits = find_limits(problem, search.space, best, solution)
    report(1.0)
    return Optimum(case, after, default, solution, limits, search.is_complete)


def _decisions(problem: Problem, solution: Solution) -> Candidate:
    steps = solution.sheet.steps
    keys = [key for key in VARIED if key in steps and steps[key].kind is Kind.CHOICE]
    if not problem.task.scheme.has_pinion and D_SHOULDER in keys:
        keys.remove(D_SHOULDER)
    return {key: steps[key].value for key in keys}


def _nothing_passes(obstacle: Failure, is_complete: bool) -> CaseError:
    if obstacle.check is None:
        message = _("No design of standard sizes suits these data and pins. %(reason)s")
    elif is_complete:
        message = _(
            "No design of standard sizes passes with these data and pins. This check cannot be "
            "met together with the others: %(reason)s."
        )
    else:
        message = _(
            "The search was cut short, and no design that it tried passes. This check fails most "
            "often: %(reason)s."
        )
    return CaseError(obstacle.field, message % {"reason": obstacle.reason})
