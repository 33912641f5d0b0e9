from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from calc.cases import Case
from calc.marking import Marking, Questions, Rules, mark
from shaftweb.assignments.models import Variant


class Entry(models.Model):
    """One field of a worksheet, as typed."""

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="entries")
    key = models.CharField(max_length=200)
    text = models.TextField(blank=True)
    # Verdicts are shown for this text alone, or saving would be a way to check for free.
    checked_text = models.TextField(blank=True)
    # The last text found right or wrong. Checking the same value again costs no try.
    judged_text = models.TextField(blank=True)
    # Tells a value that a change upstream has spoilt from one that was never right.
    was_right = models.BooleanField(default=False)
    tries_used = models.PositiveSmallIntegerField(default=0)

    class Meta:
        constraints = (models.UniqueConstraint(fields=("variant", "key"), name="one_entry_a_key"),)

    def __str__(self) -> str:
        return f"{self.key} = {self.text}"


class Record(models.Model):
    """Written once and never changed."""

    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"a {type(self).__name__} cannot be changed")
        super().save(*args, **kwargs)


class HandIn(Record):
    """All that the marks are derived from, as it stood when the work was handed in."""

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="hand_ins")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    case = models.JSONField()
    answers = models.JSONField()
    rules = models.JSONField()
    questions = models.JSONField()
    method_version = models.CharField(max_length=20)

    def __str__(self) -> str:
        return f"{self.variant}, {self.created_at}"

    @cached_property
    def marking(self) -> Marking:
        rules, questions = Rules(**self.rules), Questions(**self.questions)
        return mark(Case.from_json(self.case), self.answers, rules, questions)

    @property
    def score(self) -> float | None:
        """None if our marking failed at the time."""
        latest = max(self.checks.all(), key=lambda check: check.pk, default=None)
        return None if latest is None else latest.score

    @property
    def is_late(self) -> bool:
        deadline = self.variant.assignment.deadline
        collected = self.by_id != self.variant.student_id
        last_work = self.variant.worked_at if collected else self.created_at
        return deadline is not None and last_work is not None and last_work > deadline

    @property
    def is_released(self) -> bool:
        return hasattr(self, "grade") and self.grade.released_at is not None


class Check(Record):
    """One marking: of a stage at the student's request, or of a hand-in."""

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="checks")
    hand_in = models.ForeignKey(HandIn, models.CASCADE, null=True, related_name="checks")
    stage = models.CharField(max_length=100, blank=True)
    answers = models.JSONField()
    verdicts = models.JSONField()
    slips = models.JSONField()
    score = models.FloatField()
    method_version = models.CharField(max_length=20)

    def __str__(self) -> str:
        return f"{self.variant}, {self.created_at}"
