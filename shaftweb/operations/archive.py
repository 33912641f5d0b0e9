"""A backup's file: a ZIP with a manifest, a JSON Lines member for each table, and stored files."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

FORMAT = "shaftweb-backup-1"
MANIFEST = "manifest.json"
TABLES, FILES = "tables/", "files/"
LONGEST_ROW = 64 * 2**20  # bytes; also the most for the manifest
# Real data shrinks some tens of times. A small archive may do better.
MOST_SHRINKAGE = 200
ALWAYS_UNPACKED = 256 * 2**20
_UNSAFE = re.compile(rb"[\\\0]|^[A-Za-z]:|[^/]{256}")


class Refused(Exception):
    """With the reason, for the person who ran the command."""


@dataclass
class Manifest:
    format: str = FORMAT
    made_at: str = ""
    secret_key: str = ""  # empty if the environment sets it
    migrations: list[list[str]] = field(default_factory=list)
    columns: dict[str, list[str]] = field(default_factory=dict)  # by table
    sha256: dict[str, str] = field(default_factory=dict)  # by member

    @property
    def files(self) -> list[str]:
        return [name.removeprefix(FILES) for name in self.sha256 if name.startswith(FILES)]


def table_member(table: str) -> str:
    return f"{TABLES}{table}.jsonl"


def is_safe(name: str) -> bool:
    """Whether a stored file of this name stays inside the storage."""
    return not _UNSAFE.search(name.encode()) and {"", ".", ".."}.isdisjoint(name.split("/"))


def write_member(archive: ZipFile, manifest: Manifest, name: str, parts: Iterable[bytes]) -> None:
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for part in parts:
            digest.update(part)
            member.write(part)
    manifest.sha256[name] = digest.hexdigest()


def write_manifest(archive: ZipFile, manifest: Manifest) -> None:
    archive.writestr(MANIFEST, json.dumps(asdict(manifest), indent=1))


def verified_manifest(archive: ZipFile) -> Manifest:
    """Reads every member through. None can give more bytes than it declares."""
    members, names = archive.infolist(), archive.namelist()
    unpacked = sum(member.file_size for member in members)
    assert archive.fp is not None
    if unpacked > max(ALWAYS_UNPACKED, MOST_SHRINKAGE * archive.fp.seek(0, 2)):
        raise Refused("It unpacks to far more than any backup of its size.")
    methods = {member.compress_type for member in members}  # others unpack without a bound
    if MANIFEST not in names or not methods <= {ZIP_STORED, ZIP_DEFLATED}:
        raise Refused("It is not a backup of ShaftWeb.")
    with archive.open(MANIFEST) as member:
        facts = json.loads(member.read(LONGEST_ROW))
    if facts["format"] != FORMAT:
        raise Refused("It is not a backup that this version can read.")
    manifest = Manifest(**facts)
    expected = [
        MANIFEST,
        *map(table_member, manifest.columns),
        *(FILES + f for f in manifest.files),
    ]
    if sorted(names) != sorted(expected):
        raise Refused("Its members are not those that its manifest lists.")
    folders = {name[: slash.start()] for name in names for slash in re.finditer("/", name)}
    for name in names:
        if not is_safe(name.removeprefix(FILES)) or name in folders:
            raise Refused(f"It holds a file with an unsafe name: {name!r}.")
        with archive.open(name) as member:
            digest = hashlib.file_digest(member, "sha256").hexdigest()  # type: ignore[arg-type]
        if name != MANIFEST and digest != manifest.sha256[name]:
            raise Refused(f"It is damaged at {name!r}.")
    return manifest


def rows_of(archive: ZipFile, table: str) -> Iterator[list[Any]]:
    with archive.open(table_member(table)) as member:
        while line := member.readline(LONGEST_ROW):
            yield json.loads(line)
