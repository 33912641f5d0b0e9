from typing import Any

from django.core.files.storage import default_storage
from django.db import models, transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.utils import timezone

from shaftweb.assignments.models import Assignment
from shaftweb.courses.models import Group
from shaftweb.operations.jobs import cancel


class Archive(models.Model):
    """A group's PDFs as one ZIP. A new one takes the place of the old."""

    class State(models.TextChoices):
        PENDING = "pending"
        READY = "ready"
        FAILED = "failed"

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="archives")
    group = models.ForeignKey(Group, models.CASCADE, related_name="+")
    language = models.CharField(max_length=10)
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    run = models.PositiveIntegerField(default=0)  # the jobs of an earlier request do nothing
    reports = models.JSONField(default=list)  # the keys of those that are packed
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("assignment", "group"), name="one_archive_a_group"),
        )

    def __str__(self) -> str:
        return f"{self.assignment}, {self.group}"

    @property
    def path(self) -> str:
        """Always the same, so that not even a killed job leaves a stray file."""
        return f"archives/{self.assignment_id}-{self.group_id}.zip"


@receiver(post_delete, sender=Archive)
def _delete_file_and_jobs(instance: Archive, **_signal: Any) -> None:
    transaction.on_commit(lambda: default_storage.delete(instance.path))
    for job in ("order_report", "pack"):
        cancel(f"shaftweb.gradebook.archiving.{job}", instance.pk)
