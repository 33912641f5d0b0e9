"""The page of a refused request. It needs no database, session or parsed body."""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import (
    PermissionDenied,
    RequestDataTooBig,
    TooManyFieldsSent,
    TooManyFilesSent,
)
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext_lazy as _

REASONS = {
    400: (
        _("This request cannot be read"),
        _("Its address or its form is damaged. Go back, reload the page and try again."),
    ),
    403: (_("This is not allowed"), _("Your account may not do this.")),
    405: (
        _("This address cannot be opened in this way"),
        _("Go back, and use the link or the button on the page."),
    ),
    413: (
        _("This is too much to send at once"),
        _(
            "A request may hold %(whole)s MB in all: at most %(files)s files, and %(text)s MB of "
            "text in %(fields)s fields. Nothing of this one was saved. Go back and send less."
        ),
    ),
    429: (
        _("Too many requests"),
        _("Wait a few seconds and try again. What you have saved is safe."),
    ),
}


class Forbidden(PermissionDenied):
    """Its two arguments are the title and the advice of the page."""


def refusal(request: HttpRequest, status: int, reason: tuple[Any, ...] = ()) -> HttpResponse:
    title, advice = reason or REASONS[status]
    limits = {
        "whole": settings.LARGEST_REQUEST // 2**20,
        "text": settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20,
        "files": settings.DATA_UPLOAD_MAX_NUMBER_FILES,
        "fields": settings.DATA_UPLOAD_MAX_NUMBER_FIELDS,
    }
    language = translation.get_language_from_request(request)
    with translation.override(language):
        context = {"title": title, "advice": advice % limits, "language": language}
        return HttpResponse(render_to_string("refusal.html", context), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    is_too_much = isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent)
    return refusal(request, 413 if is_too_much else 400)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, exception.args if isinstance(exception, Forbidden) else ())


@login_not_required
def too_large(request: HttpRequest) -> HttpResponse:
    """For a proxy to show when it refuses a body itself."""
    return refusal(request, 413)
