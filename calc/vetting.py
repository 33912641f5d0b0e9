"""Making sure that each sequence, step, name and table of a book exists.

Which steps a sequence writes depends on its data. So sample cases are solved under the book until
each rule has been seen to work, and only then is one refused.
"""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from random import Random
from typing import Any

from calc.cases import Case
from calc.i18n import Label, _
from calc.recipe import ANY, Lots, Option
from calc.sequence import Sequence
from calc.sheet import Book, CaseError, Kind, OneOf, Sheet, Table, Term
from calc.sheet.amendments import is_within, split_key
from calc.sheet.book import EACH_SCOPE, Fixed, Lookup, Rule, RuleError
from calc.sheet.book_tables import TableError
from calc.sheet.formulas import MEMBER, with_nearest
from calc.sheet.given import checked_option
from calc.sheet.inputs import Group, Input, Rows
from calc.sheet.settling import fatal_faults, names_before, refusal_of
from calc.sheet.steps import CHECK_PREFIX

FEWEST_SAMPLES = 6
MOST_WORDS_TRIED = 8  # of one choice among words
LOOKS_MISSPELT = 0.8
REMEMBERED = 256

_passed: dict[Book, None] = {}


def vet(book: Book, sequences: Mapping[str, Sequence], case: Case | None = None) -> None:
    """Raises a RuleError or a TableError. `case` is tried first, before any sample."""
    if book in _passed:
        return
    _vet_tables(book)
    for rule in book.own_rules:
        _vet_alone(rule, book, sequences)
    refusals = []
    for name in dict.fromkeys(name for rule in book.own_rules for name in rule.sequences):
        trial = _Trial(book, sequences[name], sequences)
        refusals += trial.refusals(case if case and case.sequence == name else None)
    if refusals:
        raise min(refusals, key=lambda refusal: refusal.number)
    if len(_passed) > REMEMBERED:
        _passed.clear()
    _passed[book] = None


def _vet_tables(book: Book) -> None:
    read = {rule.method.table for rule in book.rules if isinstance(rule.method, Lookup)}
    known = [*Table.known, *(book.base.tables if book.base else ())]
    for name, change in book.own_tables.items():
        is_new = name not in known and name not in read
        if is_new and (not change.title or get_close_matches(name, known, 1, LOOKS_MISSPELT)):
            unknown = _("There is no such table, and no rule reads it.")
            raise TableError(name, with_nearest(unknown, name, known))
        book.table(name)


def _vet_alone(rule: Rule, book: Book, sequences: Mapping[str, Sequence]) -> None:
    for name in rule.sequences:
        if name not in sequences:
            unknown = _("There is no sequence “%(name)s”.") % {"name": name[:60]}
            raise rule.refusal(with_nearest(unknown, name[:60], sequences))
    if isinstance(lookup := rule.method, Lookup) and (cause := misreading(lookup, book)):
        raise rule.refusal(cause)


def misreading(lookup: Lookup, book: Book) -> Label:
    if lookup.table not in book.tables and lookup.table not in Table.known:
        unknown = _("There is no table “%(name)s”.") % {"name": lookup.table}
        return with_nearest(unknown, lookup.table, [*Table.known, *book.tables])
    table = book.table(lookup.table)
    columns = table.all_rows[0]
    for column in (lookup.column, *lookup.by):
        if column not in columns:
            unknown = _("The table has no column “%(name)s”.") % {"name": column[:60]}
            return with_nearest(unknown, column[:60], columns)
    if isinstance(columns[lookup.column], str):
        return _("The column “%(name)s” holds words, and not numbers.") % {"name": lookup.column}
    for column, formula in lookup.by.items():
        if isinstance(columns[column], str) and not formula.bare_name and formula.names:
            return _("The column “%(name)s” holds words, and not numbers.") % {"name": column}
    seen: dict[tuple[Any, ...], Mapping[str, Any]] = {}
    for row in table.having(lookup.column).rows:
        other = seen.setdefault(tuple(row[column] for column in lookup.by), row)
        if other[lookup.column] != row[lookup.column]:
            telling = [c for c in columns if other[c] != row[c] and c != lookup.column]
            if not telling:
                return _("The table has two rows for the same place, with different values.")
            message = _("Several rows of the table fit. Read it by “%(name)s” too.")
            return message % {"name": telling[0]}
    return ""


