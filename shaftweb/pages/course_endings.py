"""Archiving a course, restoring it, and deleting it."""

import logging

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from shaftweb import closing
from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.stakes import Stakes
from shaftweb.books.models import Edition
from shaftweb.confirming import ask_first
from shaftweb.courses.models import Course
from shaftweb.history.models import record

logger = logging.getLogger(__name__)


def _locked(request: HttpRequest, pk: int) -> Course:
    as_instructor(request, Course, pk).lock()
    return as_instructor(request, Course, pk)


@require_POST
@transaction.atomic
def archive(request: HttpRequest, pk: int) -> HttpResponse:
    course = _locked(request, pk)
    if not course.is_archived:
        lines = [
            _(
                "All its assignments are archived: students still see their work and grades, "
                "but can no longer change or hand in anything."
            ),
            _("They no longer keep the workbench closed, so students can see their answers there."),
            _("Its join codes stop working."),
            _("Nothing is deleted. You can still grade, export and copy it, and can restore it."),
        ]
        title, back = _("Archive “%(title)s”?") % {"title": course}, reverse("course", args=[pk])
        if page := ask_first(request, title, lines, _("Archive the course"), back):
            return page
        closing.archive(course)
        record(course, user_of(request), gettext_noop("Archived the course."))
    return redirect("course", pk)


@require_POST
@transaction.atomic
def restore(request: HttpRequest, pk: int) -> HttpResponse:
    course = _locked(request, pk)
    if course.is_archived:
        closing.restore(course)
        record(course, user_of(request), gettext_noop("Restored the course from the archive."))
    return redirect("course", pk)


@require_POST
@transaction.atomic
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    course, by = _locked(request, pk), user_of(request)
    variants = closing.variants_of(course)
    # Nothing is issued, typed or graded after it is counted.
    list(course.assignments.select_for_update().values_list("pk"))
    list(variants.select_for_update(of=["self"]).values_list("pk"))
    stakes = Stakes.of(variants)
    counts = {
        "groups": course.groups.count(),
        "students": course.enrolments.count(),
        "assignments": course.assignments.count(),
        "books": course.textbooks.count(),
        "editions": Edition.objects.filter(textbook__course=course).count(),
    }
    # These change as the worker goes on, which is no reason to ask again.
    made = {
        "pdfs": closing.reports_of(course).exclude(file="").count(),
        "zips": closing.archives_of(course).count(),
        "jobs": len(closing.queued_jobs(course)),
    }
    lines = [
        _("It is deleted for good, with its history and all of the following."),
        _("Groups: %(groups)s. Students in them: %(students)s. Assignments: %(assignments)s.")
        % counts,
        *stakes.work,
        _("Books: %(books)s. Their editions: %(editions)s.") % counts,
        _("Stored PDFs: %(pdfs)s. ZIPs: %(zips)s. Jobs in the queue: %(jobs)s.") % made,
    ]
    if colleagues := "; ".join(map(str, course.instructors.exclude(pk=by.pk))):
        lines.append(_("These instructors lose it too: %(list)s.") % {"list": colleagues})
    lines.append(
        _(
            "Students keep their accounts and their own designs. "
            "To keep everything, archive the course instead."
        )
    )
    title, back = _("Delete “%(title)s”?") % {"title": course}, reverse("course", args=[pk])
    button, facts = _("Delete the course"), (stakes, counts)
    if page := ask_first(request, title, lines, button, back, facts=facts, is_grave=True):
        return page
    closing.delete(course)
    logger.warning("user %s deleted course %s: %s", by.pk, pk, facts)  # its history has gone
    messages.success(request, _("“%(title)s” is deleted.") % {"title": course})
    return redirect("home")
