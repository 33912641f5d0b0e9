"""SHAFTWEB_DRAWINGS=300 checks that many shafts. By default there is one of each scheme."""

import math
import os
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest
from django.utils import translation

from calc.drawing import to_svg
from calc.drawing.font import font_face
from calc.drawing.items import Dimension, Drawing, Line, Pen, Text, View
from calc.i18n import LANGUAGES
from calc.registry import solve

from .ink import Glyphs, Ink, embedded_font
from .shafts import drawn, example, generated, of_scheme, read_dxf

COUNT = int(os.environ.get("SHAFTWEB_DRAWINGS", 11))


@cache
def glyphs():
    return Glyphs(embedded_font(font_face()))


def ink_of(drawing, views):
    return Ink(to_svg(replace(drawing, views=views), embed_font=False), glyphs())


def check_placement(drawing):
    assert not drawing.notice
    sheet = ink_of(drawing, drawing.views)
    assert sheet.texts_that_touch_texts() == []
    assert sheet.texts_that_touch_lines() == []
    views, right, bottom = ink_of(drawing, drawing.views[1:]), sheet.width - 5, sheet.height - 5
    assert views.lies_within(20, 5, right, bottom)
    assert not views.touches(right - 185, bottom - 55, right, bottom)
    assert not views.touches(20, 5, 90, 19)


def check_dimensions(drawing, values):
    names, scale = values["layout.segment_order"].split(","), drawing.scale
    main = [item for item in drawing.views[1].items if isinstance(item, Dimension)]
    diameters = [abs(d.points[0][1] - d.points[1][1]) / scale for d in main if d.kind == "vertical"]
    assert sorted(diameters) == pytest.approx(sorted(values[f"layout.{n}.d"] for n in names))

    links = [d for d in main if d.kind == "horizontal" and "45°" not in d.size.suffix]
    face = min(x for link in links for x, _y in link.points)
    joined = {}

    def root(z):
        return root(joined[z]) if z in joined else z

    def group(z):
        return root(round(z, 3))

    for link in links:
        first, second = ((x - face) / scale for x, _y in link.points[:2])
        assert abs(first - second) == pytest.approx(link.size.value)
        # A keyway that happens to end on an edge is no link of the chain between the edges.
        if "slot" not in link.size.subject:
            assert group(first) != group(second), "the chain is closed"
            joined[group(first)] = group(second)
    edges = [*(values[f"layout.{name}.z"] for name in names), values["layout.L"]]
    assert len({group(z) for z in edges}) == 1, "some length cannot be derived"
    for link in sorted(links, key=lambda link: "slot_l" in link.size.subject):
        ends = [group((x - face) / scale) for x, _y in link.points[:2]]
        assert group(0) in ends, "a keyway is not located"
        joined |= {end: group(0) for end in ends if end != group(0)}


def check_dxf(drawing, values):
    document = read_dxf(drawing)
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    dimensions = [entity for block in document.blocks for entity in block.query("DIMENSION")]
    measured = Counter(round(entity.get_measurement(), 4) for entity in dimensions)
    printed = [item.size.value for item in drawing.items if isinstance(item, Dimension)]
    assert sorted(measured.elements()) == pytest.approx(sorted(printed), abs=1e-3)
    assert all("<>" in entity.dxf.text for entity in dimensions)

    calculated = [values[f"layout.{n}.d"] for n in values["layout.segment_order"].split(",")]
    calculated.append(values["layout.L"])
    calculated += [values[key] for key in ("layout.l_end", "layout.groove_b") if key in values]
    for key in ("key_wheel", "key_wheel2", "key_end"):
        if f"{key}.b" in values:
            calculated.append(values[f"{key}.b"])
            calculated += [values[f"{key}.l"]] * (values[f"{key}.key_type"] == "parallel")
    assert not Counter(round(size, 4) for size in calculated) - measured


@pytest.mark.parametrize("number", range(COUNT))
def test_a_generated_shaft_is_drawn_cleanly(number):
    solution = generated(number)
    with translation.override(LANGUAGES[number % 3]):
        drawing = drawn(solution)
        check_placement(drawing)
        check_dimensions(drawing, solution.sheet.values)
        check_dxf(drawing, solution.sheet.values)


def test_a_shaft_too_long_for_a1_is_reduced_and_still_measures_true(unpolished):
    solution = solve(example(**{"layout.gap_right": 900, "layout.transition": "groove"}))
    drawing = drawn(solution)
    assert drawing.scale == 0.5
    assert "1:2" in drawing.texts
    check_placement(drawing)
    check_dimensions(drawing, solution.sheet.values)
    check_dxf(drawing, solution.sheet.values)


@pytest.mark.parametrize(("gap", "name"), [(10, "A3"), (500, "A1")])
def test_the_format_is_the_first_that_holds_the_shaft_at_full_size(gap, name, unpolished):
    case = of_scheme("two-stage-intermediate", {"layout.gap_right": gap}, T=(80, 81))
    drawing = drawn(solve(case))
    assert (drawing.format, drawing.scale) == (name, 1)


def test_the_checker_sees_what_touches():
    drawing = Drawing("", "A3", 420, 297, 1, [])
    items = [Text((50, 50), "k6"), Text((52, 52), "Ra"), Text((90, 50), "45", angle=90)]
    items.append(Line([(80, 52), (88, 52 + math.pi / 10)], Pen.THIN))
    ink = ink_of(drawing, [View("planted", 1, items)])
    assert ink.texts_that_touch_texts() == [("k6", "Ra")]
    assert ink.texts_that_touch_lines() == ["45"]
