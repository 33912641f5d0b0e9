"""Slowing down guesses at passwords and codes. The counts are in the database.

throttle = Throttle(request, "sign-in", username)
if throttle.is_valid(form): ...
return render(request, template, {"form": form}, status=throttle.status)
"""

import logging
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.forms import BaseForm
from django.forms.utils import ErrorDict
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from .addresses import address_of
from .browsers import has_signed_in
from .models import Attempts

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Limit:
    failures: int
    period: timedelta


AT_ONE_ADDRESS = Limit(8, timedelta(minutes=5))  # for one subject
ANYWHERE = Limit(40, timedelta(minutes=5))  # for one subject
FROM_ONE_ADDRESS = Limit(300, timedelta(minutes=1))  # for all subjects: a lecture hall's typos
# For each account, once its address is past that limit. So a flood does not shut out the room, and
# the hashing that it can cause is still bounded, by the number of accounts.
SPARE = Limit(2, timedelta(minutes=5))


class Throttle:
    """`subject` is the name whose secret is guessed at. Without one, it is the sender."""

    def __init__(
        self,
        request: HttpRequest,
        purpose: str,
        subject: str | None = None,
        *,
        is_account: bool = False,
    ) -> None:
        self.purpose, self.address = purpose, address_of(request)
        self.wait = timedelta()
        if subject is None:
            # A script can change its cookie at will, so then only the address's limit holds.
            subject = f"sender {request.user.pk or request.META.get('CSRF_COOKIE')}"
        if has_signed_in(request, subject):  # so no other browser can lock this one out
            allowances = [{("known", subject): AT_ONE_ADDRESS}]
        else:
            own = {(self.address, subject): AT_ONE_ADDRESS, ("anywhere", subject): ANYWHERE}
            allowances = [own | {(self.address, ""): FROM_ONE_ADDRESS}]
            if is_account:
                allowances.append(own | {("spare", subject): SPARE})
        # An attempt is counted against the first of them that has room in each of its limits.
        self._allowances = [
            {_digest(purpose, *who, limit): limit for who, limit in limits.items()}
            for limits in allowances
        ]
        self._counted: Collection[str] = ()

    @property
    def status(self) -> int:
        return 429 if self.wait else 200

    def is_valid(self, form: BaseForm) -> bool:
        """In place of `form.is_valid()`. Only a form that fails is counted."""
        if not (self.admits(form) and form.is_valid()):
            return False
        for key in self._counted:  # one by one, so that no two requests wait for each other
            Attempts.objects.filter(key=key, count__gt=0).update(count=F("count") - 1)
        return True

    def admits(self, form: BaseForm) -> bool:
        """Count the form. Past a limit it is not looked at, and gets an error instead."""
        if not form.is_bound:
            return False
        self.wait = self._spend()
        if self.wait:
            logger.warning("too many attempts at %s from %s", self.purpose, self.address)
            minutes = math.ceil(self.wait / timedelta(minutes=1))
            vars(form).update(_errors=ErrorDict(), cleaned_data={})
            message = _("Too many attempts. Try again in %(minutes)s min.")
            form.add_error(None, message % {"minutes": minutes})
        return not self.wait

    def _spend(self) -> timedelta:
        waits = []
        for limits in self._allowances:
            if not (wait := _count(limits)):
                self._counted = limits.keys()
                return wait
            waits.append(wait)
        return min(waits)


@transaction.atomic
def _count(limits: Mapping[str, Limit]) -> timedelta:
    """Before the guess is judged, or parallel guesses would all get through. Returns the wait."""
    now, keys = timezone.now(), sorted(limits)
    new = [Attempts(key=key, until=now + limits[key].period) for key in keys]
    Attempts.objects.bulk_create(new, ignore_conflicts=True)
    rows = list(Attempts.objects.select_for_update().filter(key__in=keys).order_by("key"))
    for row in rows:
        if row.until <= now or not row.count:
            row.count, row.until = 0, now + limits[row.key].period
        row.count += 1
    if ends := [row.until for row in rows if row.count > limits[row.key].failures]:
        # A refused attempt neither counts nor lengthens the wait.
        transaction.set_rollback(True)
        return max(ends) - now
    Attempts.objects.bulk_update(rows, ("count", "until"))
    return timedelta()


def _digest(*parts: object) -> str:
    return salted_hmac("throttle", ascii(parts), algorithm="sha256").hexdigest()
