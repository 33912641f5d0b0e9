"""A student's drawing holds their own numbers, and none that they have still to find."""

from functools import cache
from random import Random

import pytest

from calc.cases import Case
from calc.drawing import to_dxf, to_svg
from calc.marking.disclosure import as_typed
from calc.marking.rules import Questions
from calc.registry import solve
from calc.sheet.expression import is_number
from calc.sheet.typeset import value_text

from .shafts import drawn, example, of_scheme, sizes

pytestmark = pytest.mark.usefixtures("unpolished")

CONE = {"layout.end_type": "conical", "layout.transition": "groove"}


@cache
def solved(name):
    if name == "project":
        given = {"stages": ["coupling", "helical", "coupling"], "P_out": 2, "n_out": 300}
        return solve(Case("course-project", given | {"life": 10000}))
    return solve(
        {
            "output": of_scheme("cylindrical-output"),
            "fast": of_scheme("cylindrical-input", n=(1400, 1500)),
            "bevel": of_scheme("bevel-input", CONE),
            "example": example(),
        }[name]
    )


def student(name, changes=None, *, every_step=False, stages=None):
    """The drawing of one who has typed the answer key, but for `changes`."""
    solution = solved(name)
    stages = stages or [stage.key for stage in solution.sequence.stages]
    asked = Questions(stages, every_step).on(solution.sheet)
    answers = {
        s.key: repr(s.value) if is_number(s.value) else value_text(s, s.value) for s in asked
    }
    assert set(changes or ()) <= set(answers)
    working = as_typed(solution.sheet, asked, answers | (changes or {}))
    return drawn(solution, working, key="input" if name == "project" else "shaft")


def blank(*keys):
    return dict.fromkeys(keys, "")


@pytest.mark.parametrize("name", ["output", "project"])
def test_finished_key_results_give_the_whole_drawing(name):
    assert student(name) == drawn(solved(name), key="input" if name == "project" else "shaft")


def test_with_nothing_entered_the_sheet_says_what_to_enter():
    solution = solved("example")
    asked = Questions([stage.key for stage in solution.sequence.stages]).on(solution.sheet)
    drawing = drawn(solution, as_typed(solution.sheet, asked, {}))
    assert drawing.notice == "Enter the shaft's diameters and lengths to see its drawing."
    assert drawing.notice in drawing.texts
    assert [view.name for view in drawing.views] == ["sheet"]


@pytest.mark.parametrize(
    "key",
    [
        "d_bearing",
        "d_collar",
        "l_end",
        "end_type",
        "wheel.l",
        "L",
        "span",
        "z_gear",
        "l_seal",
        "t_shoulder",
    ],
)
def test_there_is_no_view_to_measure_while_a_size_along_it_is_blank(key):
    assert student("output", blank(f"layout.{key}")).notice.startswith("Enter")


def test_edges_wait_too_where_every_step_is_asked():
    assert student("output", blank("layout.collar.z"), every_step=True).notice


@pytest.mark.parametrize(("typed", "shown"), [("77,7", "77.7"), ("", "E")])
def test_the_mass_is_the_students_own(typed, shown):
    texts = student("output", blank("key_wheel.b", "key_end.b") | {"shaft.shaft_mass": typed}).texts
    assert texts[texts.index("1:1") - 1] == shown  # with no mass, the cell before it


def test_one_bearing_seat_does_not_print_the_answers_to_the_other():
    own = "tolerances.bearing_right."
    keys = [own + key for key in ("field", "es", "ei", "cylindricity", "coaxiality")]
    changes = blank(*keys, own + "Ra", "tolerances.wheel.Ra", "tolerances.end.Ra")
    changes |= {f"tolerances.{seat}.cylindricity": "0.777" for seat in ("wheel", "end")}
    drawing = student("output", changes | {"tolerances.wheel.coaxiality": "0.777"})
    for seat in ("bearing_left", "bearing_right"):
        size = sizes(drawing)[f"{seat}.d"]
        assert (size.suffix, size.deviations) == ("", None)
    values = solved("output").sheet.values
    hidden = {f"{values[own + 'cylindricity']:g}", f"⌀{values[own + 'coaxiality']:g}"}
    assert not hidden & set(drawing.texts)
    assert not any("Ra 0.8" in text for text in drawing.texts)


def test_the_seal_does_not_print_the_coaxiality_of_the_end():
    value = solved("fast").sheet.values["tolerances.end.coaxiality"]
    texts = student("fast", {"tolerances.end.coaxiality": "0.777"}).texts
    assert {"⌀0.777", "0.777"} <= set(texts)
    assert f"{value:g}" not in texts


def test_wrong_entries_are_drawn_as_typed():
    total = solved("output").sheet.values["layout.L"] + 7
    changes = {"tolerances.bearing_right.es": "21", "tolerances.wheel.field": "h6"}
    found = sizes(student("output", changes | {"key_wheel.t1": "3,3", "layout.L": str(total)}))
    assert found["bearing_left.d"].deviations[0] == found["bearing_right.d"].deviations[0] == 21
    assert (found["wheel.d"].suffix, found["wheel.t1"].value) == ("h6", 3.3)
    assert found["edges.0.6"].value == total


def test_a_keyway_and_a_groove_wait_for_their_entries():
    drawing = student("output", blank("key_wheel.t1", "key_end.l_work", "layout.transition"))
    assert [view.name for view in drawing.views] == ["sheet", "main"]
    assert [subject for subject in sizes(drawing) if "slot_l" in subject] == ["wheel.slot_l"]


def test_the_table_of_teeth_waits_for_the_pair():
    texts = student(
        "project", blank("pair1.z1", "pair1.beta", "pair1.grade", "pair1.material1")
    ).texts
    assert "Module" in texts
    assert not {"Number of teeth", "Helix angle"} & set(texts)
    assert not any(word in text for text in texts for word in ("Accuracy", "Steel", "HB"))


def test_stages_that_are_not_asked_are_worked_from_the_entries():
    values = solved("output").sheet.values
    collar = values["layout.d_collar"] + 5
    found = sizes(student("output", {"layout.d_collar": str(collar)}, stages=["shoulders"]))
    assert found["collar.d"].value == collar
    assert found["bearing_left.d"].suffix == "k6"


@pytest.mark.parametrize("seed", range(6))
def test_absurd_entries_never_raise(seed):
    random, name = Random(seed), ("output", "bevel", "project")[seed % 3]
    solution, every_step = solved(name), seed % 2 == 1
    asked = Questions([s.key for s in solution.sequence.stages], every_step).on(solution.sheet)
    parts = ("layout", "key_", "hub", "tolerances", "pair1", "gear")
    keys = [step.key for step in asked if step.key.removeprefix("input.").startswith(parts)]
    if seed >= 2:  # leave the outline standing, so that the rest is drawn
        keys = [key for key in keys if "layout" not in key]
    texts = ("0", "-5", "1e9", "1e-9", "0.6", "3", "999", "x{\\P}%%c")
    changes = {key: random.choice(texts) for key in keys if random.random() < 0.15}
    drawing = student(name, changes, every_step=every_step)
    assert drawing.notice or "bearing_left.d" in sizes(drawing)
    assert "nan" not in to_svg(drawing, embed_font=False)
    assert seed % 4 or to_dxf(drawing).endswith(b"EOF\n")
