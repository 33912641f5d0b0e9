"""The few plain queries that every save makes, with their SQL written once.

The ORM takes several times as long to compile such a query as the database does to answer it.
These send no signals. Anything that is not on that path should use the ORM.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import Field, Model

M = TypeVar("M", bound=Model)


def rows_with(model: type[M], **values: int | str) -> list[M]:
    """As `filter`, for columns that equal these values. In no particular order."""
    sql = _select(model, tuple(values))
    try:
        return list(model._default_manager.raw(sql, list(values.values())))
    except OverflowError:  # a number from an address, too large for SQLite
        return []


def row_with(model: type[M], **values: int | str) -> M | None:
    return next(iter(rows_with(model, **values)), None)


def update(model: type[Model], where: Mapping[str, int], changes: Mapping[str, Any]) -> int:
    """Returns the number of rows found."""
    stored = [_field(model, name).get_db_prep_save(changes[name], connection) for name in changes]
    with connection.cursor() as cursor:
        cursor.execute(_update(model, tuple(changes), tuple(where)), [*stored, *where.values()])
        return int(cursor.rowcount)


def insert(rows: Sequence[Model], *, replacing: Collection[str] = ()) -> None:
    """A row replaces the one that has the same values of the unique fields in `replacing`.

    The rows are of one model, and do not learn their primary keys.
    """
    if not rows:
        return
    model, database = type(rows[0]), connections[DEFAULT_DB_ALIAS]  # `connection` is a slow proxy
    fields = _given_fields(model)
    stored = [
        [field.get_db_prep_save(getattr(row, field.attname), database) for field in fields]
        for row in rows
    ]
    with database.cursor() as cursor:
        cursor.executemany(_insert(model, tuple(replacing)), stored)


@cache
def _select(model: type[Model], where: tuple[str, ...]) -> str:
    return f"SELECT * FROM {_table(model)} WHERE {_equal(model, where, ' AND ')}"


@cache
def _update(model: type[Model], changed: tuple[str, ...], where: tuple[str, ...]) -> str:
    changes, condition = _equal(model, changed, ", "), _equal(model, where, " AND ")
    return f"UPDATE {_table(model)} SET {changes} WHERE {condition}"


@cache
def _insert(model: type[Model], unique: tuple[str, ...]) -> str:
    columns = [_column(model, field.name) for field in _given_fields(model)]
    blanks = ", ".join("%s" for _name in columns)
    sql = f"INSERT INTO {_table(model)} ({', '.join(columns)}) VALUES ({blanks})"
    if not unique:
        return sql
    keys = [_column(model, name) for name in unique]
    changes = [f"{column} = excluded.{column}" for column in columns if column not in keys]
    return f"{sql} ON CONFLICT ({', '.join(keys)}) DO UPDATE SET {', '.join(changes)}"


@cache
def _given_fields(model: type[Model]) -> list["Field[Any, Any]"]:
    return [field for field in model._meta.concrete_fields if field is not model._meta.auto_field]


def _equal(model: type[Model], names: Sequence[str], separator: str) -> str:
    return separator.join(f"{_column(model, name)} = %s" for name in names)


def _table(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _column(model: type[Model], name: str) -> str:
    return connection.ops.quote_name(str(_field(model, name).column))


def _field(model: type[Model], name: str) -> "Field[Any, Any]":
    field = model._meta.get_field(name)
    assert isinstance(field, Field)
    return field
