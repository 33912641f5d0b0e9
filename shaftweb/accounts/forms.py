from typing import Any

from django.contrib.auth.forms import BaseUserCreationForm
from django.utils.translation import gettext as _

from .models import User


class SignUpForm(BaseUserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("name", "username")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].help_text = _("As it should stand on your reports, surname first.")
        self.fields["username"].widget.attrs.update(autofocus=False, autocapitalize="none")
        self.fields["password1"].help_text = _("At least 8 characters, and not only digits.")
        self.fields["password2"].help_text = ""
