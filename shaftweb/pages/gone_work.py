"""What a student is told at the address of work that has been withdrawn or exchanged."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from shaftweb.access import Replaced, Withdrawn

from .worksheet import ENTRY


class ExplainGoneWork(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        # A script or an image gets the 404, and the script then keeps what it could not send.
        if "HX-Request" in request.headers or request.path.endswith(".svg"):
            return None
        if isinstance(error, Withdrawn):
            messages.warning(
                request,
                _(
                    "Your instructor has withdrawn this assignment, so it cannot be opened, "
                    "checked or handed in. Your entries are kept."
                ),
            )
            return redirect("home")
        if not isinstance(error, Replaced):
            return None
        posted = request.POST.dict().items()
        if typed := [text for name, text in posted if name.startswith(ENTRY) and text]:
            lost = _("These values were for your earlier variant, and are not saved: %(values)s")
            messages.warning(request, lost % {"values": "; ".join(typed)})
        return redirect("task", error.variant.pk)
