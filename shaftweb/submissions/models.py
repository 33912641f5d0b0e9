from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any, cast
from uuid import UUID

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calc import METHOD_VERSION
from calc.cases import Case
from calc.marking import Marking, Questions, Rules, Standing, Verdict, mark
from calc.marking.marks import with_verdicts
from calc.sequence import parts_of
from shaftweb.assignments.models import Variant
from shaftweb.books.models import Edition, book_of, edition_of


class Entry(models.Model):
    """One field of a worksheet, as typed."""

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="entries")
    key = models.CharField(max_length=200)
    text = models.TextField(blank=True)
    # Verdicts are shown for this text alone, or saving would be a way to check for free.
    checked_text = models.TextField(blank=True)
    # The last text found right or wrong. Checking the same value again costs no try.
    judged_text = models.TextField(blank=True)
    # Each text that has cost a try, so that going back to one costs no other.
    wrong_texts = models.JSONField(default=list)
    # Tells a value that a change upstream has spoilt from one that was never right.
    was_right = models.BooleanField(default=False)
    tries_used = models.PositiveSmallIntegerField(default=0)
    changed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=("variant", "key"), name="one_entry_a_key"),)

    def __str__(self) -> str:
        return f"{self.key} = {self.text}"


class StoredOutline(models.Model):
    """The verdicts of a worksheet's checked entries, so that a page need not mark all of it."""

    variant = models.OneToOneField(
        Variant, models.CASCADE, primary_key=True, related_name="stored_outline"
    )
    stamp = models.CharField(max_length=64)  # a digest of all that they were derived from
    stages = models.JSONField()
    needs_whole = models.BooleanField(default=False)
    sound = models.JSONField(default=dict)
    stale = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.variant)


class Record(models.Model):
    """Written once and never changed."""

    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"a {type(self).__name__} cannot be changed")
        super().save(*args, **kwargs)


@dataclass(frozen=True)
class Footing:
    """The edition that a hand-in is marked by, and the steps of it that do not count."""

    edition_id: UUID | None
    excused: tuple[str, ...] = ()

    @property
    def edition(self) -> Edition | None:
        return edition_of(self.edition_id)


class HandIn(Record):
    """All that the marks are derived from, as it stood when the work was handed in."""

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="hand_ins")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    case = models.JSONField()  # without its book, which `footing` names
    edition = models.ForeignKey(Edition, models.RESTRICT, null=True, related_name="+")
    answers = models.JSONField()
    rules = models.JSONField()
    questions = models.JSONField()
    standing = models.JSONField(default=dict)
    method_version = models.CharField(max_length=20)
    # When the work, and each chapter by its key, counts as done. See `Rework.keeps_time`.
    finished = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.variant}, {self.created_at}"

    @staticmethod
    def in_force(variant: Variant) -> "HandIn | None":
        """`variant.hand_in`, with the type that the layer below cannot name."""
        return cast("HandIn | None", variant.hand_in)

    @staticmethod
    def latest_of(variant: Variant) -> "HandIn | None":
        """`variant.latest_version`, likewise. It may have been returned for rework."""
        return cast("HandIn | None", variant.latest_version)

    @property
    def asked(self) -> Questions:
        # A release that did not store this did not ask those steps.
        return Questions(**{"idle_steps": False, **self.questions})

    @property
    def first_footing(self) -> Footing:
        return Footing(self.edition_id, tuple(self.asked.excused))

    @property
    def footing(self) -> Footing:
        """That of its marks in force, which a re-mark may have changed."""
        if (latest := self.latest_check if self.pk else None) is None:
            return self.first_footing
        return Footing(latest.edition_id, tuple(latest.excused))

    @property
    def edition_id_in_force(self) -> UUID | None:
        return self.footing.edition_id

    def marked_by(self, rules: Rules, footing: Footing | None = None) -> Marking:
        """Mark it anew by these rules and the present method, without overrides."""
        footing, standing = footing or self.footing, Standing(**self.standing)
        case = replace(Case.from_json(self.case), book=book_of(footing.edition_id))
        questions = replace(self.asked, excused=footing.excused)
        return mark(case, self.answers, rules, questions, parts_of(questions.stages), standing)

    @property
    def latest_check(self) -> "Check | None":
        """The check that holds the marks in force. None if our marking failed at the hand-in."""
        return max(self.checks.all(), key=lambda check: check.pk, default=None)

    @property
    def rules_in_force(self) -> Rules:
        latest = self.latest_check
        return Rules(**(latest.rules if latest and latest.rules else self.rules))

    @cached_property
    def marking(self) -> Marking:
        """Its marking, with the stored verdicts: a corrected method alters none until a re-mark."""
        marking, latest = self.marked_by(self.rules_in_force), self.latest_check
        if latest is None:
            return marking
        return with_verdicts(marking, {k: Verdict(v) for k, v in latest.verdicts.items()})

    @property
    def score(self) -> float | None:
        latest = self.latest_check
        return None if latest is None else latest.score

    @property
    def design_share(self) -> tuple[float, bool] | None:
        """The per cent of the score that is for a design that holds, and whether it is earned."""
        latest = self.latest_check
        if latest is None or latest.design_holds is None:
            return None
        return 100 * self.rules_in_force.design_share, latest.design_holds

    def finished_at(self, chapter: str = "") -> datetime | None:
        if not self.finished:  # handed in by a release that did not store it
            collected = self.by_id != self.variant.student_id
            return self.variant.worked_at if collected else self.created_at
        written = self.finished.get(chapter, self.finished[""])
        return None if written is None else datetime.fromisoformat(written)

    @property
    def rework_keeps_time(self) -> bool:
        """Whether it would still count as done when it now does, if it were returned.

        Collected work was never handed in, so it goes on getting late. That does not hold where
        the deadline has closed it anyway, or where a release that stored no time collected it.
        """
        variant = self.variant
        return (
            self.by_id == variant.student_id
            or variant.hand_ins.filter(rework__keeps_time=True).exists()
            or variant.terms.is_closed()
            or not self.finished
        )

    @property
    def days_late(self) -> int:
        terms = self.variant.terms
        return max(terms.days_late(self.finished_at(key), key) for key in self.finished or [""])

    @property
    def is_late(self) -> bool:
        return self.days_late > 0

    @property
    def penalty(self) -> float:
        """The points lost for lateness. A late chapter loses only from its own share."""
        if (latest := self.latest_check) is None:
            return 0.0
        terms, lost = self.variant.terms, 0.0
        for chapter, share in (latest.shares or {"": latest.score}).items():
            # A chapter with no time of its own came with the whole work, and is due with it.
            key = chapter if chapter in self.finished else ""
            lost += float(share) * terms.penalty_percent(self.finished_at(key), key) / 100
        return lost

    @property
    def earned(self) -> float | None:
        """The score less the penalty: what is offered as the grade."""
        return None if self.score is None else max(0.0, self.score - self.penalty)

    @property
    def is_returned(self) -> bool:
        return hasattr(self, "rework")

    @property
    def is_released(self) -> bool:
        return hasattr(self, "grade") and self.grade.released_at is not None


