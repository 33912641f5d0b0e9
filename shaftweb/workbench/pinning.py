"""The page of a design's choices and table readings."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calc.entering import pins
from calc.i18n import Label
from calc.marking.reading import Unreadable, is_blank
from calc.sheet import Interval, Step
from calc.sheet.typeset import value_text
from shaftweb.submissions.checked_table import reference_text

from .access import own_design
from .running import Run
from .studying import about
from .tabs import Outdated, Tab

PREFIX = "pin:"
ALL_SHOWN_UP_TO = 60


@dataclass(frozen=True)
class Pin:
    step: Step
    text: str  # empty unless it is pinned
    refusal: str
    warnings: list[Label]

    @property
    def name(self) -> str:
        return PREFIX + self.step.key

    @property
    def options(self) -> dict[str, Label] | None:
        return pins.pin_options(self.step)

    @property
    def value(self) -> str:
        return value_text(self.step, self.step.value)

    @property
    def bounds(self) -> str:
        is_range = self.step.domain is not None and isinstance(self.step.domain.value, Interval)
        return text if is_range and "…" in (text := reference_text(self.step)) else ""


def choices(request: HttpRequest, pk: int) -> HttpResponse:
    design = own_design(request, pk)
    tab, draft = Tab(request, design), design.draft
    run = Run(design, draft)
    steps = pins.pinnable(run.steps)
    unread: dict[str, tuple[str, str]] = {}
    verb, _colon, target = request.POST.get("action", "").partition(":")
    if request.method == "POST":
        unread = _read_pins(request.POST, steps, draft.choices)
        if verb == "pin" and target in steps and target not in {*draft.choices, *unread}:
            draft.choices[target] = pins.as_it_stands(steps[target])
        elif verb == "unpin":
            draft.unpin(target)
            unread = {key: entry for key, entry in unread.items() if target not in ("", key)}
        with suppress(Outdated), tab.writing():
            design.keep(draft)
        is_kept = not unread and not tab.is_outdated
        if is_kept and verb in ("design", "solution", "methods", "lightest"):
            return redirect(f"workbench:{verb}", pk)
        run = Run(design, draft)
        steps = pins.pinnable(run.steps)

    warnings = run.solution.sheet.warnings if run.solution else []

    def pin(step: Step) -> Pin:
        pinned = draft.choices.get(step.key)
        text = "" if pinned is None else pins.pin_text(step, pinned)
        refusal = str(run.error.message) if run.error and run.error.field == step.key else ""
        own = [notice.message for notice in warnings if notice.field == step.key]
        return Pin(step, *unread.get(step.key, (text, refusal)), own)

    by_stage: dict[str, list[Pin]] = {}
    for step in steps.values():
        by_stage.setdefault(step.stage, []).append(pin(step))
    context = {
        "tab": tab,
        "stages": [_stage(members, target, len(steps)) for members in by_stage.values()],
        "others": [entry for entry in run.pins if entry[0] not in steps],
        "has_unread": bool(unread),
        "target": PREFIX + target,
    }
    return render(request, "workbench/choices.html", about(design, run, "choices") | context)


def _stage(members: list[Pin], target: str, total: int) -> dict[str, Any]:
    return {
        "stage": members[0].step.scope.stage,
        "groups": [
            (title, list(group))
            for title, group in groupby(members, lambda pin: str(pin.step.scope.title))
        ],
        "pinned": sum(bool(pin.text) for pin in members),
        "is_open": total <= ALL_SHOWN_UP_TO
        or any(p.refusal or p.text or p.step.key == target for p in members),
    }


def _read_pins(
    posted: Mapping[str, Any], steps: Mapping[str, Step], pinned: dict[str, Any]
) -> dict[str, tuple[str, str]]:
    """Changes `pinned`. Returns each text that cannot be read, with the advice on it."""
    unread = {}
    for key, step in steps.items():
        if (text := posted.get(PREFIX + key)) is None:
            continue
        text = text.replace("\0", "")
        if is_blank(text):
            pinned.pop(key, None)
        elif key not in pinned or text != pins.pin_text(step, pinned[key]):
            try:
                pinned[key] = pins.read_pin_text(step, text)
            except Unreadable as problem:
                unread[key] = text, str(problem.advice)
    return unread
