"""The page of a group's ZIP: its state, a request for it, and the file."""

from dataclasses import dataclass

from django.core.files.storage import default_storage
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from shaftweb import downloads
from shaftweb.access import as_instructor
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Assignment
from shaftweb.courses.models import Group

from .archiving import Item, items_of, request_archive, resume_if_stalled, standing_hand_ins
from .models import Archive


@dataclass(frozen=True)
class Standing:
    """A group's archive beside the hand-ins and grades as they are now."""

    group: Group
    archive: Archive | None
    items: list[Item]

    @classmethod
    def of(cls, assignment: Assignment, group: Group) -> "Standing":
        archive = Archive.objects.filter(assignment=assignment).filter(group=group).first()
        if archive is None:
            return cls(group, None, [Item(h, None) for h in standing_hand_ins(assignment, group)])
        resume_if_stalled(archive)
        return cls(group, archive, items_of(archive))

    @property
    def made(self) -> int:
        return sum(item.is_ready for item in self.items)

    @property
    def is_ready(self) -> bool:
        """One that holds an old grade or an old name is not served."""
        archive = self.archive
        if archive is None or archive.state != Archive.State.READY or not archive.reports:
            return False
        current = {item.report.pk for item in self.items if item.report}
        return current.issuperset(archive.reports) and default_storage.exists(archive.path)

    @property
    def left_out(self) -> list[User]:
        packed = set(self.archive.reports if self.archive else ())
        absent = (item for item in self.items if not item.report or item.report.pk not in packed)
        return [item.hand_in.variant.student for item in absent]


def _find(request: HttpRequest, pk: int, group: int) -> tuple[Assignment, Group]:
    assignment = as_instructor(request, Assignment, pk)
    return assignment, get_object_or_404(Group, course=assignment.course_id, pk=group)


@never_cache
def archives(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    students = assignment.variants.issued().values("student")
    groups = assignment.course.groups.filter(enrolments__student__in=students).distinct()
    context = {
        "assignment": assignment,
        "course": assignment.course,
        "standings": [Standing.of(assignment, group) for group in groups],
    }
    return render(request, "gradebook/archives.html", context)


@never_cache
def state(request: HttpRequest, pk: int, group: int) -> HttpResponse:
    assignment, found = _find(request, pk, group)
    if request.method == "POST":
        request_archive(assignment, found)
    if "HX-Request" not in request.headers:
        return redirect("archives", pk)
    context = {"assignment": assignment, "standing": Standing.of(assignment, found)}
    return render(request, "gradebook/archive.html", context)


@never_cache
def download(request: HttpRequest, pk: int, group: int) -> HttpResponseBase:
    assignment, found = _find(request, pk, group)
    standing = Standing.of(assignment, found)
    if standing.archive is None or not standing.is_ready:
        return redirect("archives", pk)
    content = default_storage.open(standing.archive.path)
    return downloads.download(content, f"{found} {assignment}", ".zip", "application/zip")