class _Trial:
    """The rules of one sequence, tried on its samples."""

    def __init__(self, book: Book, sequence: Sequence, all_of: Mapping[str, Sequence]) -> None:
        self.book, self.sequence, self.all_of = book, sequence, all_of
        self.open = [rule for rule in book.own_rules if sequence.name in rule.sequences]
        self.keys: set[str] = set()
        self.misfits: dict[Rule, RuleError] = {}
        # The names in branches that no sample has taken, and those that some sample has had.
        self.absent: dict[tuple[Rule, str], RuleError] = {}
        self.present: set[tuple[Rule, str]] = set()

    def refusals(self, first: Case | None) -> list[RuleError]:
        found = [refusal for rule in self.open if (refusal := self.of_a_way(rule))]
        ways = {way.term.key for way in self.sequence.ways}
        self.open = [rule for rule in self.open if rule.step not in ways]
        for sheet in sample_sheets(self.sequence, self.book, first):
            self.learn_from(sheet)
            if not self.open and not self.absent.keys() - self.present:
                return found
        found += [refusal for key, refusal in self.absent.items() if key not in self.present]
        return found + [
            r for rule in self.open if (r := self.misfits.get(rule) or self.unmet(rule))
        ]

    def of_a_way(self, rule: Rule) -> RuleError | None:
        way = next((way for way in self.sequence.ways if way.term.key == rule.step), None)
        if way is None or rule.method is None:
            return None
        if not isinstance(rule.method, Fixed):
            return rule.refusal(_("This step is a word, and not a number. A book can only fix it."))
        try:
            checked_option(rule.step, rule.method.value, way.options)
        except CaseError as error:
            return rule.refusal(error.message)
        return None

    def learn_from(self, sheet: Sheet) -> None:
        amender = sheet.amender
        assert amender is not None
        self.keys.update(key for key, step in sheet.steps.items() if step.term.name)
        for fault in amender.faults:
            if fault.rule not in self.misfits:
                self.misfits[fault.rule] = refusal_of(fault, sheet)
        for fault in amender.absent:
            if (fault.rule, fault.name) not in self.absent:
                self.absent[fault.rule, fault.name] = refusal_of(fault, sheet)
        for step in sheet.steps.values() if self.absent else ():
            if step.is_replaced and (how := step.amendment) and how.rule:
                lacking = {name for rule, name in self.absent if rule == how.rule}
                had = lacking and lacking & names_before(sheet, step, how.inside).keys()
                self.present.update((how.rule, name) for name in had or ())
        failed = {fault.rule for fault in fatal_faults(sheet)}
        self.open = [rule for rule in self.open if rule not in amender.applied or rule in failed]

    def unmet(self, rule: Rule) -> RuleError | None:
        """No sample has had its step, which may yet be a rare one."""
        written = rule.before or rule.step
        if rule.before and "." not in written and rule.step.startswith(EACH_SCOPE):
            written = EACH_SCOPE + written
        self.keys.update(_usual_keys(self.sequence))
        if any(self.may_exist(written.replace(MEMBER, member)) for member in rule.members):
            return None
        names = {key.removeprefix(CHECK_PREFIX) for key in self.keys}
        names |= {EACH_SCOPE + name.partition(".")[2] for name in names if "." in name}
        names |= {way.term.key for way in self.sequence.ways}
        is_a_check = CHECK_PREFIX + written in self.keys
        if is_a_check:
            return rule.refusal(
                _("This is a check, so its formula is a comparison, such as S >= 2.")
            )
        if written in self.keys:
            return rule.refusal(_("A comparison may stand only at the start of “if”."))
        unknown = _("%(sequence)s has no step “%(name)s”.")
        words = unknown % {"sequence": self.sequence.name, "name": written}
        scoped = EACH_SCOPE + written
        return rule.refusal(with_nearest(words, written, [scoped] if scoped in names else names))

    def may_exist(self, key: str) -> bool:
        scope, leaf = split_key(key)
        scopes = {s for s, other in map(split_key, self.keys) if other == leaf}
        if any(is_within(scope, prefix) for prefix in scopes):
            return key not in self.keys or not self.is_compared(key)  # the book cuts samples short
        if scopes:
            return bool(scope) and any(scopes) and _names_its_scopes(self.sequence.inputs)
        if CHECK_PREFIX + key in self.keys:
            return self.is_compared(key)
        parts = self.sequence.with_parts
        packages = {package_of(part) for part in parts}
        siblings = [
            other
            for other in self.all_of.values()
            if package_of(other) in packages and other not in parts
        ]
        of_siblings = {split_key(key)[1] for other in siblings for key in _usual_keys(other)}
        declared = {term for package in packages for term in _term_keys(package)}
        return leaf.removeprefix(CHECK_PREFIX) in declared and leaf not in of_siblings

    def is_compared(self, key: str) -> bool:
        rules = (rule for rule in self.open if rule.step == key)
        return any(formula.is_a_condition for rule in rules for formula in rule.formulas)


