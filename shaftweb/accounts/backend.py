from typing import Any

from django.conf import settings
from django.contrib.auth.backends import ModelBackend

from shaftweb.quick_queries import row_with

from .models import User


class AccountBackend(ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        user = row_with(User, id=user_id)
        return user if user is not None and self.user_can_authenticate(user) else None

    def user_can_authenticate(self, user: Any) -> bool:
        """Asked at sign-in and at each request, so a session from the demo ends as well."""
        return super().user_can_authenticate(user) and (settings.DEMO_ACCOUNTS or not user.is_demo)
