"""A nitrided steel needs a core hardness, whose field appears only once the steel is checked."""

import pytest

from calc.cases import Case
from calc.marking import Verdict
from shaftweb.assignments.models import Variant
from tests.cases import example

# The bending limit of a nitrided steel is 19·HRC + 43.
ANSWERS = {"material1": "40KhNMA-nitrided", "sigma_F01": str(19 * 40 + 43)}


@pytest.fixture
def gears(course):
    course.set(sequence="spur-gear", stages=["materials"], every_step=True)
    case = Case("spur-gear", example("gear-spur")["given"])
    Variant.objects.filter(pk=course.pk).update(data=case.to_json())
    return course


def test_a_value_that_awaits_a_new_field_costs_no_try(gears):
    assert gears.check("materials", ANSWERS)["sigma_F01"].entry.tries_used == 0
    assert gears.check("materials", {"core_hrc1": "40"})["sigma_F01"].verdict is Verdict.CORRECT


def test_a_kept_text_is_checked_as_soon_as_its_field_is_back(gears):
    fields = gears.check("materials", ANSWERS | {"core_hrc1": "40"})
    assert {fields[key].verdict for key in ("core_hrc1", "sigma_F01")} == {Verdict.CORRECT}


def test_a_doubt_in_the_method_is_shown_once_its_stage_is_right(course):
    course.set(sequence="helical-gear", stages=["strength"])
    case = Case("helical-gear", {"P1": 3, "omega1": 30, "u": 3, "life": 20000})
    Variant.objects.filter(pk=course.pk).update(data=case.to_json())
    assert "grade 9" not in course.save("strength", {}, check="").text
    assert "grade 9" in course.save("strength", course.right_answers(), check="").text
