"""The part of the assignment's form that picks chapters and stages, and weights them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from django import forms
from django.forms import BoundField
from django.utils.translation import gettext_lazy as _

from calc.sequence import Part, part_of
from shaftweb.fields import MomentField, NumberField

from .models import Assignment

CHAPTER, DEADLINE, WEIGHT = "chapter_", "deadline_", "weight_"
HEAVIEST = 100


@dataclass(frozen=True)
class StageRow:
    key: str
    title: str
    is_asked: bool
    weight: BoundField


@dataclass(frozen=True)
class ChapterRows:
    part: Part | None
    stages: list[StageRow]
    is_asked: BoundField | None = None
    deadline: BoundField | None = None

    @property
    def has_errors(self) -> bool:
        return any(row.weight.errors for row in self.stages)


def stage_fields(assignment: Assignment) -> Iterator[tuple[str, forms.Field]]:
    for stage in assignment.calculation.stages:
        weight = NumberField(
            label=_("Weight"),
            required=False,
            min_value=0,
            max_value=HEAVIEST,
            initial=assignment.stage_weights.get(stage.key),
        )
        label = f"{weight.label}: {stage.title}"
        weight.widget.attrs |= {"aria-label": label, "placeholder": "1", "class": "form-control"}
        yield WEIGHT + stage.key, weight
    for part in assignment.calculation.parts:
        yield (
            CHAPTER + part.key,
            forms.ChoiceField(
                label=str(part.title),
                required=False,
                choices=(("yes", _("Asked")), ("no", _("Not asked"))),
                initial="yes" if part in assignment.chapters else "no",
            ),
        )
        written = assignment.chapter_deadlines.get(part.key)
        yield (
            DEADLINE + part.key,
            MomentField(
                label=_("Its own deadline (%(zone)s)") % {"zone": assignment.course.time_zone},
                required=False,
                initial=datetime.fromisoformat(written) if written else None,
            ),
        )


def chapter_rows(form: forms.BaseForm, assignment: Assignment) -> list[ChapterRows]:
    sequence, ticked = assignment.calculation, form["stages"].value() or ()

    def rows(chapter: str) -> list[StageRow]:
        return [
            StageRow(s.key, str(s.short_title or s.title), s.key in ticked, form[WEIGHT + s.key])
            for s in sequence.stages
            if part_of(s.key) == chapter
        ]

    return [
        ChapterRows(part, rows(part.key), form[CHAPTER + part.key], form[DEADLINE + part.key])
        for part in sequence.parts
    ] or [ChapterRows(None, rows(""))]


def clean_stages(form: forms.BaseForm, assignment: Assignment) -> None:
    """Leaves the stages in the form's data, and the weights and deadlines on the assignment."""
    data: dict[str, Any] = form.cleaned_data
    ticked, sequence = data.get("stages", ()), assignment.calculation
    begun = set(map(part_of, ticked))

    def is_asked(stage: str) -> bool:
        said = data.get(CHAPTER + part_of(stage))
        # A chapter that is switched on with nothing ticked is asked whole.
        return said != "no" and (stage in ticked or (said == "yes" and part_of(stage) not in begun))

    stages = data["stages"] = [stage.key for stage in sequence.stages if is_asked(stage.key)]
    weights = {stage: data.get(WEIGHT + stage) for stage in stages}
    assignment.stage_weights = {s: w for s, w in weights.items() if w is not None and w != 1}
    if not stages:
        form.add_error("stages", _("Tick at least one stage."))

    assignment.chapter_deadlines = {}
    for chapter in set(map(part_of, stages)):
        if (due := data.get(DEADLINE + chapter)) is None:
            continue
        assignment.chapter_deadlines[chapter] = due.astimezone(UTC).isoformat()
        if data.get("deadline") and due > data["deadline"]:
            form.add_error(DEADLINE + chapter, _("This is after the deadline of the whole work."))
