"""What the forms of a book's steps and examples share. static/js/book.js is their other half."""

import json
import re
from contextlib import suppress

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django_htmx.http import HttpResponseClientRedirect

from shaftweb.books.models import Textbook, WorkedExample

LONGEST_FIELD = 5000


def example_behind(request: HttpRequest, textbook: Textbook) -> WorkedExample | None:
    """The one from which the instructor came to this page, and to which a save returns."""
    wanted = request.GET.get("example", "")
    return (
        textbook.examples.filter(pk=wanted).first() if re.fullmatch(r"[0-9]{1,9}", wanted) else None
    )


def posted_texts(request: HttpRequest) -> dict[str, str]:
    """Without what no database would store."""
    return {name: _storable(str(text))[:LONGEST_FIELD] for name, text in request.POST.items()}


def first_shown(request: HttpRequest) -> dict[str, str] | None:
    """The texts with which the page was opened. Only those that differ from them are changes."""
    with suppress(ValueError, RecursionError):
        sent = json.loads(request.POST.get("shown", ""))
        if isinstance(sent, dict):
            return {name: _storable(str(text)) for name, text in sent.items()}
    return None


def _storable(text: str) -> str:
    return text.replace("\0", "").encode(errors="replace").decode()


def onward(request: HttpRequest, address: str) -> HttpResponse:
    """After a save. The browser then lets go of its own copy of what was typed."""
    is_scripted = "HX-Request" in request.headers
    return HttpResponseClientRedirect(address) if is_scripted else redirect(address)
