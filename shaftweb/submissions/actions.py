"""What a student does with a worksheet: save, check, hand in."""

import logging
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict

from django.db import transaction
from django.utils import timezone

from calc import METHOD_VERSION
from calc.marking import Mark, Marking, Verdict
from calc.marking.reading import Unreadable, read_entry
from calc.sheet.steps import upstream
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant

from .models import Check, Entry, HandIn
from .worksheet import Worksheet

LONGEST_TEXT = 1000
LONGEST_KEY = 200
MOST_ENTRIES = 5000

logger = logging.getLogger(__name__)


class Closed(Exception):
    """The work is handed in, or its deadline has passed."""


@contextmanager
def _locked(variant: Variant) -> Iterator[Variant]:
    """One request at a time, so that parallel ones cannot beat the tries or the hand-in."""
    with transaction.atomic():
        yield Variant.objects.select_for_update().get(pk=variant.pk)


def save(variant: Variant, texts: Mapping[str, str], check_stage: str | None = None) -> Worksheet:
    """Store what was typed, and then check one stage if asked to."""
    with _locked(variant) as variant:
        if not variant.is_open:
            raise Closed
        worksheet = Worksheet(variant)
        _store(worksheet, texts)
        if check_stage is not None:
            _check(worksheet, check_stage)
        worksheet.store_summary()
    return worksheet


def _store(worksheet: Worksheet, texts: Mapping[str, str]) -> None:
    """A text is kept even if its step has just left the sheet: another choice may bring it back."""
    locked = {field.step.key for field in worksheet.progress.fields if field.is_locked}
    changed = False
    for key, typed in texts.items():
        has_room = key in worksheet.entries or len(worksheet.entries) < MOST_ENTRIES
        if key in locked or not has_room or len(key) > LONGEST_KEY or not key.isprintable():
            continue
        entry = worksheet.entries.get(key) or Entry(variant=worksheet.variant, key=key)
        text = typed.replace("\0", "")[:LONGEST_TEXT]
        if text != entry.text:
            entry.text = text
            entry.save()
            worksheet.entries[key] = entry
            changed = True
    if changed:
        worksheet.variant.worked_at = timezone.now()
        worksheet.variant.save(update_fields=["worked_at"])


def _check(worksheet: Worksheet, stage: str) -> None:
    def typed_in_the_stage(marking: Marking) -> dict[str, str]:
        steps, texts = marking.solution.sheet.steps, worksheet.texts
        return {key: texts[key] for key in texts if key in steps and steps[key].stage == stage}

    shown = worksheet.marking.marks
    answers = {key: entry.checked_text for key, entry in worksheet.entries.items()}
    answers |= typed_in_the_stage(worksheet.marking)
    try:
        marking = worksheet.mark(answers)
        # A choice may have brought back fields whose texts were kept.
        if (with_kept := answers | typed_in_the_stage(marking)) != answers:
            answers, marking = with_kept, worksheet.mark(with_kept)
    except Exception:
        logger.exception("marking failed on variant %s", worksheet.variant.pk)
        worksheet.has_fault = True
        return
    worksheet.marking, worksheet.has_fault = marking, False
    for key, entry in worksheet.entries.items():
        before = entry.checked_text, entry.judged_text, entry.was_right
        entry.was_right &= entry.checked_text == answers[key]
        entry.checked_text = answers[key]
        if key in marking.marks and not _awaits_a_new_field(marking.marks[key], marking, shown):
            _count_try(entry, marking.marks[key])
        if before != (entry.checked_text, entry.judged_text, entry.was_right):
            entry.save()
    _record(worksheet.variant, marking, stage=stage)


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


def _record(
    variant: Variant, marking: Marking, stage: str = "", hand_in: HandIn | None = None
) -> None:
    marks = {key: mark for key, mark in marking.marks.items() if mark.text}
    Check.objects.create(
        variant=variant,
        hand_in=hand_in,
        stage=stage,
        answers={key: mark.text for key, mark in marks.items()},
        verdicts={key: mark.verdict for key, mark in marks.items()},
        slips={key: mark.slip.code for key, mark in marks.items() if mark.slip},
        score=marking.score,
        method_version=METHOD_VERSION,
    )


def hand_in(variant: Variant, by: User) -> HandIn:
    """An instructor may collect work after the deadline. Handing in twice changes nothing."""
    with _locked(variant) as variant:
        if (earlier := variant.hand_in) is not None:
            return earlier
        if by == variant.student and not variant.is_open:
            raise Closed
        snapshot = HandIn.objects.create(
            variant=variant,
            by=by,
            case=variant.data,
            answers={entry.key: entry.text for entry in variant.entries.all()},
            rules=asdict(variant.assignment.rules),
            questions=asdict(variant.assignment.questions),
            method_version=METHOD_VERSION,
        )
        try:
            marking = snapshot.marking
        except Exception:
            logger.exception("marking failed on hand-in %s", snapshot.pk)
            return snapshot
        _record(variant, marking, hand_in=snapshot)
        variant.asked = len(marking.marks)
        variant.right = sum(verdict.is_right for verdict in marking.verdicts.values())
        variant.save(update_fields=("asked", "right"))
    return snapshot
