"""The interface of a transmission, and the chain and the couplings in a drive and a project."""

from random import Random

import pytest

from calc.cases import Case
from calc.chains.questions import QUESTIONS as CHAIN_QUESTIONS
from calc.defence import pick_questions
from calc.drive.kinds import TRANSMISSIONS
from calc.drive.tables import KINDS, kind_named
from calc.marking import Questions, Verdict, mark
from calc.marking.simulation import with_own_choices, work_through
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError
from tests.cases import generated

FIRST, LAST = "roller-chain+helical+coupling", "v-belt+helical+roller-chain"
PROJECT = SEQUENCES["course-project"]


def project(stages, choices=None, **given):
    data = {"stages": stages.split("+"), "P_out": 3, "n_out": 50, "life": 10000, **given}
    return Case("course-project", data, choices or {})


def test_every_kind_has_its_bounds_and_an_unknown_one_raises():
    assert sorted(KINDS.column("type")) == sorted(TRANSMISSIONS)
    with pytest.raises(CaseError):
        kind_named("toothed-belt")


@pytest.mark.parametrize(("actual", "holds"), [(3.117, True), (3.123, False)])
def test_a_drive_allows_a_chain_four_per_cent(actual, holds):
    given = {"stages": ["helical", "roller-chain"], "P_out": 3, "n_out": 100}
    sheet = solve(Case("drive", given, {"stage2.i": 3, "stage2.i_act": actual})).sheet
    assert (sheet.values["stage2.eta"], sheet.checks["stage2.ratio"]) == (0.93, holds)


@pytest.mark.parametrize(
    ("stages", "number", "shaft", "oiling", "angle"),
    [(FIRST, 1, "input", "drip", 210), (LAST, 3, "output", "periodic", 150)],
)
def test_a_chain_is_designed_as_the_lone_one_and_pulls_its_shaft(
    stages, number, shaft, oiling, angle
):
    sheet = solve(project(stages, chain_incline=30, shifts=2, load="moderate")).sheet
    v = sheet.values
    given = {
        **{"P1": v[f"drive.shaft{number}.P"], "omega1": v[f"drive.shaft{number}.omega"]},
        **{"i": v[f"drive.stage{number}.i"], "load": "moderate"},
        **{"incline": 30, "shifts": 2, "oiling": oiling},
    }
    alone = solve(Case("roller-chain", given)).sheet.values

    assert {key: v[f"chain.{key}"] for key in alone} == pytest.approx(alone)
    assert not any(key.startswith("open") for key in v)
    assert v[f"drive.stage{number}.i_act"] == pytest.approx(v["chain.z2"] / v["chain.z1"])
    assert v[f"{shaft}.layout.overhang"] == "sprocket"
    assert (v[f"{shaft}.shaft.overhang.F"], v[f"{shaft}.overhang.angle"]) == (
        alone["F_shaft"],
        angle,
    )
    assert sheet.unused == []


def test_a_last_chain_takes_up_what_is_left_of_the_ratio():
    v = solve(project(LAST), parts={"drive"}).sheet.values
    left = v["drive.i_total"] / v["drive.stage1.i_act"] / v["drive.stage2.i_act"]
    assert v["drive.stage3.i"] == round(left, 2)


@pytest.mark.parametrize(
    ("reducer", "choices", "angle"),
    [("bevel", {}, 30), ("worm", {}, 30), ("spur", {}, 150), ("spur", {"chain_angle": 0}, 0)],
)
def test_the_direction_of_a_last_chain(reducer, choices, angle):
    case = project(f"coupling+{reducer}+roller-chain", choices, chain_incline=30, P_out=1)
    assert solve(case, parts={"drive"}).sheet.values["chain_angle"] == angle


@pytest.mark.parametrize(
    ("choices", "speed"),
    [({}, 750), ({"drive.n_sync": 1000}, 1000), ({"drive.motor": "4A112M4"}, 1500)],
)
def test_a_first_chain_makes_the_motor_slow_and_the_task_says_so(choices, speed):
    solution = solve(project(FIRST, choices), parts={"drive"})
    assert solution.sheet.values["drive.n_sync"] == speed
    titles = [str(title) for title, _value in PROJECT.describe(solution.design)[0].rows]
    assert ("Advised synchronous speed of the motor" in titles) == (not choices)


@pytest.mark.parametrize(
    ("stages", "end", "stage"),
    [
        (FIRST, "drive.d_motor", "chain_first.links"),
        (LAST, "output.layout.d_end", "output.diameters"),
    ],
)
def test_a_sprocket_too_small_for_its_hub_is_only_advised_against(stages, end, stage):
    small = {"chain.z1": 13, "chain.chain": "PR-12.7-18.2"}
    for choices in ({}, small):
        sheet = solve(project(stages, choices)).sheet
        has_room = sheet.values["chain.d_groove1"] >= 1.5 * sheet.values[end]
        assert sheet.checks["sprocket_hub"] == has_room == (not choices)
    assert sheet.steps["check:sprocket_hub"].stage == stage
    assert "sprocket_hub" in PROJECT.advisory


