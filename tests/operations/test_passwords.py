import re

import pytest
from django.test import Client

from tests.course import PASSWORD, account, client_of

NEW = dict.fromkeys(("new_password1", "new_password2"), "another-password")


@pytest.fixture
def student(db, settings):
    settings.SENDS_MAIL = True
    return account("student", "Student 01", email="student@example.org")


def ask(email="Student@Example.org", **headers):
    return Client(headers=headers).post("/password/forgotten/", {"email": email}, follow=True)


def test_a_change_signs_out_every_other_session(student):
    here, elsewhere = client_of(student), client_of(student)
    here.post("/password/", NEW | {"old_password": PASSWORD})
    assert (here.get("/").status_code, elsewhere.get("/").status_code) == (200, 302)
    assert Client().login(username="student", password="another-password")


def test_a_mailed_link_sets_the_password_once(student, mailoutbox):
    ask(accept_language="uk")
    [mail] = mailoutbox
    assert mail.to == ["student@example.org"]
    assert "пароль" in mail.subject
    link, client = re.search(r"http://testserver(\S+)", mail.body)[1], Client()
    assert "is changed" in client.post(client.get(link).url, NEW, follow=True).text
    assert Client().login(username="student", password="another-password")
    assert "has been used" in Client().get(link).text


def test_the_page_does_not_tell_whose_address_it_is(student, mailoutbox):
    account("demo-01", "Student 02", email="demo@example.org", is_demo=True)
    assert all("on its way" in ask(f"{name}@example.org").text for name in ("nobody", "demo"))
    assert not mailoutbox


def test_a_mailbox_cannot_be_flooded(student, mailoutbox):
    assert [ask().status_code for _time in range(9)][-1] == 429
    assert len(mailoutbox) == 8


def test_without_mail_the_page_sends_one_to_the_instructor(student, settings, mailoutbox):
    settings.SENDS_MAIL = False
    assert "Ask your instructor" in ask().text
    assert not mailoutbox


def test_setting_ones_address_takes_the_password(student):
    client, addresses = client_of(student), []
    for password in ("guess", PASSWORD):
        client.post("/e-mail/", {"email": "new@example.org", "password": password})
        student.refresh_from_db()
        addresses.append(student.email)
    assert addresses == ["student@example.org", "new@example.org"]
