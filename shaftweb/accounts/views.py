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
from shaftweb.operations.throttle import Throttle, remember_browser

from .forms import EmailForm, ResetForm
from .models import User

LONGEST_NAME = 300  # normalising a very long text is slow


class ThrottledView(FormView):  # type: ignore[type-arg]
    """A form that tells whether a password is right."""

    def passes(self, form: Any) -> tuple[bool, Throttle]:
        throttle = Throttle(self.request, "password")
        return throttle.is_valid(form), throttle

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = self.get_form()
        is_valid, throttle = self.passes(form)
        if is_valid:
            return self.form_valid(form)
        return self.render_to_response(self.get_context_data(form=form), status=throttle.status)


class SignInView(ThrottledView, views.LoginView):
    template_name = "accounts/login.html"

    def passes(self, form: Any) -> tuple[bool, Throttle]:
        name = User.normalize_username(form.data.get("username", "").strip()[:LONGEST_NAME])
        throttle = Throttle(self.request, "sign-in", name)
        return throttle.is_valid(form), throttle

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        remember_browser(self.request, response, form.get_user().username)
        return response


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

    def passes(self, form: Any) -> tuple[bool, Throttle]:
        """Every request counts, since each may send a message."""
        throttle = Throttle(self.request, "reset", form.data.get("email", "").strip().casefold())
        return throttle.admits(form) and form.is_valid(), throttle


class NewPasswordView(SuccessMessageMixin, views.PasswordResetConfirmView):  # type: ignore[type-arg]
    template_name = "accounts/new_password.html"
    post_reset_login = True
    success_url = reverse_lazy("home")
    success_message = PasswordChangeView.success_message

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        remember_browser(self.request, response, form.user.username)
        return response
