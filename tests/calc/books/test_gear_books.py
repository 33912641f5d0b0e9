"""Gear pairs by Chernavsky, and by Dunaev and Lelikov."""

from itertools import islice
from random import Random

import pytest

from calc.books import read_book
from calc.cases import Case
from calc.common import Common
from calc.marking import Questions, Verdict, mark
from calc.marking.simulation import with_default_choices, with_own_choices, work_through
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError
from calc.variants import variants
from tests.calc.marking.test_simulated_students import one_slip, verdicts_other_than

from . import gears_by_hand

BOOKS = ("chernavsky", "dunaev-lelikov")
PAIRS = ("spur-gear", "helical-gear", "bevel-gear", "open-gear")
DUTY = {"P1": 4, "omega1": 100, "u": 3.15, "life": 20000}


def drawn(count, seed, name, book, **recipe):
    common = Common(book=read_book(book) if book else None)
    return list(islice(variants(name, recipe, Random(seed), common=common), count))


def sheet_of(name, book, choices=None, **given):
    case = {"sequence": name, "given": DUTY | given, "choices": choices or {}}
    return solve(Case.from_json(case | ({"book": book} if book else {}))).sheet


@pytest.mark.parametrize("name", ["spur-gear", "bevel-gear"])
@pytest.mark.parametrize("book", BOOKS)
@pytest.mark.parametrize("load", ["no", "steps"])
def test_straight_teeth_agree_with_a_solver_written_apart(name, book, load):
    by_hand = gears_by_hand.chernavsky if book == "chernavsky" else gears_by_hand.dunaev
    for case in drawn(4, 1, name, book, varying_load=load, peak_load="yes", life=(200, 30000)):
        values = solve(case).sheet.values
        expected = by_hand(case.given, values, name == "bevel-gear")
        assert {key: values[key] for key in expected} == pytest.approx(expected), case


def assert_that_students_hold(case, random, every_step):
    stages = [stage.key for stage in SEQUENCES[case.sequence].stages]
    questions = Questions(stages, every_step)

    def lost(answers, *allowed):
        return verdicts_other_than(mark(case, answers, questions=questions), *allowed)

    sheet = with_default_choices(case, questions).sheet
    asked = questions.on(sheet)
    assert lost(work_through(sheet, asked), Verdict.CORRECT) == {}, case

    step, answers = one_slip(random, sheet, asked)
    assert lost(answers, Verdict.CORRECT, Verdict.CARRIED) == {step.key: Verdict.WRONG}, case

    own = with_own_choices(case, questions, random).sheet
    assert lost(work_through(own, questions.on(own)), Verdict.CORRECT) == {}, case


@pytest.mark.parametrize("name", PAIRS)
@pytest.mark.parametrize("book", [*BOOKS, None])
def test_the_three_simulated_students(name, book):
    random = Random(0)
    for number, case in enumerate(drawn(2, 0, name, book, varying_load="any", peak_load="any")):
        assert_that_students_hold(case, random, every_step=number == 1)


@pytest.mark.parametrize("book", BOOKS)
def test_what_the_book_does_not_use_is_neither_asked_nor_listed(book):
    assert not {"S_F", "psi_ba_calc", "sizing"} & set(sheet_of("helical-gear", book).steps)
    sequence = SEQUENCES["helical-gear"].by(read_book(book))
    assert not {"gear-width-ratio", "gear-base-cycles"} & {t.name for t in sequence.tables}
    assert "10 000" not in " ".join(str(stage.intro) for stage in sequence.stages)


def test_recalled_rules_and_cells_are_marked():
    steps = sheet_of("helical-gear", "chernavsky").steps
    assert [steps[key].is_recalled for key in ("sigma_H", "K_Hbeta")] == [True, False]
    table = read_book("dunaev-lelikov").table("dunaev-k-hbeta0")
    marks = [table.sign_of(table.row(scheme=n, psi_bd=0.8), "K_Hbeta0") for n in (5, 6)]
    assert marks == ["‡", ""]


def test_a_factor_that_the_books_table_lacks_must_be_pinned():
    fast = {"P1": 15, "omega1": 300}
    with pytest.raises(CaseError, match="Dynamic factors") as refusal:
        sheet_of("spur-gear", "chernavsky", **fast)
    assert refusal.value.field == "K_Hv"
    assert sheet_of("spur-gear", "chernavsky", {"K_Hv": 1.15}, **fast).checks["contact"]


def test_a_student_takes_only_a_scheme_of_the_tasks_layout():
    case = Case("spur-gear", DUTY, book=read_book("dunaev-lelikov"))
    verdicts = [mark(case, {"scheme": text}).marks["scheme"].verdict for text in "75"]
    assert verdicts == [Verdict.CORRECT, Verdict.WRONG]


@pytest.mark.parametrize("load", [{}, {"regime": "II"}])
def test_another_edition_changes_the_life_factor_for_any_load(load):
    rule = {"in": ["spur-gear"], "step": "K_HL#", "formula": "(N_H0# / N_HE#)^(1/20)"}
    values = sheet_of("spur-gear", {"based_on": "dunaev-lelikov", "rules": [rule]}, **load).values
    cycles = 572.4 * 100 / 3.15 * 20000 * (0.25 if load else 1)
    assert values["K_HL2"] == pytest.approx((30 * 285.5**2.4 / cycles) ** 0.05)


@pytest.mark.parametrize("name", PAIRS[:3])
@pytest.mark.parametrize("order", ["trial-factor", "estimated-speed"])
def test_an_order_of_sizing_works_with_our_own_tables_too(name, order):
    checks = sheet_of(name, None, {"sizing_order": order, "life_factors": "by-cycles"}).checks
    assert checks["contact"]
    assert checks["bending"]


def test_a_two_stage_reducer_allows_its_pairs_four_per_cent_throughout():
    stages = ["coupling", "helical", "spur", "coupling"]
    given = {"stages": stages, "P_out": 4, "n_out": 100, "life": 20000}
    # These teeth miss the nominal ratio by 3.4 %.
    choices = {"drive.stage3.i": 2.9, "pair2.z_sum": 120, "pair2.z1": 30}
    case = Case("course-project", given, choices, book=read_book("dunaev-lelikov"))
    sheet = solve(case, parts={"pair2"}).sheet
    assert sheet.checks["pair2.ratio"]
    assert sheet.checks["drive.stage3.ratio"]
    assert sheet.values["pair1.treatment1"] == "improved"
