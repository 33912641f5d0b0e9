"""The sequence `drive` beyond its example. Expected values are worked from the tables."""

import math
from itertools import combinations, product

import pytest

from calc.cases import Case
from calc.drive.figures import draw_scheme
from calc.drive.tables import KIND_NAMES
from calc.marking import Questions, Verdict, mark
from calc.registry import solve
from calc.sequence import View
from calc.sheet import CaseError, Working

CRANK = {"stages": ["v-belt", "spur", "open-gear"], "T_out": 1200, "n_out": 30}
CONVEYOR = {"stages": ["v-belt", "helical", "coupling"], "F": 3000, "v": 1.5, "D_drum": 315}
STEPPED = {**CRANK, "spectrum": [{"load": 1, "time": 3}, {"load": 0.5, "time": 7}]}
OWN = {"P": 5, "n": 1200, "d": 30}
P_OUT, ETA = 1.2 * math.pi, 0.95 * 0.97 * 0.93


def sheet_of(given, choices=None):
    return solve(Case("drive", given, choices or {})).sheet


def chain(stages, n_out):
    return {"stages": stages.split(), "P_out": 3, "n_out": n_out}


@pytest.mark.parametrize(
    ("given", "key", "entry", "code"),
    [
        (CRANK, "P_out", 36, "rpm-for-omega"),
        (CONVEYOR, "omega_out", 1500 / 315, "diameter-for-radius"),
        (CRANK, "eta", 0.95, "efficiencies-averaged"),
        (CRANK, "eta", 0.95 * 0.97, "stage-left-out"),
        (CRANK, "P_req", P_OUT * ETA, "times-efficiency"),
        (CRANK, "motor", "4A100L4", "motor-for-output"),
        (CRANK, "motor", "4A100S4", "motor-too-weak"),
        (CRANK, "i_total", 50, "synchronous-for-rated"),
        (CRANK, "i_total", 1445 / math.pi, "speeds-mixed"),
        (CRANK, "i_act", 2.96 + 3.55 + 4.58, "ratios-added"),
        (CRANK, "shaft1.P", 5.5, "rated-power-carried"),
        (CRANK, "shaft2.P", 5.5 * 0.95, "rated-power-carried"),
        (CRANK, "shaft1.T", 4399 / 1445, "rpm-for-omega"),
        (CRANK, "shaft2.T", 29.07 * 2.96, "losses-forgotten"),
        (STEPPED, "K_rms", 0.65, "plain-mean"),
        (STEPPED, "K_rms", 0.475, "root-left-out"),
    ],
)
def test_a_slip_is_named(given, key, entry, code):
    result = mark(Case("drive", given, {}), {key: str(entry)}).marks[key]
    assert (result.verdict, result.slip.code) == (Verdict.WRONG, code)


@pytest.mark.parametrize(
    ("given", "choices", "field", "words"),
    [
        ({**CRANK, "T_out": 9000}, {}, "T_out", "30 kW"),
        ({**CRANK, "stages": []}, {}, "stages", "1 to 8"),
        ({**CRANK, "stages": ["spur", "chain"]}, {}, "stages[1]", "open-gear"),
        ({**CRANK, "P_out": 3}, {}, "P_out", "T_out"),
        ({**CRANK, "T_out": None, "F": 3000}, {}, "v", "speed"),
        ({**CONVEYOR, "D_drum": None}, {}, "D_drum", "required"),
        ({**CRANK, "own_motor": {**OWN, "n": 0}}, {}, "own_motor.n", "greater"),
        (CRANK, {"motor": "4A112M4", "n_sync": 1000}, "n_sync", "1500"),
        (CRANK, {"motor": "4A1"}, "motor", "table"),
        (CRANK, {"stage1.eta": 0.99}, "stage1.eta", "0.96"),
        (CRANK, {"stage1.i": 0.5}, "stage1.i", "at least 1"),
        (CONVEYOR, {"stage3.i_act": 2}, "stage3.i_act", "one of: 1"),
    ],
)
def test_a_refusal_names_the_field_and_the_limit(given, choices, field, words):
    with pytest.raises(CaseError, match=words) as refusal:
        sheet_of(given, choices)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("given", "choices", "check", "words"),
    [
        (chain("v-belt spur", 5), {}, "ratio", "at most 44.1"),
        (chain("v-belt worm", 600), {}, "ratio", "at least 10"),
        (chain("spur", 1430 / 4.24), {"n_sync": 1500}, "ratio", "standard ratios give 4,"),
        (chain("spur", 100), {"stage1.i": 3}, "ratio", "fixed at 3"),
        (CRANK, {"motor": "4A100L4"}, "motor_power", "gives 4 kW"),
    ],
)
def test_a_drive_out_of_reach_fails_its_check_and_tells_the_limit(given, choices, check, words):
    sheet = sheet_of(given, choices)
    assert sheet.failed_here == [check]
    assert words in str(*sheet.warnings)


