"""Shafts to draw, and ways to read their drawings."""

import io
import json
from pathlib import Path
from random import Random

from calc.cases import Case
from calc.drawing import TitleBlock, to_dxf
from calc.drawing.items import Dimension
from calc.recipe import Lots
from calc.registry import sequence_named, solve
from calc.shafts.layout.schemes import SCHEMES
from calc.sheet import CaseError, Working
from calc.variants import full_recipe

SHAFT = sequence_named("reducer-shaft")
BLOCK = TitleBlock("MD 07.01.003", "Student 01", "Instructor 01", "Institute", "M-31", "20.12.26")
EXAMPLE = Path(__file__).parents[3] / "fixtures" / "examples" / "project-output-shaft.json"
_OPTIONS = {
    "layout.transition": ("groove", 0.5),
    "layout.end_type": ("conical", 0.4),
    "layout.end_thread": ("internal", 0.4),
    "layout.key_type": ("woodruff", 0.25),
    "key_wheel.n_keys": (2, 0.2),
    "key_end.n_keys": (2, 0.2),
    "key_wheel.key_ends": ("flat", 0.15),
    "tolerances.collar.field": ("h11", 0.2),
    "shaft.wheel.Kv": (1.3, 0.2),
}
_ODD_LENGTHS = {
    "layout.gap_left": (0.5, 2, 300),
    "layout.gap_right": (0.5, 3, 900),
    "layout.gap_mid": (1, 250),
    "layout.l_nut": (2, 60),
    "layout.l_spacer": (3, 700),
    "layout.l_seal": (45, 400),
    "layout.recess": (0, 5),
    "hub_length": (25, 260),
    "key_end.l": (18, 125),
    "layout.r_seat": (0.1, 5),
}


def example(**pins):
    case = Case.from_json(json.loads(EXAMPLE.read_text(encoding="utf-8")))
    return Case(case.sequence, case.given, {**case.choices, **pins})


def of_scheme(scheme, pins=None, seed=1, **recipe):
    lots = Lots(Random(seed), full_recipe(SHAFT, {"scheme": scheme, **recipe}))
    return Case(SHAFT.name, SHAFT.draw_variant(lots), pins or {})


def generated(number):
    """The schemes in turn, with options at random. Every fourth has odd sizes."""
    random, scheme = Random(number), list(SCHEMES)[number % len(SCHEMES)]
    while True:
        pins = {key: value for key, (value, odds) in _OPTIONS.items() if random.random() < odds}
        recipe = {}
        if number % 4 == 3:
            pins |= {k: random.choice(v) for k, v in _ODD_LENGTHS.items() if random.random() < 0.35}
            recipe = {"T": random.choice(((10, 11), (10, 1000), (2000, 3000)))}
        try:
            return solve(of_scheme(scheme, pins, random.random(), **recipe))
        except CaseError:
            continue


def drawn(solution, working=None, block=BLOCK, key="shaft"):
    offered = next(drawing for drawing in solution.sequence.drawings if drawing.key == key)
    return offered.draw(solution.design, working or Working.answer_key(solution.sheet), block)


def sizes(drawing):
    return {i.size.subject: i.size for i in drawing.items if isinstance(i, Dimension)}


def read_dxf(drawing):
    import ezdxf

    return ezdxf.read(io.StringIO(to_dxf(drawing).decode()))
