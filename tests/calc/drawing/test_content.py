"""What the sheet says, against the worked example, the tables and closed forms."""

import json
import math
import re

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from calc.cases import Case
from calc.registry import solve

from .shafts import EXAMPLE, drawn, example, of_scheme, sizes
from .test_generated_shafts import check_placement

pytestmark = pytest.mark.usefixtures("unpolished")

TWO_STAGES = {"stages": ["coupling", "bevel", "helical", "coupling"], "P_out": 2, "n_out": 60}
WORM = {"stages": ["coupling", "worm", "coupling"], "P_out": 2, "n_out": 60}


def row(drawing, name):
    """The value in the table of teeth."""
    items = [item for item in drawing.views[0].items if hasattr(item, "text")]
    level = next(item.at[1] for item in items if item.text == name)
    return max((i for i in items if abs(i.at[1] - level) < 2), key=lambda i: i.at[0]).text


def degrees(text):
    whole, minutes = re.fullmatch(r"(\d+)°(\d*)'?", text).groups()
    return int(whole) + int(minutes or 0) / 60


def test_the_manuals_output_shaft():
    solution = solve(example())
    with translation.override("uk"):
        drawing = drawn(solution)
    found = {name: (s.value, s.suffix, s.deviations) for name, s in sizes(drawing).items()}
    assert found["bearing_left.d"] == (60, "k6", (0.021, 0.002))
    assert found["end.d"] == (50, "n6", (0.033, 0.017))
    assert found["collar.d"] == (71, "", None)
    assert found["wheel.slot_b"] == (18, "P9", (-0.018, -0.061))
    assert found["wheel.t1"] == (7, "", (0.2, 0))
    expected = {"Вал тихохідний", "А", "Б", "АБ", "В", "Г", "Д–Д", "Е–Е", "T0,16", "Ra 0,2", "1:1"}
    assert expected <= set(drawing.texts)
    assert "1. 270...300 HB, крім місця, зазначеного окремо." in drawing.texts

    values = solution.sheet.values
    volume = sum(
        math.pi / 4 * values[f"layout.{name}.d"] ** 2 * values[f"layout.{name}.l"]
        for name in values["layout.segment_order"].split(",")
    )
    mass = drawing.texts[drawing.texts.index("1:1") - 1]
    assert float(mass.replace(",", ".")) == round(7.85e-6 * volume, 1)


@pytest.mark.parametrize("thread", ["external", "internal"])
def test_a_conical_end_has_its_taper_and_its_thread(thread):
    pins = {
        "layout.end_type": "conical",
        "layout.end_thread": thread,
        "layout.transition": "groove",
    }
    drawing = drawn(solve(example(**pins, **{"layout.d_bearing": 60})))
    found = sizes(drawing)
    assert {"1:10", "⌀50h8", "M36×3-8g" if thread == "external" else "M16-7H"} <= set(drawing.texts)
    assert {"⌀59", "⌀62", "R1.6*", "R0.5*", "45°"} <= set(drawing.texts)  # a detail for each floor
    assert (found["groove.b"].value, found["end.t1"].value) == (5, 5)


def test_a_keyway_that_reaches_the_face_is_measured_from_the_far_side():
    found = sizes(drawn(solve(example(**{"key_end.l": 90}))))
    assert (found["end.d_t1"].value, found["end.d_t1"].deviations) == (44.5, (0, -0.2))
    assert "end.t1" not in found


def test_a_stated_pinion_gets_whole_teeth_and_a_shift_that_keeps_its_diameters():
    case = of_scheme("cylindrical-input", {"shaft.bearing_left.Kv": 1.5}, T=(60, 61))
    gear = {"kind": "spur", "d": 61, "m": 2.5, "b": 55}
    drawing = drawn(solve(Case(case.sequence, {**case.given, "gear": gear}, case.choices)))
    names = ("Number of teeth", "Profile shift coefficient", "Pitch diameter", "Root diameter")
    assert [row(drawing, name) for name in names] == ["24", "+0.2", "60", "54.75"]
    assert sizes(drawing)["pinion.d"].value == 2.5 * (24 + 2 + 2 * 0.2)
    assert {"38...42 HRC", "44...50 HRC", "40...45 HRC"} <= set(drawing.texts)