def test_the_next_speed_is_tried_when_the_first_is_out_of_reach():
    values = sheet_of(chain("coupling spur", 190)).values
    assert (values["motor"], values["stage2.i"]) == ("4A112MB6", 5)


def test_standard_ratios_are_combined_when_the_even_split_misses():
    # 1430/180.4 = 7.927. The even split gives 2.8·2.8 = 7.84, and 3.55·2.24 = 7.952.
    values = sheet_of(chain("spur spur", 180.4), {"n_sync": 1500, "di_allow": 1}).values
    assert (values["stage1.i"], values["stage2.i"]) == (3.55, 2.24)
    assert "stage1.i_calc" not in values


def test_a_stepped_load_chooses_the_motor_but_the_shafts_carry_the_nominal():
    values = sheet_of(STEPPED).values
    assert values["P_rms"] == pytest.approx(math.sqrt(0.475) * P_OUT / ETA)
    assert (values["P_motor"], values["shaft4.P"]) == (4, pytest.approx(P_OUT))


def test_a_short_heavy_step_warns_of_stalling():
    spectrum = [{"load": 3, "time": 1}, {"load": 0.5, "time": 99}]
    assert [w.field for w in sheet_of({**CRANK, "spectrum": spectrum}).warnings] == ["spectrum"]


def test_an_own_motor_replaces_the_table_and_its_limit():
    sheet = sheet_of({**CRANK, "T_out": 9000, "own_motor": {**OWN, "P": 37}})
    assert (sheet.values["i_total"], sheet.values["d_motor"]) == (40, 30)
    assert not sheet.failed_here + sheet.warnings
    assert [step.key for step in Questions(["motor"]).on(sheet)] == ["check:motor_power"]


def test_a_motor_taken_for_a_wrong_power_is_carried():
    answers = {"P_req": "3.23", "n_sync": "1500", "motor": "4А100L4", "n_motor": "1430"}
    marks = mark(Case("drive", CRANK, {}), answers).marks.values()
    assert [m.verdict.value for m in marks] == ["wrong", "correct", "carried", "carried"]


def test_a_students_ratios_leave_the_stated_motor_alone():
    answers = {"stage1.i": "2", "stage2.i": "4", "stage3.i": "4"}  # they suit 965 rpm
    marking = mark(Case("drive", CRANK, {}), answers, questions=Questions(["ratios"]))
    assert marking.solution.sheet.values["motor"] == "4A112M4"


def test_any_two_stages_in_either_direction_are_drawn_with_labels_apart():
    for stages in product(("coupling", "bevel"), KIND_NAMES, KIND_NAMES):
        solution = solve(Case("drive", {**CONVEYOR, "stages": stages}, {}))
        canvas = draw_scheme(solution.design, View(Working.answer_key(solution.sheet)))
        assert not any(a.touches(b) for a, b in combinations(canvas.labels, 2))
        assert canvas.extent.right - canvas.extent.left == View.width, stages
