"""Every view finds its object here. What is not yours does not exist: 404."""

from typing import TypeVar

from django.db.models import Model
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from .accounts.models import User
from .assignments.models import Assignment, Extension, Variant
from .books.models import Textbook, WorkedExample
from .courses.models import Course, Enrolment, Group
from .operations.refusals import Forbidden
from .quick_queries import row_with

M = TypeVar("M", bound=Model)

_INSTRUCTORS: dict[type[Model], str] = {
    Course: "instructors",
    Group: "course__instructors",
    Enrolment: "course__instructors",
    Textbook: "course__instructors",
    WorkedExample: "textbook__course__instructors",
    Assignment: "course__instructors",
    Extension: "assignment__course__instructors",
    Variant: "assignment__course__instructors",
}


def user_of(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise Http404
    return request.user


def as_instructor(request: HttpRequest, model: type[M], pk: int) -> M:
    return get_object_or_404(model, pk=pk, **{_INSTRUCTORS[model]: user_of(request)})


def taught_textbook(request: HttpRequest, pk: int) -> Textbook:
    return as_instructor(request, Textbook, pk)


class Withdrawn(Http404):
    """The student's own work, which their instructor has hidden from them."""


class Replaced(Http404):
    """The student has been given `variant` in place of the one that they ask for."""

    def __init__(self, variant: Variant) -> None:
        super().__init__()
        self.variant = variant


def as_student(request: HttpRequest, pk: int, *, even_withdrawn: bool = False) -> Variant:
    """An instructor's preview is their own variant, so it comes through here too."""
    variant = row_with(Variant, "assignment", "stored_outline", id=pk, student=user_of(request).pk)
    if variant is None:
        for own in user_of(request).variants.only("student", "replaces"):
            if any(tag.startswith(f"{pk}-") for tag in own.replaces):
                raise Replaced(own)
        raise Http404
    place = {"course": variant.assignment.course_id, "student": variant.student_id}
    if not variant.is_preview and row_with(Enrolment, **place) is None:
        raise Forbidden(
            _("You are no longer in this course"),
            _("The work that you saved is kept. If this is a mistake, ask your instructor."),
        )
    if variant.is_withdrawn and not even_withdrawn:
        raise Withdrawn
    return variant
