from dataclasses import replace
from functools import cached_property
from operator import attrgetter
from typing import Protocol

from django.conf import settings
from django.db import models
from django.db.models import OuterRef, Prefetch, Subquery
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calc.cases import Case
from calc.marking import Questions
from calc.registry import sequence_named
from calc.sequence import Part, Sequence
from calc.sheet import Book
from shaftweb.assignments.terms import Terms
from shaftweb.books.models import Edition, book_of
from shaftweb.courses.models import Enrolment
from shaftweb.quick_queries import rows_with

from .assignment import Assignment, Extension


class Version(Protocol):
    """What a variant asks of its hand-ins, which it reaches by the reverse relation alone.

    Code that needs the whole record calls `HandIn.in_force` or `HandIn.latest_of`.
    """

    @property
    def score(self) -> float | None: ...

    @property
    def is_returned(self) -> bool: ...

    @property
    def is_released(self) -> bool: ...


class Status(models.TextChoices):
    NEW = "new", _("Not started")
    STARTED = "started", _("In progress")
    RETURNED = "returned", _("Returned for rework")
    HANDED_IN = "handed-in", _("Handed in")
    GRADED = "graded", _("Graded, not released")
    RELEASED = "released", _("Graded")


class VariantQuerySet(models.QuerySet["Variant"]):
    def issued(self) -> "VariantQuerySet":
        return self.filter(is_preview=False)

    def without_removed(self) -> "VariantQuerySet":
        """Leaves out the work of students who were taken out of the course."""
        enrolment = Enrolment.objects.filter(
            student=OuterRef("student"), course=OuterRef("assignment__course")
        )
        return self.filter(models.Exists(enrolment) | models.Q(is_preview=True))

    def with_status(self) -> "VariantQuerySet":
        """All that a list shows, in the same few queries however long it is."""
        hand_ins = Variant.hand_ins.field.model._default_manager
        checks = Variant.checks.field.model._default_manager
        enrolment = Enrolment.objects.filter(
            student=OuterRef("student"), course=OuterRef("assignment__course")
        )
        # This fills `Variant.group_id`, which would otherwise cost a query for each variant.
        group = {"group_id": Subquery(enrolment.values("group"))}
        return self.annotate(**group).prefetch_related(
            "assignment__course",
            "assignment__extensions",
            "assignment__groups",
            Prefetch(
                "hand_ins",
                hand_ins.select_related("grade", "rework").defer("case", "answers", "questions"),
            ),
            Prefetch("hand_ins__checks", checks.only("hand_in", "score", "shares")),
        )


