"""Reading settings from environment variables. An empty one counts as left out."""

import os
import sys
from pathlib import Path
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from environ import Env

_YES, _NO = ("1", "true", "yes", "on"), ("0", "false", "no", "off")


def option(name: str, options: tuple[str, ...]) -> str:
    """The first is the default."""
    value = os.environ.get(name, "").strip().lower() or options[0]
    if value not in options:
        raise ImproperlyConfigured(f"{name} must be one of: {', '.join(options)}.")
    return value


def flag(name: str, *, default: bool = False) -> bool:
    return option(name, _YES + _NO if default else _NO + _YES) in _YES


def count(name: str, default: int) -> int:
    value = os.environ.get(name, "").strip() or str(default)
    if not value.isdecimal():
        raise ImproperlyConfigured(f"{name} must be a whole number.")
    return int(value)


def names(name: str, default: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split() or default.split(",")


def folder(name: str, default: Path) -> Path:
    return Path(os.path.expanduser(os.environ.get(name) or default)).absolute()


def own_data_folder() -> Path:
    """Where this system keeps a user's application data."""
    if os.name == "nt":
        return folder("LOCALAPPDATA", Path("~/AppData/Local")) / "shaftweb"
    usual = "~/Library/Application Support" if sys.platform == "darwin" else "~/.local/share"
    return folder("XDG_DATA_HOME", Path(usual)) / "shaftweb"


def database(default_file: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL", "")
    lasting = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    if url.startswith(("postgres://", "postgresql://")):
        return lasting | _postgresql(url)
    if url and not url.startswith("sqlite:///"):
        raise ImproperlyConfigured("DATABASE_URL must start with postgresql:// or sqlite:///.")
    return lasting | {
        "ENGINE": "shaftweb.operations.sqlite3",
        "NAME": Path(url.removeprefix("sqlite:///")).absolute() if url else default_file,
        # The server and the worker both write: take the lock at the start, and wait for it.
        "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 60},
    }


def _postgresql(url: str) -> dict[str, Any]:
    from psycopg import ProgrammingError
    from psycopg.conninfo import conninfo_to_dict

    try:
        options = {"connect_timeout": 5, **conninfo_to_dict(url)}
    except ProgrammingError:
        raise _unreadable("DATABASE_URL") from None
    parts = {
        "NAME": "dbname",
        "USER": "user",
        "PASSWORD": "password",
        "HOST": "host",
        "PORT": "port",
    }
    config = {setting: options.pop(part, "") for setting, part in parts.items()}
    # A save repeats a few short queries, which would otherwise be planned anew each time.
    prepared = {"server_side_binding": True, "prepare_threshold": 5}
    return config | {"ENGINE": "django.db.backends.postgresql", "OPTIONS": options | prepared}


def mail() -> dict[str, Any]:
    if not (url := os.environ.get("EMAIL_URL")):
        return {}
    try:
        return dict(Env.email_url_config(url))
    except (ValueError, ImproperlyConfigured):
        raise _unreadable("EMAIL_URL") from None


def _unreadable(name: str) -> ImproperlyConfigured:
    """Without the cause, which may quote a password."""
    return ImproperlyConfigured(f"{name} is no valid URL. Percent-encode its special characters.")
