"""The worksheet of a design: changing a size, and what is shown before one is chosen."""

import json
import re

import pytest

from calc.registry import SEQUENCES, solve
from calc.sheet.numbers import format_number
from shaftweb.assignments.models import Variant
from tests.calc.design.cases import unpinned

from .test_secrecy import numbers_in

# The shaft manual's example 4.1, whose key on the short end is crushed.
FIRST_TRY = {
    "diameters": {
        "layout.tau_allow": "30",
        "layout.d_end": "50",
        "layout.end_length": "short",
        "layout.l_end": "82",
    },
    "keys": {"key_end.l": "70", "key_end.l_work": "56", "key_end.F": "27000"},
    "loads": {"shaft.gear.Cx": "135"},
}


def assign(course, sequence):
    stages = [stage.key for stage in SEQUENCES[sequence].stages]
    course.set(sequence=sequence, stages=stages, recipe={})
    Variant.objects.filter(pk=course.pk).update(data=unpinned(sequence).to_json())


def opened(course, stage):
    response = course.learner.get(course.url("stage", stage))
    return response, {field.step.key: field for field in response.context["page"].fields}


def labels_of(course, figure):
    svg = course.learner.get(course.url("figure", figure)).text
    return " ".join(re.findall(r'aria-label="(.*?)"', svg))


def test_a_changed_size_keeps_the_later_entries_and_shows_which_to_work_again(course):
    assign(course, "reducer-shaft")
    for stage, answers in FIRST_TRY.items():
        fields = course.check(stage, answers)
        assert {fields[key].verdict for key in answers} == {"correct"}
    never_right = course.check("keys", {"key_end.t1": "1"})["key_end.t1"]
    assert (never_right.verdict, never_right.is_affected) == ("wrong", False)

    # An end of 55 is as long, and takes the same length of key, but one 16 wide for 14.
    course.check("diameters", {"layout.d_end": "55"})
    response, fields = opened(course, "keys")
    assert {key: fields[key].entry.text for key in FIRST_TRY["keys"]} == FIRST_TRY["keys"]
    assert fields["key_end.l"].verdict == "correct"
    affected = {key: field.entry.tries_used for key, field in fields.items() if field.is_affected}
    assert affected == {"key_end.l_work": 0, "key_end.F": 0}
    assert response.text.count("It was right until you changed an earlier value.") == 2
    assert [page.key for page in response.context["worksheet"].affected_pages] == ["keys"]
    assert "↻ 2" in response.text

    fields = course.check("keys", {"key_end.l_work": "54", "key_end.F": "20000"})
    assert (fields["key_end.l_work"].verdict, fields["key_end.F"].verdict) == ("correct", "wrong")
    assert not any(field.is_affected for field in fields.values())


@pytest.mark.parametrize(
    ("sequence", "prefix"), [("shaft-layout", ""), ("reducer-shaft", "layout.")]
)
def test_the_drawing_shows_only_the_sizes_that_the_student_has_entered(course, sequence, prefix):
    assign(course, sequence)
    blank = labels_of(course, "layout")
    assert "III" in blank
    assert "Ø" not in blank
    assert not numbers_in(blank) & {"55", "65", "67", "80", "82", "78", "96", "141", "301"}
    course.save("diameters", {f"{prefix}d_end": "60"})
    assert re.findall(r"Ø\d+", labels_of(course, "layout")) == ["Ø60"]


@pytest.mark.parametrize("sequence", ["shaft-layout", "reducer-shaft"])
def test_a_blank_worksheet_shows_no_default_size_or_other_answer(course, sequence):
    """Tables hold every standard size, so they are left out of the search."""
    assign(course, sequence)
    response = course.learner.get(course.url("task"))
    pages = response.context["worksheet"].pages
    seen = response.text + "".join(opened(course, page.key)[0].text for page in pages)
    fields = re.findall(
        r'<input[^>]* name="entry:[^>]*>|<select[^>]* name="entry:.*?</select>', seen, re.S
    )
    assert len(fields) == sum(page.asked for page in pages)
    assert [field for field in fields if re.search(r'<input.* value="[^"]| selected', field)] == []

    lists = r'<div class="scroll" tabindex="0">.*?</table>|<select.*?</select>'
    words = re.sub(f"{lists}|<small>.*?</small>|<sub>.*?</sub>|<[^>]*>", ";", seen, flags=re.S)
    case = course.variant.case
    asked = course.assignment.questions.on(solve(case).sheet)
    sizes = [abs(step.value) for step in asked if isinstance(step.value, float)]
    answers = numbers_in(";".join(format_number(size, n) for size in sizes for n in (3, 4)))
    # A short number below 30 may as well be a constant of some formula.
    hidden = {n for n in answers if float(n) > 30 or len(n.replace(".", "").strip("0")) > 2}
    hidden -= numbers_in(json.dumps(case.given).replace(",", ";"))
    hidden -= {"90", "125", "0.0175"}  # also the mesh angle, the coupling's k, the allowed twist
    assert {"55", "65", "67", "80", "51.3"} <= hidden
    assert "675" in numbers_in(words)
    assert not hidden & numbers_in(words)
