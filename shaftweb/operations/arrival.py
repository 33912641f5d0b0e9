"""The time at which a posted form arrived. Deadlines go by it, however long we then take."""

import socket
import struct
import sys
from contextlib import suppress
from contextvars import ContextVar
from datetime import datetime, timedelta

from django.http import HttpRequest, UnreadablePostError
from django.http.response import HttpResponseBase
from django.utils import timezone

from .policy import Handler
from .refusals import refusal

# Linux's struct tcp_info, as far as tcpi_last_data_recv, which is in milliseconds.
_TCP_INFO = struct.Struct("52xI")
_arrived_at: ContextVar[datetime | None] = ContextVar("arrived_at", default=None)


def arrival_time() -> datetime:
    """When the form that is being handled arrived. Without one, the present time."""
    return _arrived_at.get() or timezone.now()


def note_arrival(get_response: Handler) -> Handler:
    """It must stand before any middleware that uses the database."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.method != "POST":
            return get_response(request)
        try:
            # A form has arrived when its last byte has. Else one could be begun in time, and
            # filled in at leisure.
            request.POST  # noqa: B018
        except UnreadablePostError:
            return refusal(request, 400)
        token = _arrived_at.set(timezone.now() - _wait_for_a_thread(request))
        try:
            return get_response(request)
        finally:
            _arrived_at.reset(token)

    return middleware


def _wait_for_a_thread(request: HttpRequest) -> timedelta:
    """While all threads are busy, a request lies unread. Only the kernel knows since when."""
    connection = request.META.get("gunicorn.socket")
    if sys.platform == "linux" and connection is not None:
        with suppress(OSError, struct.error):  # a Unix socket keeps no such time
            info = connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, _TCP_INFO.size)
            return timedelta(milliseconds=_TCP_INFO.unpack(info)[0])
    return timedelta()
