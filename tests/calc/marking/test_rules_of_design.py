"""A choice must keep the rules that the student can see, and a design must hold."""

from itertools import islice, product
from random import Random

import pytest

from calc.cases import Case
from calc.common import Common
from calc.marking import Questions, Rules, Standing, Verdict, mark, total_score
from calc.marking.answers import mark_case
from calc.marking.matching import broken_limits
from calc.marking.simulation import with_choices, with_default_choices, work_through
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError, Interval, Kind
from calc.sheet.expression import is_number
from calc.variants import variants
from shaftweb.pages.guidance import free_range
from tests.calc.design.cases import unpinned
from tests.cases import brought, changed, generated

FEW = {"course-project": 1, "reducer-shaft": 2}
SHARE = Rules(design_share=0.2)
KEY = Case("key", {"T": 169, "d": 39, "hub_length": 57, "load": "variable"})


def everything(name, every_step=False):
    return Questions([stage.key for stage in SEQUENCES[name].stages], every_step)


@pytest.mark.parametrize(
    ("name", "key", "words"),
    [
        ("absurd-keyed-joint", "l", "shorter than the hub"),
        ("absurd-cyclic-stress", "d", "must not exceed 2·d_{min}"),
        ("absurd-reducer-output", "layout.d_wheel", "must not exceed 1.5·d_{brg}"),
        ("absurd-reducer-output", "hub_length", "2 diameters of the seat"),
        ("absurd-reducer-output", "layout.l_seal", "must not exceed 3·d_{seal}"),
        ("impossible-steel", "hardness1", "range that the table gives this steel"),
        ("widths-not-tied", "psi_ba", "neighbour of ψ′_{ba}"),
    ],
)
def test_an_absurd_choice_is_wrong_and_told_the_rule(name, key, words):
    marking, marks = mark_case(brought(name))
    assert marks[key].verdict is Verdict.WRONG
    assert words in str(marks[key].slip.explanation)
    assert marking.score < 100


def test_what_is_rightly_worked_from_an_absurd_size_costs_nothing_more():
    _marking, marks = mark_case(brought("absurd-cyclic-stress"))
    assert {key for key, one in marks.items() if not one.verdict.is_right} == {"trial.d", "d"}


def test_a_rule_is_told_once():
    assert str(mark(KEY, {"l": "450"}).marks["l"].slip.explanation).count("5 mm") == 1


def test_a_wheels_seat_no_larger_than_the_bearings_is_wrong():
    marks = mark(unpinned("shaft-layout"), {"d_bearing": "75", "d_wheel": "75"}).marks
    assert (marks["d_wheel"].verdict, marks["d_wheel"].slip.code) == ("wrong", "same-as-bearing")


def test_a_size_that_keeps_the_rule_on_their_own_slip_is_carried():
    # T = 675 N·m at 25 MPa needs 51.3 mm.
    case = unpinned("shaft-layout")
    assert mark(case, {"d_min": "44", "d_end": "45"}).verdicts["d_end"] is Verdict.CARRIED
    assert mark(case, {"d_min": "51.3", "d_end": "45"}).verdicts["d_end"] is Verdict.WRONG
    assert mark(case, {"d_min": "62", "d_end": "55"}).verdicts["d_end"] is Verdict.CORRECT


@pytest.mark.parametrize("name", SEQUENCES)
def test_every_choice_has_an_upper_bound_and_our_own_keeps_its_rules(name):
    for case in generated(FEW.get(name, 6), 7, name):
        for step in everything(name, every_step=True).on(solve(case).sheet):
            if step.kind is Kind.CHOICE and is_number(step.value):
                huge = 20 * step.value + 20
                assert not step.domain.value.allows(huge) or broken_limits(step, huge), step.key
                assert not broken_limits(step, step.value), step.key


