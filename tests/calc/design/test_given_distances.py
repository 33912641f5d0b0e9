"""A shaft designed on the distances that its task gives, as in the shaft manual."""

import math
from dataclasses import replace
from itertools import combinations

import pytest

from calc.cases import Case
from calc.marking import Verdict, mark
from calc.marking.rules import Questions
from calc.marking.simulation import work_through
from calc.projects.lightest import optimise
from calc.registry import SEQUENCES, solve
from calc.shafts.layout.schemes import SCHEMES
from calc.sheet import CaseError
from tests.cases import changed, generated

EVERY_STAGE = [stage.key for stage in SEQUENCES["reducer-shaft"].stages]


def manual(given=None, choices=None):
    return changed(given, choices, "project-manual-task")


def refusal(case):
    with pytest.raises(CaseError) as caught:
        solve(case)
    return caught.value


def measured(values):
    """The four distances, from the positions at which the strength check puts the forces."""
    left, right = values["z.left"], values["z.right"]
    found = {"gear.arm": abs(values["layout.z_gear"] - left), "span": right - left}
    if "layout.z_end" in values:
        return found | {"arm_end": values["layout.z_end"] - right}
    return found | {"gear2.arm": values["layout.z_gear2"] - left}


def with_distances(case, distances, **choices):
    given = dict(case.given)
    for key, length in distances.items():
        gear, _dot, name = key.rpartition(".")
        given |= {gear: given[gear] | {name: length}} if gear else {name: length}
    return replace(case, given=given, choices=choices)


@pytest.mark.parametrize(
    "choices",
    [
        {},
        {"bearing.type": "tapered"},
        {"bearing.type": "tapered", "bearing.mounting": "back-to-back", "hub_length": 80},
        {"layout.end_type": "conical", "hub_length": 100},
    ],
)
def test_the_manuals_reactions_do_not_depend_on_the_sizes(choices):
    values = solve(manual(choices=choices)).sheet.values
    assert values["shaft.left.Rx"] == pytest.approx(4106, abs=0.5)
    assert math.hypot(values["shaft.right.Rx"], values["shaft.right.Ry"]) == pytest.approx(
        3408, abs=1
    )


def test_the_manuals_own_sizes_give_its_gaps_and_seal():
    pins = {"hub_length": 98, "layout.d_end": 50, "layout.end_length": "short"}
    values = solve(manual(choices=pins)).sheet.values
    assert [values[f"layout.{key}"] for key in ("gap_left", "gap_right", "l_seal")] == [10, 10, 50]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_each_distance_holds_alone_and_with_the_others(scheme):
    (case,) = generated(1, 3, "reducer-shaft", scheme=scheme, spectrum="no")
    case = replace(case, given=case.given | {"n": None, "life": None})
    mountings = [{}, {"bearing.type": "tapered", "bearing.mounting": "back-to-back"}]
    for pins in mountings:
        usual = measured(solve(replace(case, choices=pins)).sheet.values)
        more = {"gear.arm": 7, "gear2.arm": 13, "span": 24, "arm_end": 9}
        wanted = {key: round(length) + more[key] for key, length in usual.items()}
        for keys in [*combinations(wanted, 1), *combinations(wanted, 2), wanted]:
            distances = {key: wanted[key] for key in keys}
            sheet = solve(with_distances(case, distances, **pins)).sheet
            assert {key: measured(sheet.values)[key] for key in keys} == pytest.approx(distances)
            assert not sheet.unused


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_layout_takes_the_distances_between_the_bearings_middles(scheme):
    (case,) = generated(1, 3, "shaft-layout", scheme=scheme)
    usual = solve(case).sheet.values
    arm = abs(usual["z_gear"] - usual["z_left"]) + 5
    given = {"arm": arm, "span": usual["span"] + 20}
    if SCHEMES[scheme].has_end:
        given["arm_end"] = usual["arm_end"] + 6
    else:
        given["arm2"] = usual["z_gear2"] - usual["z_left"] + 12
    values = solve(replace(case, given=case.given | given)).sheet.values
    assert values["gap_left"] == pytest.approx(usual["gap_left"] + 5)
    assert values["span"] == pytest.approx(given["span"])
    grown = {"l_seal": 6} if SCHEMES[scheme].has_end else {"gap_mid": 7, "gap_right": 8}
    assert {key: values[key] - usual[key] for key in grown} == pytest.approx(grown)


