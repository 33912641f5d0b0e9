"""Which of a book's rules bear on the steps of one scope, and what they come to together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import compress
from typing import Any

from calc.i18n import Label, Reworded

from .book import EACH_SCOPE, Book, Rule
from .formulas import MEMBER, Formula
from .steps import CHECK_PREFIX, Term
from .units import Unit

MOST_TERMS = 100

# Each sequence that is running, the innermost first, with the prefix that a scope has in it.
Frames = tuple[tuple[str, str], ...]


@dataclass
class Amendment:
    """What a book makes of one step."""

    rules: list[Rule] = field(default_factory=list)
    rule: Rule | None = None  # the one that says how its value is found
    member: str = ""  # what # stands for in that rule
    inside: str = ""  # the step's prefix within that rule's sequence
    places: Rule | None = None  # the one that puts a new step on the sheet
    symbol: Label | None = None
    name: Label | None = None
    unit: Unit | None = None
    asked: bool | None = None
    source: Label | None = None
    note: Label | None = None
    is_for_each_scope: bool = False
    terms: dict[tuple[Term, object], Term] = field(default_factory=dict)
    is_conditional: bool = False  # some of its rules have a `when`
    _added: list[tuple[Rule, str, str]] = field(default_factory=list)
    _narrowed: "dict[tuple[bool, ...], Amendment]" = field(default_factory=dict)

    def where(self, holds: Callable[[Rule, str], bool]) -> "Amendment | None":
        """What those rules make of it that hold. `holds` also gets the rule's `inside`."""
        held = tuple(not rule.when or holds(rule, inside) for rule, _member, inside in self._added)
        if any(held) and held not in self._narrowed:
            narrowed = Amendment()
            for added in compress(self._added, held):
                narrowed.add(*added)
            self._narrowed[held] = narrowed
        return self._narrowed.get(held)

    def add(self, rule: Rule, member: str, inside: str) -> None:
        self.rules.append(rule)
        self._added.append((rule, member, inside))
        self.is_conditional |= bool(rule.when)
        if rule.method is not None:
            self.rule, self.member, self.inside = rule, member, inside
            self.source, self.note = rule.book, None
        if rule.before:
            self.places = rule
        if rule.asked is not None:
            self.asked, self.is_for_each_scope = rule.asked, rule.step.startswith(EACH_SCOPE)
        self.unit = rule.unit or self.unit
        for part in ("symbol", "name", "source", "note"):
            if (words := getattr(rule, part)) is not None:
                is_numbered = MEMBER in rule.step and part != "source"
                setattr(self, part, Reworded(words, MEMBER, member) if is_numbered else words)


@dataclass(frozen=True)
class Insertion:
    rule: Rule
    key: str  # of the new step's term
    drop: int  # how much of the prefix of the step that follows it is cut off,
    append: str  # and what is put in its place


@dataclass
class Amendments:
    """By the key of a step's term. That of a check has its prefix."""

    of_steps: dict[str, Amendment] = field(default_factory=dict)
    before: dict[str, list[Insertion]] = field(default_factory=dict)


@lru_cache(maxsize=16384)
def amendments_at(book: Book, frames: Frames) -> Amendments:
    found = Amendments()
    for rule, inside in _in_order(book, frames):
        for member in rule.members:
            scope, key = split_key(rule.step.replace(MEMBER, member))
            if is_within(scope, inside):
                for name in _names(rule, key):
                    found.of_steps.setdefault(name, Amendment()).add(rule, member, inside)
            if not rule.before:
                continue
            following, anchor = split_key(rule.before.replace(MEMBER, member))
            if is_within(following or scope, inside):
                is_beside = scope.startswith(EACH_SCOPE)
                place = (0, "") if is_beside else (len(inside), scope)
                found.before.setdefault(anchor, []).append(Insertion(rule, key, *place))
    return found


def _in_order(book: Book, frames: Frames) -> Iterator[tuple[Rule, str]]:
    """The last wins: own over inherited, a project's over a part's, one scope's over each's."""
    for rules in (book.base.rules if book.base else (), book.own_rules):
        for sequence, inside in frames:
            own = [rule for rule in rules if sequence in rule.sequences]
            own.sort(key=lambda rule: not rule.step.startswith(EACH_SCOPE))
            yield from ((rule, inside) for rule in own)


def _names(rule: Rule, key: str) -> tuple[str, ...]:
    """A check may share its name with a value. A comparison shows that the check is meant."""
    if key.startswith(CHECK_PREFIX):
        return (key,)
    if isinstance(rule.method, Formula) and rule.method.is_a_condition:
        return (CHECK_PREFIX + key,)
    return (key,) if rule.method is not None else (key, CHECK_PREFIX + key)


def split_key(key: str) -> tuple[str, str]:
    """The scope with its dot, and the key of the term."""
    check = CHECK_PREFIX if key.startswith(CHECK_PREFIX) else ""
    scope, dot, name = key.removeprefix(CHECK_PREFIX).rpartition(".")
    return scope + dot, check + name


def is_within(scope: str, prefix: str) -> bool:
    """Whether a rule's scope, which may begin with `*.`, stands for this prefix."""
    if not scope.startswith(EACH_SCOPE):
        return scope == prefix
    return prefix.endswith(scope.removeprefix("*"))


def reworded(term: Term, amendment: Amendment, **changes: Any) -> Term:
    """Kept, because a search writes the same step many times."""
    key = (term, tuple(changes.items()))
    if (found := amendment.terms.get(key)) is None:
        parts = ("symbol", "name", "unit", "source", "note")
        own = {part: value for part in parts if (value := getattr(amendment, part)) is not None}
        if len(amendment.terms) > MOST_TERMS:  # some terms are made anew for each sheet
            amendment.terms.clear()
        found = amendment.terms[key] = replace(term, **(changes | own))
    return found