class Variant(models.Model):
    """One student's task. It stores its numbers, not a seed."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="variants")
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="variants")
    number = models.PositiveIntegerField()
    data = models.JSONField()  # a case file, without its book
    edition = models.ForeignKey(Edition, models.RESTRICT, null=True, related_name="variants")
    moved_at = models.DateTimeField(null=True)  # to this edition, by a re-mark
    excused = models.JSONField(default=dict)  # as in Questions, by chapter, until that is returned
    # False for one that was issued before these steps were asked: its questions stay as they were.
    asks_idle_steps = models.BooleanField(default=True)
    is_preview = models.BooleanField(default=False)
    issued_at = models.DateTimeField(default=timezone.now)
    # Its student's group was unticked. One who has only moved to another group keeps their work.
    was_unticked = models.BooleanField(default=False)
    replaces = models.JSONField(default=list)  # the `draft_tag` of each that the student had before
    # A summary of the worksheet, so that lists need not mark anything.
    asked = models.PositiveIntegerField(default=0)
    answered = models.PositiveIntegerField(default=0)
    right = models.PositiveIntegerField(default=0)
    score_so_far = models.FloatField(default=0)
    worked_at = models.DateTimeField(null=True)
    revision = models.PositiveIntegerField(default=0)  # goes up with each change to the work

    objects = VariantQuerySet.as_manager()

    class Meta:
        constraints = (
            models.UniqueConstraint(
                fields=("assignment", "student", "is_preview"), name="one_variant_a_student"
            ),
        )

    def __str__(self) -> str:
        return f"{self.assignment}, {self.number}"

    @property
    def book(self) -> Book | None:
        return book_of(self.edition_id)

    @property
    def case(self) -> Case:
        return replace(Case.from_json(self.data), book=self.book)

    @property
    def calculation(self) -> Sequence:
        return sequence_named(self.assignment.sequence).by(self.book)

    @property
    def questions(self) -> Questions:
        excused = tuple(sorted(key for keys in self.excused.values() for key in keys))
        return replace(self.assignment.questions, idle_steps=self.asks_idle_steps, excused=excused)

    @property
    def edition_tag(self) -> str:
        """Its forms send it back, which shows a page that was opened before a re-mark."""
        return "none" if self.edition_id is None else self.edition_id.hex

    @property
    def draft_tag(self) -> str:
        """What a browser keeps its unsent values under."""
        return f"{self.pk}-{int(self.issued_at.timestamp())}"

    @property
    def is_left_out(self) -> bool:
        """Until the student is in a ticked group again."""
        if not self.was_unticked:
            return False
        ticked = [group.pk for group in self.assignment.groups.all()]
        return bool(ticked) and self.group_id not in ticked

    @property
    def is_withdrawn(self) -> bool:
        return not self.is_preview and (self.assignment.is_withdrawn or self.is_left_out)

    @property
    def has_just_moved(self) -> bool:
        """Its student has typed nothing since it came to this edition."""
        moved, worked = self.moved_at, self.worked_at
        return moved is not None and (worked is None or worked < moved)

    @property
    def hand_in(self) -> Version | None:
        """The latest hand-in, unless it has been returned for rework."""
        latest = self.latest_version
        return None if latest is None or latest.is_returned else latest

    @property
    def latest_version(self) -> Version | None:
        if "hand_ins" in getattr(self, "_prefetched_objects_cache", ()):
            return max(self.hand_ins.all(), key=attrgetter("pk"), default=None)
        hand_ins = rows_with(self.hand_ins.model, variant=self.pk)
        if latest := max(hand_ins, key=attrgetter("pk"), default=None):
            latest.variant = self
        return latest

    @cached_property
    def group_id(self) -> int | None:
        enrolments = Enrolment.objects.filter(
            student=self.student_id, course=self.assignment.course_id
        )
        return enrolments.values_list("group", flat=True).first()

    @property
    def is_of_removed_student(self) -> bool:
        return not self.is_preview and self.group_id is None

    def holds(self, extension: Extension) -> bool:
        if extension.group_id is None:
            return extension.student_id == self.student_id
        return extension.group_id == self.group_id

    @cached_property
    def terms(self) -> Terms:
        return Terms(self.assignment, self)

    @property
    def is_open(self) -> bool:
        return self.is_open_after(self.latest_version)

    def is_open_after(self, latest: Version | None) -> bool:
        """Work or a chapter that is returned stays open until it is handed in again."""
        if self.assignment.is_archived and not self.is_preview:
            return False
        if latest is not None:
            return latest.is_returned
        if self.is_preview or not self.terms.is_closed():
            return True
        return "returned" in dict(self.chapter_events.values_list("chapter", "state")).values()

    @property
    def key_is_open(self) -> bool:
        """Whether its own student may see reference values."""
        return self.is_preview or self.status is Status.RELEASED

    @property
    def score(self) -> float | None:
        hand_in = self.hand_in
        return self.score_so_far if hand_in is None else hand_in.score

    @property
    def status(self) -> Status:
        hand_in = self.latest_version
        if hand_in is None:
            return Status.STARTED if self.worked_at else Status.NEW
        if hand_in.is_returned:
            return Status.RETURNED
        if hand_in.is_released:
            return Status.RELEASED
        return Status.GRADED if hasattr(hand_in, "grade") else Status.HANDED_IN

    @cached_property
    def returned_chapters(self) -> list[Part]:
        """The chapters of a project that await the student's rework."""
        if not (chapters := self.assignment.chapters) or self.hand_in is not None:
            return []
        states = {event.chapter: event.state for event in self.chapter_events.all()}
        return [part for part in chapters if states.get(part.key) == "returned"]

    @property
    def status_for_student(self) -> Status:
        if self.returned_chapters:
            return Status.RETURNED
        return Status.HANDED_IN if self.status is Status.GRADED else self.status


def unbegun(assignment: Assignment) -> models.QuerySet[Variant]:
    """The variants that hold no work yet, so that they can be exchanged without loss."""
    return assignment.variants.issued().filter(
        worked_at=None, entries=None, hand_ins=None, chapter_events=None
    )
