"""Signing in, and looking after one's password."""

from typing import Any

from django.conf import settings
from django.contrib.auth import views
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView

from shaftweb.access import user_of
from shaftweb.accounts.forms import EmailForm, ResetForm
from shaftweb.accounts.models import User
from shaftweb.operations.throttle import Throttle

LONGEST_NAME = 300  # normalising a very long text is slow


class ThrottledView(FormView):  # type: ignore[type-arg]
    """A form that tells whether a password is right."""

    def get_throttle(self) -> Throttle:
        return Throttle(self.request, "password")

    def passes(self, throttle: Throttle, form: Any) -> bool:
        return throttle.is_valid(form)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form, throttle = self.get_form(), self.get_throttle()
        if self.passes(throttle, form):
            return self.form_valid(form)
        return self.render_to_response(self.get_context_data(form=form), status=throttle.status)


class SignInView(ThrottledView, views.LoginView):
    template_name = "accounts/login.html"

    def get_throttle(self) -> Throttle:
        name = User.normalize_username(self.request.POST.get("username", "").strip()[:LONGEST_NAME])
        # PostgreSQL cannot look for a NUL, which the form will refuse.
        is_account = "\0" not in name and User.objects.filter(username=name).exists()
        return Throttle(self.request, "sign-in", name, is_account=is_account)


class PasswordChangeView(SuccessMessageMixin, ThrottledView, views.PasswordChangeView):  # type: ignore[type-arg]
    template_name = "accounts/password.html"
    success_url = reverse_lazy("home")
    success_message = _("Your password is changed.")


class EmailView(SuccessMessageMixin, ThrottledView):  # type: ignore[type-arg]
    template_name = "accounts/email.html"
    form_class = EmailForm
    success_url = reverse_lazy("home")
    success_message = _("Your e-mail address is saved.")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": user_of(self.request)}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(sends_mail=settings.SENDS_MAIL, **kwargs)

    def form_valid(self, form: EmailForm) -> HttpResponse:
        form.save()
        return super().form_valid(form)


class ResetView(SuccessMessageMixin, ThrottledView, views.PasswordResetView):  # type: ignore[type-arg]
    template_name = "accounts/reset.html"
    subject_template_name = "accounts/reset_subject.txt"
    email_template_name = "accounts/reset_mail.txt"
    form_class = ResetForm
    success_url = reverse_lazy("login")
    success_message = _(
        "If an account has this address, a link is on its way. If none comes, ask your instructor."
    )

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not settings.SENDS_MAIL:
            return render(request, self.template_name)
        return super().dispatch(request, *args, **kwargs)

    def get_throttle(self) -> Throttle:
        email = self.request.POST.get("email", "").strip().casefold()
        return Throttle(self.request, "reset", email)

    def passes(self, throttle: Throttle, form: Any) -> bool:
        """Every request counts, since each may send a message."""
        return throttle.admits(form) and form.is_valid()


class NewPasswordView(SuccessMessageMixin, views.PasswordResetConfirmView):  # type: ignore[type-arg]
    template_name = "accounts/new_password.html"
    post_reset_login = True
    success_url = reverse_lazy("home")
    success_message = PasswordChangeView.success_message
