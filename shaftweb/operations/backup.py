"""Copying a running site into one file. Writers do not wait for it."""

import json
import os
import tempfile
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import FileField, Model
from django.utils import timezone

from . import schema
from .archive import FILES, Manifest, Refused, table_member, write_manifest, write_member
from .secret import site_secret

MOST_PASSES = 4


def stored_files(folder: str = "") -> Iterator[str]:
    with suppress(FileNotFoundError):
        folders, files = default_storage.listdir(folder)
        yield from (folder + name for name in files)
        for name in folders:
            yield from stored_files(f"{folder}{name}/")


def require_apart_from_storage(archive: Path) -> None:
    """All that is in the storage gets copied by a backup, and replaced by a restore."""
    database = [Path(connection.settings_dict["NAME"])] if connection.vendor == "sqlite" else []
    for path in (archive, *database):
        if path.resolve().is_relative_to(Path(settings.MEDIA_ROOT).resolve()):
            raise Refused(f"{path.name} must not be kept among the stored files.")


def back_up(path: Path) -> set[str]:
    """Returns the files that the database names and the storage does not have."""
    require_apart_from_storage(path)
    # Readable by its owner alone, and under its name only once it is whole.
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with open(handle, "w+b") as file:
            missing: set[str] = set()
            for _pass in range(MOST_PASSES):
                # A file may be deleted after the tables are read. The next pass will not need it.
                earlier, missing = missing, _write(file)
                if missing <= earlier:
                    break
            file.flush()
            os.fsync(handle)
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return missing


def _write(file: IO[bytes]) -> set[str]:
    file.seek(0)
    file.truncate()
    is_ours = settings.SECRET_KEY is site_secret
    manifest = Manifest(made_at=timezone.now().isoformat())
    manifest.secret_key = str(site_secret) if is_ours else ""
    named: set[str] = set()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        with _snapshot():
            migrations = schema.applied()
            manifest.migrations = list(map(list, migrations))
            for table, model in schema.tables_after(migrations).items():
                columns = [field.attname for field in model._meta.local_concrete_fields]
                manifest.columns[table] = columns
                write_member(archive, manifest, table_member(table), _lines(model, columns))
                named |= files_named_by(model)
        # After the tables, since a file is stored before the row that names it.
        for name in stored_files():
            with suppress(FileNotFoundError), default_storage.open(name) as stored:
                write_member(archive, manifest, FILES + name, stored.chunks())
        write_manifest(archive, manifest)
    return named - set(manifest.files)


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every query sees the database as it was at one moment."""
    connection.ensure_connection()
    if connection.vendor == "postgresql":
        is_outermost = not connection.in_atomic_block
        with transaction.atomic(), connection.cursor() as cursor:
            if is_outermost:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield
        return
    sqlite: Any = connection
    usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        sqlite.transaction_mode = usual


def files_named_by(model: type[Model]) -> set[str]:
    fields = [f.attname for f in model._meta.local_concrete_fields if isinstance(f, FileField)]
    rows = model._base_manager.values_list(*fields) if fields else ()
    return {name for row in rows for name in row if name}


def _lines(model: type[Model], columns: list[str]) -> Iterator[bytes]:
    """Django's own serialiser would cut times to milliseconds."""
    for row in model._base_manager.order_by("pk").values_list(*columns).iterator(500):
        yield json.dumps(row, default=_as_text).encode() + b"\n"


def _as_text(value: object) -> str:
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
