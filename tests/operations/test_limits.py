import io
import logging
import time

import pytest
from django.core.exceptions import PermissionDenied
from django.db import OperationalError, connection, transaction
from django.test import Client
from django_tasks_db.models import DBTaskResult

from shaftweb.operations.logs import DiscreetFormatter
from shaftweb.pages import courses
from tests.course import PASSWORD, account, client_of

FORM = "application/x-www-form-urlencoded"


def upload(size):
    return {"file": io.BytesIO(bytes(size))}


REFUSED = {
    "long body": (413, lambda c: c.post("/join/", CONTENT_LENGTH=str(50 * 2**20 + 1))),
    "absurd length": (413, lambda c: c.post("/join/", CONTENT_LENGTH="9" * 5000)),
    "long form": (413, lambda c: c.post("/join/", "a=" + "1" * 2**21, FORM)),
    "long field": (413, lambda c: c.post("/join/", {"a": "1" * 2**21})),
    "many fields": (413, lambda c: c.post("/join/", "a=&" * 5001, FORM)),
    "many files": (413, lambda c: c.post("/join/", {"f": [io.BytesIO(b"1") for _ in range(21)]})),
    "by a proxy": (413, lambda c: c.get("/too-large/")),
    "bad length": (400, lambda c: c.post("/join/", CONTENT_LENGTH="-1")),
    "bad boundary": (400, lambda c: c.generic("POST", "/join/", "a", "multipart/form-data")),
    "other charset": (400, lambda c: c.post("/join/", "a=1", f"{FORM}; charset=utf-7")),
    "other host": (400, lambda c: c.get("/join/", headers={"Host": "other.example"})),
    "NUL in the path": (400, lambda c: c.get("/work/1/stages/%00/")),
    "NUL in the query": (400, lambda c: c.get("/join/?code=%00")),
    "NUL in a cookie": (400, lambda c: c.get("/", HTTP_COOKIE=r'sessionid="12345678\000"')),
    "other method": (405, lambda c: c.delete("/sign-in/")),
    "no token": (403, lambda c: Client(True, HTTP_ACCEPT_LANGUAGE="ru").post("/join/")),
}


def assert_is_our_page(response, status):
    assert response.status_code == status
    assert "Мои курсы" in response.text
    assert "default-src 'none'" in response["Content-Security-Policy"]


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_is_a_translated_page(db, name):
    status, send = REFUSED[name]
    assert_is_our_page(send(Client(headers={"Accept-Language": "ru"})), status)


@pytest.mark.parametrize(("error", "status"), [(PermissionDenied, 403), (ZeroDivisionError, 500)])
def test_an_error_in_a_view_is_a_translated_page(db, monkeypatch, error, status):
    def fail(*args, **kwargs):
        raise error

    monkeypatch.setattr(courses, "JoinForm", fail)
    client = Client(raise_request_exception=False, headers={"Accept-Language": "ru"})
    assert_is_our_page(client.get("/join/"), status)


def test_a_nul_that_no_form_has_caught_is_no_fault(db, monkeypatch):
    store = transaction.atomic(lambda request: account("a", "\0"))
    monkeypatch.setattr(courses, "user_of", store)
    status = client_of(account("student", "Student 01")).get("/").status_code
    assert status == (400 if connection.vendor == "postgresql" else 200)


def test_an_upload_of_20_mb_reaches_its_view(db):
    assert Client().post("/join/", upload(20 * 2**20)).status_code == 200


def test_a_flood_is_refused_for_its_sender_alone(db, settings, monkeypatch):
    settings.REQUESTS_A_MINUTE, now = 6, [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    client = client_of(account("student", "Student 01"))
    assert [client.get("/").status_code for _time in range(5)] == [200] * 4 + [429]
    refused = client.get("/", headers={"Accept-Language": "ru"})
    assert_is_our_page(refused, 429)
    now[0] += int(refused["Retry-After"])
    assert [client.get("/").status_code for _time in range(2)] == [200, 429]
    client.force_login(account("classmate", "Student 02"))
    assert client.get("/").status_code == 200


def test_health_tells_of_the_queue_and_the_database(course, settings, monkeypatch):
    def fail():
        raise OperationalError

    course.hand_in({})
    settings.SECURE_SSL_REDIRECT = True
    assert Client().get("/health/").json()["jobs_waiting"] == 2
    monkeypatch.setattr(DBTaskResult.objects, "ready", fail)
    assert Client().get("/health/").status_code == 503


def test_the_log_says_who_did_what_and_holds_no_secret(course, caplog):
    caplog.set_level(logging.INFO, "shaftweb")
    caplog.handler.setFormatter(DiscreetFormatter())
    course.check("loads", {"wheel.T": "675,123"})
    Client().get(f"/join/?code={course.group.join_code}")
    Client().post("/sign-in/", {"username": PASSWORD, "password": PASSWORD})
    Client(enforce_csrf_checks=True).post("/password/reset/MQ/the-token/")
    logging.getLogger("shaftweb").error("a row is refused\nDETAIL:  It contains (675,123).")
    assert f"POST stage pk={course.pk} status=200" in caplog.text
    assert f"user={course.student.pk} address=127.0.0.1" in caplog.text
    for secret in ("675,123", course.group.join_code, PASSWORD, "the-token"):
        assert secret not in caplog.text
