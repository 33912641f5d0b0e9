import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.contrib.auth import authenticate
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client

from shaftweb import environment
from shaftweb.accounts.models import User
from shaftweb.operations import secret
from tests.course import PASSWORD, account, client_of


def test_production_settings_pass_the_deployment_check(bare, settings, tmp_path):
    production = {"SHAFTWEB_HTTPS": "1", "SHAFTWEB_HOSTS": "shaft.example"}
    command = [sys.executable, "-m", "shaftweb", "check", "--deploy", "--fail-level", "DEBUG"]
    variables = bare | production | {"SHAFTWEB_DATA": str(tmp_path)}
    assert b"no issues" in subprocess.check_output(command, cwd=settings.BASE_DIR, env=variables)


def test_a_database_url_is_read_as_libpq_reads_it(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgres://a:p%40ss+@db.example:6432/n?sslmode=require")
    config = environment.database(Path())
    parts = [config[part] for part in ("USER", "PASSWORD", "HOST", "PORT", "NAME")]
    assert parts == ["a", "p@ss+", "db.example", "6432", "n"]
    assert config["OPTIONS"]["sslmode"] == "require"


@pytest.mark.parametrize("url", ["mysql://a:hidden@b/c", "postgresql://a:hidden%zz@b/c"])
def test_a_bad_url_is_refused_without_its_password(monkeypatch, url):
    monkeypatch.setenv("DATABASE_URL", url)
    with pytest.raises(ImproperlyConfigured, match="DATABASE_URL") as refusal:
        environment.database(Path())
    assert "hidden" not in str(refusal.value)


def test_the_secret_key_goes_with_the_database(db, settings, tmp_path):
    def key_of_a_process_in(folder):
        settings.DATA_DIR = tmp_path / folder
        secret._kept_secret.cache_clear()
        return str(secret.site_secret)

    first, again, elsewhere = map(key_of_a_process_in, "aab")
    assert first == again
    assert (first == elsewhere) == (connection.vendor == "postgresql")


def test_processes_that_start_together_share_one_private_key(tmp_path):
    (tmp_path / "left empty").mkdir()
    (tmp_path / "left empty" / "secret_key").touch(0o600)
    for folder in (tmp_path / "new", tmp_path / "left empty"):
        with ThreadPoolExecutor(8) as pool:
            [key] = set(pool.map(secret.stored_secret, [folder] * 8))
        assert len(key) >= 50
        assert (folder / "secret_key").stat().st_mode & 0o077 == 0


def test_a_key_that_cannot_be_kept_is_refused(tmp_path):
    """Else each process would sign with a key of its own, and sign people out at random."""
    (tmp_path / "secret_key").mkdir()
    with pytest.raises(ImproperlyConfigured, match="secret_key"):
        secret.stored_secret(tmp_path)


def test_either_command_makes_an_instructor(db, capsys, monkeypatch):
    call_command("create_instructor", "First", "--name", "Instructor 01")
    name, password = capsys.readouterr().out.split()
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", PASSWORD)
    call_command("createsuperuser", "--noinput", "--username", "Second")
    assert authenticate(username=name, password=password).is_instructor
    assert authenticate(username="second", password=PASSWORD).is_instructor
    with pytest.raises(CommandError, match="taken"):
        call_command("create_instructor", "FIRST")


def test_outside_the_demo_its_accounts_and_their_sessions_are_dead(db, settings):
    signed_in = client_of(account("demo-01", "Student 01", is_demo=True))
    assert signed_in.get("/").status_code == 200
    settings.DEMO_ACCOUNTS = False
    assert signed_in.get("/").status_code == 302
    assert not Client().login(username="demo-01", password=PASSWORD)


def test_the_demo_is_not_planted_among_real_accounts(db, settings):
    settings.DEMO_ACCOUNTS = False
    account("instructor", "Instructor 01")
    with pytest.raises(CommandError, match="real accounts"):
        call_command("load_demo")
    assert User.objects.count() == 1
