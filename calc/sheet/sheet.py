"""The sheet on which a sequence writes its steps."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, NoReturn

from calc.i18n import Label, _

from .amending import Amender
from .amendments import split_key
from .book import Book, Fixed, Method, Way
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
_FORMULA, _CHECK = Kind.FORMULA, Kind.CHECK  # an enum's members are slow to look up
NO_ENTRY = _("There is no such entry in the table.")


class _Steps(dict[str, Step]):
    """A step that a book has cut off is no longer listed, but a figure may still ask for it."""

    __slots__ = ("cut",)

    def __init__(self) -> None:
        self.cut: dict[str, Step] = {}

    def __missing__(self, key: str) -> Step:
        return self.cut[key]


@dataclass
class Record:
    """What all the views of one sheet share."""

    pins: Mapping[str, Any]
    chooser: Chooser | None
    parts: Collection[str] | None = None
    steps: _Steps = field(default_factory=_Steps)
    notices: list[Notice] = field(default_factory=list)
    advice: list[Notice] = field(default_factory=list)
    givens: list[Fields] = field(default_factory=list)
    # The rest serve a book.
    amender: Amender | None = None
    parent: "Record | None" = None  # of a sheet for a search
    base: str = ""  # the prefix that its keys would have on the real sheet
    inserting: set[str] = field(default_factory=set)

    def find(self, key: str) -> Step | None:
        """By its key on the real sheet."""
        found = self.steps.get(key[len(self.base) :]) if key.startswith(self.base) else None
        return found if found is not None or self.parent is None else self.parent.find(key)

    def steps_behind(self, prefix: str) -> list[Step]:
        """By their keys on the real sheet, and with those of the sheets that this one is from."""
        own = [step for key, step in self.steps.items() if (self.base + key).startswith(prefix)]
        return own if self.parent is None else self.parent.steps_behind(prefix) + own


class Sheet:
    __slots__ = ("_record", "_scope")

    def __init__(
        self,
        pins: Mapping[str, Any] | None = None,
        chooser: Chooser | None = None,
        parts: Collection[str] | None = None,
        *,
        book: Book | None = None,
        sequence: str = "",
    ):
        """With a `book`, write on it while that is in force: see in_force.py."""
        self._record = Record(pins or {}, chooser, parts)
        self._scope = Scope(book=book)
        if book is not None:
            self._record.amender = Amender(book, {"": sequence})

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

        record = self._record
        view._record = Record(record.pins, chooser if heeding is None else heeded)
        if record.amender is not None:
            vars(view._record).update(amender=record.amender, parent=record, base=record.base)
        return view

    def apart(self, pins: Mapping[str, Any]) -> "Sheet":
        """A blank sheet for a search, with these pins and no student, under the same book."""
        sheet, record = Sheet(pins), self._record
        if record.amender is not None:
            base = record.base + self._scope.prefix
            sheet._record = Record(pins, None, amender=record.amender, parent=record, base=base)
            sheet._scope = Scope(book=self.book)
        return sheet

    # The course's book

    @property
    def book(self) -> Book | None:
        return self._scope.book

    @property
    def amender(self) -> Amender | None:
        return self._record.amender

    def runs(self, sequence: str) -> None:
        """Names the sequence behind this view's prefix, so that its rules hold there."""
        if (amender := self._record.amender) is not None:
            amender.runs(self._record.base + self._scope.prefix, sequence)

    def offer(self, **data: Quantity | float | str | None) -> None:
        """Names for a book's formulas: what `given` would have, were this part run alone."""
        if (amender := self._record.amender) is not None:
            amender.note_data(self._record, self._scope.prefix, Fields(data))

    def method_of(self, name: str) -> Method | None:
        """How the book finds this step. None if it is found as we find it."""
        record = self._record
        if record.amender is None:
            return None
        scope, key = split_key(name)
        found = record.amender.of_step(record, record.base + self._scope.prefix + scope, key)
        return None if found is None or found.rule is None else found.rule.method

    def settles(self, name: str) -> bool:
        """Whether the case pins this step, or the book finds it otherwise than we do."""
        return self._scope.prefix + name in self._record.pins or self.method_of(name) is not None

    def fixes(self, name: str) -> bool:
        """Whether students are told this step, by a pin or by the book."""
        is_pinned = self._scope.prefix + name in self._record.pins
        return is_pinned or isinstance(self.method_of(name), Fixed)

    def fingerprint(self) -> Hashable:
        """All that a book's formula here could see. It belongs in the key of a cached search."""
        record, amender = self._record, self._record.amender
        if amender is None:
            return None
        here = record.base + self._scope.prefix
        around = (root for root in amender.roots if here.startswith(root))
        ruled = (root for root in around if any(amender.book.rules_in(amender.roots[root])))
        widest = min(ruled, default=here)
        seen = (amender.latest_givens.get(prefix, ()) for prefix in dict.fromkeys((widest, here)))
        givens = (fields for of_a_prefix in seen for fields in of_a_prefix)
        data = (datum for fields in givens for datum in map(fields.datum, fields.data_names()))
        steps = record.steps_behind(widest)
        return self.book, here, tuple(x.value for x in (*data, *steps) if x is not None)

    def cut_off(self, steps: Iterable[Step]) -> None:
        record = self._record
        for step in steps:
            step.is_cut_off, record.steps.cut[step.key] = True, record.steps.pop(step.key)
        record.notices = [n for n in record.notices if n.field not in record.steps.cut]

    @property
    def cut_steps(self) -> Mapping[str, Step]:
        return self._record.steps.cut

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
        if (amender := self._record.amender) is not None:
            amender.note_data(self._record, self._scope.prefix, fields)
        return fields

    def pin(self, name: str, value: Any) -> None:
        """Pin a step that is still to be written, unless the case pins it."""
        self._record.pins = {self._scope.prefix + name: value, **self._record.pins}

    def given(self, term: Term, datum: Quantity) -> Step:
        """A number of the task that is also reported under a key."""
        step = Step(term, self._scope, Kind.FORMULA, datum)
        step.origin = Origin.GIVEN
        return self.write(step)

    def record(self, name: str, value: Any, *, of_our_search: bool = False) -> Step:
        """Bookkeeping. Our own search has no right answer once a student's choices cut it short."""
        step = Step(Term(name, "", "", ask=False), self._scope, Kind.FORMULA, lift(value))
        if of_our_search and any(s.origin is Origin.STUDENT for s in self.steps.values()):
            step.domain = such_that(lambda answer: True)
        return self.write(step)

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
        return self.write(step)

    def pick(
        self, term: Term, best: Quantity, options: Options | None = None, *, key: bool = False
    ) -> Step:
        """Name a winner. `best` is a OneOf of all that tie, and the first of them is taken."""
        first = apply(lambda tied: tied.options[0], best)
        step = Step(term, self._scope, Kind.FORMULA, first, key)
        step.domain, step.options = best, options
        return self.write(step)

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
        return self.write(step, limits)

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
        is_read = not is_nan(cells.value)
        value = apply(attrgetter("value"), cells) if is_read else cells
        if not is_read and self.method_of(term.key) is None:
            self.refuse(term.key, NO_ENTRY)
        step = Step(term, self._scope, kind, value, key, slips)
        step.domain, step.table = cells, table
        if is_read and step.key not in self._record.pins:
            for warning in cells.value.warnings:
                self.warn(term.key, warning)
        return self.write(step)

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
        return self.write(step)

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
        return self.write(step)

    def way(self, way: Way) -> str:
        """The way of working that a book or a pin selects. Ours goes without saying."""
        if not self.fixes(way.term.key):
            return way.usual
        key = self._scope.prefix + way.term.key
        step = self._record.steps.get(key)
        return str((self.convention(way.term, way.options) if step is None else step).value)

    def check(self, term: Term, condition: Quantity | bool, *, key: bool = False) -> Step:
        step = Step(term, self._scope, Kind.CHECK, lift(condition), key)
        step.options = CHECK_OPTIONS
        return self.write(step)

    def warn(self, name: str, message: Label) -> None:
        """Not of a step that the book has replaced, for it would speak of our rule."""
        if self.method_of(name) is None:
            self._record.notices.append(Notice(self._scope.prefix + name, message))

    def warn_of_misuse(self, name: str, message: Label) -> None:
        """A warning grave enough that no variant is drawn with it."""
        self._record.notices.append(Notice(self._scope.prefix + name, message, is_grave=True))

    def warn_the_author(self, name: str, message: Label) -> None:
        """A warning that a student's report leaves out."""
        key = self._scope.prefix + name
        self._record.notices.append(Notice(key, message, is_for_the_author=True))

    def advise(self, name: str, message: Label) -> None:
        """A rule of good design that is not met. Students read it, so it holds no answer."""
        stage = self._scope.part + self._scope.stage.key
        self._record.advice.append(Notice(self._scope.prefix + name, message, stage))

    def refuse(self, name: str, message: Label) -> NoReturn:
        raise CaseError(self._scope.prefix + name, message)

    def write(self, step: Step, limits: Quantity | None = None) -> Step:
        """`limits` stands in for its own bounds, when a pin is checked."""
        record = self._record
        if record.amender is not None:
            record.amender.amend(self, record, step)
            record.amender.latest[record.base + step.key] = step
            if step.is_replaced:
                limits = None
                self._report_reading(step)
        if step.kind is not _FORMULA and step.kind is not _CHECK:
            self._decide(step, limits)
        if is_nan(step.value):
            impossible = _("This cannot be calculated from the given numbers.")
            raise CaseError(step.key, step.term.remedy or impossible)
        steps = record.steps
        if step.key in steps:
            if steps[step.key].amendment is not None:  # the book's fault, which has been noted
                return step
            raise RuntimeError(f"{step.key} is written twice")
        step.index = len(steps)
        steps[step.key] = step
        return step

    def _report_reading(self, step: Step) -> None:
        if step.kind is not Kind.LOOKUP or step.key in self._record.pins:
            return
        if step.domain is None:
            # A student may read this at an earlier choice, so it names the table.
            lacking = _("There is no such entry in the table “%(table)s” for this design.")
            message = NO_ENTRY if step.table is None else lacking % {"table": step.table.title}
            raise CaseError(step.key, message)
        for warning in getattr(step.domain.value, "warnings", ()):
            self._record.notices.append(Notice(step.key, warning))

    def _decide(self, step: Step, limits: Quantity | None) -> None:
        """A student's valid value comes first, then the case's pin, then the default."""
        record = self._record
        if step.key in record.pins:
            step.value, warning = read_pin(step, record.pins[step.key], limits)
            step.expression, step.origin = Number(step.value), Origin.PINNED
            if warning is not None:
                record.notices.append(Notice(step.key, warning))
        if step.is_replaced and step.origin is Origin.PINNED and step.key not in record.pins:
            return  # the book fixes it, so there is nothing to choose
        if record.chooser is not None and (chosen := record.chooser(step)) is not None:
            step.value, step.origin = chosen, Origin.STUDENT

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
        unused = _("Nothing uses this, so it is ignored. Is it misspelt?")
        overruled = _(
            "The book finds this by a formula, or does not use it, so the pin is ignored."
        )
        by_book = {key for key, step in record.steps.items() if step.is_replaced}
        by_book.update(record.steps.cut)
        return [Notice(name, overruled if name in by_book else unused) for name in names]

    @property
    def warnings(self) -> list[Notice]:
        return self._record.notices + self.unused
