"""Invitations, through a real SMTP server."""

import re

import pytest
from django.urls import reverse
from django.utils.module_loading import import_string

from shaftweb.courses import invitations
from shaftweb.courses.models import Invitation
from tests.course import client_of, run_jobs
from tests.mail_server import mail_server

from .acting import enrol
from .test_sign_in_cards import claim

ADDRESSES = [f"{letter}@example.org" for letter in "abcdef"]
ROSTER = "Name,Email\n" + "\n".join(f"{one[0].upper()} Sample,{one}" for one in ADDRESSES)


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(invitations, "PAUSES", (0, 0, 0))
    with mail_server() as server:
        yield server


def invite(course):
    cards = enrol(course, ROSTER, group="ME-1")
    run_jobs()
    return cards.context["slips"]


def address(course, route="invitations"):
    return reverse(route, args=[course.course.pk])


@pytest.mark.parametrize("farewell", ["", "421 Too many letters"])
def test_all_arrive_once_though_the_server_hangs_up_after_two(course, server, farewell):
    server.letters_a_call, server.farewell = 2, farewell
    invite(course)
    assert (server.recipients, server.calls) == (ADDRESSES, 3)
    assert "could not be sent" not in course.teacher.get(address(course, "course")).text
    assert claim(re.search(r"code=(\S+)", server.letters[2].get_content())[1])
    assert len(course.teacher.get(address(course)).context["invitations"]) == 5


def test_refused_addresses_are_shown_and_one_is_corrected(course, server):
    server.unknown = set(ADDRESSES[:4])
    invite(course)
    assert server.recipients == ADDRESSES[4:]
    for page in (address(course, "course"), reverse("group", args=[course.group.pk])):
        assert "Invitations that could not be sent: 4" in course.teacher.get(page).text
    assert course.teacher.get(address(course)).text.count("550 No such &lt;b&gt;user") == 4
    again = {"again": Invitation.objects.get(email=ADDRESSES[0]).pk}
    course.course.enrolments.filter(email=ADDRESSES[0]).update(email="z@example.org")
    for stranger in (course.outsider, course.student):
        assert client_of(stranger).post(address(course), again).status_code == 404
    elsewhere = reverse("invitations", args=[course.outsider.courses_taught.get().pk])
    client_of(course.outsider).post(elsewhere, again)
    for _press in range(2):
        client_of(course.colleague).post(address(course), again)
    run_jobs()
    assert server.recipients == [*ADDRESSES[4:], "z@example.org"]
    assert str(course.course.events.first()) == "Invitations sent again: 1."


def test_a_dead_server_is_soon_given_up_and_all_are_sent_again(course, server):
    server.is_down = True
    cards = invite(course)
    assert server.calls == 9  # three tries at each of three letters
    assert course.teacher.get(address(course)).text.count("did not answer, or hung up") == 6
    server.is_down = False
    course.teacher.post(address(course), {"again": "failed"})
    run_jobs()
    assert server.recipients == ADDRESSES
    assert course.teacher.get(address(course)).context["failed"] == 0
    assert claim(cards[0].code)


def test_a_job_that_the_release_queued_runs_and_a_second_run_repeats_nothing(course, server):
    keys = [card.enrolment.pk for card in enrol(course, ROSTER, group="ME-1").context["slips"]]
    Invitation.objects.all().delete()
    job = import_string("shaftweb.courses.invitations.send_invitations")
    for _run in range(2):
        job.call(keys, course.instructor.pk, "http://testserver/start/", "uk")
    assert server.recipients == ADDRESSES
    assert "ShaftWeb" in server.letters[0]["Subject"]
    assert not server.letters[0]["Subject"].isascii()
