"""The Content-Security-Policy of every response."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase

Handler = Callable[[HttpRequest], HttpResponseBase]

_NOTHING = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'"
# Bootstrap draws its ticks and arrows from data: URLs.
PAGE_POLICY = (
    f"{_NOTHING}; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; frame-src 'self'; form-action 'self'"
)
# A figure carries its own styles and fonts, and can neither run nor fetch anything.
FIGURE_POLICY = (
    f"{_NOTHING}; style-src 'unsafe-inline'; img-src data:; font-src data:; form-action 'none'"
)
# A student's own file, which our page frames. The browser's PDF viewer styles the frame inline.
UPLOAD_POLICY = (
    "default-src 'none'; base-uri 'none'; frame-ancestors 'self'; form-action 'none'; "
    "style-src 'unsafe-inline'; img-src 'self'; object-src 'self'"
)


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if settings.DEBUG and response.status_code in (404, 500):  # Django's debug pages
            return response
        kind = response.get("Content-Type")  # a 304 has none
        is_figure = kind.startswith("image/svg") if kind else request.path.endswith(".svg")
        response.setdefault("Content-Security-Policy", FIGURE_POLICY if is_figure else PAGE_POLICY)
        return response

    return middleware
