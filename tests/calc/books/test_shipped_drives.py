"""The shipped books' drives, motors and bearings, and simulated students under each book."""

from itertools import islice
from random import Random

import pytest
from django.utils import translation

from calc.books import SHIPPED
from calc.cases import Case
from calc.common import Common
from calc.marking import Questions, Verdict, mark
from calc.marking.simulation import with_default_choices, with_own_choices, work_through
from calc.registry import SEQUENCES, solve
from calc.sheet.typeset import value_text
from calc.variants import variants
from tests.calc.marking.test_simulated_students import one_slip, verdicts_other_than

DRIVE = {"stages": ["v-belt", "helical", "coupling"], "P_out": 3.8, "n_out": 120}
STEPS = [{"load": 1, "time": 0.9}, {"load": 0.9, "time": 0.1}]


def drive(book, given=None, **choices):
    data = {"sequence": "drive", "given": DRIVE | (given or {}), "choices": choices, "book": book}
    return Case.from_json(data)


def test_chernavsky_counts_a_pair_of_bearings_for_each_stage():
    values = solve(drive("chernavsky")).sheet.values
    assert values["eta"] == pytest.approx(0.95 * 0.97 * 0.99**3)
    assert values["motor"] == "4A112M4"
    entries = {"stage2.eta": "0.96", "eta_bearing": "0.995", "stage1.eta": "0.97"}
    marks = mark(drive("chernavsky"), entries).marks
    assert [marks[key].verdict for key in entries] == [Verdict.WRONG, *[Verdict.CORRECT] * 2]


def test_dunaev_counts_only_the_machines_bearings():
    values = solve(drive("dunaev-lelikov")).sheet.values
    P_req = 3.8 / (0.95 * 0.97 * 0.98 * 0.99)
    powers = [values[f"shaft{number}.P"] for number in (1, 2, 3, 4)]
    assert powers == pytest.approx([P_req, P_req * 0.95, P_req * 0.95 * 0.97, 3.8])


@pytest.mark.parametrize(
    ("needed", "spectrum", "rated"),
    [(4.31, None, 4), (4.33, None, 5.5), (4.47, STEPS, 4), (4.55, STEPS, 5.5)],
)
def test_dunaev_overloads_a_motor_by_8_per_cent_or_by_12_under_a_varying_load(
    needed, spectrum, rated
):
    share = 0.981**0.5 if spectrum else 1
    P_out = needed / share * 0.95 * 0.97 * 0.98 * 0.99
    case = drive("dunaev-lelikov", {"P_out": P_out, "spectrum": spectrum})
    sheet = solve(case).sheet
    assert (sheet.values["P_motor"], sheet.failed_here, sheet.warnings) == (rated, [], [])
    weaker, stronger = (
        mark(case, {"n_sync": "1500", "motor": name}).marks["motor"].verdict
        for name in ("AIR100L4", "AIR112M4")
    )
    assert (weaker is Verdict.CORRECT, stronger) == (rated == 4, Verdict.CORRECT)


@pytest.mark.parametrize(
    "typed", ["AIR112MB6", "АИР112МВ6", "аир 112 MB6", "АІР112МВ6", "АИР112MB6У3"]
)
def test_an_air_motor_is_read_in_either_alphabet(typed):
    case = drive("current-catalogues", {"P_out": 3.5}, n_sync=1000)
    assert mark(case, {"motor": typed}).marks["motor"].verdict is Verdict.CORRECT


def test_an_air_motor_is_pinned_in_either_alphabet_and_shown_in_the_readers():
    motor = solve(drive("current-catalogues", motor="АИР112M4")).sheet.step("motor")
    assert value_text(motor, motor.value) == "AIR112M4"
    for language in ("ru", "uk"):
        with translation.override(language):
            assert value_text(motor, motor.value) == "АИР112M4"


@pytest.mark.parametrize(
    ("book", "ball", "tapered"),
    [
        ("current-catalogues", 32000, 46500),
        ("chernavsky", 32000, 46500),
        ("dunaev-lelikov", 32000, 42400),
    ],
)
def test_ratings_of_bearings(book, ball, tapered):
    catalogue = SHIPPED[book].table("bearing-catalogue")
    assert [catalogue.row(bearing=name)["C_N"] for name in ("208", "7208")] == [ball, tapered]
    assert "higher" not in str(catalogue.note)


def test_what_was_recalled_is_marked():
    sheet = solve(drive("dunaev-lelikov")).sheet
    assert all(sheet.step(key).is_recalled for key in ("stage1.eta", "eta_bearing", "dP_allow"))
    stages, motors = (SHIPPED["dunaev-lelikov"].table(n) for n in ("drive-stages", "drive-motors"))
    assert stages.sign_of(stages.row(type="bevel"), "eta_min") == "‡"
    signs = [motors.sign_of(motors.row(motor=n), "d_shaft_mm") for n in ("AIR225M8", "AIR112M4")]
    assert signs == ["‡", ""]


@pytest.mark.parametrize("book", SHIPPED)
@pytest.mark.parametrize("name", ["v-belt", "drive", "bearing"])
def test_the_three_students(name, book):
    random, stages = Random(1), [stage.key for stage in SEQUENCES[name].stages]
    supply = variants(name, {}, random, common=Common(book=SHIPPED[book]))
    for number, case in enumerate(islice(supply, 6)):
        questions = Questions(stages, every_step=bool(number % 2))
        sheet = with_default_choices(case, questions).sheet
        asked = questions.on(sheet)
        rounding = mark(case, work_through(sheet, asked), questions=questions)
        assert verdicts_other_than(rounding, Verdict.CORRECT) == {}, case

        step, answers = one_slip(random, sheet, asked)
        slipped = mark(case, answers, questions=questions)
        lost = verdicts_other_than(slipped, Verdict.CORRECT, Verdict.CARRIED)
        assert lost == {step.key: Verdict.WRONG}, case

        own = with_own_choices(case, questions, random).sheet
        choosing = mark(case, work_through(own, questions.on(own)), questions=questions)
        assert verdicts_other_than(choosing, Verdict.CORRECT) == {}, case
