"""A sequence as its textbook sets it out: its stages, and every step that some variant has.

Which steps are written depends on the data, so the outline is merged from sample variants.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from calc.books import read_book
from calc.cases import Case
from calc.entering.draft import unfolded
from calc.i18n import Label, Text, _
from calc.registry import SEQUENCES
from calc.sequence import Sequence
from calc.sheet import Book, CaseError, Kind, Number, Quantity, Sheet, Stage, Step, Way
from calc.sheet.amendments import split_key
from calc.sheet.book import EACH_SCOPE, Fixed, Rule
from calc.sheet.book_wording import method_of
from calc.sheet.expression import Call
from calc.sheet.formulas import MEMBER
from calc.sheet.settling import names_before
from calc.sheet.sheet import Chooser
from calc.sheet.steps import CHECK_PREFIX, Scope
from calc.vetting import other_words, sample_cases

from .formula_text import as_taken, for_both, formula_text
from .statements import Statement, ends_of, is_a_cell, statement_of

Item = TypeVar("Item")

NO_BOOK = read_book({}, is_vetted=True)
WAYS = Stage("ways-of-working", _("Ways of working"))
MOST_FORMS = 8  # of one step, from different samples


@dataclass(frozen=True, eq=False)
class Sample:
    """A case worked under a book. If it is refused, the sheet holds the steps before that."""

    case: Case
    sheet: Sheet
    refusal: CaseError | None = None

    @classmethod
    def of(cls, case: Case, chooser: Chooser | None = None) -> "Sample":
        case = replace(case, book=case.book or NO_BOOK)
        sequence = SEQUENCES[case.sequence]
        try:
            return cls(case, sequence.solve(case, chooser).sheet)
        except CaseError as refusal:
            sheet = Sheet(case.choices, chooser, book=case.book, sequence=sequence.name)
            with suppress(CaseError):
                sequence.write(sheet, case)
            return cls(case, sheet, refusal.with_traceback(None))

    @cached_property
    def steps(self) -> dict[str, Step]:
        """In order, with its ways of working first, and with those that the book has cut off."""
        written = sorted(
            (*self.sheet.steps.values(), *self.sheet.cut_steps.values()), key=lambda s: s.index
        )
        ways = {way.term.key: self._step_of(way) for way in SEQUENCES[self.case.sequence].ways}
        return ways | {s.key: s for s in written if s.term.name and s.key not in ways}

    def _step_of(self, way: Way) -> Step:
        """Our own way writes no step, and yet it must be offered."""
        assert self.case.book is not None
        taken = self.case.book.fixed(self.case.sequence, way.term.key) or way.usual
        step = Step(way.term, Scope(stage=WAYS), Kind.CONVENTION, Number(taken))
        step.options = way.options
        if (written := self.sheet.steps.get(way.term.key)) is not None:
            step.term, step.amendment = written.term, written.amendment
            step.is_replaced = written.is_replaced
        return step

    def home_of(self, step: Step) -> tuple[str, str]:
        """The innermost sequence that writes a step, and the key that it has there."""
        assert self.sheet.amender is not None
        roots = self.sheet.amender.roots
        root = max((root for root in roots if step.scope.prefix.startswith(root)), key=len)
        return roots[root], step.key.replace(root, "", 1)


@dataclass(frozen=True)
class Place:
    """A step in one sample."""

    step: Step
    sample: Sample

    @property
    def statement(self) -> Statement:
        return statement_of(self.step)

    @property
    def names(self) -> dict[str, Quantity]:
        """All that a formula for it may name."""
        return names_before(self.sample.sheet, self.step, self.step.scope.prefix)

    @property
    def formulas(self) -> list[str]:
        """Its formula, or else its two bounds, each empty if a book could not write it."""
        step = self.step
        if method_of(step) is not None and step.amendment and step.amendment.rule:
            member = step.amendment.member
            return [one.text.replace(MEMBER, member) for one in step.amendment.rule.formulas]
        names = self.names
        if step.kind is Kind.CHOICE:
            return [formula_text(end, names) for end in ends_of(step)] or ["", ""]
        return ["" if is_a_cell(step) else formula_text(step.expression, names)]


@dataclass(eq=False)
class Line:
    """One step of the method, which may be written for both gears, or for each section."""

    key: str  # as a rule names all of them
    places: dict[str, Place] = field(default_factory=dict)  # by key, from the first sample with it
    forms: dict[Hashable, Step] = field(default_factory=dict)  # the first, in each of its shapes
    unmet: list[Step] = field(default_factory=list)  # under conditions that no sample meets
    is_cut_off: bool = True  # in every sample
    is_rare: bool = False  # some samples that solve do not have it

    def add(self, place: Place) -> None:
        step, known = place.step, self.places.get(place.step.key)
        if known is None or (known.sample.refusal and not place.sample.refusal):
            self.places[step.key] = place
        self.is_cut_off &= step.is_cut_off
        if step.key == self.step.key and (step.amendment or len(self.forms) < MOST_FORMS):
            self.forms.setdefault(_form_of(step), step)

    @property
    def step(self) -> Step:
        return next(iter(self.places.values())).step

    @property
    def is_for_both(self) -> bool:
        return MEMBER in self.key and len(self.places) > 1

    @property
    def is_for_each(self) -> bool:
        return EACH_SCOPE in self.key and len(self.places) > 1

    @property
    def name(self) -> Label:
        return (self.is_for_both and _name_of_both(self.step.term.name)) or self.step.term.name

    @property
    def statement(self) -> Statement:
        return statement_of(self.step)

    @property
    def other_statements(self) -> list[Statement]:
        """How other variants find it, such as those with another heat treatment."""
        statements = {
            (one := statement_of(step)).html: one for step in (*self.forms.values(), *self.unmet)
        }
        statements.pop(self.statement.html, None)
        return [one for one in statements.values() if "=" in one.html or not self.step.term.symbol]

    @property
    def steps(self) -> list[Step]:
        return [*(place.step for place in self.places.values()), *self.forms.values()]

    @property
    def rules(self) -> list[Rule]:
        """The book's rules that bear on it, inherited ones too."""
        amendments = (step.amendment for step in self.steps)
        return list(dict.fromkeys(rule for how in amendments if how for rule in how.rules))

    @property
    def is_own(self) -> bool:
        return any(not rule.is_shipped for rule in self.rules)

    @property
    def is_new(self) -> bool:
        return any(rule.before for rule in self.rules)


