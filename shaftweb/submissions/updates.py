"""What the worksheet's script swaps in after a save or a check."""

from collections.abc import Collection

from django.template.loader import render_to_string

from calc.sequence import part_of

from .chapters import Chapter
from .progress import Progress, StageProgress
from .worksheet import Worksheet


def updates(
    worksheet: Worksheet, stage: str, sent: Collection[str], *, checking: bool, whole: bool = False
) -> str:
    """A plain save is answered without marking, unless it brings a verdict back into view."""
    entries = worksheet.entries
    shows_verdicts = (
        checking
        or whole
        or worksheet.is_stale
        or any(entries[k].text == entries[k].checked_text != "" for k in sent if k in entries)
    )
    page = worksheet.page(stage) if shows_verdicts else None
    current = next((progress for progress in worksheet.stages if progress.key == stage), None)
    fields = [f for f in current.fields if page or f.entry.key in sent] if current else []
    context = {
        "worksheet": worksheet,
        "variant": worksheet.variant,
        "here": stage,
        "page": page,
        "has_new_stages": worksheet.has_new_stages,
        "tallied": _tallied(worksheet, stage, whole=page is not None),
        "fields": [(field, worksheet.conflicts.get(field.entry.key)) for field in fields],
        "checking": checking and not worksheet.has_fault and not worksheet.is_stale,
        "was_not_checked": checking and worksheet.is_stale,
    }
    return render_to_string("submissions/updates.html", context)


def _tallied(worksheet: Worksheet, stage: str, *, whole: bool) -> list[Progress]:
    """The stages and chapters in the page's navigation whose counts may have changed."""
    chapter = part_of(stage)
    stages = [one for one in worksheet.stages if part_of(one.key) == chapter]
    chapters = worksheet.chapters if chapter and len(worksheet.chapters) > 1 else []
    shown: list[StageProgress | Chapter] = [*stages, *chapters]
    return [one for one in shown if whole or one.key in (stage, chapter)]
