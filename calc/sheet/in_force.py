"""The book that a calculation follows, as tables and whatever is derived from them see it.

Tables are module constants, and recorded expressions read them again long after the sheet was
written. So the book is held in a context variable, which each thread has to itself, and a function
that is called later is bound to the book under which it was made.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

if TYPE_CHECKING:
    from .book import Book

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Key = TypeVar("Key")
Item = TypeVar("Item")

MOST_KEPT = 512

_BOOK: ContextVar["Book | None"] = ContextVar("book", default=None)
book_in_force = _BOOK.get


@contextmanager
def following(book: "Book | None") -> Iterator[None]:
    token = _BOOK.set(book)
    try:
        yield
    finally:
        _BOOK.reset(token)


def bound_to(
    book: "Book | None", function: Callable[Arguments, Result]
) -> Callable[Arguments, Result]:
    def run(*args: Arguments.args, **named: Arguments.kwargs) -> Result:
        token = _BOOK.set(book)
        try:
            return function(*args, **named)
        finally:
            _BOOK.reset(token)

    return run


def reading_these_tables(function: Callable[..., Result]) -> Callable[..., Result]:
    """For a function of plain values. A cell that the book lacks is an impossible value."""
    book = _BOOK.get()
    if book is None or not book.tables:
        return function

    def run(*values: Any) -> Result:
        token = _BOOK.set(book)
        try:
            return function(*values)
        except (LookupError, TypeError, StopIteration) as error:
            raise ValueError(values) from error
        finally:
            _BOOK.reset(token)

    return run


def per_book(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A cache for what is worked out from tables. Each book has entries of its own."""

    @lru_cache(maxsize=MOST_KEPT)
    def kept(book: "Book | None", *args: Any, **named: Any) -> Result:
        return function(*args, **named)

    @wraps(function)
    def run(*args: Arguments.args, **named: Arguments.kwargs) -> Result:
        return kept(_BOOK.get(), *args, **named)  # type: ignore[arg-type]

    return run


class LiveMap(Mapping[Key, Item]):
    """A module constant that is made from tables, and so differs from book to book."""

    def __init__(self, make: Callable[[], Mapping[Key, Item]]) -> None:
        self.now = per_book(make)

    def __getitem__(self, key: Key) -> Item:
        return self.now()[key]

    def __iter__(self) -> Iterator[Key]:
        return iter(self.now())

    def __len__(self) -> int:
        return len(self.now())


class LiveList(Sequence[Item]):
    """The same, for a series."""

    def __init__(self, make: Callable[[], Sequence[Item]]) -> None:
        self.now = per_book(make)

    def __getitem__(self, index: Any) -> Any:
        return self.now()[index]

    def __iter__(self) -> Iterator[Item]:
        return iter(self.now())

    def __len__(self) -> int:
        return len(self.now())

    def __contains__(self, item: object) -> bool:
        return item in self.now()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    __hash__ = None  # type: ignore[assignment]
