from calc.marking import Questions
from calc.marking.disclosure import as_typed
from calc.registry import solve
from calc.sequence import View
from calc.shafts.diagrams import draw_deflection, draw_moments, draw_shear
from calc.sheet import Working
from tests.cases import changed

SOLUTION = solve(changed())
QUESTIONS = Questions(["shear", "moments", "stiffness"])


def typed(solution, answers):
    return as_typed(solution.sheet, QUESTIONS.on(solution.sheet), answers)


def labels(draw, working):
    return {run.text for run in draw(SOLUTION.design, View(working)).runs}


def test_the_key_has_the_manuals_ordinates():
    key = Working.answer_key(SOLUTION.sheet)
    assert {"−4.5", "130.5", "−287.4", "−259.8", "315.6", "675", "745.2"} <= labels(
        draw_moments, key
    )
    assert {"4106", "−394.2", "−64.29", "−1864", "−900"} <= labels(draw_shear, key)
    assert {"0.003447", "0.01288"} <= labels(draw_deflection, key)


def test_a_students_diagrams_add_only_what_they_typed():
    answers = {
        "wheel.Mx_right": "200,5",
        "right.My_left": "-111",
        "wheel.u": "0,5",
        "wheel.Mx_left": "?",
    }
    empty, begun = typed(SOLUTION, {}), typed(SOLUTION, answers)
    assert labels(draw_moments, begun) - labels(draw_moments, empty) == {"200.5", "−111", "111"}
    assert labels(draw_deflection, begun) - labels(draw_deflection, empty) == {"0.5"}


def test_an_empty_sheet_draws_the_same_whatever_the_size_of_the_loads():
    heavier = solve(changed({"loads.0.Fr": 2900, "loads.0.Fa": 100, "loads.1.k": 250}))
    for draw in (draw_moments, draw_shear, draw_deflection):
        first, second = (draw(s.design, View(typed(s, {}))) for s in (SOLUTION, heavier))
        assert (first.lines, first.runs) == (second.lines, second.runs)


def test_the_peak_under_a_distributed_load_is_labelled():
    load = {"name": "q", "z1": 14, "z2": 84, "qy": -80}
    solution = solve(changed({"loads": [], "sections": [], "distributed": [load]}))
    canvas = draw_moments(solution.design, View(Working.answer_key(solution.sheet)))
    assert "110.3" in {run.text for run in canvas.runs}  # 9·q·l²/128
