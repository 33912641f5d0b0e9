from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from .views import EmailView, NewPasswordView, PasswordChangeView, ResetView, SignInView

urlpatterns = [
    path("sign-in/", SignInView.as_view(), name="login"),
    path("sign-out/", login_not_required(LogoutView.as_view()), name="logout"),
    path("password/", PasswordChangeView.as_view(), name="password_change"),
    path("password/forgotten/", login_not_required(ResetView.as_view()), name="password_reset"),
    path(
        "password/reset/<uidb64>/<token>/", NewPasswordView.as_view(), name="password_reset_confirm"
    ),
    path("e-mail/", EmailView.as_view(), name="own_email"),
]
