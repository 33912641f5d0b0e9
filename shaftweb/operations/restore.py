"""Putting a backup in place of a site's data, on either database and from any earlier version."""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.contrib.auth import get_user_model
from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from django_tasks_db.models import DBTaskResult

from . import jobs, locks, schema
from .archive import FILES, Manifest, Refused, is_safe, rows_of, verified_manifest
from .backup import files_named_by, require_apart_from_storage, stored_files
from .secret import replace_secret

# What reading a file that is not as we wrote it can raise.
_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, LookupError, TypeError),
    *(AttributeError, OverflowError, ValidationError, DataError, IntegrityError),
)
ROWS_AT_ONCE = 200


def restore(path: Path, *, replace: bool = False) -> Manifest:
    """The database changes in one transaction, and no file is touched until it has been filled."""
    require_apart_from_storage(path)
    with _refusing_damage():
        archive = ZipFile(path)
    with archive:
        with _refusing_damage():
            manifest = verified_manifest(archive)
            migrations = _known_migrations(manifest)
        with locks.held("migrate"), connection.constraint_checks_disabled(), transaction.atomic():
            _make_way(replace)
            MigrationExecutor(connection).migrate(migrations)
            with _refusing_damage():
                _fill(archive, manifest, schema.tables_after(migrations))
            executor = MigrationExecutor(connection)
            executor.migrate(executor.loader.graph.leaf_nodes())
            _put_files(archive, manifest.files)
            if manifest.secret_key:
                replace_secret(manifest.secret_key)
    return manifest


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise Refused(f"It is damaged, or not a backup ({type(error).__name__}).") from error


def _known_migrations(manifest: Manifest) -> list[schema.Migration]:
    """In an order in which each is still ahead when its turn comes."""
    graph = MigrationLoader(None).graph
    listed = {(app, name) for app, name in manifest.migrations}
    if not listed or not isinstance(manifest.secret_key, str):
        raise ValueError("not our manifest")
    if not listed <= graph.nodes.keys():
        raise Refused("It was made by a later version of ShaftWeb. Upgrade first.")
    return sorted(listed, key=lambda key: len(graph.forwards_plan(key)))


def _make_way(replace: bool) -> None:
    tables = schema.tables_after(schema.applied())
    users = tables.get(get_user_model()._meta.db_table)
    if not replace and (any(stored_files()) or (users and users._base_manager.exists())):
        raise Refused("This site has data already. Add --replace to overwrite it.")
    quote, is_postgresql = connection.ops.quote_name, connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        if is_postgresql and tables:  # SQLite is locked already
            cursor.execute(f"LOCK TABLE {', '.join(map(quote, tables))}")
        if DBTaskResult._meta.db_table in tables and jobs.has_live_jobs():
            raise Refused("A worker is in the middle of a job. Stop it, or try again.")
        for table in (*tables, MigrationRecorder.Migration._meta.db_table):
            cursor.execute(f"DROP TABLE IF EXISTS {quote(table)}{' CASCADE' * is_postgresql}")


def _fill(archive: ZipFile, manifest: Manifest, tables: dict[str, type[Model]]) -> None:
    if tables.keys() != manifest.columns.keys():
        raise ValueError("other tables than its migrations make")
    with connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), list(tables)):
            cursor.execute(statement)  # a migration may have added rows
        _check_references("DEFERRED")
        for table, model in tables.items():
            _insert(model, manifest.columns[table], rows_of(archive, table))
            if not all(map(is_safe, files_named_by(model))):
                raise ValueError("a row names a file outside the storage")
        connection.check_constraints()
        _check_references("IMMEDIATE")  # a table with checks pending cannot be migrated
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)


def _check_references(when: str) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SET CONSTRAINTS ALL {when}")


def _insert(model: type[Model], columns: list[str], rows: Iterable[list[Any]]) -> None:
    """In plain SQL, since saving a model would set its automatic dates anew."""
    by_name: dict[str, Any] = {f.attname: f for f in model._meta.local_concrete_fields}
    fields, quote = [by_name[column] for column in columns], connection.ops.quote_name
    statement = (
        f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(quote(f.column) for f in fields)}) "
        f"VALUES ({', '.join(['%s'] * len(fields))})"
    )
    prepared = (
        [f.get_db_prep_save(f.to_python(v), connection) for f, v in zip(fields, row, strict=True)]
        for row in rows
    )
    with connection.cursor() as cursor:
        while batch := list(islice(prepared, ROWS_AT_ONCE)):
            cursor.executemany(statement, batch)


def _put_files(archive: ZipFile, names: list[str]) -> None:
    strays = set(stored_files()) - set(names)
    for name in names:
        default_storage.delete(name)
        with archive.open(FILES + name) as member:
            default_storage.save(name, File(member))
    # Last, so that a disk that fills up on the way has cost the old data nothing more.
    for name in strays:
        default_storage.delete(name)
