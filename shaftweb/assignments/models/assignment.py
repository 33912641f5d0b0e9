from typing import Any
from uuid import UUID

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calc.common import Common, read_lines
from calc.marking import Questions, Rules
from calc.registry import SEQUENCES, sequence_named
from calc.sequence import Part, Sequence, part_of
from calc.sheet import Book, Stage
from shaftweb.assignments.terms import Terms
from shaftweb.books.models import Edition, Textbook, book_of, edition_of
from shaftweb.courses.models import Course, Enrolment, Group


class ReportStyle(models.TextChoices):
    GOST = "gost", _("With the GOST 2.104 frame")
    PLAIN = "plain", _("Plain pages")


class WorkbenchAccess(models.TextChoices):
    ALWAYS = "always", _("Always open")
    AFTER_HAND_IN = "after-hand-in", _("Open after hand-in")
    AFTER_RELEASE = "after-release", _("Open after the grade is released")
    NEVER = "never", _("Never open")


class DrawingMode(models.TextChoices):
    GENERATED = "generated", _("Drawn for the students from their entries")
    OWN = "own", _("Students draw their own and upload it")


STANDING_DATA = "given"  # in a recipe, beside the ranges


class Assignment(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    title = models.CharField(_("Title"), max_length=200)
    instructions = models.TextField(_("Note to the students"), max_length=5000, blank=True)
    groups = models.ManyToManyField(Group, verbose_name=_("Groups"), blank=True)
    sequence = models.CharField(max_length=50)
    # With neither of these two, it follows the course's book.
    textbook = models.ForeignKey(Textbook, models.RESTRICT, null=True, related_name="assignments")
    takes_no_book = models.BooleanField(default=False)
    # From the first issue on, new variants get this edition, and only a re-mark changes it.
    keeps_edition = models.BooleanField(default=False, editable=False)
    kept_edition = models.ForeignKey(
        Edition, models.RESTRICT, null=True, editable=False, related_name="+"
    )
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
            "One on a line, such as S_allow = 2 for a given shaft, or shaft.S_allow = 2 for one "
            "that students design. They are told these, and not asked them."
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
    design_percent = models.PositiveSmallIntegerField(
        _("Share of the score for a design that holds, %"),
        default=0,
        validators=[MaxValueValidator(100)],
        help_text=_("It is earned if the student’s design passes every required check."),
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
        default=WorkbenchAccess.AFTER_RELEASE,
        help_text=_("It would solve this assignment for a student, and shows every answer."),
    )
    is_withdrawn = models.BooleanField(default=False, editable=False)  # hidden from students
    is_archived = models.BooleanField(default=False, editable=False)  # seen, but closed to them

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return self.title

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding:
            self.set_ranges(self.recipe)
        super().save(*args, **kwargs)

    def set_ranges(self, ranges: dict[str, Any]) -> None:
        data = self.standing_data
        self.recipe = {**ranges, STANDING_DATA: data} if data else ranges

    @property
    def newest_edition_id(self) -> UUID | None:
        """Of the chosen book: the edition that a re-mark would bring."""
        if self.takes_no_book:
            return None
        if self.textbook_id is not None:
            editions = Edition.objects.filter(textbook=self.textbook_id)
        else:
            editions = Edition.objects.filter(
                textbook__course=self.course_id, textbook__is_main=True
            )
        return editions.values_list("pk", flat=True).last()

    @property
    def edition_id(self) -> UUID | None:
        """For new variants, so that a latecomer gets what their classmates have."""
        return self.kept_edition_id if self.keeps_edition else self.newest_edition_id

    @property
    def awaits_an_edition(self) -> bool:
        return self.keeps_edition and self.kept_edition_id != self.newest_edition_id

    @property
    def edition(self) -> Edition | None:
        return edition_of(self.edition_id)

    @property
    def book(self) -> Book | None:
        """For new variants. An issued one has its own: `Variant.book`."""
        return book_of(self.edition_id)

    @property
    def calculation(self) -> Sequence:
        return sequence_named(self.sequence).by(self.book)

    @property
    def common(self) -> Common:
        return self.common_by(self.book)

    def common_by(self, book: Book | None) -> Common:
        given = self.standing_data | read_lines(self.common_given)
        return Common(given, read_lines(self.common_choices), book)

    @property
    def standing_data(self) -> dict[str, Any]:
        """What its variants carry because of when it was made. A later version never adds to it."""
        if self._state.adding and self.sequence in SEQUENCES:
            return dict(SEQUENCES[self.sequence].for_new_assignments)
        return dict(self.recipe.get(STANDING_DATA, {}))

    @property
    def rules(self) -> Rules:
        tolerance, credit = self.tolerance_percent / 100, self.carried_percent / 100
        share = self.design_percent / 100
        return Rules(
            tolerance, self.either_sign, self.approximations, credit, self.stage_weights, share
        )

    @property
    def questions(self) -> Questions:
        return Questions(tuple(self.stages), self.every_step)

    @property
    def chapters(self) -> list[Part]:
        """The chapters of a project that have an asked stage. Empty for any other sequence."""
        asked = set(map(part_of, self.stages))
        return [part for part in sequence_named(self.sequence).parts if part.key in asked]

    @property
    def asks_own_drawing(self) -> bool:
        return self.drawing == DrawingMode.OWN

    @property
    def weighted_stages(self) -> list[tuple[Stage, float]]:
        weights, stages = self.stage_weights, sequence_named(self.sequence).stages
        return [(s, weights[s.key]) for s in stages if s.key in weights]

    @property
    def is_overdue(self) -> bool:
        return Terms(self).is_overdue()

    @property
    def is_issued(self) -> bool:
        return self.pk is not None and self.variants.issued().exists()

    @property
    def is_running(self) -> bool:
        return not (self.is_withdrawn or self.is_archived)

    def enrolments(self) -> models.QuerySet[Enrolment]:
        """The students that it is for."""
        return self.enrolments_in(list(self.groups.all()))

    def enrolments_in(self, groups: list[Group]) -> models.QuerySet[Enrolment]:
        """The students that it would be for with these groups ticked."""
        enrolments = self.course.enrolments.select_related("student", "group")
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
