"""Under any valid book the key is right, a slip costs one step, and no other book is touched."""

import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from random import Random

import pytest

from calc.books import read_book
from calc.marking import Questions, Verdict, mark
from calc.marking.simulation import with_default_choices, work_through
from calc.registry import SEQUENCES, solve
from calc.sequence import View
from calc.sheet import CaseError, Working
from calc.sheet.typeset import line_html
from calc.variants import self_test
from tests.calc.marking.test_simulated_students import CHAINED, one_slip, verdicts_other_than
from tests.cases import generated

from .random_books import random_book


def with_random_books(name, count, rules=6):
    """A few random books leave no design for their case, and are drawn again."""
    found, random = [], Random(name)
    for plain in generated(count, 0, name) * 3:
        case = replace(plain, book=read_book(random_book(plain, random, rules)))
        try:
            found.append((case, solve(case)))
        except CaseError:
            continue
        if len(found) == count:
            return found
    raise AssertionError(f"too few books leave a design for {name}")


def questions_of(case, every_step=False):
    return Questions([stage.key for stage in SEQUENCES[case.sequence].stages], every_step)


@pytest.mark.parametrize("name", SEQUENCES)
def test_the_key_is_correct_and_one_slip_costs_one_step(name):
    random = Random(0)
    for case, solution in with_random_books(name, 2 if name in CHAINED else 6):
        assert any(step.amendment for step in solution.sheet.steps.values())
        self_test(case, solution)
        working = Working.answer_key(solution.sheet)
        assert all("<b>" not in line_html(step, working) for step in solution.sheet.steps.values())
        for figure in solution.figures:
            figure.draw(solution.design, View(working))

        questions = questions_of(case, every_step=random.random() < 0.5)
        sheet = with_default_choices(case, questions).sheet
        asked = questions.on(sheet)
        rounding = mark(case, work_through(sheet, asked), questions=questions)
        assert verdicts_other_than(rounding, Verdict.CORRECT) == {}, case.to_json()
        step, answers = one_slip(random, sheet, asked)
        marking = mark(case, answers, questions=questions)
        lost = verdicts_other_than(marking, Verdict.CORRECT, Verdict.CARRIED)
        assert lost == {step.key: Verdict.WRONG}, case.to_json()


@pytest.mark.parametrize("name", ["helical-gear", "v-belt", "worm-gear", "drive", "reducer-shaft"])
def test_courses_with_different_books_never_affect_each_other(name):
    """One case under several books and under none, first alone and then all at once."""
    (plain,), random = generated(1, 0, name), Random(1)
    books = [None, read_book("current-catalogues"), read_book("dunaev-lelikov")]
    books += [read_book(random_book(plain, random, 3)) for _book in range(3)]
    cases = [replace(plain, book=book) for book in books]
    questions = questions_of(plain)
    sheet = solve(plain).sheet
    _step, answers = one_slip(random, sheet, questions.on(sheet))

    def outcome(case):
        marking = mark(case, answers, questions=questions)
        verdicts = {key: entry.verdict for key, entry in marking.marks.items()}
        own = {step.key: repr(value) for step, value in marking.own_values.items()}
        return marking.solution.sheet.values, verdicts, own

    alone = list(map(outcome, cases))
    assert alone[0][0] == outcome(plain)[0]
    assert len({repr(one) for one in alone}) >= 4
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(len(cases)) as pool:
            assert list(pool.map(outcome, cases[::-1] * 2)) == alone[::-1] * 2
    finally:
        sys.setswitchinterval(usual)
