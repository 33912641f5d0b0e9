"""Deadlines go by the time when a form arrived, whatever it then waits for."""

import io
import socket
import struct
import sys
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from shaftweb.sessions import SessionStore
from tests.web.test_drawings import picture, send


class Clock:
    """It stands 8 s before the deadline, until a request waits 12 s."""

    def __init__(self):
        self.now = self.start = timezone.now()
        self.deadline = self.start + timedelta(seconds=8)

    def wait(self):
        self.now = self.start + timedelta(seconds=12)

    def rewind(self):
        self.now = self.start


@pytest.fixture
def clock(course, monkeypatch):
    clock = Clock()
    course.set(deadline=clock.deadline, accept_late=False)
    monkeypatch.setattr(timezone, "now", lambda: clock.now)
    return clock


@pytest.fixture
def _slow_database(clock, monkeypatch):
    """The session is a request's first query."""
    load = SessionStore.load
    monkeypatch.setattr(SessionStore, "load", lambda store: clock.wait() or load(store))


@pytest.mark.usefixtures("_slow_database")
@pytest.mark.parametrize("accept_late", [False, True])
def test_a_check_and_a_hand_in_that_wait_are_in_time(course, clock, accept_late):
    course.set(accept_late=accept_late, late_percent=10)
    course.check("loads", {"wheel.T": "675"})
    variant = course.variant
    times = variant.worked_at, variant.entries.get().changed_at, variant.checks.get().created_at
    assert set(times) == {clock.start}
    clock.rewind()
    course.learner.post(course.url("hand_in"))
    hand_in = course.variant.hand_in
    assert (hand_in.created_at, hand_in.is_late, hand_in.penalty) == (clock.start, False, 0)


@pytest.mark.usefixtures("_slow_database")
def test_so_are_a_chapter_and_the_drafts_that_come_with_it(course, clock):
    course.make_project()
    drafts = '[{"key": "drive.P_req", "text": "7", "replaces": [""]}]'
    course.learner.post(course.url("hand_in_chapter", "drive"), {"drafts": drafts})
    event = course.variant.chapter_events.get()
    assert event.answers["drive.P_req"] == "7"
    assert event.created_at == event.worked_at == clock.start


@pytest.mark.usefixtures("_slow_database")
def test_so_is_an_upload(course, clock):
    course.make_reducer_shaft()
    course.set(drawing="own")
    send(course, picture())
    assert course.variant.uploads.get().created_at == course.variant.worked_at == clock.start
    assert "This work is closed" in send(course, picture()).text


def test_an_upload_that_arrives_late_makes_its_chapter_late(course, clock):
    course.make_project(["output.lengths"])
    course.set(drawing="own", accept_late=True, deadline=None)
    course.set(chapter_deadlines={"output": clock.deadline.isoformat()})
    clock.wait()
    file = SimpleUploadedFile("shaft.png", picture())
    course.learner.post(course.url("drawing", "output"), {"file": file})
    course.learner.post(course.url("hand_in_chapter", "output"))
    assert course.variant.chapter_events.get().worked_at == clock.now
    assert course.hand_in({}).is_late


def save(course, **environ):
    return course.learner.post(
        course.url("stage", "loads"),
        "entry:wheel.T=675",
        "application/x-www-form-urlencoded",
        headers={"HX-Request": "true"},
        **environ,
    ).status_code


def test_a_form_has_not_arrived_until_all_of_it_has(course, clock):
    class Slow(io.BytesIO):
        def read(self, size=-1):
            clock.wait()
            return super().read(size)

    assert save(course, **{"wsgi.input": Slow(b"entry:wheel.T=675")}) == 409


def test_no_header_moves_the_time(course, clock):
    clock.wait()
    claims = ("HTTP_DATE", "HTTP_X_REQUEST_START", "HTTP_GUNICORN.SOCKET")
    assert save(course, **dict.fromkeys(claims, str(clock.start.timestamp()))) == 409


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells")
def test_the_wait_for_a_free_thread_does_not_count(course, clock):
    class Unread:
        def getsockopt(self, level, option, size):
            # tcpi_last_data_recv follows 8 bytes and 11 words, in linux/tcp.h.
            return struct.pack("8B12I", *[0] * 19, 12_000)

    clock.wait()
    with socket.socket(socket.AF_UNIX) as untimed:
        assert save(course, **{"gunicorn.socket": untimed}) == 409
    assert save(course, **{"gunicorn.socket": Unread()}) == 200
    assert course.variant.worked_at == clock.start
