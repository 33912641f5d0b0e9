"""What a student does with a worksheet: save, check, hand in."""

from collections.abc import Collection, Mapping

from shaftweb.assignments.models import Variant
from shaftweb.operations.arrival import arrival_time
from shaftweb.quick_queries import insert

from .checking import Changes, check
from .handing_in import hand_in
from .locking import Closed, locked, locked_after
from .models import Entry
from .worksheet import Worksheet

__all__ = ["Changes", "Closed", "check", "hand_in", "locked", "save", "store"]

LONGEST_TEXT = 1000
LONGEST_KEY = 200
MOST_ENTRIES = 5000
_NOT_IN_A_FIELD = dict.fromkeys(map(ord, "\0\r\n"))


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
        worked = {"worked_at": arrival_time()} if edited else {}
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
    frozen = frozen_keys(worksheet)
    for key, typed in texts.items():
        if key in frozen or not has_room_for(key, entries):
            continue
        text = as_stored(typed)
        if text == stored.get(key, ""):
            outdated.discard(key)
        elif key not in outdated:
            entry = entries[key] = entries.get(key) or Entry(variant=worksheet.variant, key=key)
            entry.text, entry.changed_at = text, arrival_time()
            edited.append(entry)
        elif set(seen[key]) != {text}:  # else they did not touch it
            worksheet.conflicts[key] = text
    worksheet.is_stale = bool(outdated)
    worksheet.refresh()
    return edited


def as_stored(typed: str) -> str:
    # A script can send half of a surrogate pair, which no database stores.
    return typed.translate(_NOT_IN_A_FIELD)[:LONGEST_TEXT].encode(errors="replace").decode()


def has_room_for(key: str, stored: Collection[str]) -> bool:
    has_room = key in stored or len(stored) < MOST_ENTRIES
    return has_room and len(key) <= LONGEST_KEY and key.isprintable()


def frozen_keys(worksheet: Worksheet) -> set[str]:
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
    if changes.record:
        changes.record.created_at = arrival_time()
        insert([changes.record])
    worksheet.store_outline()
