"""The page of an assignment's pins and common data, which are stored as lines of text."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from calc.authoring.pinning import Pinnable, drawn_data, pinnable_in
from calc.common import Common, line_of, lines_by_key, merged_lines, read_lines, with_lines
from calc.entering import rows
from calc.entering.common_data import CommonData
from calc.entering.draft import number_text, option_text
from calc.entering.pins import read_pin_text
from calc.i18n import Label
from calc.importing.assembly import assemble
from calc.marking.reading import LONGEST_ENTRY, Unreadable, clean
from calc.sheet import CaseError
from calc.sheet.errors import Notice
from calc.sheet.expression import is_number
from shaftweb.access import as_instructor
from shaftweb.assignments import forms
from shaftweb.assignments.forms import CLASH, LINES, SAVE_AGAIN, SEEN
from shaftweb.assignments.models import Assignment
from shaftweb.imports.models import VariantTable
from shaftweb.reference.shelf import volume_of

GIVEN, CHOICES = LINES
SHOWN = "shown_"  # before one of LINES: the text from which the page's fields were filled
MOST_FROM_A_TABLE = 12
ALL_OPEN_UP_TO = 60

Texts = dict[str, str]  # by the names in LINES


@dataclass
class Pin:
    one: Pinnable
    shown: str
    text: str
    refusal: str = ""

    @property
    def key(self) -> str:
        return self.one.step.key

    @property
    def name(self) -> str:
        return f"pin:{self.key}"

    def line(self) -> str | None:
        """Raises Unreadable."""
        if not clean(self.text):
            return None
        words = {option_text(option): option for option in self.one.options}
        value = words[self.text] if self.text in words else read_pin_text(self.one.step, self.text)
        return line_of(self.key, value)


@dataclass
class Fold:
    """A chapter, which holds stages, or a stage."""

    title: Label
    pins: list[Pin] = field(default_factory=list)
    stages: dict[str, "Fold"] = field(default_factory=dict)

    @property
    def count(self) -> int:
        return sum(bool(pin.text) for pin in self.pins)

    @property
    def is_used(self) -> bool:
        return any(pin.text or pin.refusal for pin in self.pins)


class PinsPage:
    def __init__(self, assignment: Assignment, shown: Texts, seen: Texts) -> None:
        """`seen` is what was stored when the tab was opened."""
        self.assignment, self.shown, self.seen = assignment, shown, seen
        self.problems: list[tuple[str, str]] = []  # each with the id of its field, if it has one
        self.despite = ""
        self.dropped: list[str] = []
        name, book = assignment.sequence, assignment.book
        common = Common(read_lines(shown[GIVEN]), read_lines(shown[CHOICES]), book)
        table = VariantTable.of(assignment)
        self.tabled = [table.values(number) for number in table.numbers] if table else []
        own = (assemble(name, row.items(), Common()) for row in self.tabled[:MOST_FROM_A_TABLE])
        drawn = [case.given for case in own] or drawn_data(name, assignment.recipe, book)
        self.drawn, self.data = drawn, CommonData(name, book, shown[GIVEN])
        self.data.show_samples(drawn)
        self.pins = {
            one.step.key: Pin(one, text, text)
            for one in pinnable_in(name, drawn, common)
            for text in [_pin_text(one, common.choices)]
        }

    @property
    def chapters(self) -> list[Fold]:
        """A sequence without parts is one chapter with no title."""
        titles = {f"{part.key}.": part.title for part in self.assignment.calculation.parts}
        chapters = {key: Fold(title) for key, title in titles.items()}
        for pin in self.pins.values():
            scope = pin.one.step.scope
            chapter = chapters.setdefault(scope.part, Fold(scope.part_title))
            title = scope.stage.short_title or scope.stage.title
            chapter.stages.setdefault(str(title), Fold(title)).pins.append(pin)
            chapter.pins.append(pin)
        return [chapter for chapter in chapters.values() if chapter.pins]

    @property
    def is_short(self) -> bool:
        return len(self.pins) <= ALL_OPEN_UP_TO

    @property
    def other_lines(self) -> list[tuple[str, str, bool]]:
        """Those that have no field: each one's checkbox, its text, and whether that is ticked."""
        shown = {GIVEN: self.data.shown_keys, CHOICES: self.pins.keys()}
        return [
            (f"{name}:{key}", line, f"{name}:{key}" in self.dropped)
            for name in LINES
            for key, line in lines_by_key(self.shown[name]).items()
            if key not in shown[name]
        ]

    def enter(self, posted: Any, verb: str, target: str) -> Texts | None:
        """The lines as the fields now have them. None if some field cannot be read."""
        self.dropped = posted.getlist("drop")
        self.data.enter(posted, verb if verb in rows.VERBS else "", target)
        self.data.show_samples(self.drawn)
        for pin in self.pins.values():
            pin.text = posted.get(pin.name, pin.shown).replace("\0", "")[: LONGEST_ENTRY + 1]
        if verb in rows.VERBS:
            return None
        pinned: dict[str, str | None] = {}
        for pin in self.pins.values():
            try:
                pinned |= {pin.key: pin.line()} if pin.text != pin.shown else {}
            except Unreadable as problem:
                self.blame(pin.key, problem.advice)
        texts = {GIVEN: self.data.changed_lines(), CHOICES: with_lines(self.shown[CHOICES], pinned)}
        self.problems += [(c.name, f"{c.title}: {c.refusal}") for c in self.data.form.refused]
        for name, _colon, key in (mark.partition(":") for mark in self.dropped):
            if name in texts and (line := lines_by_key(texts[name]).get(key)):
                # A field may have written a line of the same key, which must stay.
                is_old = line == lines_by_key(self.shown[name]).get(key)
                texts[name] = with_lines(texts[name], {key: None} if is_old else {})
        return None if self.problems else texts

    def blame(self, key: str, message: Label) -> None:
        """At the field, and in the list at the top under that field's name."""
        form = self.data.form
        if (pin := self.pins.get(key)) is not None:
            pin.refusal = str(message)
            self.problems.append((pin.name, f"{pin.one.step.full_name}: {message}"))
        elif (control := form.refuse(CaseError(key, message))) is not None:
            self.problems.append((control.name, f"{control.title}: {control.refusal}"))
        else:
            words = form.worded(message)
            self.problems.append(("", f"{key}: {words}" if key not in ("", "ranges") else words))

    def accepts(self, texts: Texts, despite: str) -> bool:
        """As the assignment's form would."""
        assignment = self.assignment
        for name, text in texts.items():
            if len(text) > (most := vars(Assignment._meta.get_field(name))["max_length"]):
                too_long = _("That is too much to store: at most %(most)s characters as lines.")
                self.blame("", too_long % {"most": most})
                return False
        common = Common(read_lines(texts[GIVEN]), read_lines(texts[CHOICES]))
        try:
            samples = forms.sample_sheets(assignment, assignment.recipe, common)
        except CaseError as error:
            self.blame(error.field, error.message)
            return False
        if lack := forms.lack_of_questions(samples, assignment.questions, assignment.stage_weights):
            self.blame("", lack)
            return False
        warnings = [*forms.common_warnings(samples, common), *self._clashes_with_the_table(common)]
        self.despite = " ".join(warning.field for warning in warnings)
        if not warnings or despite == self.despite:
            return True
        for warning in warnings:
            self.blame(warning.field, warning.message)
        self.blame("", str(SAVE_AGAIN))
        return False

    def _clashes_with_the_table(self, common: Common) -> list[Notice]:
        try:
            for row in self.tabled:
                assemble(self.assignment.sequence, row.items(), common)
        except CaseError as error:
            return [Notice(error.field, error.message)]
        return []


