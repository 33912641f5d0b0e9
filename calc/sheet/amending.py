"""Applying a book to a sheet, as each step is written."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from calc.i18n import Label, _

from .amendments import Amendment, Amendments, Insertion, amendments_at, reworded
from .book import Book, Bounds, Fixed, Lookup, Rule, Series
from .book_tables import read_by
from .domains import Interval, OneOf, between, one_of
from .errors import CaseError
from .expression import AS_NUMBER, Call, Datum, Number, Quantity, apply, is_nan, is_number
from .formulas import MEMBER, Formula
from .given import Fields, checked_option
from .in_force import LiveMap
from .rounding import WholeNumbers, nearest, nearest_whole
from .steps import CHECK_PREFIX, Kind, Origin, Step, Term, steps_in
from .symbols import markup_of
from .tables import Reading

if TYPE_CHECKING:
    from .sheet import Record, Sheet

# Our own steps are sizes, loads and cycles. A search would never end on a larger number.
LARGEST_VALUE = 1e15
_CHECK = Kind.CHECK  # an enum's members are slow to look up


class _Misfit(Exception):
    """A rule that does not suit its step. With `name`, that name could not be found."""

    def __init__(self, cause: Label = "", name: str = "") -> None:
        super().__init__(cause)
        self.cause, self.name = cause, name


@dataclass(frozen=True)
class Fault:
    """Reported once the sheet is complete, when a later step can be told from an unknown one."""

    rule: Rule
    step: Step
    inside: str
    cause: Label = ""
    name: str = ""


@dataclass
class Amender:
    """One book at work on one case. Scratch sheets share it with the real one."""

    book: Book
    roots: dict[str, str] = field(default_factory=dict)  # which sequence runs behind each prefix
    # What was last written or read on any sheet, by key and by prefix.
    latest: dict[str, Step] = field(default_factory=dict)
    latest_givens: dict[str, list[Fields]] = field(default_factory=dict)
    # The rest are of the real sheet alone.
    givens: dict[str, list[Fields]] = field(default_factory=dict)
    applied: set[Rule] = field(default_factory=set)
    absent: list[Fault] = field(default_factory=list)  # names in branches that were not taken
    faults: list[Fault] = field(default_factory=list)
    dropped: list[Quantity | None] = field(default_factory=list)  # our expressions, now replaced
    _by_prefix: dict[str, Amendments] = field(default_factory=dict)

    def runs(self, prefix: str, sequence: str) -> None:
        if self.roots.get(prefix) != sequence:
            self.roots[prefix] = sequence
            self._by_prefix.clear()

    def note_data(self, record: "Record", prefix: str, fields: Fields) -> None:
        """A search reads the same data again and again, and only the latest matter."""
        prefix, fields.since = record.base + prefix, len(record.steps)
        for givens in (self.latest_givens, *([] if record.parent else [self.givens])):
            earlier = [old for old in givens.get(prefix, ()) if not fields.covers(old)]
            givens[prefix] = [*earlier, fields]

    def at(self, prefix: str) -> Amendments:
        if (found := self._by_prefix.get(prefix)) is None:
            roots = sorted((root for root in self.roots if prefix.startswith(root)), reverse=True)
            frames = tuple((self.roots[root], prefix[len(root) :]) for root in roots)
            found = self._by_prefix[prefix] = amendments_at(self.book, frames)
        return found

    def of_step(self, record: "Record", prefix: str, key: str) -> Amendment | None:
        """By the rules that hold just now. `prefix` is the step's on the real sheet."""
        found = self.at(prefix).of_steps.get(key)
        if found is None or not found.is_conditional:
            return found

        def holds(rule: Rule, inside: str) -> bool:
            known = (self._seen_from(record, prefix, key, inside, name) for name in rule.when)
            pairs = zip(known, rule.when.values(), strict=True)
            return all(word is not None and word.value in words for word, words in pairs)

        return found.where(holds)

    def amend(self, sheet: "Sheet", record: "Record", step: Step) -> None:
        """Writes the new steps that go before this one, and then changes it."""
        if step.table is not None:
            step.table = step.table.in_book(self.book)
        if step.options is not None and isinstance(step.options, LiveMap):
            step.options = step.options.now()
        prefix = record.base + step.scope.prefix
        amendments = self._by_prefix.get(prefix) or self.at(prefix)
        key = CHECK_PREFIX + step.term.key if step.kind is _CHECK else step.term.key
        if key in amendments.before and step.term.name:
            for insertion in amendments.before[key]:
                self._insert(sheet, record, step, insertion)
        if key not in amendments.of_steps:
            return
        amendment = self.of_step(record, prefix, key)
        if amendment is None or not step.term.name or step.amendment is not None:
            return
        if amendment.places is not None:
            taken = _("The calculation already has a step of this name. Give the new one another.")
            self._note(record, Fault(amendment.places, step, "", taken))
        else:
            self._change(record, step, amendment)

    def _insert(self, sheet: "Sheet", record: "Record", anchor: Step, insertion: Insertion) -> None:
        following = record.base + anchor.scope.prefix
        prefix = following[: len(following) - insertion.drop] + insertion.append
        amendment = self.of_step(record, prefix, insertion.key)
        if amendment is None or amendment.places is not insertion.rule:
            return
        if not prefix.startswith(record.base):
            return  # it belongs to the sheet that this one is apart from
        changes = {"prefix": prefix[len(record.base) :], "source": ""}
        if prefix != following:
            changes |= {"mark": "", "title": ""}
        key = insertion.key
        step = Step(Term(key, key, key), anchor.scope.but(changes), Kind.FORMULA, Number(1.0), True)
        if step.key in record.steps:
            return
        pending = record.inserting
        if step.key in pending:
            circle = _("The new steps stand before each other in a circle.")
            self._note(record, Fault(insertion.rule, step, "", circle))
            return
        pending.add(step.key)
        for earlier_one in self.at(prefix).before.get(key, ()):
            self._insert(sheet, record, step, earlier_one)
        pending.discard(step.key)
        if self._change(record, step, amendment):
            sheet.write(step)

    def _change(self, record: "Record", step: Step, amendment: Amendment) -> bool:
        rule, changes = amendment.rule, {}
        asked = amendment.asked
        if rule is not None and step.origin is not Origin.GIVEN:
            ours = step.expression, step.twin, step.domain
            change = _Change(self, record, step, amendment)
            try:
                changes = change.make()
            except _Misfit as misfit:
                self._note(record, Fault(rule, step, amendment.inside, misfit.cause, misfit.name))
                return False
            if record.parent is None:
                self.dropped += ours
                for name in change.absent:
                    self.absent.append(Fault(rule, step, amendment.inside, "", name))
            if record.parent is None and rule.when:
                named = (self.named(record, step, amendment.inside, name) for name in rule.when)
                step.premises = tuple(
                    s for s in named if isinstance(s, Step) and s.kind is Kind.CHOICE
                )
            if asked is None and isinstance(rule.method, Bounds | Series | Lookup):
                step.key_result, changes["ask"] = not step.scope.minor, True
        if asked is not None:
            step.key_result = asked and not (step.scope.minor and amendment.is_for_each_scope)
            if asked:
                changes["ask"] = True
        step.term, step.amendment = reworded(step.term, amendment, **changes), amendment
        if step.is_replaced and step.kind is Kind.FORMULA and isinstance(step.expression, Number):
            _state_or_ask(step, amendment)
        if record.parent is None:
            self.applied.update(amendment.rules)
        return True

    def _note(self, record: "Record", fault: Fault) -> None:
        """A search works only some steps, so there it just goes on by our own rule.

        So does a student whose valid choice, such as another steel, leaves a name without a step.
        """
        if record.parent is None and not (fault.name and record.chooser):
            self.faults.append(fault)

    def named(self, record: "Record", step: Step, inside: str, name: str) -> Quantity | None:
        """An earlier step or a number of the task: in the step's own scope, and then outwards."""
        if (beside := record.steps.get(step.scope.prefix + name)) is not None:
            return beside
        key = CHECK_PREFIX + step.term.key if step.kind is _CHECK else step.term.key
        return self._seen_from(record, record.base + step.scope.prefix, key, inside, name)

    def _seen_from(
        self, record: "Record", scope: str, key: str, inside: str, name: str
    ) -> Quantity | None:
        own, prefixes = scope + key, outwards(scope, inside)
        givens = self.latest_givens if record.parent else self.givens
        find = record.find if record.parent else record.steps.get
        for depth, prefix in enumerate(prefixes):
            if (key := prefix + name) != own and (found := find(key)) is not None:
                return found
            for outer in prefixes[depth:]:  # as `data_of`, written out for speed
                for fields in givens[outer][::-1] if outer in givens else ():
                    if (datum := fields.datum(prefix[len(outer) :] + name)) is not None:
                        return datum
        if record.parent is None:
            return None
        # A search hands steps on from one scratch sheet to the next.
        keys = (prefix + name for prefix in prefixes if prefix + name != own)
        return next((self.latest[key] for key in keys if key in self.latest), None)


