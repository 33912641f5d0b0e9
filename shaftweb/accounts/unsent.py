"""Keeping what was posted after a sign-in had ended, until its sender has signed in again."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.http import HttpRequest, QueryDict

View = TypeVar("View", bound=Callable[..., Any])

UNSENT = "unsent"
LONGEST_TEXT = 10_000


def keeps(*fields: str) -> Callable[[View], View]:
    """Marks a view whose page calls `take` and shows these fields again."""

    def mark(view: View) -> View:
        vars(view)["kept_fields"] = fields
        return view

    return mark


def keep(request: HttpRequest, view: Callable[..., Any]) -> None:
    names = [name for name in getattr(view, "kept_fields", ()) if name in request.POST]
    if names:
        fields = {name: request.POST.get(name, "")[:LONGEST_TEXT] for name in names}
        request.session[UNSENT] = {"path": request.path, "fields": fields}


def take(request: HttpRequest) -> QueryDict | None:
    if request.method != "GET" or request.session.get(UNSENT, {}).get("path") != request.path:
        return None
    posted = QueryDict(mutable=True)
    posted.update(request.session.pop(UNSENT)["fields"])
    return posted
