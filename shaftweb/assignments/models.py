from functools import cached_property
from typing import TYPE_CHECKING

from django.apps import apps
from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import OuterRef, Prefetch, Subquery
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calc.cases import Case
from calc.common import Common, read_lines
from calc.marking import Questions, Rules
from calc.registry import sequence_named
from calc.sequence import Part, Sequence, part_of
from calc.sheet import Stage
from shaftweb.courses.models import Course, Enrolment, Group

from .terms import Terms

if TYPE_CHECKING:
    from shaftweb.submissions.models import HandIn


class ReportStyle(models.TextChoices):
    GOST = "gost", _("With the GOST 2.104 frame")
    PLAIN = "plain", _("Plain pages")


class WorkbenchAccess(models.TextChoices):
    ALWAYS = "always", _("Always open")
    AFTER_HAND_IN = "after-hand-in", _("Open after hand-in")
    NEVER = "never", _("Never open")


class DrawingMode(models.TextChoices):
    GENERATED = "generated", _("Drawn for the students from their entries")
    OWN = "own", _("Students draw their own and upload it")


class Assignment(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    title = models.CharField(_("Title"), max_length=200)
    instructions = models.TextField(_("Note to the students"), max_length=5000, blank=True)
    groups = models.ManyToManyField(Group, verbose_name=_("Groups"), blank=True)
    sequence = models.CharField(max_length=50)
    recipe = models.JSONField(default=dict)  # the ranges that variants are drawn from
    common_given = models.TextField(
        _("Data common to all variants"),
        max_length=5000,
        blank=True,
        help_text=_("One on a line, with the keys of a case file, such as: overload = 2"),
    )
    common_choices = models.TextField(
        _("Choices and readings that you fix"),
        max_length=5000,
        blank=True,
        help_text=_(
            "One on a line, such as: S_allow = 2. Students are told these, and not asked them."
        ),
    )
    stages = models.JSONField(default=list)
    every_step = models.BooleanField(default=False)
    show_help = models.BooleanField(_("Show formulas and tables beside the fields"), default=True)
    tolerance_percent = models.FloatField(default=1)
    either_sign = models.BooleanField(
        _("Accept forces and moments with either sign"), default=False
    )
    approximations = models.BooleanField(_("Accept both 0.1·d³ and π·d³/32"), default=True)
    carried_percent = models.PositiveSmallIntegerField(
        _("Credit for a carried value, %"),
        default=100,
        validators=[MaxValueValidator(100)],
        help_text=_("A value that is right, given an earlier wrong one."),
    )
    tries = models.PositiveSmallIntegerField(
        _("Tries for each field"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(100)],
        help_text=_("Only a wrong value costs a try. Leave empty for no limit."),
    )
    deadline = models.DateTimeField(_("Deadline"), null=True, blank=True)
    accept_late = models.BooleanField(_("Accept late work, and mark it as late"), default=True)
    chapter_deadlines = models.JSONField(default=dict)  # ISO 8601, by the key of a project's part
    late_percent = models.FloatField(default=0)  # of the score, for each day begun
    late_percent_most = models.FloatField(default=100)
    drawing = models.CharField(
        _("Working drawing"),
        max_length=10,
        choices=DrawingMode,
        default=DrawingMode.GENERATED,
        blank=True,
    )
    stage_weights = models.JSONField(default=dict)
    report_style = models.CharField(
        _("Style of the report"), max_length=10, choices=ReportStyle, default=ReportStyle.GOST
    )
    workbench = models.CharField(
        _("Workbench"),
        max_length=20,
        choices=WorkbenchAccess,
        default=WorkbenchAccess.AFTER_HAND_IN,
        help_text=_("It would solve this assignment for a student, and shows every answer."),
    )

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return self.title

    @property
    def calculation(self) -> Sequence:
        return sequence_named(self.sequence)

    @property
    def common(self) -> Common:
        return Common(read_lines(self.common_given), read_lines(self.common_choices))

    @property
    def rules(self) -> Rules:
        tolerance, credit = self.tolerance_percent / 100, self.carried_percent / 100
        return Rules(tolerance, self.either_sign, self.approximations, credit, self.stage_weights)

    @property
    def questions(self) -> Questions:
        return Questions(tuple(self.stages), self.every_step)

    @property
    def chapters(self) -> list[Part]:
        """Those that are asked, if it is a project."""
        asked = set(map(part_of, self.stages))
        return [part for part in self.calculation.parts if part.key in asked]

    @property
    def asks_own_drawing(self) -> bool:
        return self.drawing == DrawingMode.OWN

    @property
    def weighted_stages(self) -> list[tuple[Stage, float]]:
        weights = self.stage_weights
        return [(s, weights[s.key]) for s in self.calculation.stages if s.key in weights]

    @property
    def is_overdue(self) -> bool:
        return self.deadline is not None and timezone.now() > self.deadline

    @property
    def is_closed(self) -> bool:
        return self.is_overdue and not self.accept_late

    def enrolments(self) -> models.QuerySet[Enrolment]:
        """The students that it is for."""
        enrolments = self.course.enrolments.select_related("student", "group")
        groups = list(self.groups.all())
        return enrolments.filter(group__in=groups) if groups else enrolments


class Extension(models.Model):
    """More time or more tries, for a student or a group. It is withdrawn, and never deleted."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="extensions")
    student = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+"
    )
    group = models.ForeignKey(Group, models.CASCADE, null=True, related_name="+")
    chapter = models.CharField(max_length=50, blank=True)  # empty for all of them
    days = models.PositiveSmallIntegerField(default=0)
    until = models.DateTimeField(null=True)
    tries = models.PositiveSmallIntegerField(default=0)
    reason = models.CharField(max_length=500)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return f"{self.student or self.group}: {self.reason}"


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

    def with_status(self) -> "VariantQuerySet":
        """All that a list shows, in the same few queries however long it is."""
        hand_ins = apps.get_model("submissions", "HandIn").objects
        checks = apps.get_model("submissions", "Check").objects
        enrolment = Enrolment.objects.filter(
            student=OuterRef("student"), course=OuterRef("assignment__course")
        )
        # It fills the cached property of that name.
        group = {"group_id": Subquery(enrolment.values("group"))}
        return self.annotate(**group).prefetch_related(
            "assignment__course",
            "assignment__extensions",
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
    data = models.JSONField()  # a case file
    is_preview = models.BooleanField(default=False)
    issued_at = models.DateTimeField(default=timezone.now)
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
    def case(self) -> Case:
        return Case.from_json(self.data)

    @property
    def hand_in(self) -> "HandIn | None":
        """The latest, unless it has been returned for rework."""
        latest = self.latest_version
        return None if latest is None or latest.is_returned else latest

    @property
    def latest_version(self) -> "HandIn | None":
        return max(self.hand_ins.all(), key=lambda hand_in: hand_in.pk, default=None)

    @cached_property
    def group_id(self) -> int | None:
        enrolments = Enrolment.objects.filter(
            student=self.student_id, course=self.assignment.course_id
        )
        return enrolments.values_list("group", flat=True).first()

    @cached_property
    def terms(self) -> Terms:
        own = [
            extension
            for extension in self.assignment.extensions.all()
            if extension.withdrawn_at is None
            and (
                extension.student_id == self.student_id
                if extension.group_id is None
                else extension.group_id == self.group_id
            )
        ]
        return Terms(self.assignment, own)

    @property
    def is_open(self) -> bool:
        """Work or a chapter that is returned stays open until it is handed in again."""
        if (latest := self.latest_version) is not None:
            return latest.is_returned
        if self.is_preview or not (self.assignment.is_closed and self.terms.is_closed()):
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

    @property
    def status_for_student(self) -> Status:
        return Status.HANDED_IN if self.status is Status.GRADED else self.status