def data_of(
    givens: Mapping[str, Sequence[Fields]], prefixes: Sequence[str]
) -> list[tuple[Fields, str]]:
    """Where the data of the first prefix may stand: a section's are an item of the shaft's."""
    own = prefixes[0]
    return [(one, own[len(outer) :]) for outer in prefixes for one in givens.get(outer, ())[::-1]]


@lru_cache(maxsize=4096)
def outwards(prefix: str, inside: str) -> tuple[str, ...]:
    """The prefix, and each shorter one as far as that of the sequence."""
    prefixes = [prefix]
    for _level in range(inside.count(".")):
        prefixes.append(prefixes[-1][: prefixes[-1].rfind(".", 0, -1) + 1])
    return tuple(prefixes)


def _state_or_ask(step: Step, amendment: Amendment) -> None:
    """A constant is never asked, and no formula is printed for it. So its note must tell it."""
    if step.key_result:
        step.expression = apply(float, step.expression)
    elif amendment.note is None:
        words = _("By the book, %(symbol)s is %(value)s.")
        note = words % {"symbol": _Symbol(step), "value": step.value}
        step.term = replace(step.term, note=note)


class _Symbol:
    """Written out when it is shown, since it may be translated. It holds no step, so no cycle."""

    def __init__(self, step: Step) -> None:
        self._datum = Datum(0, step.term.symbol or step.term.key, step.scope.mark)

    def __str__(self) -> str:
        return markup_of(self._datum)


