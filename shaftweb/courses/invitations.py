"""Mailing a link with which a student sets a password."""

from django.core.mail import EmailMessage, get_connection
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _
from django_tasks import task

from shaftweb.accounts.models import User

from .models import Enrolment
from .slips import new_slips


def is_invitable(enrolment: Enrolment) -> bool:
    """Once an account has a password, only its own e-mail may lead into it."""
    return bool(enrolment.email) and not enrolment.student.has_usable_password()


@task()
def send_invitations(enrolments: list[int], by: int, address: str, language: str) -> None:
    """The job makes its own codes, so that no code is stored among its arguments."""
    found = Enrolment.objects.filter(pk__in=enrolments).select_related("student", "course")
    waiting = [one for one in found if is_invitable(one)]
    slips = new_slips(waiting, User.objects.get(pk=by), mailed=True)
    failures = []
    with translation.override(language), get_connection() as connection:
        for slip in slips:
            text = render_to_string("courses/invitation.txt", {"slip": slip, "address": address})
            subject = _("Your account in ShaftWeb")
            try:
                EmailMessage(subject, text, to=[slip.enrolment.email], connection=connection).send()
            except OSError as error:  # one bad address must not stop the others
                failures.append(error)
    if failures:
        raise ExceptionGroup("some invitations were not sent", failures)
