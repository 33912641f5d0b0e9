"""Printing sign-in cards, and setting a password with the code from one."""

from collections.abc import Mapping, Sequence
from urllib.parse import urlencode

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from shaftweb.access import as_instructor, user_of
from shaftweb.accounts.models import readable_secret
from shaftweb.courses.invitations import State, count_unsent, invite
from shaftweb.courses.models import Course, Enrolment, Group
from shaftweb.courses.people_forms import ClaimForm, CodeForm
from shaftweb.courses.slips import new_slips, redeem, slips_of
from shaftweb.history.models import record
from shaftweb.operations.throttle import Throttle

CARDS_KEY = "cards_key"


def hand_out(request: HttpRequest, course: Course, enrolments: Sequence[Enrolment]) -> HttpResponse:
    """Makes cards. A browser is sent on to their own address, so a reload voids nothing."""
    instructor, batch = user_of(request), readable_secret(24)
    request.session.setdefault(CARDS_KEY, readable_secret(32))
    with transaction.atomic():
        slips = new_slips(enrolments, instructor, seed=_seed(request, batch))
        invite([slip.enrolment for slip in slips], instructor, _claim_address(request))
        if slips:
            record(
                course, instructor, gettext_noop("Sign-in cards made: %(count)s."), count=len(slips)
            )
    served = {slip.enrolment for slip in slips}
    refused = [str(one.pk) for one in enrolments if one not in served]
    query = {"batch": batch, "made": str(len(slips)), "refused": ".".join(refused)}
    address = f"{reverse('sign_in_cards', args=[course.pk])}?{urlencode(query)}"
    if "text/html" in request.headers.get("Accept", ""):
        return redirect(address)
    return _cards_page(request, course, query, address)  # a program reads them in this answer


@never_cache
def cards(request: HttpRequest, pk: int) -> HttpResponse:
    course = as_instructor(request, Course, pk)
    return _cards_page(request, course, request.GET.dict(), request.get_full_path())


def _seed(request: HttpRequest, batch: str) -> str:
    """The database holds one half until the sign-in ends, and the page's address the other."""
    return f"{request.session.get(CARDS_KEY)} {batch}"


def _claim_address(request: HttpRequest) -> str:
    return request.build_absolute_uri(reverse("claim"))


def _cards_page(
    request: HttpRequest, course: Course, query: Mapping[str, str], own_address: str
) -> HttpResponse:
    slips = slips_of(_seed(request, query.get("batch", "")), course, user_of(request))
    shown = course.enrolments.filter(pk__in=[slip.enrolment.pk for slip in slips])
    refused = query.get("refused", "").split(".")
    context = {
        "course": course,
        "own_address": own_address,
        "slips": slips,
        "are_some_gone": query.get("made") != str(len(slips)),
        "address": _claim_address(request),
        "invited": shown.filter(invitation__state__in=(State.WAITING, State.SENT)).count(),
        "unsent": count_unsent(shown),
        "refused": [one for one in course.enrolments.all() if str(one.pk) in refused],
    }
    return render(request, "courses/slips.html", context)


@never_cache
@require_POST
def group_slips(request: HttpRequest, pk: int) -> HttpResponse:
    group = as_instructor(request, Group, pk)
    enrolments = group.enrolments.select_related("student")
    unclaimed = [one for one in enrolments if not one.student.has_usable_password()]
    return hand_out(request, group.course, unclaimed)


@never_cache
@require_POST
def reset_password(request: HttpRequest, pk: int) -> HttpResponse:
    enrolment = as_instructor(request, Enrolment, pk)
    return hand_out(request, enrolment.course, [enrolment])


@login_not_required
@never_cache
@sensitive_post_parameters()
def claim(request: HttpRequest) -> HttpResponse:
    """Opening a link spends nothing: mail scanners open links too."""
    sent = request.POST or request.GET
    code_form = CodeForm(sent if "code" in sent else None)
    get_token(request)  # or all who follow a link with no cookie yet would count as one guesser
    throttle = Throttle(request, "slip")
    if not throttle.is_valid(code_form):
        return render(request, "courses/claim.html", {"form": code_form}, status=throttle.status)
    student, code = code_form.student, code_form.cleaned_data["code"]
    form = ClaimForm(student, request.POST if "new_password1" in request.POST else None)
    if not form.is_valid():
        context = {"form": form, "student": student, "code": code}
        return render(request, "courses/claim.html", context)
    if not redeem(code, form.save(commit=False)):
        return render(request, "courses/claim.html", {"form": CodeForm(sent)})
    login(request, student, settings.AUTHENTICATION_BACKENDS[-1])
    message = _("Your password is set. Your sign-in name is %(username)s.")
    messages.success(request, message % {"username": student.username})
    return redirect("home")