@dataclass(frozen=True)
class Outline:
    stages: list[tuple[Stage, list[Line]]]
    refusals: list[CaseError]  # of the samples that do not solve
    solves: bool  # some sample does
    cases: list[Case]  # of the samples that showed something new

    @property
    def lines(self) -> list[Line]:
        return [line for _stage, lines in self.stages for line in lines]

    @cached_property
    def usual_source(self) -> Label:
        """That of most steps, which a page need name only once."""
        sources = Counter(line.step.scope.source for line in self.lines)
        return next((source for source, _count in sources.most_common() if source), "")

    @cached_property
    def term_keys(self) -> set[str]:
        return {step.term.key for line in self.lines for step in line.steps}

    def line_of(self, key: str) -> Line | None:
        """By the key of any of its steps."""
        return next((line for line in self.lines if key in line.places), None)


def outline_of(sequence: str, book: Book | None) -> Outline:
    """A project's outline leaves out its parts, which have their own."""
    return _outline(sequence, _narrowed(book or NO_BOOK, sequence))


@lru_cache(maxsize=128)
def _outline(sequence: str, book: Book) -> Outline:
    """Most samples show nothing new. Those that did for a like book serve for its drafts too."""
    frame = _frame_of(book, sequence)
    if book == frame:
        outline = outline_from(_samples(sequence, book))
    else:
        cases = _outline(sequence, frame).cases
        outline = outline_from(Sample.of(replace(case, book=book)) for case in cases)
        if not outline.solves:  # its tables may lack the steels that those samples take
            outline = outline_from(_samples(sequence, book))
    _add_unmet_conditions(outline, sequence, book)
    return outline


