"""A sprocket on `fatigue-shaft`. The expected values are worked by hand from F = K·2000·T/d."""

from itertools import islice
from math import pi
from random import Random

import pytest
from django.utils import translation

from calc.cases import Case
from calc.entering.draft import Draft
from calc.entering.form import Form
from calc.marking import Questions, mark
from calc.marking.simulation import with_default_choices, work_through
from calc.registry import solve
from calc.sheet import CaseError
from calc.variants import variants

T = 1000 * 10 / (pi * 300 / 30)
PULL = 2000 * T / 200


def case_with(share=1, **sprocket):
    chain = {"name": "chain", "type": "sprocket", "z": 300, "d": 200, "angle": 270, "share": share}
    motor = {"name": "motor", "type": "coupling", "z": -80, "share": -share}
    given = {"P": 10, "n": 300, "span": 200, "material": {"grade": "40"}}
    return Case("fatigue-shaft", given | {"parts": [chain | sprocket, motor]}, {})


@pytest.mark.parametrize("share", [1, -1])
@pytest.mark.parametrize(("stated", "K"), [({}, 1.15), ({"K_shaft": 1.05}, 1.05)])
def test_the_chain_pulls_towards_the_other_sprocket_whichever_of_them_drives(share, stated, K):
    sheet = solve(case_with(share, **stated)).sheet
    F = K * PULL
    expected = {"chain.Ft": PULL, "chain.F": F, "chain.Fx": 0, "chain.Fy": -F}
    expected |= {"right.Ry": 1.5 * F, "left.Ry": -0.5 * F, "z_critical": 200, "M": 0.1 * F}
    assert {key: sheet.values[key] for key in expected} == pytest.approx(expected)
    assert not sheet.unused
    assert "‡" in str(sheet.steps["chain.F"].source)


@pytest.mark.parametrize(
    ("key", "value", "slip"),
    [("chain.Ft", PULL / 2, "diameter-for-radius"), ("chain.F", PULL, "pull-alone")],
)
def test_a_slip_is_named(key, value, slip):
    result = mark(case_with(), {key: f"{value:.4g}"}).marks[key]
    assert (result.verdict, result.slip.code) == ("wrong", slip)


def test_a_student_who_rounds_every_line_is_right():
    case = case_with(angle=210)
    questions = Questions([stage.key for stage in solve(case).sequence.stages], False)
    sheet = with_default_choices(case, questions).sheet
    typed = work_through(sheet, questions.on(sheet))
    assert {"chain.Ft", "chain.F", "chain.Fx"} <= set(typed)
    assert set(mark(case, typed).verdicts.values()) == {"correct"}


def test_the_pull_alone_is_right_where_the_factor_is_one():
    result = mark(case_with(K_shaft=1), {"chain.F": f"{PULL:.4g}"})
    assert result.verdicts == {"chain.F": "correct"}


@pytest.mark.parametrize(("key", "value"), [("d", None), ("angle", None), ("K_shaft", 115)])
def test_a_refusal_names_the_field(key, value):
    with pytest.raises(CaseError) as refusal:
        solve(case_with(**{key: value}))
    assert refusal.value.field == f"parts[chain].{key}"


def test_the_form_keeps_a_sprocket():
    case = case_with(K_shaft=1.05)
    assert Form(Draft.of(case)).case().given == case.given


@pytest.mark.parametrize(
    ("language", "title"), [("en", "Sprocket 4"), ("ru", "Звёздочка 4"), ("uk", "Зірочка 4")]
)
def test_the_task_states_the_factor(language, title):
    solution = solve(case_with())
    with translation.override(language):
        name, _z, data = solution.sequence.describe(solution.design)[1].rows[-1]
        assert str(name) == title
    assert "1.15" in data.replace(",", ".")


def test_variants_carry_a_sprocket_only_on_request():
    def sprockets(recipe):
        drawn = islice(variants("fatigue-shaft", recipe, Random(1)), 12)
        return [p for case in drawn for p in case.given["parts"] if p["type"] == "sprocket"]

    assert sprockets({}) == []
    asked = sprockets({"layout": "sprocket"})
    assert len(asked) == 12
    for part in asked:
        is_flat = part["angle"] in (0, 30, 150, 180, 210, 330)
        assert part["K_shaft"] == (1.15 if is_flat else 1.05)
