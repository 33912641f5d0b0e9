"""A step of a calculation, and the words that describe it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from calc.i18n import Label, _

from . import units
from .expression import Call, Quantity
from .sources import is_recalled

if TYPE_CHECKING:
    from .amendments import Amendment
    from .book import Book
    from .tables import Table

# A check may share its name with a value (`twist`), so its key carries this prefix.
CHECK_PREFIX = "check:"
CHECK_OPTIONS: Mapping[Any, Label] = {True: _("holds"), False: _("does not hold")}


class Kind(StrEnum):
    FORMULA = "formula"
    LOOKUP = "lookup"
    CHOICE = "choice"
    CONVENTION = "convention"  # a choice that belongs to the assignment and is never asked
    CHECK = "check"


class Origin(StrEnum):
    RULE = "rule"
    GIVEN = "given"
    PINNED = "pinned"
    STUDENT = "student"


_CHECK, _BY_RULE = Kind.CHECK, Origin.RULE  # an enum's members are slow to look up


@dataclass(frozen=True, eq=False)
class Term:
    """What a step is called. In `symbol`, `_{...}` is a subscript and # the scope's mark.

    A step without a name is bookkeeping: `solve` prints it, and no page or report does.
    """

    key: str
    symbol: Label
    name: Label
    unit: units.Unit = units.NONE
    signed: bool = False
    may_be_zero: bool = False  # when pinned
    exact: bool = False  # a standard size or a count: no tolerance
    rule: Label = ""  # printed for a step whose expression has no formula, such as an integral
    note: Label = ""  # what a formula cannot say
    remedy: Label = ""  # the way out, when a check fails or there is no such value
    tolerance: float = 0.0  # at least this, as for a value measured off a drawing
    ask: bool = True  # false for what merely repeats or records other steps
    suffix: Label = ""  # follows the mark, such as the side of a cut
    source: Label = ""  # the book, with the formula or the table: see sources.py
    is_a_formality: bool = False  # of a check: a design that fails it still holds


@dataclass(frozen=True)
class Stage:
    key: str
    title: Label
    intro: Label = ""
    short_title: Label = ""  # without that of its part, if it has one

    def titled(self, part: Label) -> "Stage":
        return Stage(self.key, within(part, self.title), self.intro, self.title) if part else self


def within(part: Label, title: Label) -> Label:
    return _("%(part)s. %(title)s") % {"part": part, "title": title}


@dataclass(frozen=True)
class Slip:
    """A known mistake. Its explanation holds no number of the answer."""

    code: str
    explanation: Label


@dataclass(frozen=True, eq=False)
class Route:
    """Another right way to a value. An approximate one counts only where the rules allow it."""

    name: str
    approximate: bool = False


@dataclass(frozen=True)
class Scope:
    """Where on the sheet a step stands."""

    prefix: str = ""
    part: str = ""
    part_title: Label = ""
    mark: Label = ""
    title: Label = ""
    strict: bool = False  # a pin out of bounds is refused, and not just warned of
    minor: bool = False  # nothing here is a key result
    stage: Stage = Stage("", "")
    keeps_stage: bool = False
    idle: bool = False  # these steps come to nothing, which is for the student to find
    source: Label = ""  # of the steps whose terms name none
    book: "Book | None" = None  # the course's own

    def but(self, changes: Mapping[str, Any]) -> "Scope":
        """As dataclasses.replace, at a tenth of its cost."""
        scope = Scope.__new__(Scope)
        vars(scope).update(vars(self), **changes)
        return scope


# Slips and routes are built only when an entry is marked, so that solving stays quick.
Slips = Callable[[], Mapping[Slip, Quantity | list[Quantity]]]
Limits = Callable[[], Mapping[Slip, Quantity]]  # see limits.py
Routes = Mapping[Route, Callable[[], Quantity]]


class Step(Quantity):
    __slots__ = (
        "amendment",
        "declared",
        "domain",
        "expression",
        "index",
        "is_cut_off",
        "is_replaced",
        "key",
        "key_result",
        "kind",
        "limits",
        "options",
        "origin",
        "premises",
        "routes",
        "scope",
        "slips",
        "table",
        "term",
        "twin",
    )

    def __init__(
        self,
        term: Term,
        scope: Scope,
        kind: Kind,
        expression: Quantity,
        key_result: bool = False,
        slips: Slips | None = None,
    ) -> None:
        self.key = f"{CHECK_PREFIX if kind is _CHECK else ''}{scope.prefix}{term.key}"
        self.term = self.declared = term  # a book may reword the first
        self.scope = scope
        self.kind = kind
        self.expression = expression
        self.value = expression.value
        self.key_result = key_result and not scope.minor
        self.slips = slips
        self.index = -1
        self.origin = _BY_RULE
        self.routes: Routes | None = None
        self.twin: Quantity | None = None  # an earlier step that is the same number
        self.domain: Quantity | None = None  # its value is an Interval or a OneOf
        self.options: Mapping[Any, Label] | None = None  # the labels of a non-numeric step
        self.table: Table | None = None
        self.limits: Limits | None = None  # the rules of design that a choice must keep
        self.amendment: Amendment | None = None  # what the book says of it
        self.premises: tuple[Step, ...] = ()  # the choices on which the book's rule for it turns
        self.is_replaced = False  # its value is found in the book's way, and not in ours
        self.is_cut_off = False  # the book has left it unused

    @property
    def stage(self) -> str:
        return self.scope.part + self.scope.stage.key

    @property
    def inputs(self) -> list["Step"]:
        """The steps that this one is worked from."""
        return steps_in(self.expression, self.twin, self.domain, *self.premises)

    @property
    def full_name(self) -> str:
        names = self.scope.part_title, self.scope.title, self.term.name
        return ". ".join(filter(None, map(str, names)))

    @property
    def source(self) -> Label:
        """Empty for the task's data, and where no book is known."""
        return "" if self.origin is Origin.GIVEN else self.term.source or self.scope.source

    @property
    def is_recalled(self) -> bool:
        """Its rule or its table was recalled and not read, so it is printed with ‡."""
        return is_recalled(self.source) or bool(self.table and is_recalled(self.table.source))

    @property
    def is_data(self) -> bool:
        """Stated by the task, and not handed over from another step."""
        return self.origin is Origin.GIVEN and not self.inputs

    def add_slips(self, more: Slips) -> None:
        """For the mistakes that only a sequence that reuses this step knows.

        Let `more` hold the step's expression and not the step: a cycle is slow to free.
        """
        earlier = self.slips or dict
        self.slips = lambda: {**earlier(), **more()}

    def add_route(self, route: Route, expression: Quantity) -> None:
        self.routes = {**(self.routes or {}), route: lambda: expression}

    def __repr__(self) -> str:
        return f"<Step {self.key} = {self.value!r}>"


def steps_in(*expressions: Quantity | None) -> list[Step]:
    found: dict[Step, None] = {}
    pending = list(expressions)
    while pending:
        node = pending.pop()
        if type(node) is Call:
            pending += node.args
        elif type(node) is Step:
            found[node] = None
    return list(found)


def upstream(
    start: Iterable[Step],
    through: Callable[[Step], bool],
    inputs: Callable[[Step], Iterable[Step]] = lambda step: step.inputs,
) -> Iterator[Step]:
    """Each step that feeds `start`, looking further back only `through` some of them."""
    seen: set[Step] = set()
    pending = list(start)
    while pending:
        for step in inputs(pending.pop()):
            if step not in seen:
                seen.add(step)
                yield step
                if through(step):
                    pending.append(step)
