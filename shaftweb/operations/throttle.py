"""Slowing down guesses at passwords and codes. The counts are in the database.

throttle = Throttle(request, "sign-in", username)
if throttle.is_valid(form): ...
return render(request, template, {"form": form}, status=throttle.status)
"""

import logging
import math
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.forms import BaseForm
from django.forms.utils import ErrorDict
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from .addresses import address_of
from .models import Attempts

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Limit:
    failures: int
    period: timedelta


AT_ONE_ADDRESS = Limit(8, timedelta(minutes=5))  # for one subject
ANYWHERE = Limit(40, timedelta(minutes=5))  # for one subject
FROM_ONE_ADDRESS = Limit(300, timedelta(minutes=1))  # for all subjects: a lecture hall's typos

KNOWN_COOKIE = "known"
KNOWN_FOR = timedelta(days=180)
MOST_KNOWN = 20  # on a computer in a laboratory


class Throttle:
    """`subject` is the name whose secret is guessed at. Without one, it is the sender."""

    def __init__(self, request: HttpRequest, purpose: str, subject: str | None = None) -> None:
        self.purpose, self.address = purpose, address_of(request)
        self.wait = timedelta()
        if subject is None:
            # A script can change its cookie at will, so then only the address's limit holds.
            subject = f"sender {request.user.pk or request.META.get('CSRF_COOKIE')}"
        if _tag(subject) in _known(request):
            # A browser that has signed in under this name cannot be locked out by any other.
            limits = {("known", subject): AT_ONE_ADDRESS}
        else:
            limits = {
                (self.address, subject): AT_ONE_ADDRESS,
                ("anywhere", subject): ANYWHERE,
                (self.address, ""): FROM_ONE_ADDRESS,
            }
        self._limits = {_digest(purpose, *who, limit): limit for who, limit in limits.items()}

    @property
    def status(self) -> int:
        return 429 if self.wait else 200

    def is_valid(self, form: BaseForm) -> bool:
        """In place of `form.is_valid()`. Only a form that fails is counted."""
        if not (self.admits(form) and form.is_valid()):
            return False
        for key in self._limits:  # one by one, so that no two requests wait for each other
            Attempts.objects.filter(key=key, count__gt=0).update(count=F("count") - 1)
        return True

    def admits(self, form: BaseForm) -> bool:
        """Count the form. Past a limit it is not looked at, and gets an error instead."""
        if not form.is_bound:
            return False
        self.wait = self._count()
        if self.wait:
            logger.warning("too many attempts at %s from %s", self.purpose, self.address)
            minutes = math.ceil(self.wait / timedelta(minutes=1))
            vars(form).update(_errors=ErrorDict(), cleaned_data={})
            message = _("Too many attempts. Try again in %(minutes)s min.")
            form.add_error(None, message % {"minutes": minutes})
        return not self.wait

    @transaction.atomic
    def _count(self) -> timedelta:
        """Before the guess is judged, or parallel guesses would all get through."""
        now, keys = timezone.now(), sorted(self._limits)
        new = [Attempts(key=key, until=now + self._limits[key].period) for key in keys]
        Attempts.objects.bulk_create(new, ignore_conflicts=True)
        rows = list(Attempts.objects.select_for_update().filter(key__in=keys).order_by("key"))
        for row in rows:
            if row.until <= now or not row.count:
                row.count, row.until = 0, now + self._limits[row.key].period
            row.count += 1
        if ends := [row.until for row in rows if row.count > self._limits[row.key].failures]:
            transaction.set_rollback(
                True
            )  # a refused attempt neither counts nor lengthens the wait
            return max(ends) - now
        Attempts.objects.bulk_update(rows, ("count", "until"))
        return timedelta()


def remember_browser(request: HttpRequest, response: HttpResponseBase, subject: str) -> None:
    """Once it has proved that it is the subject's."""
    tags = list(dict.fromkeys((_tag(subject), *_known(request))))[:MOST_KNOWN]
    response.set_signed_cookie(
        KNOWN_COOKIE,
        ".".join(tags),
        max_age=KNOWN_FOR,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


def _known(request: HttpRequest) -> list[str]:
    tags = request.get_signed_cookie(KNOWN_COOKIE, None, max_age=KNOWN_FOR)
    return tags.split(".") if tags else []


def _tag(subject: str) -> str:
    return _digest(subject)[:16]


def _digest(*parts: object) -> str:
    return salted_hmac("throttle", ascii(parts), algorithm="sha256").hexdigest()