class Rework(Record):
    """A hand-in is sent back. It stays as it was, and the next one is a new version."""

    hand_in = models.OneToOneField(HandIn, models.CASCADE, related_name="rework")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    comment = models.TextField(blank=True)
    keeps_time = models.BooleanField(default=True)  # the next version is no later than this one

    def __str__(self) -> str:
        return str(self.hand_in)


class StepNote(models.Model):
    """An instructor's comment on a step, or their verdict on it. A re-mark leaves it alone."""

    hand_in = models.ForeignKey(HandIn, models.CASCADE, related_name="notes")
    key = models.CharField(max_length=200)
    verdict = models.CharField(max_length=12, blank=True)
    comment = models.TextField(blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=("hand_in", "key"), name="one_note_a_step"),)

    def __str__(self) -> str:
        return f"{self.key}: {self.verdict} {self.comment}"


class ChapterState(models.TextChoices):
    HANDED_IN = "handed-in", _("Handed in")
    ACCEPTED = "accepted", _("Accepted")
    RETURNED = "returned", _("Returned for rework")


class ChapterEvent(Record):
    """A chapter of a project is handed in, accepted or returned. The latest gives its state."""

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="chapter_events")
    chapter = models.CharField(max_length=50)
    state = models.CharField(max_length=10, choices=ChapterState)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    comment = models.TextField(blank=True)
    # Of a hand-in: its entries, and when the last of them was changed.
    answers = models.JSONField(default=dict)
    worked_at = models.DateTimeField(null=True)
    method_version = models.CharField(max_length=20, blank=True)  # empty before version 4
    keeps_time = models.BooleanField(default=True)  # of a return, as in `Rework`

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return f"{self.variant}, {self.chapter}: {self.state}"


class Check(Record):
    """One marking: of a stage at the student's request, or of a hand-in, overrides included."""

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="checks")
    hand_in = models.ForeignKey(HandIn, models.CASCADE, null=True, related_name="checks")
    edition = models.ForeignKey(Edition, models.RESTRICT, null=True, related_name="+")
    stage = models.CharField(max_length=100, blank=True)
    answers = models.JSONField()
    verdicts = models.JSONField()
    slips = models.JSONField()
    score = models.FloatField()
    # Of a hand-in: its rules, the steps that do not count, and what each chapter adds to the score.
    rules = models.JSONField(default=dict)
    excused = models.JSONField(default=list)
    shares = models.JSONField(default=dict)
    design_holds = models.BooleanField(null=True)  # None if a sound design earns no share
    method_version = models.CharField(max_length=20)

    def __str__(self) -> str:
        return f"{self.variant}, {self.created_at}"

    @staticmethod
    def facts_of(marking: Marking) -> dict[str, Any]:
        """The fields that every check takes from its marking. Steps left blank are left out."""
        marks = {k: m for k, m in marking.marks.items() if m.text or m.verdict is not Verdict.BLANK}
        return {
            "answers": {key: mark.text for key, mark in marks.items()},
            "verdicts": {key: mark.verdict for key, mark in marks.items()},
            "slips": {key: mark.slip.code for key, mark in marks.items() if mark.slip},
            "method_version": METHOD_VERSION,
        }
