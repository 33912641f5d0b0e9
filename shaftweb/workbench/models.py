import hashlib
import json
from copy import deepcopy
from dataclasses import replace
from itertools import count
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from calc.books import book_from_text
from calc.cases import Case
from calc.entering.draft import Draft
from calc.entering.form import Form
from calc.registry import sequence_named
from calc.sequence import Sequence
from calc.sheet import Book, CaseError
from shaftweb.accounts.models import User
from shaftweb.reports.models import STALLED_AFTER, Report

LONGEST_NAME = 120
UNTOUCHED_KEPT = 10
LONGEST_TAB = 32
# A book is stored as text, since jsonb would lose the order of its tables' columns.
BOOK = "book_text"


def check_storable(field: str, data: Any) -> None:
    """Python reads more as JSON than a database or a browser does."""
    try:
        if b"\\u0000" not in json.dumps(data, allow_nan=False, ensure_ascii=False).encode():
            return
    except (ValueError, RecursionError):
        pass
    raise CaseError(field, _("This holds a number or a character that cannot be stored."))


def stored(case: Case) -> dict[str, Any]:
    return replace(case, book=None).to_json() | _stored_book(case.book)


def restored(data: dict[str, Any]) -> Case:
    return replace(Case.from_json(_without_book(data)), book=_book_in(data))


def _stored_book(book: Book | None) -> dict[str, str]:
    return {} if book is None else {BOOK: book.text}


def _book_in(data: dict[str, Any]) -> Book | None:
    """It was vetted before it was stored."""
    return book_from_text(data[BOOK], True) if BOOK in data else None


def _without_book(data: dict[str, Any]) -> dict[str, Any]:
    return {member: value for member, value in data.items() if member != BOOK}


class DesignManager(models.Manager["Design"]):
    def free_name(self, owner: User, name: str) -> str:
        """Numbered if it is taken: the list and a comparison tell designs apart by name alone."""
        taken = set(self.filter(owner=owner).values_list("name", flat=True))
        endings = (f" {number}" if number > 1 else "" for number in count(1))
        names = (name[: LONGEST_NAME - len(ending)] + ending for ending in endings)
        return next(one for one in names if one not in taken)

    def start(self, owner: User, name: str, case: Case, *, is_saved: bool = False) -> "Design":
        """Those that were only looked at make way, so that opening examples leaves no litter."""
        untouched = self.filter(owner=owner, is_saved=False, unsaved__isnull=True)
        self.filter(pk__in=list(untouched.values_list("pk", flat=True)[UNTOUCHED_KEPT:])).delete()
        try:
            data = stored(Form(Draft.of(case)).case())  # as its page would send it back
        except CaseError:  # its book lacks one of its options, which its page will say
            data = stored(case)
        name = self.free_name(owner, name)
        return self.create(owner=owner, name=name, data=data, is_saved=is_saved)


class Design(models.Model):
    """A case on its owner's workbench. Every page shows it with its unsaved changes."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="designs")
    name = models.CharField(max_length=LONGEST_NAME)
    data = models.JSONField()  # a case file: as it was last saved, or as it was opened
    unsaved = models.JSONField(null=True)  # a Draft, kept at each edit so that none is lost
    is_saved = models.BooleanField(default=False)
    updated_at = models.DateTimeField(auto_now=True)
    last_tab = models.CharField(max_length=LONGEST_TAB, blank=True)  # the page that last wrote it

    objects = DesignManager()

    class Meta:
        ordering = ("-updated_at", "-pk")

    def __str__(self) -> str:
        return self.name

    @property
    def sequence(self) -> Sequence:
        return sequence_named(self.data["sequence"])

    @property
    def draft(self) -> Draft:
        if not self.unsaved:
            return Draft.of(self.saved_case)
        return Draft(**_without_book(self.unsaved), book=self.book)

    @property
    def book(self) -> Book | None:
        return _book_in(self.unsaved or self.data)

    @property
    def saved_case(self) -> Case:
        return restored(self.data)

    @property
    def case(self) -> Case:
        """Raises CaseError while something in it cannot be read."""
        return Form(self.draft).case() if self.unsaved else self.saved_case

    @property
    def has_changes(self) -> bool:
        return not self.is_saved or self.unsaved is not None

    @property
    def version(self) -> str:
        """It changes with anything that a page could overwrite."""
        content = json.dumps([self.name, self.data, self.unsaved], sort_keys=True)
        return hashlib.sha256(content.encode()).hexdigest()[:32]

    def rename(self, name: str) -> None:
        self.name, self.is_saved, self.last_tab = name, True, ""
        self.save(update_fields=("name", "is_saved", "last_tab"))

    def discard(self) -> None:
        self.unsaved = None
        self.save(update_fields=["unsaved"])

    def keep(self, draft: Draft) -> None:
        try:
            is_as_saved = stored(Form(draft).case()) == self.data
        except CaseError:
            is_as_saved = False
        typed = {"sequence": draft.sequence, "typed": draft.typed, "choices": draft.choices}
        self.unsaved = None if is_as_saved else deepcopy(typed) | _stored_book(draft.book)
        self.save(update_fields=("unsaved", "updated_at"))


class Printout(models.Model):
    """The latest PDF of a design, with all that it is made from."""

    design = models.OneToOneField(Design, models.CASCADE, related_name="printout")
    edition = models.JSONField()
    state = models.CharField(max_length=10, choices=Report.State, default=Report.State.QUEUED)
    progress = models.PositiveSmallIntegerField(default=0)
    updated_at = models.DateTimeField(default=timezone.now)
    pdf = models.BinaryField(default=b"")  # not a file, which would outlive its design

    def __str__(self) -> str:
        return str(self.design)

    @property
    def is_ready(self) -> bool:
        return self.state == Report.State.READY

    @property
    def is_pending(self) -> bool:
        is_alive = timezone.now() - self.updated_at <= STALLED_AFTER
        return self.state == Report.State.QUEUED or (
            self.state == Report.State.RUNNING and is_alive
        )


class Search(models.Model):
    """The latest search for a lighter version of a design."""

    design = models.OneToOneField(Design, models.CASCADE, related_name="search")
    before = models.JSONField()  # a case file
    free_steel = models.BooleanField(default=False)
    free_hardening = models.BooleanField(default=False)
    keep_passed = models.BooleanField(default=False)  # the advisory checks that hold before it
    language = models.CharField(max_length=10)
    state = models.CharField(max_length=10, choices=Report.State, default=Report.State.QUEUED)
    progress = models.PositiveSmallIntegerField(default=0)
    after = models.JSONField(null=True)  # a case file; none if nothing passes
    findings = models.JSONField(default=dict)  # in words, as the page shows them

    def __str__(self) -> str:
        return str(self.design)

    @property
    def is_pending(self) -> bool:
        return self.state in (Report.State.QUEUED, Report.State.RUNNING)
