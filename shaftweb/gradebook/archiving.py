"""Packing a group's reports in the background. Any job here may safely be run twice."""

import logging
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from zipfile import ZipFile

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django_tasks import task

from shaftweb.alphabet import Alphabetical
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.courses.models import Group
from shaftweb.downloads import stem_of
from shaftweb.reports.jobs import current_report, render_report, request_report
from shaftweb.reports.models import STALLED_AFTER, Report
from shaftweb.submissions.models import HandIn

from .models import Archive
from .text import distinct

# Below the usual 0: a report that somebody is waiting for goes ahead of the whole batch.
ORDER_PRIORITY, PACK_PRIORITY = -10, -20
PAUSE = timedelta(seconds=5)
MOST_PAUSES = 120  # then a report that never comes is left out

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Item:
    """A hand-in, and the instructor's copy of its report with the grade as it now stands."""

    hand_in: HandIn
    report: Report | None

    @property
    def is_ready(self) -> bool:
        return self.report is not None and self.report.is_ready

    @property
    def has_failed(self) -> bool:
        return self.report is not None and self.report.state == Report.State.FAILED


def standing_hand_ins(assignment: Assignment, group: Group) -> list[HandIn]:
    variants = (
        Variant.objects.issued()
        .filter(assignment=assignment, student__enrolments__group=group)
        .with_status()
        .select_related("student")
        .prefetch_related("hand_ins__notes")
        .defer("data")
        .order_by(Alphabetical("student__name"), "pk")
    )
    return [hand_in for variant in variants if (hand_in := HandIn.in_force(variant))]


def items_of(archive: Archive) -> list[Item]:
    hand_ins = standing_hand_ins(archive.assignment, archive.group)
    with translation.override(archive.language):
        return [Item(hand_in, current_report(hand_in, with_reference=True)) for hand_in in hand_ins]


def request_archive(assignment: Assignment, group: Group) -> None:
    """In the active language."""
    language = translation.get_supported_language_variant(translation.get_language())
    with transaction.atomic():
        archives = Archive.objects.select_for_update()
        archive, _is_new = archives.get_or_create(assignment=assignment, group=group)
        archive.language, archive.state = language, Archive.State.PENDING
        archive.run, archive.updated_at = archive.run + 1, timezone.now()
        archive.save()
        for item in items_of(archive):
            if not item.is_ready:
                order_report.enqueue(archive.pk, archive.run, item.hand_in.pk)
        pack.enqueue(archive.pk, archive.run)


def resume_if_stalled(archive: Archive) -> None:
    """A worker that is killed takes its job with it."""
    now = timezone.now()
    stalled = _pending(archive.pk, archive.run).filter(updated_at__lt=now - STALLED_AFTER)
    if stalled.exists():
        with transaction.atomic():
            if stalled.update(updated_at=now):
                pack.enqueue(archive.pk, archive.run)


def _pending(pk: int, run: int) -> QuerySet[Archive, Archive]:
    return Archive.objects.filter(pk=pk, run=run, state=Archive.State.PENDING)


@task(priority=ORDER_PRIORITY)
def order_report(pk: int, run: int, hand_in_pk: int) -> None:
    """Asks for the report only when its turn comes.

    Were it queued with the batch, a student who wanted the same copy would wait behind all of it.
    """
    archive = _pending(pk, run).first()
    hand_in = HandIn.objects.filter(pk=hand_in_pk, rework=None).first()
    if archive is not None and hand_in is not None:
        with translation.override(archive.language):
            request_report(hand_in, with_reference=True)


@task(priority=PACK_PRIORITY)
def pack(pk: int, run: int, pauses: int = 0) -> None:
    pending = _pending(pk, run)
    if (archive := pending.first()) is None:
        return
    pending.update(updated_at=timezone.now())
    try:
        items = items_of(archive)
        awaited = [item for item in items if not item.is_ready and not item.has_failed]
        if awaited and pauses < MOST_PAUSES:
            for item in awaited:
                _chase(archive, item)
            pack.using(run_after=timezone.now() + PAUSE).enqueue(pk, run, pauses + 1)
        else:
            _write(archive, [item for item in items if item.is_ready])
    except Exception:
        logger.exception("archive %s failed", pk)
        pending.update(state=Archive.State.FAILED)


def _chase(archive: Archive, item: Item) -> None:
    """Its grade has changed meanwhile, or another worker has it, or its job was lost."""
    report = item.report
    if report is None or not report.is_pending:
        order_report.enqueue(archive.pk, archive.run, item.hand_in.pk)
    elif timezone.now() - report.updated_at > STALLED_AFTER:
        Report.objects.filter(pk=report.pk).update(updated_at=timezone.now())
        render_report.enqueue(report.pk)


def _write(archive: Archive, items: Sequence[Item]) -> None:
    variants = [item.hand_in.variant for item in items]
    # The number comes first, so that no name is one that Windows reserves.
    names = distinct(map(stem_of, variants))
    reports = [item.report for item in items if item.report]
    with tempfile.TemporaryFile() as content:
        with ZipFile(content, "w") as packed:  # a PDF is compressed already
            for name, report in zip(names, reports, strict=True):
                with report.file.open("rb") as pdf:
                    packed.writestr(f"{name}.pdf", pdf.read())
        with transaction.atomic():
            done = {"reports": [report.pk for report in reports], "updated_at": timezone.now()}
            if _pending(archive.pk, archive.run).update(state=Archive.State.READY, **done):
                default_storage.delete(archive.path)
                default_storage.save(archive.path, File(content))
