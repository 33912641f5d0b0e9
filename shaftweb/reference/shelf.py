"""The books that a user may read and calculate by: editions of their courses', and shipped ones."""

from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

from django.db.models import Q
from django.utils.translation import gettext as _

from calc.books import SHIPPED
from calc.sheet import Book
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant
from shaftweb.books.models import Edition, book_of, title_of
from shaftweb.submissions.models import Check, HandIn

NO_BOOK = "none"


@dataclass(frozen=True)
class Volume:
    """An edition, a shipped book, or our own method."""

    key: str  # empty for the book of a case file, which is on no shelf
    book: Book | None
    number: int | None = None  # of an edition
    course: str = ""
    assignments: tuple[str, ...] = ()  # in which the reader's own work follows it
    is_current: bool = False  # the newest edition of the book that its course follows

    def __str__(self) -> str:
        if self.book is None:
            return _("ShaftWeb’s own method")
        if self.number is None:
            return title_of(self.book)
        parts = {"title": title_of(self.book), "number": self.number}
        return _("%(title)s, edition %(number)s") % parts

    @property
    def label(self) -> str:
        """With all that tells it from the others in a list."""
        places = ": ".join(filter(None, (self.course, "; ".join(self.assignments))))
        return f"{self} ({places})" if places else str(self)

    @property
    def query(self) -> str:
        return f"?book={self.key}" if self.key else ""


OUR_METHOD = Volume(NO_BOOK, None)


@lru_cache(maxsize=128)
def volume_of(edition_id: UUID | None) -> Volume:
    if edition_id is None:
        return OUR_METHOD
    return Volume(str(edition_id), book_of(edition_id), Edition.objects.get(pk=edition_id).number)


def followed_in(variant: Variant, hand_in: HandIn | None = None) -> Volume:
    return volume_of(variant.edition_id if hand_in is None else hand_in.edition_id_in_force)


def shelf_of(user: User) -> list[Volume]:
    """First what the user's latest course follows, which is our own method if it has no book."""
    shipped = [Volume(name, book) for name, book in SHIPPED.items()]
    editions = _editions_of(user)
    current = [volume for volume in editions if volume.is_current]
    others = [volume for volume in editions if not volume.is_current]
    return [*current, *others, OUR_METHOD, *shipped] if current else [OUR_METHOD, *others, *shipped]


def _editions_of(user: User) -> list[Volume]:
    """An instructor has the newest of each book, and any that a variant is still on.

    A student has the newest of the course's book, and those of their own work.
    """
    taught = Q(textbook__course__instructors=user)
    within_reach = Edition.objects.filter(
        taught | Q(textbook__course__in=user.enrolments.values("course"))
    )
    editions = list(
        within_reach.select_related("textbook__course")
        .defer("text", "textbook__draft")
        .order_by("-textbook__course", "textbook", "-number")
        .distinct()
    )
    if not editions:
        return []
    own: dict[UUID | None, list[str]] = {}
    for edition_id, title in user.variants.issued().values_list("edition", "assignment__title"):
        own.setdefault(edition_id, []).append(title)
    teaches = set(Edition.objects.filter(taught).values_list("textbook", flat=True))
    in_use = set(own)
    for work in (
        Variant.objects.filter(Q(edition__textbook__in=teaches) | Q(student=user)),
        Check.objects.filter(Q(edition__textbook__in=teaches) | Q(variant__student=user)),
    ):
        in_use.update(work.order_by().values_list("edition", flat=True).distinct())
    volumes, seen = [], set()
    for edition in editions:
        textbook = edition.textbook
        is_newest = textbook.pk not in seen
        seen.add(textbook.pk)
        if edition.pk in in_use or (is_newest and (textbook.is_main or textbook.pk in teaches)):
            volumes.append(
                Volume(
                    str(edition.pk),
                    book_of(edition.pk),
                    edition.number,
                    textbook.course.title,
                    tuple(own.get(edition.pk, ())),
                    is_newest and textbook.is_main,
                )
            )
    return volumes
