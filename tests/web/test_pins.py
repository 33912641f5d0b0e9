"""The page of an assignment's pins and common data."""

import pytest
from django.urls import reverse

from calc.common import line_of, read_lines
from calc.registry import solve
from shaftweb.assignments import forms
from shaftweb.assignments.ready_made import draft
from shaftweb.books.drafts import new_textbook
from tests.course import client_of
from tests.imports.acting import belt_assignment

from .test_any_text import Forms
from .test_assignments import act, new


@pytest.fixture(autouse=True)
def _few_samples(monkeypatch):
    monkeypatch.setattr(forms, "SAMPLES", 2)


class Tab:
    """It sends the page's form as a browser would."""

    def __init__(self, course, assignment):
        self.client, self.assignment = course.teacher, assignment
        self.address = reverse("assignment-pins", args=[assignment.pk])
        self.page = self.client.get(self.address)

    @property
    def fields(self):
        return Forms(self.page.text).forms[-1][1]

    def press(self, changes=None, action="save"):
        response = self.client.post(
            self.address, self.fields | (changes or {}) | {"action": action}
        )
        self.page = response if response.status_code == 200 else self.page
        self.assignment.refresh_from_db()
        return response.status_code == 302

    @property
    def lines(self):
        return self.assignment.common_given, self.assignment.common_choices


def opened(course, source, given="", choices="", **recipe):
    assignment = draft(course.course, source)
    assignment.common_given, assignment.common_choices = given, choices
    assignment.recipe = {**assignment.recipe, **recipe}
    assignment.save()
    return Tab(course, assignment)


@pytest.mark.parametrize(
    "value", ["45", "true", "a b", " x", "[", "a\u2028b", 1e-7, None, [{"a": 1}]]
)
def test_a_line_reads_back_as_its_value(value):
    assert read_lines(line_of("key", value)) == {"key": value}


def test_pins_and_data_are_stored_as_lines_and_reach_the_variants(course):
    tab = opened(course, "bearing")
    changes = {"pin:K_b": "1,25", "pin:type": "radial-ball", "given/Lh_req": "12 000"}
    assert tab.press(changes)
    assert tab.lines == ("Lh_req = 12000", "K_b = 1.25\ntype = radial-ball")
    act(course, "issue", tab.assignment)
    values = solve(tab.assignment.variants.first().case).sheet.values
    assert (values["K_b"], values["type"], values["Lh_req"]) == (1.25, "radial-ball", 12000)
    again = Tab(course, tab.assignment)
    assert "they stay as they are" in again.page.text
    assert again.press(dict.fromkeys(changes, ""))
    assert again.lines == ("", "")
    assert tab.assignment.variants.first().case.choices["K_b"] == 1.25


def test_lines_that_were_not_touched_stay_as_they_were_typed(course):
    own = '{"designation":"R40", "type":"cylindrical-roller", "d":40, "D":80, "B":18, "C":50000}'
    given = f"d=40\nFa = 0,0\nown_bearing = {own}\nlenght = 5"
    tab = opened(course, "bearing", given, "K_b  =  1,250\nKb = 2")
    assert tab.fields["given/own_bearing/C"] == ["50000"]
    assert [line for _mark, line, _is in tab.page.context["page"].other_lines] == [
        "lenght = 5",
        "Kb = 2",
    ]
    assert not tab.press({"given/own_bearing/C": "56000", "drop": "common_choices:Kb"})
    assert "lenght: Nothing uses this" in tab.page.text
    assert tab.press()
    changed = given.replace("50000", "56000").replace('":', '": ')
    assert tab.lines == (changed, "K_b  =  1,250")


def test_a_list_is_built_row_by_row(course):
    tab = opened(course, "bearing")
    tab.press({"pin:K_b": "1.3"}, "add:given/spectrum")
    tab.press({"given/spectrum/0/load": "1", "given/spectrum/0/time": "1"}, "add:given/spectrum")
    assert tab.lines == ("", "")
    assert tab.press({"given/spectrum/1/load": "0,5", "given/spectrum/1/time": "7"})
    common = tab.assignment.common
    assert common.given == {"spectrum": [{"load": 1, "time": 1}, {"load": 0.5, "time": 7}]}
    assert common.choices == {"K_b": 1.3}


