"""The secret key of this installation."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TextIO

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.files import locks
from django.db import DatabaseError, connection
from django.utils.functional import lazy


def _new_key() -> str:
    return secrets.token_urlsafe(50)


@contextmanager
def _key_file(folder: Path) -> Iterator[TextIO]:
    """Readable by its owner alone, and locked, so that servers starting together make one key."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with open(os.open(folder / "secret_key", os.O_RDWR | os.O_CREAT, 0o600), "r+") as file:
            locks.lock(file, locks.LOCK_EX)
            yield file
    except OSError as error:
        raise ImproperlyConfigured(f"The secret key cannot be kept: {error}") from error


def stored_secret(folder: Path) -> str:
    """Made on first use and kept beside the data."""
    with _key_file(folder) as file:
        if not (key := file.read()):
            file.write(key := _new_key())
    return key


@cache
def _kept_secret() -> str:
    if connection.vendor == "sqlite":
        return stored_secret(settings.DATA_DIR)
    from .models import Secret

    # Servers on several machines have the database in common, and no folder.
    return Secret.objects.get_or_create(pk=1, defaults={"key": _new_key()})[0].key


def _current_secret() -> str:
    try:
        return _kept_secret()
    except DatabaseError:  # not migrated yet, or down: either way nobody can be signed in
        return _new_key()


# Lazy, so that a command that signs nothing makes no folder and opens no database.
site_secret = lazy(_current_secret, str)()


def replace_secret(key: str) -> None:
    """Running servers go on with the old one."""
    from .models import Secret

    if connection.vendor == "sqlite":
        with _key_file(settings.DATA_DIR) as file:
            file.write(key)
            file.truncate()
    else:
        Secret.objects.update_or_create(pk=1, defaults={"key": key})
    _kept_secret.cache_clear()
