from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from shaftweb.assignments.models import Variant
from shaftweb.books.models import Edition
from shaftweb.submissions.models import HandIn, Record


class Grade(models.Model):
    """The instructor's points and comment, kept apart from the marks so as to survive a re-mark."""

    hand_in = models.OneToOneField(HandIn, models.CASCADE, related_name="grade")
    points = models.FloatField()
    # True if the instructor kept the points offered. They then change whenever the score does.
    follows_score = models.BooleanField(default=False)
    comment = models.TextField(_("Comment"), max_length=5000, blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    graded_at = models.DateTimeField(auto_now=True)
    released_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.hand_in}: {self.points}"


class GradeChange(Record):
    """The audit trail: each change to a score or a grade, by whom and why."""

    class Kind(models.TextChoices):
        GRADED = "graded", _("Grade saved")
        RELEASED = "released", _("Grade released")
        WITHHELD = "withheld", _("Release taken back")
        NOTED = "noted", _("Comment on a step saved")
        OVERRIDDEN = "overridden", _("Verdict changed")
        REMARKED = "re-marked", _("Re-marked")
        EDITION = "edition", _("Re-marked by another edition")
        TERMS = "terms", _("Deadline or penalty changed")
        RETURNED = "returned", _("Returned for rework")

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="grade_changes")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=12, choices=Kind)
    step = models.CharField(max_length=200, blank=True)
    comment = models.TextField(blank=True)
    score_before = models.FloatField(null=True)
    score_after = models.FloatField(null=True)
    points_before = models.FloatField(null=True)
    points_after = models.FloatField(null=True)
    # Of a move to another edition. Empty for our own method.
    edition_before = models.ForeignKey(Edition, models.RESTRICT, null=True, related_name="+")
    edition_after = models.ForeignKey(Edition, models.RESTRICT, null=True, related_name="+")
    step_name = ""  # in the reader's language, so a view finds it

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return f"{self.variant}: {self.kind}"
