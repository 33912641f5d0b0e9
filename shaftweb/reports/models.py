from datetime import timedelta
from typing import Any

from django.db import models
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.utils import timezone

from shaftweb.operations.jobs import cancel, delete_with_record
from shaftweb.submissions.models import HandIn

# A worker that was killed leaves its job marked as running. After this long, we ask again.
STALLED_AFTER = timedelta(minutes=3)


class Report(models.Model):
    """One PDF of a hand-in. A new grade, language, style or cover makes another."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        READY = "ready"
        FAILED = "failed"

    hand_in = models.ForeignKey(HandIn, models.CASCADE, related_name="reports")
    with_reference = models.BooleanField()
    language = models.CharField(max_length=10)
    style = models.CharField(max_length=10)
    grade_version = models.CharField(max_length=40, blank=True)
    printed = models.JSONField(default=dict)  # the names and dates that the file was made with
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    progress = models.PositiveSmallIntegerField(default=0)
    updated_at = models.DateTimeField(default=timezone.now)
    file = models.FileField(upload_to="reports", blank=True)

    class Meta:
        constraints = (
            models.UniqueConstraint(
                fields=("hand_in", "with_reference", "language", "style", "grade_version"),
                name="one_report_an_edition",
            ),
        )

    def __str__(self) -> str:
        return f"{self.hand_in}, {self.language}"

    @property
    def is_ready(self) -> bool:
        return self.state == self.State.READY and self.file.storage.exists(self.file.name)

    @property
    def is_pending(self) -> bool:
        stalled = (
            self.state == self.State.RUNNING and timezone.now() - self.updated_at > STALLED_AFTER
        )
        return self.state in (self.State.QUEUED, self.State.RUNNING) and not stalled

    def advance(self, state: State, progress: int) -> None:
        self.state, self.progress, self.updated_at = state, progress, timezone.now()
        self.save()


@receiver(post_delete, sender=Report)
def _delete_file_and_job(instance: Report, **_signal: Any) -> None:
    delete_with_record(instance.file)
    cancel("shaftweb.reports.jobs.render_report", instance.pk)
