"""Every figure of every sequence, as a blank sheet, a half-done one and the key draw it."""

from itertools import combinations
from random import Random

import pytest

from calc.marking import Questions
from calc.marking.disclosure import as_typed
from calc.marking.simulation import work_through
from calc.registry import SEQUENCES, solve
from calc.sequence import View
from calc.sheet import Working
from tests.cases import generated

NONSENSE = ("0", "-1", "1e9", "1e-9", "abc", "")


@pytest.mark.parametrize("name", SEQUENCES)
def test_figures_draw_on_any_entries_and_their_labels_stay_apart(name):
    random = Random(0)
    for case in generated(1 if name == "course-project" else 4, 5, name):
        solution = solve(case)
        sheet = solution.sheet
        asked = Questions([stage.key for stage in solution.sequence.stages]).on(sheet)
        right = work_through(sheet, asked)
        mixed = {
            key: random.choice(NONSENSE) if random.random() < 0.3 else right[key] for key in right
        }
        typed = (as_typed(sheet, asked, answers) for answers in ({}, mixed))
        for working in (*typed, Working.answer_key(sheet)):
            for figure in solution.sequence.figures:
                canvas = figure.draw(solution.design, View(working))
                assert not any(a.touches(b) for a, b in combinations(canvas.labels, 2))
                box = canvas.extent
                assert box.right - box.left < 1.3 * View.width, (figure.key, case)
                assert box.top - box.bottom < 300, (figure.key, case)
