import os
from urllib.parse import urlencode

import pytest
from django.db import connection


@pytest.fixture
def bare():
    """The environment of someone who has set nothing. So Python keeps its bytecode, too."""
    ours = ("SHAFTWEB_", "DJANGO_", "DATABASE_URL", "EMAIL_URL", "PYTHON", "XDG_")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return kept | {"OPENBLAS_NUM_THREADS": "1"}


@pytest.fixture
def on_this_site(transactional_db, bare, settings, tmp_path):
    """The environment of a process that shares the test's database and storage."""
    settings.MEDIA_ROOT = tmp_path / "files"
    config = connection.settings_dict
    parts = {part.lower(): config[part] for part in ("HOST", "PORT", "USER", "PASSWORD")}
    query = f"?{urlencode(parts)}" if connection.vendor == "postgresql" else ""
    return bare | {
        "DATABASE_URL": f"{connection.vendor}:///{config['NAME']}{query}",
        "SHAFTWEB_DATA": str(tmp_path),
        "SHAFTWEB_SECRET_KEY": settings.SECRET_KEY,
        "PYTHONPATH": str(settings.BASE_DIR),
    }