def _pin_text(one: Pinnable, pinned: Mapping[str, Any]) -> str:
    value = pinned.get(one.step.key)
    if value is None:
        return ""
    return number_text(value) if is_number(value) and not one.options else option_text(value)


def _carried(request: HttpRequest, prefix: str) -> Texts:
    texts = {name: request.POST.get(prefix + name, "").replace("\r\n", "\n") for name in LINES}
    return {name: text.replace("\0", "") for name, text in texts.items()}


def pins(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    stored = {name: getattr(assignment, name) for name in LINES}
    if not request.POST:
        return _render(request, PinsPage(assignment, stored, stored))
    try:
        page = PinsPage(assignment, _carried(request, SHOWN), _carried(request, SEEN))
    except CaseError as error:  # no page of ours has sent these lines
        messages.error(request, str(error))
        return redirect("assignment-pins", pk)
    verb, _colon, target = request.POST.get("action", "").partition(":")
    if (typed := page.enter(request.POST, verb, target)) is None:
        return _render(request, page, target)
    if verb != "save":
        return _render(request, PinsPage(assignment, typed, page.seen))
    merged = {name: merged_lines(page.seen[name], typed[name], stored[name]) for name in LINES}
    texts = {name: text for name, (text, _clashes) in merged.items()}
    if clashes := [(name, key) for name, (_text, keys) in merged.items() for key in keys]:
        page = PinsPage(assignment, texts, stored)
        for name, key in clashes:
            theirs = lines_by_key(stored[name]).get(key, "= —").partition("=")[2].strip()
            page.blame(key, str(CLASH % {"line": theirs}))
    elif texts == stored or page.accepts(texts, request.POST.get("despite", "")):
        # The samples take seconds, in which somebody else may have saved.
        if Assignment.objects.filter(pk=pk, **stored).update(**texts):
            messages.success(request, _("The pins and the common data are saved."))
            return redirect("assignment", pk)
        page.blame("", _("Somebody has just saved this assignment. Press Save again."))
    return _render(request, page)


def _render(request: HttpRequest, page: PinsPage, opened: str = "") -> HttpResponse:
    """`opened` is the list in which a row has just been added or removed."""
    assignment = page.assignment
    context = {
        "page": page,
        "assignment": assignment,
        "course": assignment.course,
        "followed": volume_of(assignment.edition_id),
        "opened": "/".join(opened.split("/")[:2]),
        "is_unsaved": bool(request.POST),
    }
    return render(request, "assignments/pins.html", context)
