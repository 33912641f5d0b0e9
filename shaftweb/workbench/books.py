"""The book that a design follows, and the others that its owner may give it."""

from collections.abc import Iterable
from hashlib import sha256

from calc.sheet import Book
from shaftweb.accounts.models import User
from shaftweb.reference.shelf import NO_BOOK, Volume, shelf_of

from .models import Design


def key_of(book: Book | None) -> str:
    """By its text, since a design holds a copy: that of a case file is on no shelf."""
    return NO_BOOK if book is None else sha256(book.text.encode()).hexdigest()[:24]


class Books:
    """`held` are those that the design has now, saved or not."""

    def __init__(self, owner: User, held: Iterable[Book | None] = ()) -> None:
        self.offered: dict[str, Volume] = {}
        for volume in (*shelf_of(owner), *(Volume("", book) for book in held)):
            self.offered.setdefault(key_of(volume.book), volume)

    @property
    def usual(self) -> Book | None:
        return next(iter(self.offered.values())).book

    def volume_of(self, book: Book | None) -> Volume:
        return self.offered.get(key_of(book)) or Volume("", book)


def books_of(design: Design, *others: Book | None) -> Books:
    return Books(design.owner, (design.saved_case.book, design.book, *others))
