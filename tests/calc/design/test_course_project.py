"""What joins the parts of a course project. Each part has tests of its own."""

import math

import pytest

from calc.cases import Case
from calc.marking import Questions, Verdict, mark
from calc.marking.simulation import with_choices
from calc.marking.wording import explanation_html
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError
from tests.cases import changed, example

TWO_STAGES = Case.from_json(example("project-two-stage"))


def case(stages, choices=None, **given):
    data = {"stages": stages.split("+"), "P_out": 2, "n_out": 60, "life": 10000, **given}
    return Case("course-project", data, choices or {})


def test_a_students_own_gears_reach_the_loads_on_their_shafts():
    own = with_choices(TWO_STAGES, {"pair2.aw": 315, "pair2.m": 5, "pair2.z1": 25}).sheet.values
    assert own["intermediate.shaft.gear2.Ft"] == pytest.approx(2000 * own["drive.shaft3.T"] / 125)
    assert abs(own["output.shaft.gear.Ft"]) == pytest.approx(2000 * own["drive.shaft4.T"] / 505)
    assert own["drive.shaft4.n"] == pytest.approx(own["drive.shaft3.n"] * 25 / 101)


def test_a_wrong_diameter_is_carried_to_the_shaft_and_named_with_its_part():
    torque = solve(TWO_STAGES).sheet.values["drive.shaft3.T"]
    answers = {"pair2.d1": "100", "intermediate.shaft.gear2.Ft": str(2000 * torque / 100)}
    carried = mark(TWO_STAGES, answers).marks["intermediate.shaft.gear2.Ft"]
    assert carried.verdict is Verdict.CARRIED
    assert "Reducer stage 2" in explanation_html(carried)


def test_slips_between_the_parts_are_named():
    project = changed(name="project-helical-reducer")
    v = solve(project).sheet.values
    for key, factor, code in (
        ("output.shaft.gear.Ft", v["drive.shaft2.T"] / v["drive.shaft3.T"], "shaft-before"),
        ("input.shaft.overhang.Fx", v["belt.Ft"] / v["belt.F_shaft"], "effective-pull"),
    ):
        assert mark(project, {key: str(v[key] * factor)}).marks[key].slip.code == code


@pytest.mark.parametrize(
    ("first", "rotation"), [("helical", "cw"), ("bevel", "cw"), ("bevel", "ccw")]
)
def test_the_axial_forces_on_the_intermediate_shaft_oppose(first, rotation):
    v = solve(case(f"coupling+{first}+helical+coupling", rotation=rotation)).sheet.values
    assert abs(v["intermediate.Fa"]) == pytest.approx(abs(v["pair1.Fa2"] - v["pair2.Fa1"]))


def test_a_worm_takes_the_whole_ratio_and_feeds_its_efficiency_back():
    stages = "coupling+worm+coupling"
    first = solve(case(stages, {"drive.stage2.eta": 0.8})).sheet.values
    sheet = solve(case(stages, {"hand1": "left", "drive.stage1.i_act": 2})).sheet
    v = sheet.values
    assert v["drive.stage2.eta"] == math.floor(100 * first["pair1.eta"]) / 100
    assert v["drive.stage2.i"] == round(v["drive.i_total"], 2)
    assert (v["output.rotation"], v["input.shaft.sigma_u"]) == ("cw", 930)
    assert v["input.layout.span"] >= v["pair1.d2"]
    assert [notice.field for notice in sheet.unused] == ["drive.stage1.i_act"]


def test_every_stage_has_a_key_and_a_title_of_its_own():
    stages = SEQUENCES["course-project"].stages
    assert len({s.key for s in stages}) == len({str(s.title) for s in stages}) == len(stages)
    sheet = solve(TWO_STAGES).sheet
    asked = Questions({step.stage for step in sheet.steps.values()}, every_step=True).on(sheet)
    titles = {step.stage: str(step.scope.stage.title) for step in asked}
    assert titles.items() <= {stage.key: str(stage.title) for stage in stages}.items()


@pytest.mark.parametrize(
    ("stages", "choices", "field"),
    [
        ("spur", {}, "stages"),
        ("coupling+worm+spur+coupling", {}, "stages"),
        ("v-belt+spur+v-belt", {}, "stages"),
        ("v-belt+spur+coupling", {"layout.d_end": 30}, "layout.d_end"),
        ("v-belt+spur+coupling", {"pair1.m": 2.1}, "pair1.m"),
        ("v-belt+spur+coupling", {"input.layout.d_end": -1}, "input.layout.d_end"),
        ("v-belt+spur+open-gear", {"open_angle": 400}, "open_angle"),
    ],
)
def test_a_refusal_names_the_field_behind_its_part(stages, choices, field):
    with pytest.raises(CaseError) as refusal:
        solve(case(stages, choices))
    assert refusal.value.field == field
