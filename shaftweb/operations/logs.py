"""A line for each request, with nothing in it that a person typed or a link keeps secret."""

import logging
import os
import re
import time

from django.http import HttpRequest
from django.http.response import HttpResponseBase

from .addresses import address_of
from .policy import Handler

# The token of a reset link, and the row that PostgreSQL quotes in an error.
_PRIVATE = re.compile(r"(/password/reset/)\S+|^((?:DETAIL|CONTEXT|LINE \d+): ).*", re.MULTILINE)

logger = logging.getLogger("shaftweb.requests")


class DiscreetFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s [%(process)d] %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        if record.name.startswith("django.security."):  # a refusal, and no fault to trace
            record.exc_info = record.exc_text = None
        return _PRIVATE.sub(r"\1\2...", super().format(record))


def log_more() -> None:
    """For a command that runs for long, unless SHAFTWEB_LOG says otherwise."""
    if not os.environ.get("SHAFTWEB_LOG"):
        os.environ["SHAFTWEB_LOG"] = "info"  # for the processes that it starts
        logging.getLogger("shaftweb").setLevel(logging.INFO)
        for handler in logging.getLogger().handlers:
            handler.setLevel(logging.INFO)


def request_log(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        started = time.perf_counter()
        response = get_response(request)
        match = request.resolver_match
        is_routine = match and match.url_name == "health" and response.status_code == 200
        if logger.isEnabledFor(logging.INFO) and not is_routine:
            logger.info(
                "%s %s pk=%s status=%s ms=%.0f user=%s address=%s",
                request.method,
                match.view_name if match else "-",
                match.kwargs.get("pk", "-") if match else "-",
                response.status_code,
                1000 * (time.perf_counter() - started),
                getattr(request, "account_id", None) or "-",
                address_of(request),
            )
        return response

    return middleware