def test_a_layout_also_finds_an_arm_in_its_gear():
    given = {"scheme": "cylindrical-output", "T": 400, "B": 20, "hub_length": 70}
    sheet = solve(Case("shaft-layout", given | {"gear": {"arm": 60}})).sheet
    assert (sheet.values["gap_left"], sheet.unused) == (15, [])


def test_with_the_span_alone_the_gear_stands_in_its_middle():
    values = solve(manual({"gear.arm": None, "span": 175})).sheet.values
    assert measured(values)["gear.arm"] == pytest.approx(87.5)


@pytest.mark.parametrize(
    ("given", "choices", "field"),
    [
        ({"gear.arm": 40}, {}, "gear.arm"),
        ({"span": 100}, {}, "span"),
        ({"span": 80, "gear.arm": None}, {}, "span"),
        ({"arm_end": 40}, {}, "arm_end"),
        ({"gear.arm": 140}, {}, "gear.arm"),
        ({"gear.arm": -70}, {}, "gear.arm"),
        ({"span": 0}, {}, "span"),
        ({"span": 1e9}, {}, "span"),
        ({"span_min": 200}, {}, "span"),
        ({"side_space": 60}, {}, "span"),
        ({"gear.b": 130}, {}, "gear.arm"),
        ({}, {"layout.gap_left": 10}, "layout.gap_left"),
        ({}, {"layout.l_seal": 70}, "layout.l_seal"),
        ({"gear.Ft": 4000}, {}, "gear.Ft"),
        ({"gear.Ft": None, "gear.d": None}, {}, "gear.d"),
        ({"n": 150}, {}, "life"),
        ({"life": 10000}, {}, "n"),
        ({"T": None, "P": 10}, {}, "n"),
    ],
)
def test_what_cannot_be_is_refused_by_name(given, choices, field):
    assert refusal(manual(given, choices)).field == field


def test_a_refusal_says_how_much_is_needed_and_which_pins_take_the_room():
    # Half of bearing 213, half of a hub of 85 mm, and the least gap.
    assert "56 mm" in str(refusal(manual({"gear.arm": 40})))
    assert measured(solve(manual({"gear.arm": 56})).sheet.values)["gear.arm"] == 56
    assert "hub_length" in str(refusal(manual(choices={"hub_length": 150})))
    on_a_page = str(refusal(manual(choices={"hub_length": 150})).message)
    assert "with the pins “" in on_a_page
    assert "_" not in on_a_page


@pytest.mark.parametrize(
    ("given", "answers", "culprits"),
    [
        ({}, {"layout.d_end": "55", "hub_length": "150"}, ["hub_length"]),
        ({"arm_end": 65}, {"layout.end_length": "long", "hub_length": "90"}, ["layout.end_length"]),
        (
            {"arm_end": 65},
            {"layout.end_length": "long", "hub_length": "150", "bearing.mounting": "face-to-face"},
            ["layout.end_length", "hub_length"],
        ),
        ({}, {"layout.d_end": "55", "layout.d_bearing": "90"}, ["layout.d_bearing"]),
    ],
)
def test_a_students_choice_that_does_not_fit_is_wrong_and_told_so(given, answers, culprits):
    marks = mark(manual(given), answers).marks
    wrong = [key for key, one in marks.items() if one.verdict is Verdict.WRONG]
    assert sorted(wrong) == sorted(culprits)
    assert all("do not fit" in str(marks[key].advice) for key in wrong)


def test_the_search_takes_a_shorter_end_and_hub_than_the_keys_ask_for_if_those_do_not_fit():
    heavy = {"load": "heavy"}
    roomy = solve(manual(heavy | {"gear.arm": 120, "span": 240, "arm_end": 120})).sheet.values
    tight = solve(manual(heavy | {"gear.arm": 60, "span": 120, "arm_end": 62})).sheet.values
    assert (roomy["layout.end_length"], tight["layout.end_length"]) == ("long", "short")
    assert tight["hub_length"] <= 120 - 23 - 2 * 2 < roomy["hub_length"]
    assert (roomy["failed"], tight["failed"] > 0) == (0, True)