@pytest.mark.parametrize(
    ("stages", "given", "field"),
    [
        ("roller-chain+spur+roller-chain", {}, "stages"),
        ("coupling+roller-chain+coupling", {}, "stages"),
        ("coupling+spur+v-belt", {}, "stages"),
        (LAST, {"chain_incline": 100}, "chain_incline"),
        (LAST, {"shifts": 4}, "shifts"),
        (FIRST, {"oiling": "none"}, "oiling"),
    ],
)
def test_a_refusal_names_the_projects_own_field(stages, given, field):
    with pytest.raises(CaseError) as refusal:
        solve(project(stages, **given))
    assert refusal.value.field == field


@pytest.mark.parametrize("stages", [FIRST, LAST])
def test_a_chapter_stands_after_every_chapter_that_it_is_worked_from(stages):
    needs = {part.key: {part.key, *part.needs} for part in PROJECT.parts}
    order = list(needs)
    assert all(order.index(need) <= order.index(key) for key in needs for need in needs[key])
    for step in solve(project(stages)).sheet.steps.values():
        chapter, *sources = (one.stage.rpartition(".")[0] for one in (step, *step.inputs))
        assert not chapter or set(sources) - {""} <= needs[chapter], step.key


def test_the_chains_pull_alone_is_a_named_slip_and_the_chain_has_its_own_questions():
    case = project(LAST)
    solution = solve(case)
    key, pull = "output.shaft.overhang.Fx", solution.sheet.values["chain.Ft"]
    assert mark(case, {key: str(-pull)}).marks[key].slip.code == "effective-pull"
    missed = [solution.sheet.steps["chain.z1"]]
    assert pick_questions(solution, missed, missed)[0].question in CHAIN_QUESTIONS


@pytest.mark.parametrize("stages", [FIRST, "coupling+helical+roller-chain"])
def test_own_choices_in_the_outer_stages_earn_full_marks(stages):
    asked = [s.key for s in PROJECT.stages if s.key.startswith(("chain", "coupling"))]
    questions = Questions([*asked, "input.diameters", "output.diameters", "output.loads"])
    (case,) = generated(1, 3, "course-project", stages=stages)
    sheet = with_own_choices(case, questions, Random(0)).sheet
    marks = mark(case, work_through(sheet, questions.on(sheet)), questions=questions).marks
    assert {
        key: one.verdict for key, one in marks.items() if one.verdict is not Verdict.CORRECT
    } == {}


COUPLED = "coupling+helical+spur+coupling"


@pytest.mark.parametrize("d_machine", [None, 60])
def test_each_coupling_is_chosen_as_the_lone_one_between_its_two_ends(d_machine):
    sheet = solve(project(COUPLED, d_machine=d_machine, load="moderate")).sheet
    v = sheet.values
    for name, shaft, number, d2 in (
        ("coupling_in", "input", 1, v["drive.d_motor"]),
        ("coupling_out", "output", 4, d_machine),
    ):
        given = {key: v[f"drive.shaft{number}.{key}"] for key in ("T", "n")}
        given |= {"d1": v[f"{shaft}.layout.d_end"], "d2": d2, "load": "moderate"}
        alone = solve(Case("coupling", given)).sheet.values
        assert {key: v[f"{name}.{key}"] for key in alone} == pytest.approx(alone)
        is_covered = alone["F_shaft"] <= v[f"{shaft}.shaft.overhang.F"]
        assert sheet.checks[f"{name}.shaft_load"] == is_covered
    assert sheet.unused == []


def test_a_coupling_alone_brings_its_shaft_and_a_shaft_alone_no_coupling():
    whole = solve(project(COUPLED)).sheet.values
    alone = solve(project(COUPLED), parts={"coupling_out"}).sheet.values
    assert alone["coupling_out.T_nom"] == whole["coupling_out.T_nom"]

    shafts = solve(project(COUPLED), parts={"input", "output"})
    assert not [key for key in shafts.sheet.values if key.startswith("coupling")]
    assert not [figure for figure in shafts.figures if figure.key.startswith("coupling")]
    assert not [grid for grid in PROJECT.describe(shafts.design) if "coupling" in str(grid.title)]


def test_failed_counts_a_coupling_only_where_the_case_speaks_of_it():
    def failed(choices=None, **given):
        sheet = solve(project(COUPLED, choices, **given)).sheet
        return sheet.values["failed"], sheet.checks

    count, checks = failed(own_motor={"P": 4, "n": 2900, "d": 80}, n_out=100)
    assert (count, checks["coupling_in.speed"]) == (0, False)
    assert failed(d_machine=200)[0] == 1
    assert failed({"coupling_out.T_nom": 16})[0] > 0
