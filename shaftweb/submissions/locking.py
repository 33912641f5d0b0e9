"""One change at a time to a student's work."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import F

from shaftweb.assignments.models import Variant


class Closed(Exception):
    """The work or its chapter is handed in, or its deadline has passed."""


@contextmanager
def locked(variant: Variant) -> Iterator[Variant]:
    """One request at a time, so that parallel ones cannot beat the tries or the hand-in."""
    with transaction.atomic():
        own = Variant.objects.filter(pk=variant.pk)
        own.update(revision=F("revision") + 1)  # takes the lock
        fresh = own.get()
        fresh.assignment = variant.assignment
        yield fresh
