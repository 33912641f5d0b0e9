"""Real threads, each with its own connection."""

from contextlib import nullcontext
from datetime import timedelta
from functools import partial
from threading import Event

import pytest
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from shaftweb.submissions import handing_in, saving
from shaftweb.submissions.worksheet import Worksheet
from tests.course import client_of

from .threads import at_once

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def _as_if_in_other_processes(monkeypatch):
    """So that the database alone keeps these requests apart."""
    monkeypatch.setattr("shaftweb.pages.worksheet._one_at_a_time", nullcontext())


def request(course, route, *args, **form):
    client, address = client_of(course.student), course.url(route, *args)
    return lambda: client.post(address, form, headers={"HX-Request": "true"}).status_code


def check(course, text):
    return request(course, "stage", "loads", check="", **{"entry:wheel.Cx": text})


def test_parallel_guesses_get_no_more_verdicts_than_there_are_tries(course):
    assert at_once(*(check(course, str(200 + 10 * n)) for n in range(8))) == [200] * 8
    judged = {check.answers["wheel.Cx"] for check in course.variant.checks.all()}
    assert len(judged) == course.variant.entries.get().tries_used == 3


def test_a_double_click_and_a_reload_spend_one_try(course):
    at_once(*(check(course, "200") for _click in range(4)))
    check(course, "200")()
    assert course.variant.entries.get().tries_used == 1


def test_a_request_that_waits_its_turn_past_the_deadline_is_taken(course, monkeypatch):
    deadline = timezone.now() + timedelta(hours=1)
    course.set(deadline=deadline, accept_late=False)
    late, edit, is_locked, has_arrived = check(course, "135"), Worksheet.enter, Event(), Event()
    monkeypatch.setattr(Worksheet, "enter", lambda *args: has_arrived.set() or edit(*args))

    def be_slow():
        with saving.locked(course.variant):
            is_locked.set()
            has_arrived.wait(60)
            monkeypatch.setattr(timezone, "now", lambda: deadline + timedelta(seconds=1))

    assert at_once(be_slow, lambda: is_locked.wait(60) and late()) == [None, 200]
    assert course.variant.entries.get().changed_at < deadline


def test_a_hand_in_amid_saves_is_made_once_and_has_all_that_was_acknowledged(course):
    keys = ("wheel.T", "wheel.Cx", "wheel.Cy", "wheel.Fx")
    saves = [request(course, "stage", "loads", **{f"entry:{key}": "1"}) for key in keys]
    statuses = at_once(*saves, *(request(course, "hand_in") for _click in range(3)))
    acknowledged = {key for key, status in zip(keys, statuses, strict=False) if status == 200}
    assert set(statuses) <= {200, 302, 409}
    assert course.variant.hand_ins.get().answers.keys() == acknowledged
    assert course.variant.entries.count() == len(acknowledged)
    assert DBTaskResult.objects.count() == 2


def test_a_save_that_lands_while_a_hand_in_is_marked_is_marked_too(course, monkeypatch):
    course.save("loads", {"wheel.T": "1"})
    locked = handing_in.locked

    def after_a_save(variant):
        course.save("loads", {"wheel.T": "675"})
        return locked(variant)

    monkeypatch.setattr(handing_in, "locked", after_a_save)
    check = handing_in.hand_in(course.variant, course.student).latest_check
    assert (check.answers, check.verdicts) == ({"wheel.T": "675"}, {"wheel.T": "correct"})


def test_parallel_guesses_at_a_password_are_all_counted(course):
    form = {"username": "student", "password": "guess"}
    answers = at_once(*(partial(client_of(None).post, "/sign-in/", form) for _guess in range(12)))
    assert sorted(answer.status_code for answer in answers) == [200] * 8 + [429] * 4
