"""Putting back the jobs of a worker that was killed, whatever their task.

A worker holds a job's lock from before its claim is committed until its result is stored. So a job
that is marked as running, and whose lock is free, has no worker. No timeout is involved.
"""

import logging
from collections.abc import Collection
from datetime import timedelta
from functools import partial
from typing import Any

from django.contrib.sessions.models import Session
from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import Q
from django.db.models.fields.files import FieldFile
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from . import locks
from .models import Attempts

# A job may itself be what kills its workers. It first gives way to the others, and at last fails.
STARTS_BEFORE_GIVING_WAY = 3
MOST_STARTS = 30
LOWEST_PRIORITY = -100
FINISHED_JOBS_KEPT = timedelta(days=30)

_RUNNING = Q(status=TaskResultStatus.RUNNING)
# A second Ctrl+C ends a job in this way.
_INTERRUPTED = Q(status=TaskResultStatus.FAILED, exception_class_path="builtins.SystemExit")
_releases: dict[str, locks.Release] = {}

logger = logging.getLogger(__name__)


def _lock_name(job: Any) -> str:
    return f"job {job.pk}"


def follow_job(instance: Any, update_fields: Collection[str] | None, **kwargs: Any) -> None:
    """Hears each save of a job, so it serves `db_worker` as well as `worker`."""
    name = _lock_name(instance)
    if instance.status == TaskResultStatus.RUNNING:
        if "worker_ids" in (update_fields or ()) and name not in _releases:
            _releases[name] = locks.lock(name)
    elif release := _releases.pop(name, None):
        release()


def has_live_jobs() -> bool:
    return any(locks.is_held(_lock_name(job)) for job in DBTaskResult.objects.running().only("pk"))


def sweep() -> int:
    """Returns how many jobs it has put back in the queue."""
    unfinished = DBTaskResult.objects.filter(_RUNNING | _INTERRUPTED)
    requeued = 0
    for suspect in list(unfinished.only("pk")):
        if locks.is_held(_lock_name(suspect)):
            continue
        with transaction.atomic():
            # Look again, now that nobody can claim or finish it.
            job = unfinished.select_for_update().filter(pk=suspect.pk).first()
            if job is not None and not locks.is_held(_lock_name(job)):
                requeued += _requeue(job)
    return requeued


def _requeue(job: Any) -> bool:
    starts = len(job.worker_ids)
    if starts >= MOST_STARTS:
        logger.error("job %s (%s) lost its worker %s times", job.pk, job.task_path, starts)
        job.set_failed(RuntimeError(f"its worker died {starts} times"))
        return False
    logger.warning("job %s (%s) lost its worker, and is queued again", job.pk, job.task_path)
    if starts >= STARTS_BEFORE_GIVING_WAY:
        job.priority = LOWEST_PRIORITY
    job.status, job.started_at, job.finished_at = TaskResultStatus.READY, None, None
    job.save()
    return True


def tidy() -> None:
    now = timezone.now()
    Attempts.objects.filter(until__lt=now).delete()
    Session.objects.filter(expire_date__lt=now).delete()
    DBTaskResult.objects.filter(finished_at__lt=now - FINISHED_JOBS_KEPT).delete()


def cancel(task_path: str, pk: int) -> None:
    """Take out of the queue the runs of a task whose first argument is this key."""
    queued = DBTaskResult.objects.filter(status=TaskResultStatus.READY, task_path=task_path)
    queued.filter(args_kwargs__args__0=pk).delete()


def delete_with_record(field: FieldFile) -> None:
    """Once the deletion is committed, so that a record which stays keeps its file."""
    if field.name:
        transaction.on_commit(partial(field.storage.delete, field.name))


def store_result(field: FieldFile, name: str, content: bytes) -> None:
    """Store a job's file in place of any that a killed run of it has left.

    The name must belong to this record alone, which the caller then saves.
    """
    field.storage.delete(field.field.generate_filename(field.instance, name))
    field.save(name, ContentFile(content), save=False)
