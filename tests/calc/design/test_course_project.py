"""What joins the parts of a course project. Each part has tests of its own."""

import math

import pytest

from calc.cases import Case
from calc.marking import Questions, Verdict, mark
from calc.marking.simulation import with_choices, work_through
from calc.marking.wording import explanation_html
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError, Kind, Sheet
from tests.cases import changed, example

TWO_STAGES = Case.from_json(example("project-two-stage"))


def case(stages, choices=None, **given):
    data = {"stages": stages.split("+"), "P_out": 2, "n_out": 60, "life": 10000, **given}
    return Case("course-project", data, choices or {})


def without_shafts(project, chooser=None):
    return solve(project, chooser, parts={"drive"}).sheet


def test_a_students_own_gears_reach_the_loads_on_their_shafts():
    own = with_choices(TWO_STAGES, {"pair2.aw": 315, "pair2.m": 5, "pair2.z1": 25}).sheet.values
    assert own["intermediate.shaft.gear2.Ft"] == pytest.approx(2000 * own["drive.shaft3.T"] / 125)
    assert abs(own["output.shaft.gear.Ft"]) == pytest.approx(2000 * own["drive.shaft4.T"] / 505)
    assert own["drive.shaft4.n"] == pytest.approx(own["drive.shaft3.n"] * 25 / 101)


def test_a_wrong_diameter_is_carried_to_the_shaft_and_named_with_its_part():
    torque = without_shafts(TWO_STAGES).values["drive.shaft3.T"]
    answers = {"pair2.d1": "100", "intermediate.shaft.gear2.Ft": str(2000 * torque / 100)}
    marks = mark(TWO_STAGES, answers, parts={"intermediate"}).marks
    carried = marks["intermediate.shaft.gear2.Ft"]
    assert carried.verdict is Verdict.CARRIED
    assert "Reducer stage 2" in explanation_html(carried)


def test_slips_between_the_parts_are_named():
    project = changed(name="project-helical-reducer")
    v = solve(project).sheet.values
    for key, factor, code in (
        ("output.shaft.gear.Ft", v["drive.shaft2.T"] / v["drive.shaft3.T"], "shaft-before"),
        ("input.shaft.overhang.Fx", v["belt.Ft"] / v["belt.F_shaft"], "effective-pull"),
        ("input.shaft.overhang.F", v["belt.Ft"] / v["belt.F_shaft"], "effective-pull"),
        ("output.T", v["drive.shaft2.T"] / v["drive.shaft3.T"], "shaft-before"),
        ("output.n", v["drive.stage2.i_act"], "speed-before"),
    ):
        marks = mark(project, {key: str(v[key] * factor)}, parts={key.partition(".")[0]}).marks
        assert marks[key].slip.code == code


@pytest.mark.parametrize(
    ("first", "rotation"), [("helical", "cw"), ("bevel", "cw"), ("bevel", "ccw")]
)
def test_the_axial_forces_on_the_intermediate_shaft_oppose(first, rotation):
    project = case(f"coupling+{first}+helical+coupling", rotation=rotation)
    v = solve(project, parts={"intermediate"}).sheet.values
    assert abs(v["intermediate.Fa"]) == pytest.approx(abs(v["pair1.Fa2"] - v["pair2.Fa1"]))


def test_a_worm_takes_the_whole_ratio_and_shapes_its_shafts():
    sheet = solve(case("coupling+worm+coupling", {"hand1": "left", "drive.stage1.i_act": 2})).sheet
    v = sheet.values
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


@pytest.mark.parametrize(
    ("name", "key"),
    [("project-helical-reducer", "output.Fa"), ("project-two-stage", "intermediate.Fa")],
)
def test_a_wheel_given_its_pinions_hand_is_named_and_costs_one_step(name, key):
    project = changed(name=name)
    sheet = solve(project).sheet
    asked = Questions({step.stage for step in sheet.steps.values()}).on(sheet)
    force = sheet.steps[key]
    answers = work_through(sheet, asked, instead={force: -force.expression})
    lost = [entry for entry in mark(project, answers).marks.values() if not entry.verdict.is_right]
    assert [entry.step.key for entry in lost] == [key]
    assert "opposite of its pinion's" in str(lost[0].slip.explanation)


