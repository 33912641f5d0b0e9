"""Data and pins that the instructor sets for every variant."""

import html
import re

import pytest
from django.urls import reverse

from calc.registry import solve
from shaftweb.assignments.models import Assignment

from .test_assignments import act, new, submit

MISSPELT_PINS = {
    "shaft-layout": "tau_alow",
    "key": "n_key",
    "bearing": "Kb",
    "shaft-tolerances": "whel.Ra",
    "reducer-shaft": "layout.tau_alow",
    "fatigue-shaft": "S_alow",
    "roll": "n_alow",
}


def confirmation(response):
    """What the page sends back with a second Save."""
    return html.unescape(re.search(r'name="despite" value="(.*?)"', response.text)[1])


def test_misspelt_keys_are_named_and_nothing_is_saved(course, monkeypatch):
    monkeypatch.setattr("shaftweb.assignments.forms.SAMPLES", 2)
    for sequence, pin in MISSPELT_PINS.items():
        response = new(course, sequence, common_given="lenght = 5", common_choices=f"{pin} = 2")
        assert "lenght: Nothing uses this" in response.text, sequence
        assert f"{pin}: Nothing uses this" in response.text, sequence
    assert Assignment.objects.count() == 1


def test_a_second_save_confirms_only_the_warnings_that_were_shown(course):
    seen = confirmation(new(course, "key", common_given="lenght = 5"))
    response = new(course, "key", common_given="lenght = 5\nwidht = 3", despite=seen)
    assert "widht: Nothing uses this" in response.text
    assert Assignment.objects.count() == 1
    assert new(course, "key", common_given="lenght = 5", despite=seen).status_code == 302
    assert Assignment.objects.latest("pk").common.given == {"lenght": 5}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"common_given": "T = 100\nload steady"}, "Line 2"),
        ({"common_choices": "n_keys = 1\nn_keys = 2"}, "Line 2"),
        ({"common_choices": "n_keys = 3"}, "n_keys: This must be one of: 1, 2"),
    ],
)
def test_a_line_that_cannot_be_used_is_refused(course, changes, message):
    assert message in new(course, "key", **changes).text
    assert Assignment.objects.count() == 1


@pytest.mark.parametrize(
    ("source", "given", "choices", "expected"),
    [
        (
            "bearing",
            "left.Fr = 1 250,5\nleft.Rx = null\nleft.Ry = null\n"
            'spectrum = [{"load": 1, "time": 1}, {"load": 0, "time": 7}]',
            "K_b = 1,25\ntype = radial-ball",
            {"left.Fr": 1250.5, "K_E": 0.5, "K_b": 1.25, "type": "radial-ball"},
        ),
        (
            "reducer-output",
            "life = 12 000\nmaterial.grade = 45-HB270",
            "layout.tau_allow = 20\nlayout.transition = groove",
            {"bearing.Lh_req": 12000, "layout.tau_allow": 20, "layout.transition": "groove"},
        ),
    ],
    ids=["bearing", "reducer-shaft"],
)
def test_common_data_and_pins_reach_every_variant(course, source, given, choices, expected):
    assert new(course, source, common_given=given, common_choices=choices).status_code == 302
    assignment = Assignment.objects.latest("pk")
    act(course, "issue", assignment)
    first, second = (solve(variant.case).sheet.values for variant in assignment.variants.all())
    for values in (first, second):
        assert {key: values[key] for key in expected} == pytest.approx(expected)
    assert first != second


def stale_form(course, seen, typed):
    address = reverse("edit_assignment", args=[course.assignment.pk])
    return submit(course, address, seen_common_given=seen, common_given=typed)


def test_a_stale_form_keeps_the_lines_that_were_changed_meanwhile(course):
    course.set(common_given="overload = 2\nE = 200000")
    assert stale_form(course, "E = 210000", "E = 210000\nG = 80000").status_code == 302
    course.assignment.refresh_from_db()
    assert course.assignment.common.given == {"overload": 2, "E": 200000, "G": 80000}


def test_a_line_that_two_tabs_have_changed_is_overwritten_only_by_a_second_save(course):
    course.set(common_given="overload = 2\nE = 200000")
    page = stale_form(course, "", "overload = 3")
    assert "by a colleague: overload = 2." in page.text
    form = page.context["form"]
    stale_form(course, form["seen_common_given"].value(), form["common_given"].value())
    course.assignment.refresh_from_db()
    assert course.assignment.common.given == {"overload": 3, "E": 200000}
