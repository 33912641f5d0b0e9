"""A course's books. The draft is edited; an edition is what students are marked by."""

from functools import lru_cache
from typing import Any
from uuid import UUID, uuid4

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from calc.books import book_from_text
from calc.books.shelf import UNTITLED
from calc.cases import Case
from calc.registry import SEQUENCES
from calc.sheet import Book
from shaftweb.courses.models import Course


def title_of(book: Book) -> str:
    """A book with no title of its own goes by that of the shipped book under it."""
    return str(book.base.title if book.base and book.title is UNTITLED else book.title)


class Textbook(models.Model):
    """It has an edition from the start, so make one with `drafts.new_textbook`."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="textbooks")
    is_main = models.BooleanField(default=False)  # the one that the course follows
    draft = models.TextField()  # JSON as text, since jsonb would lose the order of columns
    revision = models.PositiveIntegerField(default=0)  # goes up with each change to the draft

    class Meta:
        ordering = ("pk",)
        constraints = (
            models.UniqueConstraint(
                fields=("course",), condition=models.Q(is_main=True), name="one_main_book_a_course"
            ),
        )

    def __str__(self) -> str:
        return title_of(self.draft_book)

    @classmethod
    def of(cls, course: Course) -> "Textbook | None":
        """None if the course follows our own method."""
        return cls.objects.filter(course=course, is_main=True).first()

    @property
    def draft_book(self) -> Book:
        return book_from_text(self.draft, True)  # it was vetted when it was stored

    @property
    def latest(self) -> "Edition":
        return self.editions.latest("number")

    @property
    def has_unsaved_changes(self) -> bool:
        return self.draft != self.latest.text


class Edition(models.Model):
    """Written once and never changed."""

    # No other edition ever has it, even in a restored database, so a process may cache by it.
    id = models.UUIDField(primary_key=True, default=uuid4)
    textbook = models.ForeignKey(Textbook, models.CASCADE, related_name="editions")
    number = models.PositiveIntegerField()
    text = models.TextField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("number",)
        constraints = (
            models.UniqueConstraint(fields=("textbook", "number"), name="one_edition_a_number"),
        )

    def __str__(self) -> str:
        parts = {"title": title_of(self.book), "number": self.number}
        return _("%(title)s, edition %(number)s") % parts

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("an Edition cannot be changed")
        super().save(*args, **kwargs)

    @property
    def book(self) -> Book:
        return book_from_text(self.text, True)


def edition_of(edition_id: UUID | None) -> Edition | None:
    return None if edition_id is None else Edition.objects.get(pk=edition_id)


@lru_cache(maxsize=128)
def book_of(edition_id: UUID | None) -> Book | None:
    """It costs a query only the first time."""
    edition = edition_of(edition_id)
    return None if edition is None else edition.book


class WorkedExample(models.Model):
    """An example from the printed textbook, with which the book is compared after each change."""

    textbook = models.ForeignKey(Textbook, models.CASCADE, related_name="examples")
    title = models.CharField(max_length=200, blank=True)
    sequence = models.CharField(max_length=50)
    given = models.JSONField(default=dict)
    choices = models.JSONField(default=dict)
    printed = models.JSONField(default=dict)  # each value as the textbook prints it, by its step
    misprints = models.JSONField(default=list)  # the steps whose printed values are set aside

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return self.title or str(SEQUENCES[self.sequence].title)

    @property
    def case(self) -> Case:
        """Under the book's draft."""
        return Case(self.sequence, self.given, self.choices, book=self.textbook.draft_book)
