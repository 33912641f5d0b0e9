from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from shaftweb.submissions.models import HandIn


class Grade(models.Model):
    """The instructor's word on a hand-in, kept apart from the marks so that it outlives them."""

    hand_in = models.OneToOneField(HandIn, models.CASCADE, related_name="grade")
    points = models.FloatField()
    comment = models.TextField(_("Comment"), max_length=5000, blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    graded_at = models.DateTimeField(auto_now=True)
    released_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.hand_in}: {self.points}"
