"""scripts/release_fixture.py has kept a site of each release."""

import json
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from scripts.release_fixture import FACTS

SITES = sorted((Path(__file__).parent.parent / "data").glob("site-*.zip"))
MIGRATE_AND_READ = """
import django, json
django.setup()
from scripts.release_fixture import facts
from shaftweb.operations.schema import migrate
migrate()
from shaftweb.assignments.models import Assignment
assert all(one.keeps_edition == one.is_issued for one in Assignment.objects.all())
print(json.dumps(facts()))
"""


@pytest.mark.parametrize("site", SITES, ids=lambda path: path.stem)
def test_a_released_database_opens_whole(site, bare, settings, tmp_path):
    ZipFile(site).extractall(tmp_path)
    variables = {"SHAFTWEB_DATA": str(tmp_path), "SHAFTWEB_HOSTS": "testserver"}
    found = subprocess.check_output(
        [sys.executable, "-c", MIGRATE_AND_READ],
        cwd=settings.BASE_DIR,
        env=bare | variables | {"DJANGO_SETTINGS_MODULE": "shaftweb.settings"},
    )
    assert json.loads(found) == json.loads((tmp_path / FACTS).read_text())
