"""The choices and readings of a solved case, which may be pinned."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from calc.cases import Case
from calc.i18n import Label
from calc.marking.reading import read_entry
from calc.registry import solve
from calc.sheet import CaseError, Kind, OneOf, Origin, Sheet, Step
from calc.sheet.expression import is_number
from calc.sheet.typeset import value_text

from .draft import number_text, option_text
from .form import whole_if_it_is

DECIDED = (Kind.CHOICE, Kind.LOOKUP, Kind.CONVENTION)


def pinnable(steps: Mapping[str, Step]) -> dict[str, Step]:
    return {
        key: step
        for key, step in steps.items()
        if step.kind in DECIDED and step.term.name and step.origin is not Origin.GIVEN
    }


def nearest_sheet(refused: Case, blamed: str, earlier: Case) -> Sheet | None:
    """Without the pin that is blamed, or without any; else of the case that it was made from."""
    others = {key: value for key, value in refused.choices.items() if key != blamed}
    unpinned = [replace(refused, choices=pins) for pins in (others, {}) if pins != refused.choices]
    for case in (*unpinned, earlier):
        with suppress(CaseError):
            return solve(case).sheet
    return None


def pin_options(step: Step) -> dict[str, Label] | None:
    """By the text that stands for each. None for a value that is typed."""
    domain = None if step.domain is None else step.domain.value
    if step.options is not None:
        return {option_text(option): label for option, label in step.options.items()}
    if isinstance(domain, OneOf) and step.kind is Kind.CHOICE:
        return {option_text(one): value_text(step, one, all_figures=True) for one in domain.options}
    return None


def pin_text(step: Step | None, value: Any) -> str:
    is_typed = is_number(value) and (step is None or pin_options(step) is None)
    return number_text(value) if is_typed else option_text(value)


def pin_shown(step: Step | None, value: Any) -> str:
    text = pin_text(step, value)
    return text if step is None else str((pin_options(step) or {}).get(text, text))


def read_pin_text(step: Step, text: str) -> Any:
    """Raises Unreadable."""
    by_text = {option_text(option): option for option in step.options or ()}
    value = by_text[text] if text in by_text else read_entry(step, text)
    return whole_if_it_is(value) if isinstance(value, float) else value


def as_it_stands(step: Step) -> Any:
    """Its value, without the noise of binary fractions."""
    value = step.value
    return whole_if_it_is(float(f"{value:.12g}")) if is_number(value) else value


def own_case(case: Case, reference: Sheet) -> Case:
    """With a student's valid choices and readings as pins, so that it solves as `reference`."""
    steps = reference.steps
    own = {key: step.value for key, step in steps.items() if step.origin is Origin.STUDENT}
    pins = {**case.choices, **own}
    choices = {key: s.value for key, s in pinnable(steps).items() if s.kind is Kind.CHOICE}
    try:
        # A search heeds every pin, but not every choice of a student, so it may end elsewhere.
        again = solve(Case(case.sequence, case.given, pins, book=case.book)).sheet.values
        needed = {key: value for key, value in choices.items() if again.get(key) != value}
    except CaseError as error:  # such as a belt's readings without its section
        needed = {error.field: choices[error.field]} if error.field in choices else choices
    return Case(case.sequence, case.given, pins | needed, book=case.book)
