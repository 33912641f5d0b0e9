from django.db import models

from shaftweb.assignments.models import Variant


class StoredKey(models.Model):
    """A variant's calculated answers, so that comparing a class need not solve it each time."""

    variant = models.OneToOneField(Variant, models.CASCADE, primary_key=True, related_name="+")
    stamp = models.CharField(max_length=64)  # of all that they were derived from
    values = models.JSONField()  # by the key of a step: its value and the name of its unit

    def __str__(self) -> str:
        return str(self.variant)
