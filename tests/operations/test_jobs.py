from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from shaftweb.operations import jobs
from shaftweb.operations.backup import stored_files
from shaftweb.operations.models import Attempts
from shaftweb.reports import jobs as report_jobs
from shaftweb.reports.models import Report

from .threads import at_once


@task()
def any_task():
    pass


@pytest.fixture
def job(transactional_db):
    return DBTaskResult.objects.get(pk=any_task.enqueue().id)


def abandon(starts=1):
    """As a killed worker leaves it."""
    DBTaskResult.objects.update(status="RUNNING", worker_ids=["dead"] * starts)


def test_a_live_job_is_left_alone_however_long_it_runs(job):
    job.claim("alive")
    DBTaskResult.objects.update(started_at=timezone.now() - timedelta(days=1))
    assert at_once(jobs.sweep, jobs.has_live_jobs) == [0, True]
    job.set_successful(None)
    assert at_once(jobs.sweep) == [0]
    abandon()
    assert at_once(jobs.has_live_jobs) == [False]


def test_a_dead_job_is_put_back_once(job):
    abandon()
    assert sum(at_once(*[jobs.sweep] * 4)) + jobs.sweep() == 1
    assert DBTaskResult.objects.ready().get() == job


def test_an_interrupted_job_is_put_back_and_a_failed_one_is_not(job):
    job.set_failed(ValueError())
    assert jobs.sweep() == 0
    job.set_failed(SystemExit(1))
    assert jobs.sweep() == 1


def test_a_job_that_kills_its_workers_gives_way_and_at_last_fails(job):
    abandon(jobs.STARTS_BEFORE_GIVING_WAY)
    jobs.sweep()
    later = any_task.enqueue()
    assert str(DBTaskResult.objects.ready().first().pk) == later.id
    abandon(jobs.MOST_STARTS)
    assert jobs.sweep() == 0
    assert DBTaskResult.objects.failed().count() == 2


def test_a_report_that_is_run_twice_is_made_once_and_leaves_one_file(
    transactional_db, course, monkeypatch
):
    made = []
    monkeypatch.setattr(report_jobs, "render_pdf", lambda *args: made.append(1) or b"whole")
    course.set(stages=["loads"])
    course.hand_in({})
    report = Report.objects.first()
    default_storage.save(f"reports/{report.pk}.pdf", ContentFile(b"cut sh"))
    at_once(*[lambda: report_jobs.render_report.call(report.pk)] * 2)
    report.refresh_from_db()
    assert (made, list(stored_files())) == ([1], [report.file.name])
    assert report.file.read() == b"whole"


def test_tidying_removes_only_what_is_long_over(job, monkeypatch):
    waiting, now = any_task.enqueue(), timezone.now()
    job.set_successful(None)
    Attempts.objects.create(key="a", until=now + timedelta(minutes=5))
    jobs.tidy()
    assert (DBTaskResult.objects.count(), Attempts.objects.count()) == (2, 1)
    monkeypatch.setattr(timezone, "now", lambda: now + timedelta(days=31))
    jobs.tidy()
    assert (str(DBTaskResult.objects.get().pk), Attempts.objects.count()) == (waiting.id, 0)
