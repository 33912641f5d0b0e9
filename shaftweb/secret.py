"""The secret key of this installation."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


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
