from django.db import models

from shaftweb.assignments.models import Variant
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
