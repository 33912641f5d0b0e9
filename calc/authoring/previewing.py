"""What a change to a step would do to a sample variant, or to a worked example."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calc.i18n import Label
from calc.sheet import Step

from .comparing import Comparison, Finding
from .editing import StepEdit
from .statements import Statement, statement_of
from .typed_rule import Refused


@dataclass(frozen=True)
class Effect:
    step: Step  # as it would be
    before: str
    after: str
    finding: Finding | None  # if the example prints it


@dataclass(frozen=True)
class Preview:
    refusals: Mapping[str, Label] = field(default_factory=dict)
    after: Comparison | None = None
    effects: list[Effect] = field(default_factory=list)

    @property
    def statement(self) -> Statement:
        return statement_of(self.effects[0].step)

    @property
    def working_html(self) -> str:
        return self.after.working_html(self.effects[0].step) if self.after else ""


def preview_of(edit: StepEdit, typed: Mapping[str, str], shown: Mapping[str, str]) -> Preview:
    try:
        after = edit.tried(edit.changed(typed, shown), typed)
    except Refused as refused:
        return Preview(refused.messages)
    before, effects = edit.trial, []
    for key in edit.shown_keys(typed):
        if (step := after.sample.steps.get(key)) is not None:
            was = before.sample.steps.get(key)
            earlier = "—" if was is None else before.ours(was)
            effects.append(Effect(step, earlier, after.ours(step), after.findings.get(key)))
    return Preview({}, after, effects)