def _narrowed(book: Book, sequence: str) -> Book:
    """Without its rules for other sequences, so that editing one leaves the others' outlines."""
    data = book.to_json()
    if isinstance(data, str):
        return book
    names = {part.name for part in SEQUENCES[sequence].with_parts}
    rules = [data["rules"][rule.number - 1] for rule in book.own_rules if names & {*rule.sequences}]
    if not rules and not book.own_tables:
        return book.base or NO_BOOK
    return read_book({**data, "rules": rules}, is_vetted=True)


def _frame_of(book: Book, sequence: str) -> Book:
    """With only what settles which steps there are: its base, and the words that it fixes."""
    data = book.to_json()
    fixing = [
        {"in": [sequence], "step": rule.step, "fixed": rule.method.value}
        for rule in book.own_rules
        if isinstance(rule.method, Fixed) and isinstance(rule.method.value, str)
        if sequence in rule.sequences and not rule.before
    ]
    if isinstance(data, str) or not fixing:
        return book if isinstance(data, str) else book.base or NO_BOOK
    kept = {member: data[member] for member in ("based_on", "tables") if member in data}
    return read_book(kept | {"rules": fixing}, is_vetted=True)


def _samples(name: str, book: Book) -> Iterator[Sample]:
    """By the default rules first, and then with other words chosen, such as another steel."""
    sequence = SEQUENCES[name].by(book)
    cases = list(sample_cases(sequence, book))
    others: dict[tuple[str, Any], Case] = {}
    for case in (*cases, *_cases_for_conditions(book, sequence, cases[:1])):
        yield (sample := Sample.of(case))
        for key, word in () if sequence.holds or sample.refusal else other_words(sample.sheet):
            if sample.sheet.steps[key].kind is not Kind.CONVENTION:
                others.setdefault((key, word), replace(case, choices={key: word}))
    yield from map(Sample.of, others.values())


def _cases_for_conditions(book: Book, sequence: Sequence, cases: list[Case]) -> list[Case]:
    """A shipped rule may hold only for some data of the task."""
    inputs = {one.key for one in unfolded(sequence.inputs)}
    wanted = (
        tuple((key, words[0]) for key, words in rule.when.items() if key in inputs)
        for rule in book.rules_in(sequence.name)
    )
    return [
        replace(case, given={**case.given, **dict(data)})
        for data in dict.fromkeys(filter(None, wanted))
        for case in cases
    ]


def _add_unmet_conditions(outline: Outline, sequence: str, book: Book) -> None:
    """A shipped rule whose condition no sample meets is shown as if one did."""
    met = {rule for line in outline.lines for rule in line.rules}
    for rule in book.rules_in(sequence):
        line = outline.line_of(rule.step.replace(MEMBER, "1")) if rule.when else None
        if line is None or rule in met or any(r.method and not r.is_shipped for r in line.rules):
            continue
        place = line.places[rule.step.replace(MEMBER, "1")]
        always = replace(rule, when={})
        forced = replace(
            book, text=f"{book.text} {rule.number}", own_rules=(*book.own_rules, always)
        )
        step = Sample.of(replace(place.sample.case, book=forced)).steps.get(place.step.key)
        if step is not None and step.amendment is not None and step.is_replaced:
            step.amendment = replace(step.amendment, rule=rule)
            line.unmet.append(step)


def _own_steps(sample: Sample) -> list[Step]:
    """With the few steps that a part has only within a project."""
    homes = {step: sample.home_of(step)[0] for step in sample.steps.values()}
    parts = set(homes.values()) - {sample.case.sequence}
    theirs = {part: outline_of(part, sample.case.book).term_keys for part in parts}
    return [step for step, home in homes.items() if step.term.key not in theirs.get(home, ())]


