import secrets
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

# Without the characters that are misread on paper: 0 and o, 1, i and l.
READABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def readable_secret(length: int) -> str:
    return "".join(secrets.choice(READABLE) for _position in range(length))


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=User.normalize_username(username or ""))

    def create_superuser(self, username: str, password: str | None = None) -> "User":
        """For Django's `createsuperuser`. The site has no rank above an instructor's."""
        user = User(username=User.normalize_username(username), name=username, is_instructor=True)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    username = models.CharField(
        _("Sign-in name"),
        max_length=150,
        unique=True,
        validators=[UnicodeUsernameValidator()],
        error_messages={"unique": _("This sign-in name is taken.")},
    )
    name = models.CharField(_("Full name"), max_length=150)
    email = models.EmailField(_("E-mail"), blank=True)
    is_instructor = models.BooleanField(default=False)
    is_demo = models.BooleanField(default=False)
    is_active = models.BooleanField(default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"

    def __str__(self) -> str:
        return self.name

    @classmethod
    def normalize_username(cls, username: str) -> str:
        """Phones capitalise the first letter, so case never matters."""
        return super().normalize_username(username).lower()

    def set_new_password(self) -> str:
        """Returns the generated password, to be shown once."""
        password = readable_secret(12)
        self.set_password(password)
        return password
