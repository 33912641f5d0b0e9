"""The optimiser against a search that solves every combination in full."""

from contextlib import suppress
from itertools import product

import pytest

from calc.projects.lightest import optimise
from calc.registry import solve
from calc.sheet import CaseError

from .cases import BEVEL, OUTPUT, TWISTED, TWO_GEARS, WORM, shaft

FILLETS = {"layout.transition": "fillet"}
LIGHT_TAPERED = {"bearing.type": "tapered", "bearing.series": "light"}
CYLINDER = {"layout.end_type": "cylindrical", "layout.key_type": "parallel"}

# The data, the pins that keep the case small, and what is left to vary.
SMALL_CASES = {
    "the end and the bore": (
        BEVEL,
        FILLETS | {"layout.key_type": "parallel"} | LIGHT_TAPERED,
        {
            "layout.end_type": ["cylindrical", "conical"],
            "layout.end_thread": ["internal"],
            "layout.d_end": [25, 28],
            "layout.end_length": ["short", "long"],
            "bearing.bearing": ["7206", "7207", "7208"],
        },
    ),
    "a stiffer shoulder or a larger bearing": (
        WORM,
        FILLETS | CYLINDER | {"layout.d_end": 22, "layout.end_length": "short"},
        {
            "bearing.bearing": ["7606", "66406", "7307", "7607", "66407"],
            "layout.d_shoulder": [38, 42, 45, 48],
        },
    ),
    "the seat, the hub and the transition": (
        TWO_GEARS,
        LIGHT_TAPERED | {"hub_length2": 100},
        {
            "layout.d_bearing": [20, 25],
            "layout.d_wheel": [42, 45],
            "hub_length": [56, 60],
            "layout.transition": ["fillet", "groove"],
        },
    ),
    "a longer hub, which shortens the collar": (
        OUTPUT | {"scheme": "two-stage-output", "span_min": 260, "side_space": 60},
        FILLETS | CYLINDER | {"layout.d_end": 48, "layout.l_end": 82, "layout.d_wheel": 63},
        {
            "bearing.bearing": ["212", "7212", "7612"],
            "hub_length": [80, 90, 95],
        },
    ),
    "a wheel and a cut pinion": (
        TWO_GEARS
        | {"scheme": "two-stage-intermediate", "gear2": {"kind": "spur", "d": 90, "b": 80, "m": 3}},
        FILLETS | {"bearing.type": "radial-ball", "hub_length": 60},
        {
            "bearing.bearing": ["305", "405", "206", "306", "406", "207"],
            "layout.d_wheel": [42, 45],
        },
    ),
}


def masses_that_pass(given, pins, varied):
    for values in product(*varied.values()):
        with suppress(CaseError):
            case = shaft(given, pins | dict(zip(varied, values, strict=True)))
            solved = solve(case).sheet.values
            if solved["failed"] == 0:
                yield solved["shaft.shaft_mass"]


@pytest.mark.parametrize(("given", "pins", "varied"), SMALL_CASES.values(), ids=SMALL_CASES)
def test_equals_an_exhaustive_search(given, pins, varied):
    optimum = optimise(shaft(given, pins))

    assert optimum.mass_after == pytest.approx(min(masses_that_pass(given, pins, varied)))
    assert optimum.mass_after < optimum.mass_before


def test_equals_an_exhaustive_search_when_what_passed_must_be_kept():
    pins = FILLETS | LIGHT_TAPERED | {"layout.key_type": "parallel"}
    varied = {
        "layout.end_type": ["cylindrical", "conical"],
        "layout.end_length": ["short", "long"],
        "layout.end_thread": ["internal"],
        "layout.d_end": [18, 19, 20, 22],
        "bearing.bearing": ["7205", "7206"],
    }
    failed_before = set(solve(shaft(TWISTED, pins)).sheet.failed_here)
    masses = []
    for values in product(*varied.values()):
        with suppress(CaseError):
            sheet = solve(shaft(TWISTED, pins | dict(zip(varied, values, strict=True)))).sheet
            if failed_before.issuperset(sheet.failed_here):
                masses.append(sheet.values["shaft.shaft_mass"])

    kept, free = (optimise(shaft(TWISTED, pins), keep_passed=keep) for keep in (True, False))

    assert kept.mass_after == pytest.approx(min(masses))
    assert free.mass_after < kept.mass_after < kept.mass_before
    assert [step.key for step in free.given_up] == ["check:shaft.twist"]


def test_what_the_own_steel_cannot_do_is_tried_with_the_others():
    # The thinnest seat fails in any steel, and the case's own fails by far on every seat.
    weak = TWO_GEARS | {"material": {"sigma_u": 100, "sigma_y": 60}}
    pins = FILLETS | {"bearing.bearing": "7206", "hub_length": 70, "shaft.gear.u_allow": 0.0055}

    freed = optimise(shaft(weak, pins), free_steel=True)

    assert freed.mass_after == optimise(shaft(TWO_GEARS, pins)).mass_after
