"""Whole books: an instructor's, read from JSON, and those that we ship."""

import json
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from importlib import import_module
from typing import Any

from calc.i18n import _
from calc.sheet import Book, CaseError, Fields
from calc.sheet.formulas import with_nearest

from .reading import read_rules, read_tables, read_text, refuse_unknown_members

MEMBERS = ("title", "based_on", "rules", "tables")
LARGEST_BOOK = 1_500_000  # characters of JSON
UNTITLED = _("The course’s book")


class _Shelf(Mapping[str, Book]):
    """Each is a module or a package here, with TITLE, ABOUT, RULES and TABLES."""

    names = ("chernavsky", "dunaev-lelikov", "gost-1284", "current-catalogues")

    def __getitem__(self, name: str) -> Book:
        if name not in self.names:
            raise KeyError(name)
        return _shipped(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


SHIPPED: Mapping[str, Book] = _Shelf()


@cache
def _shipped(name: str) -> Book:
    module = import_module(f"{__package__}.{name.replace('-', '_')}")
    return Book(
        json.dumps(name),
        module.TITLE,
        read_rules(module.RULES, module.TITLE, is_shipped=True),
        read_tables(module.TABLES, module.TITLE, is_shipped=True),
        name=name,
        about=module.ABOUT,
        is_recalled=True,
        is_vetted=True,  # by the tests
    )


def read_book(data: Any, *, is_vetted: bool = False) -> Book:
    """From the name of a shipped book, or from an object.

    A stored edition `is_vetted`: it was when it was saved, and must never be refused afterwards.
    """
    if isinstance(data, str):
        return _named("book", data)
    if not isinstance(data, Mapping):
        raise CaseError("book", _("Give the name of a shipped book, or an object."))
    text = json.dumps(data, ensure_ascii=False, default=repr)
    if len(text) > LARGEST_BOOK:
        raise CaseError("book", _("The book is too large."))
    return book_from_text(text, is_vetted)


@lru_cache(maxsize=64)
def book_from_text(text: str, is_vetted: bool = False) -> Book:
    """Keep a book as text: the order of a new table's columns matters, and jsonb would lose it."""
    data = json.loads(text)
    if isinstance(data, str):
        return _named("book", data)
    refuse_unknown_members(data, MEMBERS, "book")
    fields = Fields(data, "book.")
    title = read_text("book.title", fields.raw("title", "")) or UNTITLED
    base = _named("book.based_on", data["based_on"]) if "based_on" in fields else None
    return Book(
        text,
        title,
        read_rules(fields.raw("rules", ()), title),
        read_tables(fields.raw("tables", {}), title),
        base,
        is_recalled=base is not None and base.is_recalled,
        is_vetted=is_vetted,
    )


def _named(field: str, name: Any) -> Book:
    if not isinstance(name, str) or name not in SHIPPED:
        unknown = _("There is no shipped book “%(name)s”.") % {"name": str(name)[:60]}
        raise CaseError(field, with_nearest(unknown, str(name)[:60], SHIPPED))
    return SHIPPED[name]
