"""What instructors have done to a course. Changes of scores and grades are in grading.models."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext

from shaftweb.accounts.models import User
from shaftweb.courses.models import Course


class Event(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="events")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    # In English, so that each reader gets it in their own language.
    message = models.TextField()
    # Names as text, since what they name may since have been renamed or deleted.
    parts = models.JSONField(default=dict)

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return str(gettext(self.message) % self.parts)


def record(course: Course, by: User, message: str, **parts: object) -> None:
    """Mark `message` with gettext_noop, and call this inside the action's own transaction."""
    course.events.create(by=by, message=message, parts={k: str(v) for k, v in parts.items()})
