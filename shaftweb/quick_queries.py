"""The few plain queries that every save makes, with their SQL written once.

The ORM takes several times as long to compile such a query as the database does to answer it.
These send no signals. Anything that is not on that path should use the ORM.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import Field, Model

M = TypeVar("M", bound=Model)
ROWS_TO_A_STATEMENT = 100  # an old SQLite takes no more than 999 values


def rows_with(model: type[M], *related: str, **values: int | str) -> list[M]:
    """As `select_related` and `filter`, for columns that equal these values. In no order."""
    database = connections[DEFAULT_DB_ALIAS]  # `connection` is a slow proxy
    with database.cursor() as cursor:
        try:
            cursor.execute(_select(model, related, tuple(values)), list(values.values()))
        except OverflowError:  # a number from an address, too large for SQLite
            return []
        rows = cursor.fetchall()
    found = []
    for cells in map(iter, rows):
        found.append(instance := _read(model, cells, database))
        for relation in (_field(model, name) for name in related):
            other = _read(relation.related_model, cells, database)
            relation.set_cached_value(instance, None if other.pk is None else other)
    return found


def row_with(model: type[M], *related: str, **values: int | str) -> M | None:
    return next(iter(rows_with(model, *related, **values)), None)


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
    database = connections[DEFAULT_DB_ALIAS]
    for start in range(0, len(rows), ROWS_TO_A_STATEMENT):
        batch, model = rows[start : start + ROWS_TO_A_STATEMENT], type(rows[0])
        stored = [
            field.get_db_prep_save(getattr(row, field.attname), database)
            for row in batch
            for field in _given_fields(model)
        ]
        with database.cursor() as cursor:
            cursor.execute(_insert(model, len(batch), tuple(replacing)), stored)


def _read(model: type[M], cells: Iterator[Any], database: Any) -> M:
    """Takes this model's cells off the front of a row."""
    names, converters = _readers(model)
    values = list(islice(cells, len(names)))
    for index, column, convert in converters:
        values[index] = convert(values[index], column, database)
    return model.from_db(database.alias, names, values)


@cache
def _readers(model: type[Model]) -> tuple[list[str], list[tuple[int, Any, Any]]]:
    fields = model._meta.concrete_fields
    columns = [field.get_col(model._meta.db_table) for field in fields]
    return [field.attname for field in fields], [
        (index, column, convert)
        for index, column in enumerate(columns)
        for convert in connection.ops.get_db_converters(column)
        + column.get_db_converters(connection)
    ]


@cache
def _select(model: type[Model], related: tuple[str, ...], where: tuple[str, ...]) -> str:
    def full(field: Any) -> str:
        return f"{_table(field.model)}.{_column(field.model, field.name)}"

    tables, fields = _table(model), list(model._meta.concrete_fields)
    for relation in (_field(model, name) for name in related):
        ((own, other),) = relation.get_joining_fields()
        tables += f" LEFT JOIN {_table(relation.related_model)} ON {full(own)} = {full(other)}"
        fields += relation.related_model._meta.concrete_fields
    condition = " AND ".join(f"{full(_field(model, name))} = %s" for name in where)
    return f"SELECT {', '.join(map(full, fields))} FROM {tables} WHERE {condition}"


@cache
def _update(model: type[Model], changed: tuple[str, ...], where: tuple[str, ...]) -> str:
    changes, condition = _equal(model, changed, ", "), _equal(model, where, " AND ")
    return f"UPDATE {_table(model)} SET {changes} WHERE {condition}"


@cache
def _insert(model: type[Model], count: int, unique: tuple[str, ...]) -> str:
    columns = [_column(model, field.name) for field in _given_fields(model)]
    blanks = f"({', '.join('%s' for _name in columns)})"
    sql = f"INSERT INTO {_table(model)} ({', '.join(columns)}) VALUES {', '.join([blanks] * count)}"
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


def _field(model: type[Model], name: str) -> Any:
    return model._meta.get_field(name)
