"""Copying and deleting a whole book, and the worked examples that go with it."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import ProtectedError, RestrictedError

from calc.authoring.files import EXAMPLE_MEMBERS, Example
from calc.books import read_book
from calc.sheet import Book
from shaftweb.accounts.models import User
from shaftweb.courses.models import Course

from .models import Edition, Textbook


def titled(book: Book, title: str) -> Any:
    """Its JSON under this title, or under its own if that is empty."""
    return book.to_json() | ({"title": title} if title else {})


def examples_of(textbook: Textbook) -> list[Example]:
    return [dict(example) for example in textbook.examples.values(*EXAMPLE_MEMBERS)]


def add_examples(textbook: Textbook, examples: Iterable[Example]) -> None:
    """One that it has already is not doubled."""
    known = examples_of(textbook)
    for example in examples:
        if example not in known:
            textbook.examples.create(**example)


@transaction.atomic
def copy_textbook(original: Textbook, course: Course, by: User, title: str = "") -> Textbook:
    """The latest edition becomes the copy's first, and what is unsaved stays in its draft."""
    saved, draft = (
        read_book(titled(book, title), is_vetted=True).text
        for book in (original.latest.book, original.draft_book)
    )
    copy = course.textbooks.create(draft=draft)
    copy.editions.create(number=1, text=saved, by=by)
    add_examples(copy, examples_of(original))
    return copy


def delete_unused(textbook: Textbook) -> bool:
    """False if the course, an assignment or any student's work has it, or has had it."""
    variants = Edition.variants.field.model._default_manager
    try:
        with transaction.atomic():
            if Textbook.objects.select_for_update().filter(pk=textbook.pk, is_main=True):
                return False
            variants.filter(edition__textbook=textbook, is_preview=True).delete()
            textbook.delete()
    except (ProtectedError, RestrictedError):
        return False
    return True
