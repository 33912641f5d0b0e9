"""One change at a time to a student's work."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from typing import TypeVar

from django.db import transaction
from django.db.models import F

from shaftweb.assignments.models import Variant
from shaftweb.quick_queries import update

T = TypeVar("T")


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


@contextmanager
def locked_after(variant: Variant, work_out: Callable[[Variant], T]) -> Iterator[T]:
    """Like `locked`, but gives what `work_out` has found, which must write nothing.

    SQLite has one lock for all students, so marking is done before it is taken. It is done again,
    under the lock, only if this student's work has changed in the meantime.
    """
    seen = copy(variant)
    found = work_out(seen)
    with transaction.atomic():
        unchanged = {"id": seen.pk, "revision": seen.revision}
        if update(Variant, unchanged, {"revision": seen.revision + 1}):
            seen.revision += 1
            yield found
            return
    with locked(variant) as fresh:
        yield work_out(fresh)
