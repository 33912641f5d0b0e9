"""Mailing a link with which a student sets a password, and noting how each one fared."""

import logging
import time
from collections.abc import Iterable
from contextlib import suppress
from smtplib import SMTPRecipientsRefused, SMTPResponseException
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_tasks import task

from shaftweb.accounts.models import User

from .models import Course, Enrolment, Invitation
from .slips import Slip, new_slips

State = Invitation.State
PAUSES = (0, 0, 3)  # seconds before each try at one letter
# After so many letters in a row, the server is taken to be down. Reports wait for the same worker.
MOST_SERVER_FAILURES = 3
_CLOSING = 421

BAD_ADDRESS = gettext_noop("The mail server refused this address.")
REFUSED = gettext_noop("The mail server refused the letter.")
UNREACHABLE = gettext_noop("The mail server did not answer, or hung up.")
NOT_IN_CARE = gettext_noop("This account is also in another instructor’s course.")

logger = logging.getLogger(__name__)


def is_invitable(enrolment: Enrolment) -> bool:
    """Once an account has a password, only its own e-mail may lead into it."""
    return bool(enrolment.email) and not enrolment.student.has_usable_password()


def can_invite(instructor: User) -> bool:
    return settings.SENDS_MAIL and not instructor.is_demo  # anyone may use the demo


def open_invitations(course: Course) -> list[Invitation]:
    """Those of the students who have yet to set a password."""
    invited = course.enrolments.exclude(invitation=None)
    enrolments = invited.select_related("student", "group", "invitation")
    return [one.invitation for one in enrolments if is_invitable(one)]


def count_unsent(enrolments: QuerySet[Enrolment]) -> int:
    failed = enrolments.filter(invitation__state=State.FAILED).select_related("student")
    return sum(map(is_invitable, failed))


@transaction.atomic
def invite(enrolments: Iterable[Enrolment], by: User, address: str) -> int:
    """Queues the letters, in the active language, and returns how many. Printed cards stay good."""
    invited = [one for one in enrolments if can_invite(by) and is_invitable(one)]
    for enrolment in invited:
        _note(enrolment, State.WAITING)
    if invited:
        keys = [one.pk for one in invited]
        send_invitations.enqueue(keys, by.pk, address, translation.get_language())
    return len(invited)


@task()
def send_invitations(enrolments: list[int], by: int, address: str, language: str) -> None:
    """The job makes its own codes, so that no code is stored among its arguments.

    A second run of it, as after a killed worker, passes over the letters that have gone.
    """
    found = Enrolment.objects.filter(pk__in=enrolments).exclude(invitation__state=State.SENT)
    waiting = [one for one in found.select_related("student", "course") if is_invitable(one)]
    slips = new_slips(waiting, User.objects.get(pk=by), mailed=True)
    for enrolment in set(waiting) - {slip.enrolment for slip in slips}:
        _note(enrolment, State.FAILED, NOT_IN_CARE)
    connection, server_failures, error = get_connection(), 0, None
    try:
        for slip in slips:
            if server_failures < MOST_SERVER_FAILURES:
                with translation.override(language):
                    error = _send(_letter(slip, address), connection)
            if error is None:
                server_failures = 0
                _note(slip.enrolment, State.SENT)
                continue
            reason, reply, _may_pass = _diagnosis(error)
            server_failures = 0 if reason == BAD_ADDRESS else server_failures + 1
            _note(slip.enrolment, State.FAILED, reason, reply)
            logger.warning("invitation %s was not sent: %s", slip.enrolment.pk, reason)
    finally:
        _hang_up(connection)


def _letter(slip: Slip, address: str) -> EmailMessage:
    text = render_to_string("courses/invitation.txt", {"slip": slip, "address": address})
    return EmailMessage(_("Your account in ShaftWeb"), text, to=[slip.enrolment.email])


def _send(letter: EmailMessage, connection: Any) -> Exception | None:
    """Returns the last error, if it did not go. Many servers hang up after a few letters."""
    failure = None
    for pause in PAUSES:
        time.sleep(pause)
        try:
            connection.open()
            connection.send_messages([letter])
        except (OSError, ValueError) as error:
            failure = error
            _hang_up(connection)
            _reason, _reply, may_pass = _diagnosis(error)
            if not may_pass:
                break
        else:
            return None
    return failure


def _hang_up(connection: Any) -> None:
    with suppress(OSError):
        connection.close()


def _diagnosis(error: Exception) -> tuple[str, str, bool]:
    """The reason, the server's reply, and whether another try might do better."""
    if isinstance(error, SMTPRecipientsRefused):
        code, words = next(iter(error.recipients.values()))
        reason = UNREACHABLE if code == _CLOSING else BAD_ADDRESS
        return reason, _reply(code, words), code == _CLOSING
    if isinstance(error, SMTPResponseException):
        code = error.smtp_code
        reason = UNREACHABLE if code == _CLOSING else REFUSED
        return reason, _reply(code, error.smtp_error), code < 500
    if isinstance(error, ValueError):  # the address cannot be written in a letter
        return BAD_ADDRESS, "", False
    return UNREACHABLE, "", True


def _reply(code: int, words: bytes | str) -> str:
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    return "".join(c if c.isprintable() else " " for c in f"{code} {text}")[:300]


@transaction.atomic
def _note(enrolment: Enrolment, state: str, reason: str = "", reply: str = "") -> None:
    # The student may have been removed while the letters were going.
    if Enrolment.objects.select_for_update().filter(pk=enrolment.pk).order_by().exists():
        values = {"state": state, "email": enrolment.email, "reason": reason, "reply": reply}
        Invitation.objects.update_or_create(enrolment=enrolment, defaults=values)