@pytest.mark.parametrize("name", [name for name in SEQUENCES if name not in FEW])
def test_the_range_shown_is_the_range_applied(name):
    questions = everything(name, every_step=True)
    for case in generated(3, 2, name):
        ranges = {step.key: free_range(step) for step in questions.on(solve(case).sheet)}
        for key, shown in ranges.items():
            if shown is None:
                continue
            assert isinstance(shown, Interval)
            for value in (shown.high, (shown.low + shown.high) / 2):
                found = mark(case, {key: repr(value)})
                # A value may still leave no standard size to go on with, and is then told so.
                is_told = key in found.impossible and key != "psi_bd"
                assert found.verdicts[key] is Verdict.CORRECT or is_told, (case, key, value)


def test_a_width_ratio_beyond_its_table_is_not_offered():
    case = brought("shown-range-wrong-open-gear-psi_bd")
    assert free_range(solve(case).sheet.steps["psi_bd"]) == Interval(0.2, 0.8)
    assert "between 0.2 and 0.8" in str(mark_case(case)[1]["psi_bd"].advice)


def test_a_rule_that_our_own_design_cannot_keep_is_not_held_against_the_student():
    # 1 N·m needs under 6 mm, and the thinnest standard end is over twice that.
    case = Case("shaft-layout", {"scheme": "cylindrical-output", "T": 0.5})
    ours = solve(case).sheet.steps["d_end"]
    assert broken_limits(ours, ours.value)
    assert mark(case, {"d_end": f"{ours.value:g}"}).verdicts["d_end"] is Verdict.CORRECT
    assert mark(case, {"d_end": "60"}).verdicts["d_end"] is Verdict.WRONG


def worked(case, choices=None, rules=SHARE, standing=None, **typed):
    questions = everything(case.sequence)
    solution = with_choices(case, choices) if choices else with_default_choices(case, questions)
    answers = work_through(solution.sheet, questions.on(solution.sheet)) | typed
    return mark(case, answers, rules, questions, standing=standing)


def test_a_design_that_fails_a_check_loses_its_share_though_every_step_is_right():
    # 2000·169/39 N on (8 − 5)·(28 − 12) mm² is 181 MPa.
    failing = worked(KEY, {"l": 28.0})
    assert set(failing.verdicts.values()) == {Verdict.CORRECT}
    assert [step.key for step in failing.soundness.failing] == ["check:crushing"]
    assert (failing.score, worked(KEY).score) == (pytest.approx(80), 100)
    assert worked(KEY, {"l": 28.0}, Rules()).score == 100


@pytest.mark.parametrize("cheat", [{"hardness1": "350", "hardness2": "320"}, {"S_H2": "0.5"}])
def test_a_choice_beyond_its_bounds_does_not_make_a_design_hold(cheat):
    case = Case("spur-gear", {"P1": 7, "omega1": 78.5, "u": 2.5, "life": 20000})
    ours = worked(case)
    texts = {key: one.text for key, one in ours.marks.items()}
    narrow = texts | dict.fromkeys(("b1", "b2"), str(round(0.8 * float(texts["b2"]))))
    for answers, holds in ((texts, True), (narrow, False)):
        for typed in (answers, answers | cheat):
            marking = mark(case, typed, SHARE, everything("spur-gear"))
            assert marking.soundness.holds is holds


def test_splines_longer_than_their_hub_do_not_hold():
    case = Case("spline", {"T": 400, "d_min": 23.9, "hub_length": 26, "load": "variable"})
    # 2000·400/28 N on 0.75·6·1.4 mm of height is 76 MPa over 60 mm, and 175 over the hub's 26.
    answers = {"series": "light", "size": "6x26x30", "l_work": "60", "sigma_crush": "75.6"}
    marking = mark(case, answers | {"check:crushing": "yes"}, SHARE)
    assert "must not exceed l_{hub}" in str(marking.marks["l_work"].slip.explanation)
    assert marking.soundness.holds is False


def test_a_size_off_the_series_costs_its_step_and_not_the_share():
    case = Case("shaft-layout", {"scheme": "cylindrical-output", "T": 300})
    marking = worked(case, {"d_bearing": 50.0, "d_wheel": 55.0})
    assert [key for key, v in marking.verdicts.items() if not v.is_right] == ["d_wheel"]
    assert marking.soundness.holds