def sample_cases(sequence: Sequence, book: Book | None) -> Iterator[Case]:
    """Enough for each setting of the variants to take each of its values. They may be unsound."""
    options = [one for one in sequence.parameters if isinstance(one, Option)]
    settings = {one.key: [value for value in one.options if value != ANY] for one in options}
    usual = {one.key: one.default for one in sequence.parameters}
    for number in range(max([FEWEST_SAMPLES, *map(len, settings.values())])):
        turn = {key: values[number % len(values)] for key, values in settings.items()}
        rare = (
            sequence.rare_data[number // 2 % len(sequence.rare_data)]
            if number % 2 and sequence.rare_data
            else {}
        )
        for recipe in (usual | turn, usual):  # some settings do not go together
            with suppress(CaseError):
                given = sequence.draw_variant(Lots(Random(number), recipe))
                yield Case(sequence.name, {**given, **rare}, book=book)
                break


def sample_sheets(sequence: Sequence, book: Book, first: Case | None = None) -> Iterator[Sheet]:
    """By the default rules first, and then with other words chosen, such as another steel."""
    cases = [*([replace(first, book=book)] if first else []), *sample_cases(sequence, book)]
    others: dict[tuple[str, Any], Case] = {}
    for case in cases:
        yield (sheet := _written(sequence, case))
        for key, word in () if sequence.holds else other_words(sheet):
            others.setdefault((key, word), replace(case, choices={**case.choices, key: word}))
    for case in others.values():
        yield _written(sequence, case)


def _written(sequence: Sequence, case: Case) -> Sheet:
    """As far as it gets."""
    sheet = Sheet(case.choices, book=case.book, sequence=sequence.name)
    with suppress(CaseError):
        sequence.write(sheet, case)
    return sheet


def other_words(sheet: Sheet) -> Iterator[tuple[str, Any]]:
    for key, step in sheet.steps.items():
        is_open = step.kind in (Kind.CHOICE, Kind.CONVENTION) and step.options is not None
        if is_open and step.domain is not None and isinstance(words := step.domain.value, OneOf):
            stride = max(1, len(words.options) // MOST_WORDS_TRIED)
            chosen = [*words.options[::stride], *words.options[-1:]]
            yield from ((key, word) for word in chosen if word != step.value)


@cache
def _usual_keys(sequence: Sequence) -> frozenset[str]:
    sheets = sample_sheets(sequence, Book("{}", ""))
    return frozenset(key for sheet in sheets for key, step in sheet.steps.items() if step.term.name)


def _names_its_scopes(inputs: Iterable[Input]) -> bool:
    """As a shaft's task names its sections."""
    return any(
        (isinstance(one, Rows) and any(inner.key == "name" for inner in one.inputs))
        or (isinstance(one, Group | Rows) and _names_its_scopes(one.inputs))
        for one in inputs
    )


def package_of(sequence: Sequence) -> str:
    return str(getattr(sequence.run, "func", sequence.run).__module__.rpartition(".")[0])


@cache
def _term_keys(package: str) -> frozenset[str]:
    """Of all the terms that a subject declares, even of steps that are seldom written."""
    modules = [m for name, m in list(sys.modules.items()) if f"{name}.".startswith(f"{package}.")]
    values = [value for module in modules for value in list(vars(module).values())]
    values += [x for one in values if isinstance(one, dict) for x in one.values()]
    values += [x for one in values if isinstance(one, tuple) for x in one]
    return frozenset(value.key for value in values if isinstance(value, Term))
