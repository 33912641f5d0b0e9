"""Checking a worksheet's entries, and counting the tries that it costs."""

import logging
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from calc.marking import Mark, Marking, Verdict
from calc.marking.reading import Unreadable, read_entry
from calc.sheet.steps import Step, upstream

from .models import Check, Entry
from .records import check_of
from .worksheet import Worksheet

MOST_TEXTS_KEPT = 100  # as many as the most tries

logger = logging.getLogger(__name__)


@dataclass
class Changes:
    """Worked out, and still to be written."""

    entries: list[Entry] = field(default_factory=list)
    record: Check | None = None


def check(worksheet: Worksheet, stages: Collection[str]) -> Changes:
    texts, standing = worksheet.texts, worksheet.standing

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
    judged = _record_verdicts(worksheet, answers, marking, shown)
    # A value that has just run out of tries is worked on from, which may unblock later ones.
    while worksheet.standing != standing:
        standing, marking = worksheet.standing, worksheet.mark_anew(worksheet.checked)
        judged += _record_verdicts(worksheet, worksheet.checked, marking, shown)
    worksheet.refresh()
    record = check_of(worksheet.variant, marking, next(iter(stages)), worksheet.score)
    return Changes(judged, record)


def _record_verdicts(
    worksheet: Worksheet, answers: Mapping[str, str], marking: Marking, shown: Collection[str]
) -> list[Entry]:
    """Counts the tries, and returns the entries that have changed."""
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
    # A field is new only once, or taking a choice back and forth would buy free tries.
    for step in excused:
        changed.append(entries.setdefault(step.key, Entry(variant=worksheet.variant, key=step.key)))
    return changed


def _awaited_fields(mark: Mark, unseen: set[Step]) -> set[Step]:
    """Those that only this check has brought onto the page, and that it is worked from."""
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
    """The same value, however it was written."""
    for text in (entry.judged_text, *entry.wrong_texts):
        with suppress(Unreadable):
            if read_entry(mark.step, text) == mark.value:
                return True
    return False
