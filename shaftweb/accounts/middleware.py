"""Asking people to sign in, and bringing them back to a page afterwards."""

from collections.abc import Callable
from typing import Any
from urllib.parse import unquote, urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseForbidden, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

from . import unsent

ROUTES_WITH_NEXT = ("login", "set_language")
SENT_TO = "sent_to"


class SignInRequired(LoginRequiredMiddleware):
    """`next` is followed with a GET, so it must not end at an address that takes only forms."""

    def handle_no_permission(
        self, request: HttpRequest, view_func: Callable[..., Any]
    ) -> HttpResponseRedirect:
        unsent.keep(request, view_func)
        page = request.headers.get("Referer", "")
        if request.method == "POST" and url_has_allowed_host_and_scheme(page, request.get_host()):
            return redirect_to_login(urlsplit(page)._replace(scheme="", netloc="").geturl())
        return super().handle_no_permission(request, view_func)

    def process_view(
        self, request: HttpRequest, *args: Any, **kwargs: Any
    ) -> HttpResponseBase | None:
        """A script would follow the redirect unseen, and put the sign-in page into its own."""
        response = super().process_view(request, *args, **kwargs)
        if response is not None and "HX-Request" in request.headers:
            return HttpResponseForbidden(headers={"X-Signed-Out": "true"})
        return response

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        """If it does all the same, as from a bookmark, the home page takes its place."""
        route = request.resolver_match and request.resolver_match.url_name
        if route in ROUTES_WITH_NEXT and "Location" in response and request.user.is_authenticated:
            request.session[SENT_TO] = unquote(urlsplit(response["Location"]).path)
        elif response.status_code == 405 and request.session.pop(SENT_TO, None) == request.path:
            return redirect("home")
        return response
