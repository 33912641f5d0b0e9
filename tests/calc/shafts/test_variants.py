from itertools import combinations
from random import Random

import pytest

from calc.marking import Questions
from calc.registry import SEQUENCES, solve
from calc.sequence import View
from calc.sheet import CaseError, Working
from calc.variants import variants
from shaftweb.assignments.ready_made import ready_made
from tests.cases import generated


def test_variants_keep_to_the_recipe():
    recipe = {
        "T": [200, 300],
        "overload": [2, 2],
        "method": "simplified",
        "layout": "pulley",
        "sections": "3",
    }
    for case in generated(5, 0, hollow="yes", helical="no", **recipe):
        given = case.given
        gear, pulley = given["loads"]
        assert 200 <= abs(pulley["T"]) <= 300
        assert (given["overload"], given["method"]) == (2, "simplified")
        assert (pulley["type"], gear["Fa"]) == ("belt", 0)
        assert len(given["sections"]) == 3
        assert all(segment["bore"] for segment in given["segments"])


@pytest.mark.parametrize("torque", [20, 8000])
@pytest.mark.parametrize("span", [2.5, 12])
def test_the_limits_of_the_ranges_give_variants(torque, span):
    assert len(generated(2, 0, T=[torque, torque], span=[span, span])) == 2


def test_a_range_the_wrong_way_round_is_refused():
    with pytest.raises(CaseError, match=r"^T: "):
        generated(1, 0, T=[300, 200])


def test_a_variant_already_issued_is_not_drawn_again():
    first = generated(1, 5)
    assert next(variants("shaft", {}, Random(5), avoid=first)) != first[0]


@pytest.mark.parametrize("slug", [slug for slug in ready_made() if slug.startswith("shaft-")])
def test_a_ready_made_assignment_asks_a_fair_number_of_key_results(slug):
    settings = ready_made()[slug].settings
    for case in generated(15, 0, settings["sequence"], **settings["recipe"]):
        sheet = solve(case).sheet
        assert 30 <= len(Questions(settings["stages"]).on(sheet)) <= 65
        assert not sheet.warnings


@pytest.mark.parametrize("width", [138, 172])
def test_no_label_of_a_figure_touches_another(width):
    for case in generated(10, width):
        solution = solve(case)
        for figure in SEQUENCES["shaft"].figures:
            canvas = figure.draw(solution.design, View(Working.answer_key(solution.sheet), width))
            assert not [pair for pair in combinations(canvas.labels, 2) if pair[0].touches(pair[1])]
