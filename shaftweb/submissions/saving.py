"""Saving what a student has typed, checking it, and the lock that guards their work.

`save` is the whole path of a save or a check. It reads the worksheet, enters the new texts, checks
a stage if asked to, and only then takes the lock and writes. The rest follows in that order.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from copy import copy
from dataclasses import dataclass, field
from typing import TypeVar

from django.db import transaction
from django.db.models import F
from django.http import Http404

from calc.marking import Mark, Marking, Verdict
from calc.marking.reading import Unreadable, read_entry
from calc.sheet.steps import Step, upstream
from shaftweb.assignments.models import Variant
from shaftweb.operations.arrival import arrival_time
from shaftweb.quick_queries import insert, update

from .models import Check, Entry
from .worksheet import Worksheet

T = TypeVar("T")

MOST_TEXTS_KEPT = 100  # of a field's wrong texts: an assignment allows no more tries than this


class Closed(Exception):
    """The work or its chapter is handed in, or its deadline has passed."""


class NewEdition(Closed):
    """A re-mark has changed what the work asks since the sender saw it."""


@dataclass
class Changes:
    """The rows that a save or a check has prepared, and that are still to be written."""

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

    `seen` has the texts that the sender believes to be stored. If another tab has stored a
    different one since, it is not overwritten, and nothing is checked.
    """
    stage = check_stage or stage

    def work_out(variant: Variant) -> tuple[tuple[Worksheet, Changes], dict[str, object]]:
        worksheet = Worksheet(variant, stage)
        edited = worksheet.enter(texts, seen or {})
        changes = Changes()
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


def check(worksheet: Worksheet, stages: Collection[str]) -> Changes:
    """Mark what is typed in these stages and count the tries that it costs. Writes nothing."""
    standing = worksheet.standing
    shown = {key for steps in worksheet.known.stages.values() for key in steps}
    if (marked := worksheet.mark_typed(stages)) is None:
        return Changes()
    answers, marking = marked
    judged = _record_verdicts(worksheet, answers, marking, shown)
    # Once a field is out of tries, later steps are worked from its value, which may unblock them.
    while (new_standing := worksheet.standing) != standing:
        standing, answers = new_standing, worksheet.checked
        marking = worksheet.mark_anew(answers)
        judged += _record_verdicts(worksheet, answers, marking, shown)
    worksheet.refresh()
    return Changes(
        judged, check_of(worksheet.variant, marking, next(iter(stages)), worksheet.score)
    )


def _record_verdicts(
    worksheet: Worksheet, answers: Mapping[str, str], marking: Marking, shown: Collection[str]
) -> list[Entry]:
    """Note each verdict on its entry, count the tries, and return the entries that have changed.

    `shown` has the keys of the fields that the student could see before this check.
    """
    entries = worksheet.entries
    unseen = {
        mark.step
        for key, mark in marking.marks.items()
        if key not in shown and key not in entries and mark.verdict is Verdict.BLANK
    }
    changed, excused = [], set()
    for key, entry in entries.items():
        before = entry.checked_text, entry.judged_text, entry.was_right, entry.tries_used
        entry.was_right &= entry.checked_text == answers[key]
        entry.checked_text = answers[key]
        if (mark := marking.marks.get(key)) is not None:
            if awaited := _awaited_fields(mark, unseen):
                excused |= awaited
            else:
                _count_try(entry, mark)
        if before != (entry.checked_text, entry.judged_text, entry.was_right, entry.tries_used):
            changed.append(entry)
    # An empty entry records that a new field has been seen. Otherwise a student could switch a
    # choice back and forth for free tries.
    for step in excused:
        changed.append(entries.setdefault(step.key, Entry(variant=worksheet.variant, key=step.key)))
    return changed


def _awaited_fields(mark: Mark, unseen: set[Step]) -> set[Step]:
    """The fields that a wrong value is worked from, and that first appear with this check.

    The student could not have filled them in, so that value costs no try.
    """
    if mark.verdict is not Verdict.WRONG or not unseen:
        return set()
    return unseen.intersection(upstream([mark.step], lambda step: True))


def _count_try(entry: Entry, mark: Mark) -> None:
    if mark.verdict is Verdict.WRONG and not _was_judged(entry, mark):
        entry.tries_used += 1
        entry.wrong_texts = [*entry.wrong_texts, mark.text][-MOST_TEXTS_KEPT:]
    if mark.verdict is Verdict.WRONG or mark.verdict.is_right:
        entry.judged_text = mark.text
    entry.was_right |= mark.verdict.is_right


def _was_judged(entry: Entry, mark: Mark) -> bool:
    """Whether this value has been judged before, however it was written."""
    for text in (entry.judged_text, *entry.wrong_texts):
        with suppress(Unreadable):
            if read_entry(mark.step, text) == mark.value:
                return True
    return False


def check_of(variant: Variant, marking: Marking, stage: str, score: float) -> Check:
    """The record of a stage's check, not yet saved."""
    facts = Check.facts_of(marking) | {"edition_id": variant.edition_id}
    return Check(variant=variant, stage=stage[:100], score=score, **facts)


@contextmanager
def locked_after(
    variant: Variant, work_out: Callable[[Variant], tuple[T, Mapping[str, object]]]
) -> Iterator[T]:
    """Run `work_out`, then lock the student's work and give what it found.

    `work_out` writes nothing. It returns its result, and new values for the variant's fields.

    SQLite has one lock for all students, so marking is done before it is taken. It is done again,
    under the lock, only if this student's work has changed in the meantime.
    """
    seen = copy(variant)
    found, changes = work_out(seen)
    with transaction.atomic():
        if _change(seen, {**changes, "revision": seen.revision + 1}):
            yield found
            return
    with locked(variant) as fresh:
        found, changes = work_out(fresh)
        _change(fresh, {**changes, "revision": fresh.revision})
        yield found


def _change(variant: Variant, changes: Mapping[str, object]) -> bool:
    """Update the variant, which locks it. False if its revision has changed since it was read."""
    is_current = update(Variant, {"id": variant.pk, "revision": variant.revision}, changes)
    if is_current:
        vars(variant).update(changes)
    return bool(is_current)


@contextmanager
def locked(variant: Variant) -> Iterator[Variant]:
    """Lock a student's work, and give the variant as it now stands.

    Without it, parallel requests could get extra tries, or change work that is being handed in.
    """
    with transaction.atomic():
        own = Variant.objects.filter(pk=variant.pk)
        own.update(revision=F("revision") + 1)  # takes the lock
        if (fresh := own.first()) is None:  # it has just been exchanged or deleted
            raise Http404
        fresh.assignment = variant.assignment
        yield fresh


def store(worksheet: Worksheet, changes: Changes) -> None:
    """Write the changes. The caller holds the variant's lock."""
    insert(list({e.key: e for e in changes.entries}.values()), replacing=["variant", "key"])
    if changes.record:
        changes.record.created_at = arrival_time()
        insert([changes.record])
    worksheet.store_outline()
