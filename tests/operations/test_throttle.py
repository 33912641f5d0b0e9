from datetime import timedelta

import pytest
from django.test import Client, RequestFactory
from django.utils import timezone

from shaftweb.courses.models import Course
from shaftweb.operations import throttle
from shaftweb.operations.addresses import address_of
from shaftweb.operations.models import Attempts
from tests.course import PASSWORD, account, client_of


@pytest.fixture(autouse=True)
def student(db, settings):
    settings.PROXIES = 1
    return account("student", "Student 01")


def sign_in(name="student", password=PASSWORD, address="192.0.2.1", client=None):
    form, headers = {"username": name, "password": password}, {"X-Forwarded-For": address}
    return (client or Client()).post("/sign-in/", form, headers=headers)


def guess(times=8, **where):
    return [sign_in(password="guess", **where).status_code for _time in range(times)]


def test_guessing_is_stopped_for_five_minutes_that_more_guesses_do_not_lengthen(monkeypatch):
    assert guess(4) + guess(5, name=" STUDENT ") == [200] * 8 + [429]
    now = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now + timedelta(minutes=4))
    refused = sign_in()
    assert "Try again in 1 min." in refused.text
    assert 'value="student"' in refused.text
    monkeypatch.setattr(timezone, "now", lambda: now + timedelta(minutes=5))
    assert sign_in().status_code == 302


def test_a_name_that_nobody_has_is_treated_alike_and_not_stored():
    assert guess(9, name="nobody")[-2:] == [200, 429]
    assert "nobody" not in str(Attempts.objects.values())


def test_one_student_locks_out_neither_the_room_nor_a_known_browser():
    sign_in(client=(own := Client()))
    own.post("/sign-out/")
    account("classmate", "Student 02")
    sign_in("classmate", client=(rival := Client()))
    assert guess(9, client=rival)[-1] == 429
    assert sign_in("classmate").status_code == 302
    assert sign_in(address="192.0.2.2").status_code == 302
    assert sign_in(client=own).status_code == 302
    assert guess(9, client=own)[-1] == 429


def test_changing_the_address_or_the_name_gains_only_so_much(monkeypatch):
    for name in ("ANYWHERE", "FROM_ONE_ADDRESS"):
        monkeypatch.setattr(throttle, name, throttle.Limit(2, timedelta(minutes=1)))
    assert [sign_in().status_code for _success in range(3)] == [302] * 3
    assert [guess(1, address=f"198.51.100.{n}") for n in range(3)] == [[200], [200], [429]]
    assert [guess(1, name=f"s{n}") for n in range(3)] == [[200], [200], [429]]


def test_a_flood_from_the_room_leaves_each_account_two_attempts(monkeypatch):
    monkeypatch.setattr(throttle, "FROM_ONE_ADDRESS", throttle.Limit(2, timedelta(minutes=1)))
    assert [guess(1, name=f"s{n}") for n in range(3)] == [[200], [200], [429]]
    assert guess(1) == [200]
    assert [sign_in().status_code for _success in range(2)] == [302] * 2
    assert guess(2) == [200, 429]
    assert "Try again in 1 min." in sign_in().text
    assert guess(1, name="s3") == [429]


def test_a_browser_is_known_from_the_day_that_it_joins():
    code = Course.objects.create(title="Machine design").groups.create(name="ME-1").join_code
    form = {"code": code, "name": "Student 02", "username": "Newcomer"}
    (own := Client()).post("/join/", form | dict.fromkeys(("password1", "password2"), PASSWORD))
    own.post("/sign-out/")
    assert guess(9, name="newcomer")[-1] == 429
    assert sign_in("newcomer", client=own).status_code == 302


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.9", "127.0.0.1"),
        (1, "192.0.2.9, 192.0.2.1", "192.0.2.1"),
        (2, "192.0.2.9, 192.0.2.1,192.0.2.2", "192.0.2.1"),
        (2, "192.0.2.9", "127.0.0.1"),
        (1, "junk", "127.0.0.1"),
        (1, "2001:db8::1:2:3:4", "2001:db8::/64"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
    ],
)
def test_only_our_own_proxies_are_believed(settings, proxies, forwarded, address):
    settings.PROXIES = proxies
    assert address_of(RequestFactory().get("/", headers={"X-Forwarded-For": forwarded})) == address


def test_a_guesser_of_join_codes_is_stopped_and_the_room_is_not(student):
    code = Course.objects.create(title="Machine design").groups.create(name="ME-1").join_code
    guesser = Client()
    guesser.get("/join/")
    tried = [guesser.post("/join/", {"code": c}).status_code for c in (*"ABCDEFGH", code)]
    assert tried == [200] * 8 + [429]
    assert client_of(student).post("/join/", {"code": code}).status_code == 302


@pytest.mark.parametrize("page", ["/password/", "/e-mail/"])
def test_an_open_session_is_no_way_to_guess_the_password(student, page):
    client, form = client_of(student), {"old_password": "guess", "password": "guess"}
    assert [client.post(page, form).status_code for _guess in range(9)][-2:] == [200, 429]