@pytest.mark.parametrize(
    ("hardening", "words", "inductions"),
    [("rolling", "Harden by rolling", 1), ("nitriding", "Nitride h 0.3...0.5", 0)],
)
def test_a_seat_gets_the_hardening_that_the_fatigue_check_counts_on(hardening, words, inductions):
    case = example()
    drawing = drawn(solve(Case(case.sequence, case.given | {"hardening": hardening}, case.choices)))
    assert words in drawing.texts
    assert sum("Induction" in text for text in drawing.texts) == inductions  # under the seal
    check_placement(drawing)


def test_a_project_draws_each_shaft_with_the_teeth_of_its_pair():
    solution = solve(Case("course-project", TWO_STAGES | {"life": 10000}, {"hand2": "left"}))
    values = solution.sheet.values
    for offered in solution.sequence.drawings:
        assert offered.applies(solution.design)
        assert all(stage.startswith(f"{offered.key}.") for stage in offered.stages)
        assert set(offered.stages) <= {stage.key for stage in solution.sequence.stages}
    bevel, helical = (drawn(solution, key=key) for key in ("input", "intermediate"))
    assert float(row(bevel, "Number of teeth")) == values["pair1.z1"]
    assert float(row(bevel, "Outer transverse module")) == values["pair1.me"]
    tip_angle = values["pair1.delta1"] + math.degrees(
        math.atan(values["pair1.me"] / values["pair1.Re"])
    )
    assert sizes(bevel)["pinion.tip_angle"].value == pytest.approx(tip_angle, abs=0.01)
    assert float(row(helical, "Number of teeth")) == values["pair2.z1"]
    assert degrees(row(helical, "Helix angle")) == pytest.approx(values["pair2.beta"], abs=0.01)
    assert row(helical, "Hand of the helix") == "Left-hand"
    assert "Steel 40Kh GOST 4543-2016" in " ".join(helical.texts)
    check_placement(bevel)


def test_a_projects_worm_is_of_its_own_steel():
    pins = {"pair1.material1": "20Kh-carburised"}
    solution = solve(Case("course-project", WORM | {"life": 10000}, pins))
    drawing, values = drawn(solution, key="input"), solution.sheet.values
    assert float(row(drawing, "Number of the worm's starts")) == values["pair1.z1"]
    assert degrees(row(drawing, "Pitch lead angle")) == pytest.approx(
        values["pair1.gamma"], abs=0.01
    )
    assert {"Carburise h 0.8...1.2", "52...62 HRC", "Worm shaft"} <= set(drawing.texts)
    assert [d.applies(solution.design) for d in solution.sequence.drawings] == [True, False, True]


@pytest.mark.parametrize(
    ("name", "mark"),
    [("a.svg", "Вал тихоходный".encode()), ("a.PDF", b"%PDF"), ("a.dxf", b"DIMENSION")],
)
def test_the_command_writes_each_form(tmp_path, name, mark):
    call_command("draw", EXAMPLE, "-o", tmp_path / name, "--lang", "ru")
    assert mark in (tmp_path / name).read_bytes()


@pytest.mark.parametrize(
    ("case", "arguments", "field"),
    [
        (example(), ["a.png"], "--output"),
        (example(), ["missing/a.svg"], "--output"),
        (example(**{"layout.d_end": 51}), ["a.svg"], "layout.d_end"),
        (Case("key", {}), ["a.svg"], "sequence"),
        (
            Case("course-project", WORM | {"life": 1e4}),
            ["a.svg", "--shaft=intermediate"],
            "--shaft",
        ),
    ],
)
def test_the_command_refuses_by_field(tmp_path, case, arguments, field):
    (tmp_path / "case.json").write_text(json.dumps(case.to_json()))
    with pytest.raises(CommandError, match=field) as refusal:
        call_command("draw", tmp_path / "case.json", "-o", tmp_path / arguments[0], *arguments[1:])
    assert refusal.value.returncode == 2
    assert [path.name for path in tmp_path.iterdir()] == ["case.json"]