def outline_from(samples: Iterable[Sample]) -> Outline:
    lines: dict[tuple[str, str], Line] = {}  # by the stage and the rule's key
    keys: dict[str, str] = {}
    order: list[Line] = []
    refusals, cases, known = [], [], (0, 0)
    usual: set[Line] | None = None  # those that every solved sample has
    for sample in samples:
        own: dict[Line, None] = {}
        for step in _own_steps(sample):
            if step.key not in keys:
                keys[step.key] = _rule_key(step, sample)
            line = lines.setdefault((step.scope.stage.key, keys[step.key]), Line(keys[step.key]))
            line.add(Place(step, sample))
            own[line] = None
        merge_in_order(order, own)
        if sample.refusal is not None:
            refusals.append(sample.refusal)
            continue
        usual = set(own) if usual is None else usual & set(own)
        size = sum(len(line.places) + len(line.forms) for line in order), len(usual)
        if size != known:
            cases.append(sample.case)
        known = size
    stages: dict[str, tuple[Stage, list[Line]]] = {}
    for line in order:
        line.is_rare = usual is not None and line not in usual
        stage = line.step.scope.stage
        stages.setdefault(stage.key, (stage, []))[1].append(line)
    return Outline(list(stages.values()), refusals, usual is not None, cases)


def _form_of(step: Step) -> Hashable:
    """The same for two samples that find it by one formula."""
    if step.amendment is not None and step.is_replaced:
        return tuple(step.amendment.rules)
    if step.kind is Kind.CHOICE:
        return tuple(map(_shape, ends_of(step)))
    is_a_word = step.options is not None and step.kind is not Kind.CHECK
    return step.kind, is_a_word or _shape(as_taken(step.expression))


def _shape(node: Quantity) -> Hashable:
    if isinstance(node, Call):
        return node.operator.opaque or (node.operator, *map(_shape, node.args))
    return node.key if isinstance(node, Step) else isinstance(node, Number) and str(node.value)


def merge_in_order(order: list[Item], more: Iterable[Item]) -> None:
    """Each new item goes after the one that it follows in `more`."""
    known, previous = set(order), None
    for item in more:
        if item not in known:
            order.insert(0 if previous is None else order.index(previous) + 1, item)
        previous = item


def _rule_key(step: Step, sample: Sample) -> str:
    """The key by which a rule names this step together with its likes."""
    written = [rule.step for rule in step.amendment.rules] if step.amendment else []
    if any(MEMBER not in key and EACH_SCOPE not in key for key in written):
        return step.key  # the book treats it apart from them
    scope, name = split_key(step.key)
    if scope:
        check = CHECK_PREFIX if name.startswith(CHECK_PREFIX) else ""
        return check + EACH_SCOPE + scope.partition(".")[2] + name.removeprefix(CHECK_PREFIX)
    is_a_member = step.key[-1] in "12" and (written or _name_of_both(step.declared.name))
    first, second = (sample.steps.get(step.key[:-1] + member) for member in "12")
    if not is_a_member:
        return step.key
    if first is not None and second is not None and not _are_alike(first, second, sample):
        return step.key
    return step.key[:-1] + MEMBER


def _are_alike(first: Step, second: Step, sample: Sample) -> bool:
    """Whether they are one step, written for the pinion and for the wheel."""
    rules = [step.amendment.rules if step.amendment else [] for step in (first, second)]
    if rules[0] != rules[1] or first.kind is not second.kind:
        return False
    texts = (" … ".join(Place(step, sample).formulas) for step in (first, second))
    return for_both(*texts) is not None


def _name_of_both(name: Label) -> Label:
    """Without “(pinion)”, if it is named in that way."""
    quantity = (name.params or {}).get("quantity") if isinstance(name, Text) else None
    return quantity if isinstance(quantity, Text | str) else ""
