"""A stage's fields with all that stands beside them on its page."""

from dataclasses import dataclass
from itertools import groupby

from calc.marking import Verdict
from calc.sheet import Interval, Step
from shaftweb.submissions.checked_table import reference_text
from shaftweb.submissions.models import StepNote
from shaftweb.submissions.progress import Field, Page
from shaftweb.submissions.worksheet import Worksheet

from .guidance import Guidance, free_range, guidance


@dataclass(frozen=True)
class Ruling:
    """The instructor's own verdict on returned work."""

    verdict: Verdict
    text: str


@dataclass(frozen=True)
class Row:
    field: Field
    range: Interval | None
    guidance: Guidance | None
    key: str  # the answer, in a preview
    comment: str
    ruling: Ruling | None
    refused: str | None  # typed here, but not stored over another tab's text


def grouped_rows(
    worksheet: Worksheet, page: Page, stated: list[Step]
) -> list[tuple[str, list[Row]]]:
    """The page's rows, grouped under their titles. `stated` are the steps that the task gives."""
    variant, asked = worksheet.variant, worksheet.asked
    returned = worksheet.latest_version
    notes = {note.key: note for note in returned.notes.all()} if returned else {}

    def row(field: Field) -> Row:
        step, note = field.step, notes.get(field.step.key)
        return Row(
            field,
            range=free_range(step),
            guidance=guidance(step, asked, stated) if variant.assignment.show_help else None,
            key=reference_text(step) if variant.is_preview else "",
            comment=note.comment if note else "",
            ruling=_ruling(field, note) if note and note.verdict else None,
            refused=worksheet.conflicts.get(step.key),
        )

    by_title = groupby(page.fields, lambda field: str(field.step.scope.title))
    return [(title, list(map(row, fields))) for title, fields in by_title]


def _ruling(field: Field, note: StepNote) -> Ruling:
    text = note.hand_in.answers.get(note.key, "")
    return Ruling(Verdict(note.verdict), dict(field.options).get(text, text))
