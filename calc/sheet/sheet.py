"""The sheet on which a sequence writes its steps."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, NoReturn

from calc.i18n import Label, _

from .domains import one_of, such_that
from .errors import CaseError, Notice
from .expression import Number, Operand, Quantity, apply, is_nan, lift
from .given import Fields
from .pins import read_pin
from .steps import (
    CHECK_OPTIONS,
    CHECK_PREFIX,
    Kind,
    Limits,
    Origin,
    Routes,
    Scope,
    Slips,
    Stage,
    Step,
    Term,
)
from .tables import Table

# Offered each choice and reading: returns the student's value if it is a valid one, else None.
Chooser = Callable[[Step], Any]
Options = Mapping[Any, Label]
_FORMULA = Kind.FORMULA  # an enum's members are slow to look up


@dataclass
class _Record:
    pins: Mapping[str, Any]
    chooser: Chooser | None
    parts: Collection[str] | None = None
    steps: dict[str, Step] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    advice: list[Notice] = field(default_factory=list)
    givens: list[Fields] = field(default_factory=list)


class Sheet:
    __slots__ = ("_record", "_scope")

    def __init__(
        self,
        pins: Mapping[str, Any] | None = None,
        chooser: Chooser | None = None,
        parts: Collection[str] | None = None,
    ):
        self._record = _Record(pins or {}, chooser, parts)
        self._scope = Scope()

    def wants(self, part: str) -> bool:
        """A project may leave out a part that is not wanted, if no wanted one is worked from it."""
        return self._record.parts is None or part in self._record.parts

    # Where to write: each of these is a view of the same sheet.

    def scope(self, name: str, mark: Label = "", title: Label = "") -> "Sheet":
        """Keys go behind `name.`; `mark` goes into symbols and `title` above the steps."""
        prefix = f"{self._scope.prefix}{name}."
        return self._view(prefix=prefix, mark=mark, title=title or self._scope.title)

    def part(self, name: str, title: Label = "", chapter: str = "") -> "Sheet":
        """Like `scope`, for a sequence whose stages must stay apart from another run of it.

        Its stages' keys begin with `chapter`, if that differs from the name.
        """
        prefix, part = (f"{self._scope.prefix}{key}." for key in (name, chapter or name))
        return self._view(prefix=prefix, part=part, part_title=title, source="")

    def under(self, title: Label) -> "Sheet":
        return self._view(title=title)

    def during(self, stage: Stage) -> "Sheet":
        scope = self._scope
        return self if scope.keeps_stage else self._view(stage=stage.titled(scope.part_title))

    def throughout(self, stage: Stage) -> "Sheet":
        """Like `during`, for borrowed steps that would name stages of their own."""
        return self.during(stage)._view(keeps_stage=True)

    def strict(self) -> "Sheet":
        """Refuses a pin out of bounds, where the sheet itself uses it with a warning."""
        return self._view(strict=True)

    def minor(self, is_minor: bool = True) -> "Sheet":
        """Has no key results."""
        return self._view(minor=is_minor or self._scope.minor)

    def citing(self, source: Label) -> "Sheet":
        """Its steps come from this source, unless a term names its own."""
        return self._view(source=source)

    def idle(self, is_idle: bool = True) -> "Sheet":
        """Its zeros are asked and printed, for their absence would tell that they are zeros."""
        return self._view(idle=is_idle)

    def scratch(self, *, heeding: Collection[Stage] | None = None) -> "Sheet":
        """A throwaway sheet for a search, with the same pins and the same student's choices.

        `heeding` keeps only the choices made in these stages: a later one must not move a size
        that the task has stated and the student has worked from.
        """
        view, chooser = self._view(), self._record.chooser
        keys = {stage.key for stage in heeding or ()}

        def heeded(step: Step) -> Any:
            return chooser(step) if chooser and step.scope.stage.key in keys else None

        view._record = _Record(self._record.pins, chooser if heeding is None else heeded)
        return view

    def _view(self, **changes: Any) -> "Sheet":
        view = Sheet.__new__(Sheet)
        view._record = self._record
        view._scope = self._scope.but(changes)
        return view

    # What to write

    def read(self, given: Mapping[str, Any]) -> Fields:
        """Open the task's data. Whatever is never read from it ends up in `warnings`."""
        fields = Fields(given, self._scope.prefix)
        self._record.givens.append(fields)
        return fields

    def pin(self, name: str, value: Any) -> None:
        """Pin a step that is still to be written, unless the case pins it."""
        self._record.pins = {self._scope.prefix + name: value, **self._record.pins}

    def given(self, term: Term, datum: Quantity) -> Step:
        """A number of the task that is also reported under a key."""
        step = Step(term, self._scope, Kind.FORMULA, datum)
        step.origin = Origin.GIVEN
        return self._add(step)

    def record(self, name: str, value: Any, *, of_our_search: bool = False) -> Step:
        """Bookkeeping. Our own search has no right answer once a student's choices cut it short."""
        step = Step(Term(name, "", "", ask=False), self._scope, Kind.FORMULA, lift(value))
        if of_our_search and any(s.origin is Origin.STUDENT for s in self.steps.values()):
            step.domain = such_that(lambda answer: True)
        return self._add(step)

    def formula(
        self,
        term: Term,
        expression: Quantity,
        *,
        key: bool = False,
        slips: Slips | None = None,
        routes: Routes | None = None,
        same_as: Quantity | None = None,
        table: Table | None = None,
        options: Options | None = None,
    ) -> Step:
        """`key` makes it a key result. A step that is the `same_as` another is never asked."""
        step = Step(term, self._scope, _FORMULA, expression, key, slips)
        step.routes = routes
        step.twin = same_as
        step.table = table
        step.options = options
        return self._add(step)

    def pick(
        self, term: Term, best: Quantity, options: Options | None = None, *, key: bool = False
    ) -> Step:
        """Name a winner. `best` is a OneOf of all that tie, and the first of them is taken."""
        first = apply(lambda tied: tied.options[0], best)
        step = Step(term, self._scope, Kind.FORMULA, first, key)
        step.domain, step.options = best, options
        return self._add(step)

    def lookup(
        self,
        term: Term,
        default: Operand | str,
        *,
        key: bool = False,
        slips: Slips | None = None,
        table: Table | None = None,
        options: Options | None = None,
        stated: bool = False,
        limits: Quantity | None = None,
    ) -> Step:
        """A value with one right answer, which a case may pin within `limits`.

        `stated`: the task gives it.
        """
        step = Step(term, self._scope, Kind.LOOKUP, lift(default), key, slips)
        step.table, step.options = table, options
        if stated:
            step.origin = Origin.GIVEN
        return self._decide(step, limits)

    def reading(
        self,
        term: Term,
        table: Table | None,
        cells: Quantity,
        *,
        key: bool = False,
        slips: Slips | None = None,
        kind: Kind = Kind.LOOKUP,
    ) -> Step:
        """A table reading: `cells` is a Reading, and any value between its cells is right."""
        if is_nan(cells.value):
            self.refuse(term.key, _("There is no such entry in the table."))
        step = Step(term, self._scope, kind, apply(attrgetter("value"), cells), key, slips)
        step.domain, step.table = cells, table
        if step.key not in self._record.pins:
            for warning in cells.value.warnings:
                self.warn(term.key, warning)
        return self._decide(step)

    def choice(
        self,
        term: Term,
        domain: Quantity,
        default: Operand | str,
        *,
        key: bool = False,
        slips: Slips | None = None,
        table: Table | None = None,
        options: Options | None = None,
        limits: Limits | None = None,
    ) -> Step:
        """Any value of the `domain` is worked on with. One beyond the `limits` is marked wrong."""
        step = Step(term, self._scope, Kind.CHOICE, lift(default), key, slips)
        step.domain, step.table, step.options, step.limits = domain, table, options, limits
        return self._decide(step)

    def option(
        self, term: Term, options: Options, default: Any = None, *, key: bool = False
    ) -> Step:
        """A choice among words; by default the first."""
        first = Number(default or next(iter(options)))
        return self.choice(term, one_of(options), first, key=key, options=options)

    def convention(self, term: Term, options: Options) -> Step:
        """A way of working that the assignment fixes. The first option is the default."""
        step = Step(term, self._scope, Kind.CONVENTION, Number(next(iter(options))))
        step.domain, step.options = one_of(options), options
        return self._decide(step)

    def check(self, term: Term, condition: Quantity | bool, *, key: bool = False) -> Step:
        step = Step(term, self._scope, Kind.CHECK, lift(condition), key)
        step.options = CHECK_OPTIONS
        return self._add(step)

    def warn(self, name: str, message: Label) -> None:
        self._record.notices.append(Notice(self._scope.prefix + name, message))

    def warn_of_misuse(self, name: str, message: Label) -> None:
        """A warning grave enough that no variant is drawn with it."""
        self._record.notices.append(Notice(self._scope.prefix + name, message, is_grave=True))

    def advise(self, name: str, message: Label) -> None:
        """A rule of good design that is not met. Students read it, so it holds no answer."""
        stage = self._scope.part + self._scope.stage.key
        self._record.advice.append(Notice(self._scope.prefix + name, message, stage))

    def refuse(self, name: str, message: Label) -> NoReturn:
        raise CaseError(self._scope.prefix + name, message)

    def _decide(self, step: Step, limits: Quantity | None = None) -> Step:
        """A student's valid value comes first, then the case's pin, then the default."""
        record = self._record
        if step.key in record.pins:
            step.value, warning = read_pin(step, record.pins[step.key], limits)
            step.expression, step.origin = Number(step.value), Origin.PINNED
            if warning is not None:
                self.warn(step.term.key, warning)
        if record.chooser is not None and (chosen := record.chooser(step)) is not None:
            step.value, step.origin = chosen, Origin.STUDENT
        return self._add(step)

    def _add(self, step: Step) -> Step:
        steps = self._record.steps
        if is_nan(step.value):
            impossible = _("This cannot be calculated from the given numbers.")
            raise CaseError(step.key, step.term.remedy or impossible)
        if step.key in steps:
            raise RuntimeError(f"{step.key} is written twice")
        step.index = len(steps)
        steps[step.key] = step
        return step

    # What was written

    @property
    def steps(self) -> Mapping[str, Step]:
        return self._record.steps

    def step(self, name: str) -> Step:
        """The one written behind this view's prefix."""
        return self._record.steps[self._scope.prefix + name]

    @property
    def pins_here(self) -> dict[str, Any]:
        """What the case pins behind this view's prefix, by keys without it."""
        prefix, pins = self._scope.prefix, self._record.pins
        return {key.removeprefix(prefix): pins[key] for key in pins if key.startswith(prefix)}

    @property
    def failed_here(self) -> list[str]:
        """The checks that fail behind this view's prefix, without it."""
        prefix = self._scope.prefix
        failed = (name for name, holds in self.checks.items() if not holds)
        return [name.removeprefix(prefix) for name in failed if name.startswith(prefix)]

    @property
    def values(self) -> dict[str, Any]:
        return {
            key: step.value + 0.0 if isinstance(step.value, float) else step.value  # no -0.0
            for key, step in self.steps.items()
            if step.kind is not Kind.CHECK
        }

    @property
    def checks(self) -> dict[str, bool]:
        return {
            key.removeprefix(CHECK_PREFIX): step.value
            for key, step in self.steps.items()
            if step.kind is Kind.CHECK
        }

    @property
    def advice(self) -> list[Notice]:
        return self._record.advice

    @property
    def defaults(self) -> dict[str, Any]:
        return dict(pair for fields in self._record.givens for pair in fields.defaults())

    @property
    def unused(self) -> list[Notice]:
        record = self._record
        if record.parts is not None:  # a part that is left out may use any of them
            return []
        names = [name for fields in record.givens for name in fields.unread()]
        names += [
            key
            for key in record.pins
            if key not in record.steps or record.steps[key].kind in (Kind.FORMULA, Kind.CHECK)
        ]
        return [
            Notice(name, _("Nothing uses this, so it is ignored. Is it misspelt?"))
            for name in names
        ]

    @property
    def warnings(self) -> list[Notice]:
        return self._record.notices + self.unused
