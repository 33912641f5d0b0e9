"""Starting a book and changing its draft. shaftweb/editions.py saves a draft as an edition."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from calc.books import read_book
from calc.registry import SEQUENCES
from calc.sheet import Book, CaseError
from calc.vetting import vet
from shaftweb.accounts.models import User
from shaftweb.courses.models import Course

from .models import Textbook


class StaleDraft(Exception):
    """The draft is no longer the one that the sender's page showed."""

    message = _("The book has been changed in another tab, or by a colleague. Look at it again.")


def vetted_book(data: Any) -> Book:
    """From an object, or a shipped book's name. Raises a RuleError, TableError or CaseError."""
    book = read_book({"based_on": data} if isinstance(data, str) else data)
    try:
        book.text.encode()
    except UnicodeEncodeError as error:  # half of a surrogate pair, which no database stores
        raise CaseError(
            "book", str(_("The book holds a character that is not valid text."))
        ) from error
    vet(book, SEQUENCES)
    return book


def new_textbook(course: Course, by: User, data: Any, *, is_main: bool = False) -> Textbook:
    """`data` becomes its first edition."""
    text = vetted_book(data).text
    with transaction.atomic():
        textbook = course.textbooks.create(draft=text)
        textbook.editions.create(number=1, text=text, by=by)
        if is_main:
            follow(course, textbook)
    return textbook


@transaction.atomic
def follow(course: Course, textbook: Textbook | None) -> None:
    """Make it the course's book. An assignment that has been issued keeps its edition."""
    Course.objects.select_for_update().get(pk=course.pk)
    course.textbooks.update(is_main=False)
    if textbook is not None:
        course.textbooks.filter(pk=textbook.pk).update(is_main=True)
        textbook.is_main = True


def change_draft(textbook: Textbook, revision: int, data: Any) -> None:
    """`revision` is the one that the sender's page showed."""
    if revision != textbook.revision:
        raise StaleDraft
    _store(textbook, revision, vetted_book(data).text)


def replace_draft(textbook: Textbook, revision: int, book: Book) -> None:
    """With an edition, or with another book that has been vetted."""
    _store(textbook, revision, book.text)


def discard_draft(textbook: Textbook, revision: int | None = None) -> None:
    """Go back to the latest edition."""
    _store(textbook, textbook.revision if revision is None else revision, textbook.latest.text)


def _store(textbook: Textbook, revision: int, text: str) -> None:
    unchanged = Textbook.objects.filter(pk=textbook.pk, revision=revision)
    if not unchanged.update(draft=text, revision=revision + 1):
        raise StaleDraft
    textbook.draft, textbook.revision = text, revision + 1
