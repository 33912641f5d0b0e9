"""Marking the `answers` of a case file."""

from calc.cases import Case
from calc.i18n import _
from calc.registry import solve
from calc.sheet import CaseError
from calc.sheet.steps import CHECK_OPTIONS, CHECK_PREFIX

from .marker import mark
from .marks import Mark, Marking
from .reading import Unreadable, read_option
from .rules import Rules


def mark_case(case: Case) -> tuple[Marking, dict[str, Mark]]:
    """Also returns the marks under the keys that the file uses."""
    if case.answers is None:
        raise CaseError("answers", _("This is required."))
    steps = solve(case).sheet.steps
    keys = {}
    for name, text in case.answers.items():
        check = CHECK_PREFIX + name
        is_check = check in steps and (name not in steps or _is_conclusion(text))
        keys[name] = check if is_check else name
    answers = {key: case.answers[name] for name, key in keys.items()}
    marking = mark(case, answers, Rules.from_json(case.marking))
    for name, key in keys.items():
        if key not in marking.marks:
            raise CaseError(f"answers.{name}", _("This calculation has no such step."))
    return marking, {name: marking.marks[key] for name, key in keys.items()}


def _is_conclusion(text: str) -> bool:
    """`twist` names both a value and a check; the answer shows which is meant."""
    try:
        read_option(text, CHECK_OPTIONS)
    except Unreadable:
        return False
    return True
