"""A signed cookie with the names under which a browser has signed in, by whatever way."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.crypto import salted_hmac

from .policy import Handler

KNOWN_COOKIE = "known"
KNOWN_FOR = timedelta(days=180)
MOST_KNOWN = 20  # on a computer in a laboratory


def has_signed_in(request: HttpRequest, name: str) -> bool:
    return _tag(name) in _tags(request)


def note_sign_in(request: HttpRequest, user: Any, **kwargs: Any) -> None:
    """Hears `user_logged_in`, when there is no response yet to put the cookie on."""
    vars(request)["signed_in_as"] = user.get_username()


def remember_browser(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if name := getattr(request, "signed_in_as", None):
            tags = list(dict.fromkeys((_tag(name), *_tags(request))))[:MOST_KNOWN]
            response.set_signed_cookie(
                KNOWN_COOKIE,
                ".".join(tags),
                max_age=KNOWN_FOR,
                secure=settings.SESSION_COOKIE_SECURE,
                httponly=True,
                samesite="Lax",
            )
        return response

    return middleware


def _tags(request: HttpRequest) -> list[str]:
    tags = request.get_signed_cookie(KNOWN_COOKIE, None, max_age=KNOWN_FOR)
    return tags.split(".") if tags else []


def _tag(name: str) -> str:
    return salted_hmac("throttle", ascii((name,)), algorithm="sha256").hexdigest()[:16]
