"""One step of a book being changed, or added before another: from typed texts to a new book."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

from calc.books import read_book
from calc.books.reading import LONGEST_SYMBOL, METHODS
from calc.i18n import Label, _, by_language, language
from calc.registry import SEQUENCES
from calc.sequence import Sequence
from calc.sheet import Book, CaseError, Kind, Step
from calc.sheet.amendments import is_within, split_key
from calc.sheet.book import EACH_SCOPE, Lookup, RuleError
from calc.sheet.formulas import FUNCTIONS, MEMBER, FormulaError, parse
from calc.vetting import misreading, package_of, vet

from .comparing import Comparison
from .formula_text import for_both
from .outline import Line, Place, Sample, outline_from, outline_of
from .rules import Members, key_of, own_members, patched, users_of, with_rule, without_rules
from .statements import Statement
from .typed_rule import (
    METHOD_LABELS,
    NAME_FIELDS,
    OURS,
    Reader,
    Refused,
    Texts,
    fields_of,
    key_for,
    method_texts,
    methods_for,
)

ALL, ONCE = "all", "once"
ALSO = "also:"  # before the name of a sibling sequence, in a field's name
MOST_PLACES = 6
_ASKED = {"yes": True, "no": False}


class StepEdit:
    """Only the fields that differ from those that the page first showed go into the book."""

    def __init__(self, book: Book, sequence: str, line: Line, key: str, trial: Comparison) -> None:
        """`trial` is the sample or the worked example on which the change is shown."""
        self.book, self.sequence, self.line, self.trial = book, sequence, line, trial
        self.place = Place(trial.sample.steps[key], trial.sample)
        self.step = self.place.step

    @classmethod
    def of(
        cls, book: Book, sequence: str, key: str, example: Comparison | None = None
    ) -> "StepEdit | None":
        if example is not None and (line := outline_from([example.sample]).line_of(key)):
            return cls(book, sequence, line, key, example)
        if (line := outline_of(sequence, book).line_of(key)) is None:
            return None
        trial = Comparison(replace(line.places[key].sample.case, book=book))
        return cls(book, sequence, line, key, trial) if key in trial.sample.steps else None

    # What the form offers

    @cached_property
    def likes(self) -> list[Place]:
        """The steps of its line that the trial has, itself among them."""
        steps = self.trial.sample.steps
        return [Place(steps[key], self.trial.sample) for key in self.line.places if key in steps]

    @property
    def scopes(self) -> dict[str, Label]:
        """Which of the steps of its line the change may hold for. Empty if it stands alone."""
        if self.line.key == self.step.key:
            return {}
        every = self._everywhere
        if self.bystanders:
            parts = {"each": every, "name": self.bystanders[0].full_name}
            every = _("%(each)s, and also for “%(name)s”") % parts
        return {ALL: every, self.step.key: _("Only: %(name)s") % {"name": self.step.full_name}}

    @cached_property
    def bystanders(self) -> list[Step]:
        """Other steps that a rule for each place would reach, since they have the same key."""
        scope, leaf = split_key(self.line.key)
        if not scope.startswith(EACH_SCOPE):
            return []
        return [
            step
            for key, step in self.trial.sample.steps.items()
            if split_key(key)[1] == leaf
            and is_within(scope, step.scope.prefix)
            and _setting(step) != _setting(self.step)
        ]

    @cached_property
    def siblings(self) -> list[Sequence]:
        """The other sequences that have this very step, as spur and helical gears do.

        For a step that the book has added, those that have the step after it.
        """
        anchors = [rule.before for rule in self.line.rules if rule.before and not rule.is_shipped]
        keys = [key.replace(MEMBER, "1") for key in anchors] or [self._anywhere]
        ours, subject = _names_in(self.sequence), _subject_of(SEQUENCES[self.sequence])
        ruled = {name for rule in self.line.rules for name in rule.sequences}

        def has_it(other: Sequence) -> bool:
            theirs = _names_in(other.name) if _subject_of(other) == subject else {}
            return any(key in ours and ours[key] == theirs.get(key) for key in keys)

        others = (o for name, o in SEQUENCES.items() if name != self.sequence and not o.holds)
        return [other for other in others if other.name in ruled or has_it(other)]

    @property
    def _everywhere(self) -> Label:
        return _("For both members of the pair") if MEMBER in self.line.key else _("At each place")

    @property
    def _anywhere(self) -> str:
        return self.line.key if EACH_SCOPE in self.line.key else self.step.key

    @property
    def _shared_with(self) -> set[str]:
        return {name for rule in self.line.rules if not rule.is_shipped for name in rule.sequences}

    @property
    def methods(self) -> dict[str, Label]:
        names = methods_for(self.step)
        keeps_ours = names and self.texts["method"] == OURS
        labels = METHOD_LABELS | (
            {"formula": _("Comparison")} if self.step.kind is Kind.CHECK else {}
        )
        return {name: labels[name] for name in [OURS] * bool(keeps_ours) + names}

    @property
    def other_forms(self) -> list[Statement]:
        """How other variants find it. A rule typed here takes the place of them all."""
        line = outline_of(self.sequence, self.book).line_of(self.step.key) or self.line
        others = line.other_statements
        return [line.statement, *others] if others else []

    @property
    def has_unit(self) -> bool:
        """Our own formulas count on our units, so only a step of the book's may have another."""
        return self.line.is_new and self.line.is_own

    @cached_property
    def texts(self) -> Texts:
        """The fields as the page first shows them."""
        own, every = method_texts(self.place), [method_texts(place) for place in self.likes]
        own["symbol"] = str(self.step.term.symbol)
        is_uniform = all(texts == every[0] for texts in every)
        if MEMBER in self.line.key:
            both = {
                field: for_both(text, every[-1].get(field, "")) for field, text in every[0].items()
            }
            is_uniform = None not in both.values()
            own |= {field: text for field, text in both.items() if text and len(every) == 2}
            own["symbol"] = re.sub(rf"{self.step.key[-1]}(?=\D*$)", MEMBER, own["symbol"])
        is_for_all = bool(self.line.rules) or (is_uniform and not self.bystanders)
        if MEMBER in self.line.key and len(every) < 2 and self.step.inputs:
            is_for_all = False  # with one member alone, there is no telling which names take a #
        which = ALL if is_for_all else self.step.key
        members = own_members(self.book, self.sequence, self._key(which))
        names = by_language(self.line.name)
        if "name" in members:  # with its # as it was typed
            names = by_language(next(r.name for r in self.line.rules[::-1] if r.name))
        source = next(
            (r.source for r in self.line.rules[::-1] if r.source and not r.is_shipped), ""
        )
        return {
            **own,
            **{field: names[code] for code, field in NAME_FIELDS.items()},
            **{ALSO + name: "on" for name in self._shared_with - {self.sequence}},
            "which": which,
            "unit": str(self.step.term.unit),
            "source": str(source),
            "asked": next((t for t, asked in _ASKED.items() if asked is members.get("asked")), ""),
        }

    @property
    def own_rules(self) -> list[Members]:
        """As they stand, so that a page can tell that another tab has changed them."""
        keys = dict.fromkeys((self.line.key, self.step.key))
        return [own_members(self.book, self.sequence, key) for key in keys]

    # What the form does

    def changed(self, typed: Mapping[str, str], shown: Mapping[str, str]) -> Book:
        """Raises Refused. The book is not vetted yet."""
        key = self._key(typed.get("which", ALL))
        member = self.step.key[-1] if MEMBER in self.line.key and MEMBER not in key else MEMBER
        reader = Reader(typed, self.step.term.unit, member)

        def is_changed(*fields: str) -> bool:
            return any(typed[f].split() != shown.get(f, "").split() for f in fields if f in typed)

        changes: dict[str, Any] = {}
        method = typed.get("method", OURS)
        if method in methods_for(self.step) and is_changed("method", *fields_of(method, typed)):
            changes |= reader.method(method, self.step, self.book)
        if is_changed("symbol"):
            changes["symbol"] = reader.symbol().replace(MEMBER, member) or None
        if is_changed(*NAME_FIELDS.values()):
            changes["name"] = reader.names() or None
        if self.has_unit and is_changed("unit"):
            changes["unit"] = reader.text("unit", LONGEST_SYMBOL) or None
        if is_changed("source"):
            changes["source"] = reader.text("source") or None
        if is_changed("asked"):
            changes["asked"] = _ASKED.get(typed.get("asked", ""))
        members = patched(own_members(self.book, self.sequence, key), changes)
        by_sequence = {
            name: patched(own_members(self.book, name, key), members | changes)
            for name in self._sequences(typed)
        }
        return self._read(reader, key, by_sequence)

    def put_back(self, typed: Mapping[str, str]) -> Book:
        """Without its own rules for this step. A step that it has added is removed."""
        sequences = self._sequences(typed)
        own = [rule for rule in self.line.rules if not rule.is_shipped]
        users = [user for r in own if r.before for user in users_of(self.book, r, sequences)]
        if users:
            names = dict.fromkeys(str(self.name_of(user.sequences[0], user.step)) for user in users)
            message = _("This step cannot be removed, because these use it: %(steps)s.")
            raise Refused({"": message % {"steps": "; ".join(names)}})
        return read_book(without_rules(self.book, {key_of(rule) for rule in own}, sequences))

    def tried(self, book: Book, typed: Mapping[str, str]) -> Comparison:
        """The trial under the changed book. Raises Refused if the step itself cannot be worked."""
        own = [rule for rule in book.own_rules if key_of(rule) in self._rule_keys(typed)]
        for method in (rule.method for rule in own):
            if isinstance(method, Lookup) and (cause := misreading(method, book)):
                raise Refused({"table": cause})
        unchecked = read_book(book.to_json(), is_vetted=True)
        trial = self.trial.under(replace(self.trial.case, book=unchecked))
        refusal, amender = trial.sample.refusal, trial.sample.sheet.amender
        if refusal is None and trial.printed and amender and not amender.applied.issuperset(own):
            # Where choices are given, as a student's are, an unknown name is passed over.
            plain = Sample.of(trial.case).refusal
            refusal = plain if isinstance(plain, RuleError) else None
        if isinstance(refusal, RuleError):
            raise self._refused(refusal, book, typed)
        if refusal is not None and self.shown_keys(typed)[0] not in trial.sample.steps:
            raise Refused({self._first_field(typed): refusal.message})
        return trial

    def shown_keys(self, typed: Mapping[str, str]) -> list[str]:
        """The steps whose values a preview shows."""
        others = [] if self._key(typed.get("which", ALL)) == self.step.key else self.likes
        keys = [self.step.key, *(place.step.key for place in others)]
        return list(dict.fromkeys(keys))[:MOST_PLACES]

    def vet(self, book: Book, typed: Mapping[str, str]) -> None:
        """A rule must suit every variant, and not just the one that the page shows."""
        trusted = read_book(book.to_json(), is_vetted=True)
        for name in self._sequences(typed):
            earlier = {str(e.message) for e in outline_of(name, self.book).refusals}
            for refusal in outline_of(name, trusted).refusals:
                if isinstance(refusal, RuleError) and str(refusal.message) not in earlier:
                    words = _("%(sequence)s, in some variants: %(cause)s")
                    parts = {"sequence": SEQUENCES[name].title, "cause": refusal.cause}
                    raise Refused({self._first_field(typed): words % parts})
        try:
            vet(book, SEQUENCES)
        except RuleError as refusal:
            raise self._refused(refusal, book, typed) from None
        except CaseError as refusal:
            raise Refused({"": refusal.message}) from None

    def name_of(self, sequence: str, key: str) -> Label:
        """Of the step that a rule's key stands for."""
        lines = outline_of(sequence, self.book).lines
        found = (line for line in lines if any(rule.step == key for rule in line.rules))
        return next((line.name for line in found), key)

    def _key(self, which: str) -> str:
        return self.step.key if which == self.step.key else self.line.key

    def _sequences(self, typed: Mapping[str, str]) -> list[str]:
        if not any(field.startswith(ALSO) for field in typed):
            return [self.sequence]
        return [self.sequence, *(s.name for s in self.siblings if typed.get(ALSO + s.name))]

    def _read(self, reader: Reader, key: str, by_sequence: Mapping[str, Members]) -> Book:
        if reader.refusals:
            raise Refused(reader.refusals)
        try:
            return read_book(with_rule(self.book, key, by_sequence))
        except RuleError as refusal:
            field = refusal.member.partition(".")[0]
            is_its_own = field in ("default", "symbol", "unit", "source")
            field = field if is_its_own else self._first_field(reader.texts)
            raise Refused({field: refusal.cause}) from None
        except CaseError as refusal:
            raise Refused({"": refusal.message}) from None

    def _refused(self, refusal: RuleError, book: Book, typed: Mapping[str, str]) -> Refused:
        """At the field that holds the name that is refused, if the rule is this step's."""
        rule = next((r for r in book.own_rules if r.number == refusal.number), None)
        if rule is not None and key_of(rule) not in self._rule_keys(typed):
            words = _("The rule for “%(step)s” would fail: %(cause)s")
            name = self.name_of(rule.sequences[0], rule.step)
            return Refused({"": words % {"step": name, "cause": refusal.cause}})
        named = (
            f for f, name in _names_typed(typed) if f"“{name}”" in by_language(refusal.cause)["en"]
        )
        return Refused({next(named, self._first_field(typed)): refusal.cause})

    def _rule_keys(self, typed: Mapping[str, str]) -> list[str]:
        return [self.line.key, self.step.key]

    def _first_field(self, typed: Mapping[str, str]) -> str:
        return next(iter(fields_of(typed.get("method", OURS), typed)), "")


