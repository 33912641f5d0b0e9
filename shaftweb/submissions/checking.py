"""Checking a worksheet's entries, and counting the tries that it costs."""

import logging
from collections.abc import Collection
from dataclasses import dataclass, field

from calc.marking import Mark, Marking, Verdict
from calc.marking.reading import Unreadable, read_entry
from calc.sheet.steps import upstream

from .models import Check, Entry
from .records import check_of
from .worksheet import Worksheet

logger = logging.getLogger(__name__)


@dataclass
class Changes:
    """Worked out, and still to be written."""

    entries: list[Entry] = field(default_factory=list)
    record: Check | None = None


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
