"""Marking the `answers` of a case file."""

from calc.cases import Case
from calc.i18n import _
from calc.registry import solve
from calc.sheet import CaseError, Sheet
from calc.sheet.steps import CHECK_OPTIONS, CHECK_PREFIX

from .marker import mark
from .marks import Mark, Marking, Verdict
from .reading import Unreadable, read_option
from .reference import solve_reference
from .rules import Rules


def mark_case(case: Case) -> tuple[Marking, dict[str, Mark]]:
    """Also returns the marks under the keys that the file uses."""
    if case.answers is None:
        raise CaseError("answers", _("This is required."))
    rules, typed = Rules.from_json(case.marking), case.answers
    design, _impossible = solve_reference(case, typed, lambda step: True, rules.tolerance)
    keys = {name: _key(name, text, design.sheet) for name, text in typed.items()}
    marking = mark(case, {key: typed[name] for name, key in keys.items()}, rules)
    marks = {name: marking.marks[key] for name, key in keys.items() if key in marking.marks}
    if absent := [name for name in typed if name not in marks]:
        default = solve(case).sheet
        advice = _("The choices made leave no such step.")
        for name in absent:
            if (step := default.steps.get(_key(name, typed[name], default))) is None:
                raise CaseError(f"answers.{name}", _("This calculation has no such step."))
            marks[name] = Mark(step, typed[name], Verdict.BLOCKED, advice=advice)
    return marking, {name: marks[name] for name in typed}


def _key(name: str, text: str, sheet: Sheet) -> str:
    check = CHECK_PREFIX + name
    is_check = check in sheet.steps and (name not in sheet.steps or _is_conclusion(text))
    return check if is_check else name


def _is_conclusion(text: str) -> bool:
    """`twist` names both a value and a check; the answer shows which is meant."""
    try:
        read_option(text, CHECK_OPTIONS)
    except Unreadable:
        return False
    return True
