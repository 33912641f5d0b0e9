"""A course for next term: its settings, books and assignments, without students or work."""

from copy import deepcopy
from datetime import UTC, datetime, timedelta
from typing import Any, TypeVar

from django.db import models, transaction

from .accounts.models import User
from .assignments.models import Assignment
from .books.drafts import follow
from .books.shelving import copy_textbook
from .courses.models import Course
from .imports.models import VariantTable

M = TypeVar("M", bound=models.Model)


def _copy(original: M, **changes: Any) -> M:
    """Every field but those that must be unique, so that a new setting is copied too."""
    fields = [field for field in original._meta.concrete_fields if not field.unique]
    kept = [field.attname for field in fields if field.name not in changes]
    values = {name: deepcopy(getattr(original, name)) for name in kept}
    return type(original)._default_manager.create(**values, **changes)


@transaction.atomic
def copy_course(course: Course, title: str, instructor: User, days: int | None = None) -> Course:
    """Deadlines move by `days` and keep their hour. Without `days`, the copy has none."""
    copy = _copy(course, title=title, archived_with=None)
    copy.instructors.add(instructor)
    textbooks = {}
    for textbook in course.textbooks.all():
        textbooks[textbook.pk] = copy_textbook(textbook, copy, instructor)
        if textbook.is_main:
            follow(copy, textbooks[textbook.pk])
    for assignment in course.assignments.all():
        book = textbooks[assignment.textbook_id] if assignment.textbook_id else None
        unissued = {"textbook": book, "keeps_edition": False, "kept_edition": None}
        unissued |= {"is_withdrawn": False, "is_archived": False}
        twin = _copy(assignment, course=copy, **unissued, **_moments(assignment, days))
        if table := VariantTable.of(assignment):
            _copy(table, assignment=twin)
    return copy


def _moments(assignment: Assignment, days: int | None) -> dict[str, Any]:
    def moved(when: datetime | None) -> datetime | None:
        if when is None or days is None:
            return None
        return (assignment.course.local(when) + timedelta(days=days)).astimezone(UTC)

    fields = assignment._meta.concrete_fields
    names = [f.name for f in fields if isinstance(f, models.DateTimeField) and f.null]
    chapters = {
        key: when.isoformat()
        for key, written in assignment.chapter_deadlines.items()
        if written and (when := moved(datetime.fromisoformat(written)))
    }
    return {name: moved(getattr(assignment, name)) for name in names} | {
        "chapter_deadlines": chapters
    }
