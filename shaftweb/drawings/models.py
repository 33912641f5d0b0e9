from typing import Any

from django.db import models
from django.db.models.signals import post_delete
from django.dispatch import receiver

from shaftweb.assignments.models import Variant
from shaftweb.operations.jobs import delete_with_record
from shaftweb.submissions.models import Record


class Upload(Record):
    """A student's own drawing. The latest counts, and one that was handed in is kept."""

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="uploads")
    key = models.CharField(max_length=50)  # of the drawing that it stands for
    name = models.CharField(max_length=150)  # as the student's file was called
    kind = models.CharField(max_length=4)  # pdf, png or jpeg, by its content
    file = models.FileField(upload_to="drawings")
    # How often the work and its chapter had been handed in by then. Once the count has grown, this
    # file has been handed in. Times could not tell that, since a clock may be set back.
    hand_ins_before = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return self.name


@receiver(post_delete, sender=Upload)
def _delete_file(instance: Upload, **_signal: Any) -> None:
    delete_with_record(instance.file)
