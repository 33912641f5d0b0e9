"""Limits on the size and the rate of requests. docs/deployment.md states them."""

import math
import threading
import time

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.db import DataError
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase

from .addresses import address_of
from .policy import Handler
from .refusals import REASONS, refusal

BURST_SECONDS = 30  # so many seconds' worth of requests may come at once
PEOPLE_AT_AN_ADDRESS = 5  # a classroom that has not signed in yet gets five people's allowance
MOST_SENDERS = 50_000


class RequestLimits:
    """Refuses from the headers alone, and gives a page to any refusal that has none."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if status := _fault_of(request):
            return refusal(request, status)
        response = self.get_response(request)
        status = response.status_code
        if status in REASONS and isinstance(response, HttpResponse) and not response.content:
            response.content = refusal(request, status).content
            response["Content-Length"] = len(response.content)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """PostgreSQL stores no NUL. Forms say so at the field; this is for text that has none."""
        is_nul = isinstance(error, DataError) and any(s in str(error) for s in ("NUL ", r"\u0000"))
        return refusal(request, 400) if is_nul else None


def _fault_of(request: HttpRequest) -> int | None:
    length = str(request.META.get("CONTENT_LENGTH") or "0")
    if not length.isdecimal():
        return 400
    has_files = request.content_type == "multipart/form-data"
    most = settings.LARGEST_REQUEST if has_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    if float(length) > most:
        return 413
    texts = (request.path, *request.COOKIES.values())
    if any("\0" in text for text in texts) or "%00" in request.META.get("QUERY_STRING", ""):
        return 400
    # Other encodings can spell half of a surrogate pair, which no database stores.
    return None if (request.encoding or "utf-8").lower() in ("utf-8", "utf8") else 400


class RateLimit:
    """A token bucket for each account, or address. Each process counts alone, at no query."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self._full_at: dict[str, float] = {}
        self._lock = threading.Lock()

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        account = vars(request)["account_id"] = request.session.get(SESSION_KEY)
        rate = settings.REQUESTS_A_MINUTE / 60 * (1 if account else PEOPLE_AT_AN_ADDRESS)
        if rate and (wait := self._wait(account or address_of(request), 1 / rate)):
            response = refusal(request, 429)
            response["Retry-After"] = math.ceil(wait)
            return response
        return self.get_response(request)

    def _wait(self, sender: str, cost: float) -> float:
        now = time.monotonic()
        with self._lock:
            full_at = max(self._full_at.get(sender, now), now)
            if (wait := full_at - now - BURST_SECONDS) > 0:
                return wait
            if len(self._full_at) >= MOST_SENDERS:
                self._full_at.clear()
            self._full_at[sender] = full_at + cost
        return 0