def test_the_teeth_must_fit_the_centre_distance():
    case = Case("spur-gear", {"P1": 7, "omega1": 78.5, "u": 2.5, "life": 20000})
    ours = solve(case).sheet.values
    answers = {key: f"{ours[key]:g}" for key in ("aw", "m")}
    too_many = str(round(1.15 * 2 * ours["aw"] / ours["m"]))
    assert mark(case, answers | {"z_sum": too_many}).verdicts["z_sum"] is Verdict.WRONG


def test_a_belt_too_long_for_its_section_is_told_so_and_has_a_way_out():
    case = Case("v-belt", {"P1": 1, "n1": 950, "i": 3})
    answers = {"section": "Z", "d1": "210", "d2": "626", "a0": "950"}
    assert "section is made" in str(mark(case, answers | {"L": "3150"}).marks["L"].slip.explanation)
    assert mark(case, answers | {"L": "2500"}).verdicts["L"] is Verdict.CORRECT


@pytest.mark.parametrize("text", ["1e308", "1e-308"])
def test_an_absurd_ratio_is_wrong_and_breaks_nothing(text):
    case = changed(name="drive-crank")
    assert mark(Case("drive", case.given), {"stage2.i": text}).verdicts == {"stage2.i": "wrong"}


def test_a_slip_in_a_number_costs_its_step_and_not_the_share():
    marking = worked(KEY, F="5000")
    assert marking.soundness.holds
    assert marking.score == pytest.approx(20 + 80 * 9 / 10)


def test_the_share_is_not_for_our_design():
    assert mark(KEY, {}, SHARE, everything("key")).score == 0
    assert worked(KEY, l="").soundness.holds is False


def test_open_work_is_not_told_that_it_holds_before_its_checks_are_worked():
    blank = {"check:crushing": ""}
    assert worked(KEY, standing=Standing(is_open=True), **blank).soundness.holds is False
    assert worked(KEY, **blank).soundness.holds is True


def test_where_nothing_asked_is_a_design_the_steps_have_the_whole_score():
    case = changed()
    questions = Questions(["loads", "reactions"])
    sheet = solve(case).sheet
    marking = mark(case, work_through(sheet, questions.on(sheet)), SHARE, questions)
    assert (marking.soundness.holds, marking.score) == (None, 100)


@pytest.mark.parametrize("name", [name for name, one in SEQUENCES.items() if one.is_a_design])
def test_the_answer_key_earns_the_share(name):
    for case in generated(FEW.get(name, 8), 3, name):
        marking = worked(case)
        assert (marking.soundness.holds, marking.score) == (True, 100), case


@pytest.mark.parametrize(("holds", "weight"), [*product((True, False), (1, 3))])
def test_the_chapters_shares_add_up_to_the_score(holds, weight):
    outline = {"a": {"x": Verdict.CORRECT, "y": Verdict.WRONG}, "b": {"z": Verdict.CORRECT}}
    rules = Rules(weights={"b": weight}, design_share=0.2)
    whole = 80 * (1 + weight) / (2 + weight) + 20 * holds
    assert sum(total_score(outline, rules, [s], holds) for s in outline) == pytest.approx(whole)


def test_a_steel_beyond_its_blank_is_warned_of_and_never_drawn():
    # This steel is listed for blanks of up to 60 mm, and the example's shaft is 71 mm thick.
    (warning,) = solve(changed({"material": {"grade": "18KhGT-HB330"}})).sheet.warnings
    assert (warning.field, "60 mm" in str(warning.message)) == ("material.grade", True)
    assert not solve(changed({"material": {"grade": "45-HB240"}})).sheet.warnings
    common = Common({"material.grade": "18KhGT-HB330"})
    for case in islice(variants("shaft", {}, Random(0), (), common), 10):
        assert max(segment["d"] for segment in case.given["segments"]) <= 60
    with pytest.raises(CaseError, match="blank"):
        next(variants("fatigue-shaft", {"P": [90, 100], "n": [100, 110]}, Random(0), (), common))
