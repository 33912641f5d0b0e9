"""Which invitations have gone, and sending them again."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache

from shaftweb.access import as_instructor, user_of
from shaftweb.courses.invitations import can_invite, invite, open_invitations
from shaftweb.courses.models import Course, Invitation
from shaftweb.history.models import record

ALL_FAILED = "failed"


@never_cache
def invitations(request: HttpRequest, pk: int) -> HttpResponse:
    course, instructor = as_instructor(request, Course, pk), user_of(request)
    listed = open_invitations(course)
    failed = [one for one in listed if one.state == Invitation.State.FAILED]
    if request.method == "POST":
        asked = request.POST.get("again")
        chosen = failed if asked == ALL_FAILED else [one for one in listed if str(one.pk) == asked]
        address = request.build_absolute_uri(reverse("claim"))
        with transaction.atomic():
            if count := invite([one.enrolment for one in chosen], instructor, address):
                message = gettext_noop("Invitations sent again: %(count)s.")
                record(course, instructor, message, count=count)
        messages.success(request, _("Links being sent by e-mail: %(count)s.") % {"count": count})
        return redirect("invitations", pk)
    context = {
        "course": course,
        "invitations": failed + [one for one in listed if one.state != Invitation.State.FAILED],
        "failed": len(failed),
        "can_invite": can_invite(instructor),
    }
    return render(request, "courses/invitations.html", context)
