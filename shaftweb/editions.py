"""Saving a book's draft as an edition."""

from django.db import transaction

from .accounts.models import User
from .books.drafts import StaleDraft
from .books.models import Edition, Textbook


def save_edition(textbook: Textbook, by: User, revision: int) -> Edition:
    """Saving twice makes one edition. Call it outside any transaction.

    Raises StaleDraft, or a CaseError that says why the book leaves no sound variant.
    """
    if revision != textbook.revision:
        raise StaleDraft
    with transaction.atomic():
        fresh = Textbook.objects.select_for_update().get(pk=textbook.pk)
        if fresh.revision != revision:
            raise StaleDraft
        if (latest := fresh.latest).text == fresh.draft:
            return latest
        return fresh.editions.create(number=latest.number + 1, text=fresh.draft, by=by)
