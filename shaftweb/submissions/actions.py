"""What a student does with a worksheet: save, check, hand in."""

import logging
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from django.utils import timezone

from calc.marking import Mark, Marking, Verdict
from calc.marking.reading import Unreadable, read_entry
from calc.sheet.steps import upstream
from shaftweb.assignments.models import Variant
from shaftweb.quick_queries import insert

from .handing_in import hand_in
from .locking import Closed, locked, locked_after
from .models import Check, Entry
from .records import check_of
from .worksheet import Worksheet

__all__ = ["Changes", "Closed", "check", "hand_in", "locked", "save", "store"]

LONGEST_TEXT = 1000
LONGEST_KEY = 200
MOST_ENTRIES = 5000
_NOT_IN_A_FIELD = dict.fromkeys(map(ord, "\0\r\n"))

logger = logging.getLogger(__name__)


@dataclass
class Changes:
    """Worked out, and still to be written."""

    entries: list[Entry] = field(default_factory=list)
    record: Check | None = None


def save(
    variant: Variant,
    texts: Mapping[str, str],
    check_stage: str | None = None,
    *,
    stage: str | None = None,
    seen: Mapping[str, Collection[str]] | None = None,
) -> Worksheet:
    """Store what was typed on `stage`, and then check one stage if asked to.

    `seen` has the texts that the sender believes to be stored. Where another has taken their
    place, it is not overwritten, and nothing is checked.
    """
    stage = check_stage or stage

    def work_out(variant: Variant) -> tuple[tuple[Worksheet, Changes], dict[str, object]]:
        worksheet = Worksheet(variant, stage)
        edited, changes = _edit(worksheet, texts, seen or {}), Changes()
        if check_stage is not None and not worksheet.is_stale:
            changes = check(worksheet, [check_stage])
        changes.entries += edited
        worked = {"worked_at": timezone.now()} if edited else {}
        return (worksheet, changes), worksheet.summary | worked

    with locked_after(variant, work_out) as (worksheet, changes):
        if not worksheet.is_open_at(stage or ""):
            raise Closed
        store(worksheet, changes)
    return worksheet


def _edit(
    worksheet: Worksheet, texts: Mapping[str, str], seen: Mapping[str, Collection[str]]
) -> list[Entry]:
    """A text is kept even if its step has just left the sheet: another choice may bring it back."""
    entries, edited = worksheet.entries, []
    stored = worksheet.texts
    outdated = {key for key, believed in seen.items() if stored.get(key, "") not in believed}
    frozen = _frozen(worksheet)
    for key, typed in texts.items():
        has_room = key in entries or len(entries) < MOST_ENTRIES
        if key in frozen or not has_room or len(key) > LONGEST_KEY or not key.isprintable():
            continue
        text = typed.translate(_NOT_IN_A_FIELD)[:LONGEST_TEXT]
        if text == stored.get(key, ""):
            outdated.discard(key)
        elif key not in outdated:
            entry = entries[key] = entries.get(key) or Entry(variant=worksheet.variant, key=key)
            entry.text, entry.changed_at = text, timezone.now()
            edited.append(entry)
        elif set(seen[key]) != {text}:  # else they did not touch it
            worksheet.conflicts[key] = text
    worksheet.is_stale = bool(outdated)
    worksheet.refresh()
    return edited


def _frozen(worksheet: Worksheet) -> set[str]:
    """The keys of the fields that are out of tries, or in a locked chapter."""
    if not worksheet.has_spent_tries and not worksheet.may_have_locked_chapters:
        return set()
    frozen: set[str] = set()
    for chapter in worksheet.chapters:
        is_locked = bool(chapter.key) and chapter.is_locked
        frozen.update(one.entry.key for one in chapter.fields if is_locked or one.is_locked)
    return frozen


def store(worksheet: Worksheet, changes: Changes) -> None:
    """Under the variant's lock."""
    insert(list({e.key: e for e in changes.entries}.values()), replacing=["variant", "key"])
    insert([changes.record] if changes.record else [])
    worksheet.store_outline()


def check(worksheet: Worksheet, stages: Collection[str]) -> Changes:
    texts = worksheet.texts

    def typed_in_the_stages() -> dict[str, str]:
        asked = worksheet.known.stages
        return {key: texts[key] for stage in stages for key in asked.get(stage, ()) if key in texts}

    shown = {key for steps in worksheet.known.stages.values() for key in steps}
    answers = worksheet.checked | typed_in_the_stages()
    try:
        marking = worksheet.mark_anew(answers)
        # A choice may have brought back fields whose texts were kept.
        if (with_kept := answers | typed_in_the_stages()) != answers:
            answers, marking = with_kept, worksheet.mark_anew(with_kept)
    except Exception:
        logger.exception("marking failed on variant %s", worksheet.variant.pk)
        worksheet.has_fault = True
        return Changes()
    worksheet.has_fault = False
    judged = []
    for key, entry in worksheet.entries.items():
        before = entry.checked_text, entry.judged_text, entry.was_right
        entry.was_right &= entry.checked_text == answers[key]
        entry.checked_text = answers[key]
        if key in marking.marks and not _awaits_a_new_field(marking.marks[key], marking, shown):
            _count_try(entry, marking.marks[key])
        if before != (entry.checked_text, entry.judged_text, entry.was_right):
            judged.append(entry)
    worksheet.refresh()
    record = check_of(worksheet.variant, marking, next(iter(stages)), worksheet.score)
    return Changes(judged, record)


def _awaits_a_new_field(mark: Mark, marking: Marking, shown: Collection[str]) -> bool:
    """It was judged on our default for a field that only this check has brought onto the page."""
    if mark.verdict is not Verdict.WRONG:
        return False
    unseen = {
        other.step
        for key, other in marking.marks.items()
        if key not in shown and other.verdict is Verdict.BLANK
    }
    return bool(unseen) and not unseen.isdisjoint(upstream([mark.step], lambda step: True))


def _count_try(entry: Entry, mark: Mark) -> None:
    if mark.verdict is Verdict.WRONG and not _was_judged(entry, mark):
        entry.tries_used += 1
    if mark.verdict is Verdict.WRONG or mark.verdict.is_right:
        entry.judged_text = mark.text
    entry.was_right |= mark.verdict.is_right


def _was_judged(entry: Entry, mark: Mark) -> bool:
    try:
        return bool(read_entry(mark.step, entry.judged_text) == mark.value)
    except Unreadable:
        return False