class _Change:
    """Gives one step the book's way to its value."""

    def __init__(self, amender: Amender, record: "Record", step: Step, how: Amendment) -> None:
        self.amender, self.record, self.step, self.how = amender, record, step, how
        self.absent: list[str] = []

    def make(self) -> dict[str, Any]:
        """Returns the changes to its term. Nothing is touched unless the rule fits."""
        assert self.how.rule is not None
        step, method = self.step, self.how.rule.method
        changes: dict[str, Any] = {"rule": "", "note": ""}
        if isinstance(method, Fixed):
            self.fix(method.value)
            return changes
        if step.kind is Kind.CHECK:
            if not isinstance(method, Formula) or not method.is_a_condition:
                raise _Misfit(_("This is a check, so its formula is a comparison, such as S >= 2."))
            self.become(Kind.CHECK, self.build(method))
            return changes
        if step.options is not None or isinstance(step.value, str):
            raise _Misfit(_("This step is a word, and not a number. A book can only fix it."))
        if isinstance(method, Formula):
            if method.is_a_condition:
                raise _Misfit(_("A comparison may stand only at the start of “if”."))
            self.become(Kind.FORMULA, self.build(method))
        elif isinstance(method, Bounds):
            changes["may_be_zero"] = self.choose_between(method) <= 0
        elif isinstance(method, Series):
            default = self.default(method.default, Number(method.values[len(method.values) // 2]))
            within = _folded(partial(nearest, method.values), default)
            self.become(Kind.CHOICE, within, one_of(method.values))
            changes["may_be_zero"] = 0 in method.values
        elif isinstance(method, Lookup):
            self.read(method)
        changes["remedy"] = ""
        return changes

    def become(self, kind: Kind, expression: Quantity, domain: Quantity | None = None) -> None:
        step, value = self.step, expression.value
        if self.absent and is_nan(value):
            raise _Misfit(name=self.absent[0])
        if is_number(value) and abs(value) > LARGEST_VALUE and self.how.places is None:
            value = math.inf
        step.kind, step.expression, step.domain, step.value = kind, expression, domain, value
        step.slips = step.routes = step.limits = step.twin = step.table = None
        step.is_replaced = True

    def fix(self, value: Any) -> None:
        step, options = self.step, self.step.options
        if step.kind is Kind.CHECK:
            raise _Misfit(_("This is a check, so its formula is a comparison, such as S >= 2."))
        ours = None if step.domain is None else step.domain.value
        if options is not None:
            try:
                value = checked_option(step.key, value, options)
            except CaseError as error:
                raise _Misfit(error.message) from None
            if isinstance(ours, OneOf) and step.key not in self.record.pins:
                checked_option(step.key, value, ours.options)  # it may not suit this design
        elif is_number(value) != is_number(step.value):
            numeric = is_number(step.value)
            raise _Misfit(_("This must be a number.") if numeric else _("This must be text."))
        elif isinstance(ours, WholeNumbers) and value % 1:
            raise _Misfit(_("This must be a whole number."))
        if self.record.pins.get(step.key, value) != value and step.kind is not Kind.FORMULA:
            return  # the case's own pin comes first, within our bounds
        kind, table = Kind.LOOKUP if step.kind is Kind.FORMULA else step.kind, step.table
        self.become(kind, Number(value), one_of([value]))
        step.origin, step.table = Origin.PINNED, table if options is not None else None

    def choose_between(self, bounds: Bounds) -> float:
        """Returns the lower bound."""
        low, high = self.build(bounds.low), self.build(bounds.high)
        ours = self.step.domain
        is_whole = ours is not None and isinstance(ours.value, WholeNumbers)
        domain = apply(WholeNumbers, low, high) if is_whole else between(low, high)
        default = self.default(bounds.default, (low + high) / 2)
        within = _folded(_whole_within if is_whole else _within, default, low, high)
        self.become(Kind.CHOICE, within, domain)
        return float(low.value)

    def default(self, formula: Formula | None, middle: Quantity) -> Quantity:
        """The book's, or else ours if there is one."""
        if formula is not None:
            return self.build(formula)
        has_none = self.how.places is not None or is_nan(self.step.value)
        return middle if has_none else self.step.expression

    def read(self, lookup: Lookup) -> None:
        table = self.amender.book.table(lookup.table)
        at = [self.build(formula, words=True) for formula in lookup.by.values()]

        def read(*values: Any) -> Reading:
            return read_by(table, lookup.column, dict(zip(lookup.by, values, strict=True)))

        cells = apply(read, *at)
        if is_nan(cells.value):
            self.become(Kind.LOOKUP, cells)
        else:
            self.become(Kind.LOOKUP, apply(attrgetter("value"), cells), cells)
        self.step.table = table

    def build(self, formula: Formula, *, words: bool = False) -> Quantity:
        """A word, such as a heat treatment, can pick a table's rows but cannot be multiplied."""

        def named(written: str) -> Quantity:
            name = written.replace(MEMBER, self.how.member)
            found = self.amender.named(self.record, self.step, self.how.inside, name)
            if found is None:  # harmless in a branch that this variant does not take
                self.absent.append(name)
                return Datum(math.nan, name)
            if isinstance(found.value, str) and not (words and formula.bare_name):
                message = _("“%(name)s” is a word, and not a number.")
                raise _Misfit(message % {"name": name})
            return Call(AS_NUMBER, (found,)) if isinstance(found.value, bool) else found

        return formula.build(named)


def _folded(function: Callable[..., float], *args: Quantity) -> Quantity:
    """A default that depends on no step stays a plain number, which the task may state."""
    found = apply(function, *args)
    return found if steps_in(*args) else Number(found.value)


def _within(value: float, low: float, high: float) -> float:
    if not Interval(low, math.inf).allows(high) or math.isnan(value):
        raise ValueError(low, high)
    return float(min(max(value, low), high))


def _whole_within(value: float, low: float, high: float) -> float:
    return _within(nearest_whole(value), math.ceil(low), math.floor(high))
