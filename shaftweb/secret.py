"""The secret key of this installation."""

import os
import secrets
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils.functional import lazy


def stored_secret(folder: Path) -> str:
    """Made on first use and kept beside the data, readable by its owner alone."""
    path = folder / "secret_key"
    try:
        if not path.exists():
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
                draft.write(secrets.token_urlsafe(50))
            # A link fails if another process got there first, where a rename would replace its key.
            with suppress(FileExistsError):
                os.link(draft.name, path)
            os.unlink(draft.name)
        return path.read_text()
    except OSError:  # a read-only checkout can still solve and mark case files
        return secrets.token_urlsafe(50)


@cache
def _kept_secret() -> str:
    if connection.vendor == "sqlite":
        return stored_secret(settings.DATA_DIR)
    from .operations.models import Secret  # late: the settings import this module

    # Servers on several machines have the database in common, and no folder.
    return Secret.objects.get_or_create(pk=1, defaults={"key": secrets.token_urlsafe(50)})[0].key


def _current_secret() -> str:
    try:
        return _kept_secret()
    except DatabaseError:  # not migrated yet, or down: either way nobody can be signed in
        return secrets.token_urlsafe(50)


# Lazy, so that a command that signs nothing makes no folder and opens no database.
site_secret = lazy(_current_secret, str)()


def replace_secret(key: str) -> None:
    """Running servers go on with the old one."""
    from .operations.models import Secret

    if connection.vendor == "sqlite":
        stored_secret(settings.DATA_DIR)  # makes the file, with its narrow permissions
        (settings.DATA_DIR / "secret_key").write_text(key)
    else:
        Secret.objects.update_or_create(pk=1, defaults={"key": key})
    _kept_secret.cache_clear()
