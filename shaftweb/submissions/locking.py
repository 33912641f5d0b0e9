"""One change at a time to a student's work."""

from collections.abc import Callable, Iterator, Mapping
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
def locked_after(
    variant: Variant, work_out: Callable[[Variant], tuple[T, Mapping[str, object]]]
) -> Iterator[T]:
    """Like `locked`. `work_out` writes nothing: it returns what to give, and the variant's changes.

    SQLite has one lock for all students, so marking is done before it is taken. It is done again,
    under the lock, only if this student's work has changed in the meantime.
    """
    seen = copy(variant)
    found, changes = work_out(seen)
    with transaction.atomic():
        if _change(seen, {**changes, "revision": seen.revision + 1}):
            yield found
            return
    with locked(variant) as fresh:
        found, changes = work_out(fresh)
        _change(fresh, {**changes, "revision": fresh.revision})
        yield found


def _change(variant: Variant, changes: Mapping[str, object]) -> bool:
    """Unless its revision is no longer the one that was read."""
    is_current = update(Variant, {"id": variant.pk, "revision": variant.revision}, changes)
    if is_current:
        vars(variant).update(changes)
    return bool(is_current)