def test_the_search_takes_a_bearing_whose_reaction_leaves_more_room():
    values = solve(manual({"gear.arm": 50, "span": 100})).sheet.values
    assert values["bearing.shift"] > 0
    assert measured(values) == pytest.approx({"gear.arm": 50, "span": 100, "arm_end": 80})


def test_without_a_speed_and_a_life_no_bearing_is_rated():
    solution = solve(manual())
    assert not {"duty", "life"} & {step.stage for step in solution.sheet.steps.values()}
    assert "forces" not in [figure.key for figure in solution.figures]
    asked = [step.key for step in Questions(EVERY_STAGE).on(solution.sheet)]
    assert "bearing.bearing" in asked
    assert not {"bearing.C", "layout.span"} & set(asked)
    assert solve(manual({"n": 150, "life": 10000})).sheet.checks["bearing.life"]


def test_a_cut_pinion_without_a_width_is_given_one_that_fits():
    pinion = {"kind": "spur", "d": 70, "m": 2.5}
    given = {"scheme": "cylindrical-input", "T": 100, "gear": pinion}
    assert solve(Case("reducer-shaft", given)).sheet.values["layout.pinion.l"] == 70
    values = solve(Case("reducer-shaft", given | {"span": 65})).sheet.values
    assert values["layout.pinion.l"] < 70
    assert measured(values)["span"] == pytest.approx(65)


@pytest.mark.parametrize("every_step", [False, True])
def test_a_student_who_rounds_each_line_is_right_throughout(every_step):
    case = manual(choices={"bearing.type": "tapered"})
    sheet, questions = solve(case).sheet, Questions(EVERY_STAGE, every_step)
    answers = work_through(sheet, questions.on(sheet))
    marks = mark(case, answers, questions=questions).marks
    assert {key for key, one in marks.items() if one.verdict is not Verdict.CORRECT} == set()


def test_the_task_states_its_distances():
    solution = solve(manual())
    text = " ".join(
        str(cell)
        for g in solution.sequence.describe(solution.design)
        for row in g.rows
        for cell in row
    )
    text = text.replace("\xa0", " ")
    assert all(f"{given} mm" in text for given in ("l_{1} = 70", "l_{3} = 140", "l_{k} = 80"))
    assert "b = " not in text


def test_the_lightest_shaft_keeps_the_distances():
    optimum = optimise(manual())
    values = optimum.solution_after.sheet.values
    assert measured(values) == pytest.approx({"gear.arm": 70, "span": 140, "arm_end": 80})
    assert values["failed"] == 0
    assert optimum.mass_after <= optimum.mass_before


@pytest.mark.parametrize("scheme", SCHEMES)
def test_variants_of_the_manuals_kind_hold_and_leave_room_for_other_choices(scheme):
    (case,) = generated(1, 2, "reducer-shaft", scheme=scheme, task="distances")
    assert {"Ft", "Fr", "arm"} <= case.given["gear"].keys()
    assert not {"n", "life"} & case.given.keys()
    sheet = solve(case).sheet
    assert (sheet.values["failed"], sheet.unused) == (0, [])
    longer = {"layout.end_length": "long"}
    if "hub_length" in sheet.values:
        longer["hub_length"] = math.ceil(1.5 * sheet.values["layout.d_wheel"])
    values = solve(replace(case, choices=longer)).sheet.values
    assert values["bearing.bearing"] == sheet.values["bearing.bearing"]
    assert measured(values)["span"] == pytest.approx(case.given["span"])


def test_the_lightest_shaft_fills_a_long_arm_with_a_thin_end_and_keeps_its_pinion():
    optimum = optimise(manual({"gear.arm": 120, "span": 240, "arm_end": 150}))
    assert optimum.after.choices["hub_length"] > 85  # it takes the place of the thicker collar
    assert optimum.mass_after < optimum.mass_before
    pinion = {"kind": "spur", "d": 70, "m": 2.5}
    given = {"scheme": "cylindrical-input", "T": 100, "span": 80, "gear": pinion}
    optimum = optimise(Case("reducer-shaft", given))
    assert optimum.mass_after <= optimum.mass_before
