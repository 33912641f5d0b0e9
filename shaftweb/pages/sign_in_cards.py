"""Printing sign-in cards, and setting a password with the code from one."""

from collections.abc import Sequence

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from shaftweb.access import as_instructor, user_of
from shaftweb.courses.invitations import is_invitable, send_invitations
from shaftweb.courses.models import Course, Enrolment, Group
from shaftweb.courses.people_forms import ClaimForm, CodeForm
from shaftweb.courses.slips import new_slips, redeem
from shaftweb.operations.throttle import Throttle


def hand_out(request: HttpRequest, course: Course, enrolments: Sequence[Enrolment]) -> HttpResponse:
    """The page of cards, which is the only place where their codes are ever shown."""
    instructor, address = user_of(request), request.build_absolute_uri(reverse("claim"))
    slips = new_slips(enrolments, instructor)
    sends_mail = settings.SENDS_MAIL and not instructor.is_demo  # anyone may use the demo
    invited = [slip.enrolment.pk for slip in slips if sends_mail and is_invitable(slip.enrolment)]
    if invited:
        send_invitations.enqueue(invited, instructor.pk, address, get_language())
    served = {slip.enrolment for slip in slips}
    context = {
        "course": course,
        "slips": sorted(slips, key=lambda slip: slip.enrolment.group.name),
        "address": address,
        "invited": len(invited),
        "refused": [one for one in enrolments if one not in served],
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
