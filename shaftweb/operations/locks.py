"""Named locks among all the processes of a site. A lock dies with its holder, and no sooner.

On PostgreSQL it is an advisory lock of the holder's own connection, so a process that loses its
lock has lost the database too. SQLite means one machine, so there it is a lock on a file.
"""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path

from django.core.files import locks
from django.db import Error, connection

Release = Callable[[], None]


def try_lock(name: str) -> Release | None:
    """None if another process or thread holds it."""
    digest = sha256(name.encode()).digest()[:8]
    if connection.vendor == "postgresql":
        return _advisory_lock(int.from_bytes(digest, signed=True))
    connection.ensure_connection()  # which makes the folder
    return _file_lock(Path(connection.settings_dict["NAME"]).parent / "locks" / digest.hex())


def lock(name: str) -> Release:
    while (release := try_lock(name)) is None:
        time.sleep(0.05)
    return release


@contextmanager
def held(name: str) -> Iterator[None]:
    release = lock(name)
    try:
        yield
    finally:
        release()


def is_held(name: str) -> bool:
    if release := try_lock(name):
        release()
    return release is None


def _advisory_lock(number: int) -> Release | None:
    with connection.cursor() as cursor:
        # Else the lock of a machine that has lost its power would last for two hours.
        cursor.execute("SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10")
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [number])
        if not cursor.fetchone()[0]:
            return None

    def release() -> None:
        with suppress(Error), connection.cursor() as cursor:  # a lost connection holds nothing
            cursor.execute("SELECT pg_advisory_unlock(%s)", [number])

    return release


def _file_lock(path: Path) -> Release | None:
    path.parent.mkdir(exist_ok=True)
    file = path.open("ab")
    # The last holder may have removed the file after we opened it.
    if not locks.lock(file, locks.LOCK_EX | locks.LOCK_NB) or not os.fstat(file.fileno()).st_nlink:
        file.close()
        return None

    def release() -> None:
        with suppress(OSError):  # Windows does not remove an open file
            path.unlink()
        file.close()

    return release