def test_the_hand_is_blamed_only_on_a_wheel():
    project, parts = case("coupling+helical+helical+coupling"), {"input", "intermediate"}
    v = solve(project, parts=parts).sheet.values
    keys = ("input.Fa", "intermediate.gear.Fz", "intermediate.gear2.Fz")
    marks = mark(project, {key: str(-v[key]) for key in keys}, parts=parts).marks
    assert ["hand" in str(marks[key].slip.explanation) for key in keys] == [False, True, False]


@pytest.mark.parametrize(
    ("n_out", "choices", "words"),
    [
        (30, {}, "at most 6.3"),
        (2000, {}, "at least 2"),
        (300, {"drive.stage2.i": 4, "drive.n_sync": 1500}, "fixed at 4"),
        (300, {"pair1.aw": 160, "pair1.m": 2, "pair1.z1": 40}, "pulleys and teeth"),
        (300, {}, None),
    ],
)
def test_a_ratio_out_of_reach_names_its_limit(n_out, choices, words):
    sheet = without_shafts(case("coupling+spur+coupling", choices, n_out=n_out))
    said = [str(warning) for warning in sheet.warnings if warning.field == "drive.stages"]
    assert [words in text for text in said] == ([True] if words else [])
    assert sheet.checks["drive.ratio"] == (words is None)


@pytest.mark.parametrize(
    ("choices", "fields"),
    [
        ({}, ["pair1.sigma_HP", "pair1.K_Halpha"]),
        ({"pair1.grade": 8, "pair1.material1": "40Kh-improved-930"}, []),
    ],
)
def test_the_doubts_about_a_helical_pair_are_raised_in_a_project(choices, fields):
    sheet = without_shafts(case("v-belt+helical+coupling", choices, n_out=100))
    assert [warning.field for warning in sheet.warnings] == fields


@pytest.mark.parametrize(("belt", "is_compared"), [("v-belt", True), ("flat-belt", False)])
def test_sections_are_compared_only_for_a_v_belt(belt, is_compared):
    solution = solve(case(f"{belt}+spur+coupling", n_out=100), parts={"belt"})
    assert ("belt-belt-sections" in [figure.key for figure in solution.figures]) == is_compared
    onward = solution.sheet.step("drive.shaft2.T").scope.stage
    assert (str(onward.title), str(onward.short_title)) == (
        "Belt stage. The next shaft",
        "The next shaft",
    )


@pytest.mark.parametrize("stages", ["v-belt+worm+coupling", "v-belt+bevel+helical+open-gear"])
def test_chosen_transmissions_are_not_searched_for_again(stages, monkeypatch):
    project = case(stages, n_out=20)
    usual = without_shafts(project)
    chosen = {key: step.value for key, step in usual.steps.items() if step.kind is Kind.CHOICE}
    checked, check = [], Sheet.check

    def counted(sheet, *args, **kwargs):
        checked.append(check(sheet, *args, **kwargs))
        return checked[-1]

    monkeypatch.setattr(Sheet, "check", counted)
    own = without_shafts(project, lambda step: chosen.get(step.key))
    assert [step.key for step in checked if own.steps.get(step.key) is not step] == []
    assert own.checks == usual.checks


@pytest.mark.parametrize(("choices", "P_out"), [({}, 2), ({}, 0.5), ({"pair1.rho": 5}, 2)])
def test_a_worm_feeds_back_the_efficiency_of_its_own_data_and_pins(choices, P_out):
    stages = "coupling+worm+coupling"
    without_shafts(case(stages))  # leaves a first round in the cache
    first = without_shafts(case(stages, {**choices, "drive.stage2.eta": 0.8}, P_out=P_out)).values
    second = without_shafts(case(stages, choices, P_out=P_out)).values
    assert second["drive.stage2.eta"] == math.floor(100 * first["pair1.eta"]) / 100