def test_another_way_to_give_a_speed_takes_the_place_of_the_variants_own(course):
    tab = opened(course, "v-belt")
    assert tab.press({"given/omega1": "150"})
    assert tab.assignment.common.given == {"omega1": 150, "n1": None}
    tab = Tab(course, tab.assignment)
    assert (tab.fields["given/n1"], tab.page.context["page"].other_lines) == ([""], [])
    assert tab.press({"given/omega1": ""})
    assert tab.lines == ("", "")


def test_a_dash_leaves_a_value_out_of_the_task(course):
    tab = opened(course, "drive")
    assert tab.press({"given/n_out": "-", "given/omega_out": "8"})
    assert Tab(course, tab.assignment).fields["given/n_out"] == ["—"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pin:n_keys": "3"}, "This must be one of: 1, 2"),
        ({"pin:n_keys": "two"}, "Write one number"),
        ({"given/T": "much"}, "Write one number"),
        ({"given/T": "-5"}, "This must be greater than 0"),
    ],
)
def test_a_refusal_stands_at_its_field_and_nothing_typed_is_lost(course, changes, message):
    tab = opened(course, "key")
    assert not tab.press(changes | {"given/load": "steady"})
    ((target, problem),) = tab.page.context["page"].problems
    assert (target, message in problem) == (*changes, True)
    assert (tab.fields[target], tab.fields["given/load"]) == ([changes[target]], ["steady"])
    assert tab.lines == ("", "")


def test_steps_of_some_variants_and_ways_of_working_are_offered(course):
    pins = opened(course, "helical-gear").page.context["page"].pins
    assert pins["core_hrc1"].one.is_rare
    assert not pins["S_F"].one.is_rare
    tab = opened(course, "v-belt")
    before = set(tab.fields)
    tab.press({"pin:sizing": "rated-power"}, "update")
    assert set(tab.fields) - before
    assert tab.lines == ("", "")
    assert tab.press()
    assert tab.lines == ("", "sizing = rated-power")


def test_the_page_follows_the_assignments_book(course):
    rules = [
        {"in": ["helical-gear"], "step": "S_F", "between": [1.45, 1.85], "source": "<p. 44>"},
        {"in": ["helical-gear"], "step": "K_Hv", "formula": "1.05"},
    ]
    new_textbook(course.course, course.instructor, {"rules": rules}, is_main=True)
    tab = opened(course, "helical-gear")
    assert "1.45 … 1.85" in tab.page.text
    assert "&lt;p. 44&gt;" in tab.page.text
    assert "pin:K_Hv" not in tab.fields


def test_a_projects_chapters_are_folded_but_for_those_with_pins(course):
    tab = opened(
        course, "course-project", choices="pair1.S_F = 2", stages="v-belt+helical+coupling"
    )
    chapters = tab.page.context["page"].chapters
    assert [chapter.count for chapter in chapters if chapter.is_used] == [1]
    assert len(chapters) > 5
    assert "pin:drive.bearing_losses" in tab.fields
    assert tab.page.context["page"].other_lines == []


def test_a_stale_tab_adds_its_changes_to_the_others_and_asks_before_it_replaces_one(course):
    first = opened(course, "key")
    second, third = Tab(course, first.assignment), Tab(course, first.assignment)
    assert first.press({"given/T": "100"})
    assert first.press({"given/T": "100"})  # a double click
    assert second.press({"given/load": "steady"})
    assert not third.press({"given/T": "120"})
    assert "by a colleague: 100." in third.page.text
    assert third.lines[0] == "T = 100\nload = steady"
    assert third.press()
    assert third.lines[0] == "T = 120\nload = steady"


def test_a_value_that_the_table_of_variants_gives_is_warned_of(course):
    tab = Tab(course, belt_assignment(course, "Variant;P1;n1;i\n1;3;960;2\n2;4;960;2"))
    assert "In sample variants: 3; 4" in tab.page.text
    assert not tab.press({"given/P1": "5"})
    assert "two different values" in tab.page.text


def test_the_form_leads_to_the_page_and_only_instructors_reach_it(course):
    address = new(course, "key", pins="").url
    assert address.endswith("/pins/")
    for user, status in ((course.colleague, 200), (course.outsider, 404), (course.student, 404)):
        assert client_of(user).get(address).status_code == status
