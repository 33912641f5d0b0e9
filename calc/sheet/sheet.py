"""The sheet on which a sequence writes its steps."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, NoReturn

from calc.i18n import Label, _

from .domains import Interval, OneOf
from .errors import CaseError, Notice
from .expression import Number, Operand, Quantity, apply, is_nan, lift
from .given import Fields, checked_number, checked_option
from .steps import (
    CHECK_OPTIONS,
    CHECK_PREFIX,
    Kind,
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


@dataclass
class _Record:
    pins: Mapping[str, Any]
    chooser: Chooser | None
    steps: dict[str, Step] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    givens: list[Fields] = field(default_factory=list)


class Sheet:
    """`scope`, `part`, `under` and `during` return views that write on the same sheet."""

    __slots__ = ("_record", "_scope")

    def __init__(self, pins: Mapping[str, Any] | None = None, chooser: Chooser | None = None):
        self._record = _Record(pins or {}, chooser)
        self._scope = Scope()

    # Where to write

    def scope(self, name: str, mark: Label = "", title: Label = "") -> "Sheet":
        """Keys go behind `name.`; `mark` goes into symbols and `title` above the steps."""
        prefix = f"{self._scope.prefix}{name}."
        return self._view(prefix=prefix, mark=mark, title=title or self._scope.title)

    def part(self, name: str) -> "Sheet":
        """Room for a whole other sequence: its keys, pins, stages and errors go behind `name.`."""
        prefix = f"{self._scope.prefix}{name}."
        return self._view(prefix=prefix, part=prefix)

    def under(self, title: Label) -> "Sheet":
        return self._view(title=title)

    def during(self, stage: Stage) -> "Sheet":
        return self._view(stage=stage)

    def _view(self, **changes: Any) -> "Sheet":
        view = Sheet.__new__(Sheet)
        view._record = self._record
        view._scope = replace(self._scope, **changes)
        return view

    # What to write

    def read(self, given: Mapping[str, Any]) -> Fields:
        """Open the task's data. Whatever is never read from it ends up in `warnings`."""
        fields = Fields(given, self._scope.prefix)
        self._record.givens.append(fields)
        return fields

    def given(self, term: Term, datum: Quantity) -> Step:
        """A number of the task that is also reported under a key."""
        step = Step(term, self._scope, Kind.FORMULA, datum)
        step.origin = Origin.GIVEN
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
    ) -> Step:
        """`key` makes it a key result. A step that is the `same_as` another is never asked."""
        step = Step(term, self._scope, Kind.FORMULA, expression, key, slips)
        step.routes = routes
        step.twin = same_as
        return self._add(step)

    def pick(
        self, term: Term, best: Quantity, options: Mapping[Any, Label], *, key: bool = False
    ) -> Step:
        """Name a winner. `best` is a OneOf of all that tie, and the first of them is taken."""
        first = apply(lambda tied: tied.options[0], best)
        step = Step(term, self._scope, Kind.FORMULA, first, key)
        step.domain = best
        step.options = options
        return self._add(step)

    def lookup(
        self,
        term: Term,
        default: Operand | str,
        *,
        key: bool = False,
        slips: Slips | None = None,
        table: Table | None = None,
        options: Mapping[Any, Label] | None = None,
        stated: bool = False,
    ) -> Step:
        """A value with one right answer, which a case may pin. `stated`: the task gives it."""
        expression = default if isinstance(default, Quantity) else Number(default)
        step = Step(term, self._scope, Kind.LOOKUP, expression, key, slips)
        step.table = table
        step.options = options
        if stated:
            step.origin = Origin.GIVEN
        return self._decide(step)

    def reading(
        self,
        term: Term,
        table: Table,
        cells: Quantity,
        *,
        key: bool = False,
        slips: Slips | None = None,
        kind: Kind = Kind.LOOKUP,
    ) -> Step:
        """A table reading: `cells` is a Reading, and any value between its cells is right."""
        if is_nan(cells.value):
            self.refuse(term.key, _("The table has no such entry."))
        step = Step(term, self._scope, kind, apply(attrgetter("value"), cells), key, slips)
        step.domain = cells
        step.table = table
        if step.key not in self._record.pins:
            for warning in cells.value.warnings:
                self.warn(term.key, warning)
        return self._decide(step)

    def choice(self, term: Term, domain: Quantity, default: Operand, *, key: bool = False) -> Step:
        step = Step(term, self._scope, Kind.CHOICE, lift(default), key)
        step.domain = domain
        return self._decide(step)

    def convention(self, term: Term, options: Mapping[Any, Label]) -> Step:
        """A way of working that the assignment fixes. The first option is the default."""
        step = Step(term, self._scope, Kind.CONVENTION, Number(next(iter(options))))
        step.domain = Number(OneOf(tuple(options)))
        step.options = options
        return self._decide(step)

    def check(self, term: Term, condition: Quantity | bool, *, key: bool = False) -> Step:
        step = Step(term, self._scope, Kind.CHECK, lift(condition), key)
        step.options = CHECK_OPTIONS
        return self._add(step)

    def warn(self, name: str, message: Label) -> None:
        self._record.notices.append(Notice(self._scope.prefix + name, message))

    def refuse(self, name: str, message: Label) -> NoReturn:
        raise CaseError(self._scope.prefix + name, message)

    def is_pinned(self, name: str) -> bool:
        return self._scope.prefix + name in self._record.pins

    def _decide(self, step: Step) -> Step:
        """A student's valid value comes first, then the case's pin, then the default."""
        record = self._record
        if step.key in record.pins:
            self._pin(step, record.pins[step.key])
        if record.chooser is not None and (chosen := record.chooser(step)) is not None:
            step.value = chosen
            step.origin = Origin.STUDENT
        return self._add(step)

    def _pin(self, step: Step, pin: Any) -> None:
        if step.options is not None:
            value = checked_option(step.key, pin, step.options)
        elif step.term.may_be_zero:
            value = checked_number(step.key, pin, at_least=0)
        else:
            value = checked_number(step.key, pin, above=0)
        bounds = None if step.domain is None else step.domain.value
        if isinstance(bounds, Interval) and not bounds.allows(value):
            message = _("The pinned value %(value)s is used, though outside %(low)s…%(high)s.")
            self.warn(
                step.term.key, message % {"value": value, "low": bounds.low, "high": bounds.high}
            )
        step.value = value
        step.expression = Number(value)
        step.origin = Origin.PINNED

    def _add(self, step: Step) -> Step:
        steps = self._record.steps
        if is_nan(step.value):
            raise CaseError(step.key, _("This cannot be calculated from the given numbers."))
        if step.key in steps:
            raise RuntimeError(f"{step.key} is written twice")
        step.index = len(steps)
        steps[step.key] = step
        return step

    # What was written

    @property
    def steps(self) -> Mapping[str, Step]:
        return self._record.steps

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
    def warnings(self) -> list[Notice]:
        record = self._record
        unused = [name for fields in record.givens for name in fields.unread()]
        unused += [
            key
            for key in record.pins
            if key not in record.steps or record.steps[key].kind in (Kind.FORMULA, Kind.CHECK)
        ]
        ignored = _("Nothing uses this, so it is ignored. Is it misspelt?")
        return record.notices + [Notice(name, ignored) for name in unused]
