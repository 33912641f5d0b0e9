"""The part of a course that a page or an export covers, as its address says."""

import unicodedata
from dataclasses import dataclass
from typing import TypeVar
from urllib.parse import urlencode

from django.db.models import Model
from django.http import Http404, HttpRequest

from shaftweb.assignments.models import Assignment
from shaftweb.courses.models import Course, Enrolment, Group

from .book import Book, book_of, issued_assignments

M = TypeVar("M", bound=Model)


def chosen(request: HttpRequest, name: str, options: list[M]) -> M | None:
    """None for all of them. An unknown one must not quietly widen an export."""
    if not (key := request.GET.get(name)):
        return None
    for option in options:
        if str(option.pk) == key:
            return option
    raise Http404


@dataclass(frozen=True)
class Selection:
    course: Course
    groups: list[Group]
    issued: list[Assignment]
    group: Group | None
    assignment: Assignment | None

    @classmethod
    def of(cls, request: HttpRequest, course: Course) -> "Selection":
        groups, issued = list(course.groups.all()), list(issued_assignments(course))
        group, assignment = chosen(request, "group", groups), chosen(request, "assignment", issued)
        return cls(course, groups, issued, group, assignment)

    @property
    def assignments(self) -> list[Assignment]:
        if self.assignment:
            return [self.assignment]
        return [one for one in self.issued if not one.is_withdrawn]

    @property
    def withdrawn(self) -> list[Assignment]:
        """Those that are left out until one of them is chosen."""
        return [] if self.assignment else [one for one in self.issued if one.is_withdrawn]

    @property
    def query(self) -> str:
        choices = {"group": self.group, "assignment": self.assignment}
        return urlencode({name: choice.pk for name, choice in choices.items() if choice})

    @property
    def title(self) -> str:
        parts = (self.course, self.assignment, self.group)
        return " ".join(str(part)[:35] for part in parts if part)

    def enrolments(self, search: str = "") -> list[Enrolment]:
        enrolments = self.course.enrolments.select_related("student", "group")
        if self.group:
            enrolments = enrolments.filter(group=self.group)
        # Not in SQL: SQLite ignores the case of Latin letters alone.
        words = _folded(search).split()
        return [
            enrolment
            for enrolment in enrolments
            if all(w in _folded(f"{enrolment.student} {enrolment.student_number}") for w in words)
        ]

    def book(self) -> Book:
        return book_of(self.course, self.assignments, self.enrolments())


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
