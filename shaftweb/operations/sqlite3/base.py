"""Django's SQLite backend, with the data folder, write-ahead logging and our alphabet."""

import sqlite3
import time
from pathlib import Path
from typing import Any

from django.db.backends.sqlite3 import base

from shaftweb.alphabet import SQLITE_FUNCTION, alphabetical


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        if not self.is_in_memory_db():
            try:
                Path(conn_params["database"]).parent.mkdir(0o700, parents=True, exist_ok=True)
            except OSError as error:
                raise sqlite3.OperationalError(error) from error
        connection = super().get_new_connection(conn_params)
        connection.create_function(
            SQLITE_FUNCTION, 1, lambda name: name and alphabetical(name), deterministic=True
        )
        give_up_at = time.monotonic() + conn_params.get("timeout", 0)
        while True:
            try:
                connection.execute("PRAGMA journal_mode=WAL")
                return connection
            except sqlite3.OperationalError as error:
                # When two processes open a new file together, SQLite itself does not wait.
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > give_up_at:
                    raise
                time.sleep(0.05)
