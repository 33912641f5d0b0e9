"""Taking the values that a browser has kept unsent, from any stage, and saying which were not."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from django.core.exceptions import BadRequest
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from calc.sheet import Step
from shaftweb.assignments.models import Variant

from . import saving
from .saving import Closed
from .worksheet import Worksheet, as_stored, frozen_keys, has_room_for


@dataclass(frozen=True)
class Draft:
    key: str
    text: str
    replaces: Sequence[str]  # the texts that its sender knows may be stored in its place

    @property
    def changes_nothing(self) -> bool:
        """Whether the student typed something, and then put back the text that was there."""
        return set(self.replaces) == {self.text}


class Reason(TextChoices):
    CLOSED = "closed", _("The work was closed before this value arrived.")
    CHAPTER = "chapter", _("Its chapter was closed before this value arrived.")
    TRIES = "tries", _("This field has no tries left.")
    CONFLICT = "conflict", _("Another tab or device has saved a different value.")
    NO_FIELD = "no-field", _("The sheet has no such field.")


@dataclass(frozen=True)
class Refusal:
    draft: Draft
    reason: Reason
    stored: str
    step: Step | None  # None if it has left the sheet

    @property
    def name(self) -> str:
        if self.step is None:
            return str(_("A step that has left the sheet"))
        return self.step.full_name


def read_drafts(posted: str) -> list[Draft]:
    """From JSON: a list of objects with the fields of a `Draft`."""
    try:
        rows = [(row["key"], row["text"], row["replaces"]) for row in json.loads(posted)]
        texts = [text for key, typed, replaces in rows for text in (key, typed, *replaces)]
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise BadRequest from error
    if not all(isinstance(text, str) for text in texts):
        raise BadRequest
    return [Draft(key, as_stored(text), list(replaces)) for key, text, replaces in rows]


def take(variant: Variant, drafts: Sequence[Draft]) -> list[Refusal | None]:
    """Saves all that can be saved. Of two tabs' drafts for one field, the first is taken."""
    if not drafts:
        return []
    before = dict(variant.entries.values_list("key", "text"))
    texts: dict[str, str] = {}
    for draft in drafts:
        if texts.get(draft.key, before.get(draft.key, "")) in draft.replaces:
            texts[draft.key] = draft.text
    if texts := {key: text for key, text in texts.items() if text != before.get(key, "")}:
        with suppress(Closed):
            saving.save(variant, texts, seen={key: [before.get(key, "")] for key in texts})
    return refusals(variant, drafts)


def refusals(variant: Variant, drafts: Sequence[Draft]) -> list[Refusal | None]:
    """For each draft, None if it is stored, and otherwise why it is not."""
    stored = dict(variant.entries.values_list("key", "text"))
    missing = [d.text != stored.get(d.key, "") and not d.changes_nothing for d in drafts]
    if not any(missing):
        return [None] * len(drafts)
    worksheet = Worksheet(variant)
    is_open, frozen = worksheet.is_open, frozen_keys(worksheet)
    locked = (chapter for chapter in worksheet.chapters if chapter.key and chapter.is_locked)
    in_locked_chapters = {field.entry.key for chapter in locked for field in chapter.fields}

    def refusal(draft: Draft) -> Refusal:
        if not is_open:
            reason = Reason.CLOSED
        elif draft.key in frozen:
            reason = Reason.CHAPTER if draft.key in in_locked_chapters else Reason.TRIES
        elif has_room_for(draft.key, stored):
            reason = Reason.CONFLICT
        else:
            reason = Reason.NO_FIELD
        mark = worksheet.marking.marks.get(draft.key)
        return Refusal(draft, reason, stored.get(draft.key, ""), mark.step if mark else None)

    return [refusal(draft) if lost else None for draft, lost in zip(drafts, missing, strict=True)]


def of_an_earlier_variant(variant: Variant, drafts: Sequence[Draft]) -> list[Refusal]:
    """They were worked from other data, so they are only named, and never entered."""
    steps = {key: mark.step for key, mark in Worksheet(variant).marking.marks.items()}
    return [Refusal(draft, Reason.CLOSED, "", steps.get(draft.key)) for draft in drafts]