class NewStep(StepEdit):
    """A step to be written before this one."""

    @property
    def scopes(self) -> dict[str, Label]:
        return {ONCE: _("Once"), ALL: self._everywhere} if super().scopes else {}

    @property
    def methods(self) -> dict[str, Label]:
        return {name: METHOD_LABELS[name] for name in METHODS}

    @property
    def other_forms(self) -> list[Statement]:
        return []

    @property
    def has_unit(self) -> bool:
        return True

    @cached_property
    def texts(self) -> Texts:
        return {"method": "formula", "which": ALL if EACH_SCOPE in self.line.key else ONCE}

    @property
    def own_rules(self) -> list[Members]:
        return []

    def name_in_formulas(self, typed: Mapping[str, str]) -> str:
        name = typed.get("key", "").strip() or key_for(Reader(typed).symbol())
        is_for_both = MEMBER in self.line.key and typed.get("which") == ALL
        return name.replace(MEMBER, "") + MEMBER * is_for_both

    def changed(self, typed: Mapping[str, str], shown: Mapping[str, str]) -> Book:
        reader, (key,) = Reader(typed), self._rule_keys(typed)
        method = typed.get("method", "")
        members = reader.method(method if method in METHODS else "formula", None, self.book)
        symbol = reader.symbol()
        if MEMBER in key and MEMBER not in symbol:
            symbol = re.sub(r"\}(?=[^}]*$)", "#}", symbol) if "_{" in symbol else symbol + "_{#}"
        if not reader.text("symbol"):
            reader.refusals["symbol"] = _("This is required.")
        elif cause := self._fault_of_its_name(typed):
            reader.refusals["key"] = cause
        before = self.line.key if MEMBER in key else self.line.key.replace(MEMBER, "1")
        words = {
            "before": before,
            "symbol": symbol,
            "name": reader.names() or None,
            "unit": reader.text("unit", LONGEST_SYMBOL) or None,
            "source": reader.text("source") or None,
            "asked": _ASKED.get(typed.get("asked", "")),
        }
        members = patched(members, words)
        return self._read(reader, key, dict.fromkeys(self._sequences(typed), members))

    def vet(self, book: Book, typed: Mapping[str, str]) -> None:
        if not Reader(typed).names():  # a preview can do without it
            nameless = _("Give its name in at least one language.")
            raise Refused({NAME_FIELDS.get(language(), ""): nameless})
        super().vet(book, typed)

    def _fault_of_its_name(self, typed: Mapping[str, str]) -> Label:
        name = self.name_in_formulas(typed)
        if not re.fullmatch(r"[^\W\d]\w{0,50}#?", name) or name in (*FUNCTIONS, "pi"):
            return _("A key begins with a letter, and holds letters, digits and _.")
        lines = [line for s in self._sequences(typed) for line in outline_of(s, self.book).lines]
        taken = {split_key(key)[1] for line in lines for key in line.places} | {*self.place.names}
        if not taken.isdisjoint(name.replace(MEMBER, member) for member in "12"):
            return _("The calculation already has a step of this name. Give the new one another.")
        return ""

    def shown_keys(self, typed: Mapping[str, str]) -> list[str]:
        (key,) = self._rule_keys(typed)
        if key.startswith(EACH_SCOPE):
            name = self.name_in_formulas(typed)
            return [place.step.scope.prefix + name for place in self.likes][:MOST_PLACES]
        return list(dict.fromkeys(key.replace(MEMBER, member) for member in "12"))

    def _rule_keys(self, typed: Mapping[str, str]) -> list[str]:
        is_for_each = EACH_SCOPE in self.line.key and typed.get("which") == ALL
        scope = split_key(self.line.key)[0] if is_for_each else ""
        return [scope + self.name_in_formulas(typed)]


def _names_typed(typed: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Each name in the formulas of the chosen method, with its field."""
    for field in fields_of(typed.get("method", OURS), typed):
        try:
            names = parse(Reader(typed).formula(field)).names
        except FormulaError:
            continue
        yield from ((field, name.replace(MEMBER, member)) for name in names for member in "12")


def _subject_of(sequence: Sequence) -> list[str]:
    return package_of(sequence).split(".")[:2]


@cache
def _names_in(sequence: str) -> dict[str, str]:
    """What each step is called in English, by its key and by that of its line."""
    return {
        key: by_language(place.step.declared.name)["en"]
        for line in outline_of(sequence, None).lines
        for place in line.places.values()
        for key in (line.key, place.step.key)
    }


def _setting(step: Step) -> tuple[str, int]:
    return step.scope.stage.key, step.scope.prefix.count(".")
