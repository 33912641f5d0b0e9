from typing import Any

from django.conf import settings
from django.contrib.auth.backends import ModelBackend


class AccountBackend(ModelBackend):
    def user_can_authenticate(self, user: Any) -> bool:
        """Asked at sign-in and at each request, so a session from the demo ends as well."""
        return super().user_can_authenticate(user) and (settings.DEMO_ACCOUNTS or not user.is_demo)
