"""The end of a course: archiving it, restoring it, and deleting it with all that it holds."""

from uuid import UUID

from django.db.models import QuerySet
from django_tasks_db.models import DBTaskResult

from .assignments.models import Variant, VariantQuerySet
from .courses.invitations import send_invitations
from .courses.models import Course
from .gradebook.archiving import order_report, pack
from .gradebook.models import Archive
from .reports.jobs import render_report
from .reports.models import Report


def archive(course: Course) -> None:
    running = course.assignments.filter(is_archived=False)
    course.archived_with = list(running.values_list("pk", flat=True))
    course.save(update_fields=["archived_with"])
    running.update(is_archived=True)


def restore(course: Course) -> None:
    """An assignment that had been archived by itself stays so."""
    course.assignments.filter(pk__in=course.archived_with or ()).update(is_archived=False)
    course.archived_with = None
    course.save(update_fields=["archived_with"])


def variants_of(course: Course) -> VariantQuerySet:
    return Variant.objects.issued().filter(assignment__course=course)


def reports_of(course: Course) -> QuerySet[Report]:
    return Report.objects.filter(hand_in__variant__assignment__course=course)


def archives_of(course: Course) -> QuerySet[Archive]:
    return Archive.objects.filter(assignment__course=course)


def queued_jobs(course: Course) -> list[UUID]:
    """The first argument of each of these tasks is the key of a record, or a list of keys."""
    archives = set(archives_of(course).values_list("pk", flat=True))
    own = {
        render_report.module_path: set(reports_of(course).values_list("pk", flat=True)),
        order_report.module_path: archives,
        pack.module_path: archives,
        send_invitations.module_path: set(course.enrolments.values_list("pk", flat=True)),
    }
    jobs = []
    for job in DBTaskResult.objects.filter(status="READY", task_path__in=own):
        first = job.args_kwargs["args"][0]
        if own[job.task_path].intersection(first if isinstance(first, list) else [first]):
            jobs.append(job.pk)
    return jobs


def delete(course: Course) -> None:
    """Inside a transaction. The files go with their records, once it is committed."""
    DBTaskResult.objects.filter(pk__in=queued_jobs(course), status="READY").delete()
    course.delete()
