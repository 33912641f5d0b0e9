"""A sign-in that has ended leads back to a page, and never to an address that takes only forms."""

import pytest
from django.urls import reverse

from tests.course import PASSWORD, client_of


def sign_in(client, address):
    return client.post(address, {"username": "instructor", "password": PASSWORD}, follow=True)


def test_signing_out_of_an_ended_sign_in_shows_the_sign_in_page(course):
    assert client_of(None).post(reverse("logout")).url == reverse("login")


def test_after_a_button_they_come_back_to_its_page(course):
    client, page = client_of(None), reverse("group", args=[course.group.pk]) + "?a=1"
    button = reverse("change_code", args=[course.group.pk])
    asked = client.post(button, headers={"Referer": f"http://testserver{page}"})
    assert sign_in(client, asked.url).redirect_chain == [(page, 302)]


@pytest.mark.parametrize("referer", ["", "http://elsewhere.example/"])
def test_without_that_page_they_come_home(course, referer):
    client, button = client_of(None), reverse("change_code", args=[course.group.pk])
    landed = sign_in(client, client.post(button, headers={"Referer": referer}).url)
    assert (landed.status_code, landed.request["PATH_INFO"]) == (200, "/")
    assert client.get(button).status_code == 405


def test_nor_does_an_old_link_or_a_change_of_language_end_at_such_an_address(course):
    client = client_of(None)
    assert sign_in(client, "/sign-in/?next=/sign-out/").status_code == 200
    form = {"language": "ru", "next": reverse("group_slips", args=[course.group.pk])}
    assert client.post(reverse("set_language"), form, follow=True).status_code == 200


def test_a_fragment_is_never_answered_with_the_sign_in_page(course):
    for ask in (client_of(None).get, client_of(None).post):
        answer = ask(course.url("report"), headers={"HX-Request": "true"})
        assert (answer.status_code, answer["X-Signed-Out"]) == (403, "true")
        assert "password" not in answer.text
