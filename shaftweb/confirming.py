"""The page that names an action's consequences, and asks before it is done."""

from collections.abc import Mapping, Sequence
from hashlib import sha256

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

CONFIRMED = "confirmed"
_NOT_REPEATED = ("csrfmiddlewaretoken", CONFIRMED)


def ask_first(
    request: HttpRequest,
    title: str,
    consequences: Sequence[object],
    button: str,
    back: str,
    *,
    facts: object = "",
    is_grave: bool = False,
    is_slow: bool = False,
    template: str = "confirm.html",
    more: Mapping[str, object] | None = None,
) -> HttpResponse | None:
    """None once the user has confirmed. The page posts back whatever was posted to it.

    `facts` is what the consequences were worked out from, such as the ids of the work that would
    go. If it has changed since the page was shown, the user is asked again. A question with
    several answers has a `template` of its own, which also gets `more`.
    """
    token = sha256(repr(facts).encode()).hexdigest()[:16]
    if request.method == "POST" and request.POST.get(CONFIRMED) == token:
        return None
    fields = request.POST.lists()
    context = {
        "title": title,
        "consequences": consequences,
        "button": button,
        "back": back,
        "is_grave": is_grave,
        "is_slow": is_slow,  # it solves variants, which may take minutes
        "token": token,
        "has_changed": CONFIRMED in request.POST,
        "posted": [(k, v) for k, values in fields if k not in _NOT_REPEATED for v in values],
    }
    return render(request, template, {**context, **(more or {})})
