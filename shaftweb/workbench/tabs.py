"""A page must not overwrite what another tab has made of its design since."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.http import Http404, HttpRequest

from .models import LONGEST_TAB, Design


class Outdated(Exception):
    """The design has changed since the page was shown."""


class Tab:
    """The page that sent a request: which version it has seen, and the name that it goes by."""

    def __init__(self, request: HttpRequest, design: Design) -> None:
        self.design, self.is_outdated = design, False
        self._seen = request.POST.get("seen")
        self._overwrites = request.POST.get("action") == "overwrite"
        # A page that takes up the unsent edits of a closed one has that one's name too.
        self._names = [name for name in request.POST.getlist("tab") if name.isalnum()]
        self.name = secrets.token_hex(LONGEST_TAB // 2)  # for the page that answers

    @property
    def seen(self) -> str:
        """An outdated page stays so until its user has decided what to keep."""
        return self._seen or "" if self.is_outdated else self.design.version

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Raises Outdated. Changes that it made itself are known to it, even with no answer."""
        with transaction.atomic():
            stored = Design.objects.select_for_update().filter(pk=self.design.pk).first()
            if stored is None:
                raise Http404
            is_current = self._seen in (None, stored.version) or stored.last_tab in self._names
            if not is_current and not self._overwrites:
                self.is_outdated = True
                raise Outdated
            yield
            if self.design.version != stored.version:
                self.design.last_tab = next(iter(self._names), "")[:LONGEST_TAB]
                self.design.save(update_fields=["last_tab"])
