"""A bearing of one's own and a load spectrum, against the formulas of ISO 281."""

from math import radians, tan

import pytest

from calc.cases import Case
from calc.registry import solve

from .cases import sheet_of

DUTY = {"n": 500, "Lh_req": 10000, "left.Fr": 3000, "right.Fr": 2000}
SIZES = {"d": 40, "D": 80, "B": 18, "C": 30000}
STEPS = [{"load": 1, "time": 0.2}, {"load": 0.6, "time": 0.5}, {"load": 0.3, "time": 0.3}]
SPUR = {"kind": "spur", "Ft": 4500, "Fr": 1800, "b": 60}


def rated(own, choices=None, **given):
    case = Case("bearing", DUTY | {"own_bearing": SIZES | own} | given, choices or {})
    sheet = solve(case).sheet
    assert sheet.unused == []
    return sheet


def mean_share(p):
    return (0.2 + 0.5 * 0.6**p + 0.3 * 0.3**p) ** (1 / p)


# Face to face, the right bearing takes Fa = 1400 and the left one's induced force.
@pytest.mark.parametrize(
    ("own", "P", "p", "shift"),
    [
        ({"type": "radial-ball", "C0": 25000}, 0.56 * 2000 + 1.71 * 1400, 3, 0),
        ({"type": "radial-ball", "e": 0.3, "X": 0.5, "Y": 1.6}, 0.5 * 2000 + 1.6 * 1400, 3, 0),
        (
            {"type": "angular-12", "e": 0.4, "X": 0.46, "Y": 1.3},
            0.46 * 2000 + 1.3 * (0.4 * 3000 + 1400),
            3,
            30 * tan(radians(12)),
        ),
        (
            {"type": "angular-26"},
            0.41 * 2000 + 0.87 * (0.68 * 3000 + 1400),
            3,
            30 * tan(radians(26)),
        ),
        (
            {"type": "angular-36"},
            0.37 * 2000 + 0.66 * (0.95 * 3000 + 1400),
            3,
            30 * tan(radians(36)),
        ),
        (
            {"type": "angular", "angle": 40, "e": 1.14, "X": 0.35, "Y": 0.57},
            0.35 * 2000 + 0.57 * (1.14 * 3000 + 1400),
            3,
            30 * tan(radians(40)),
        ),
        (
            {"type": "tapered", "T": 20, "e": 0.37, "Y": 1.6},
            0.4 * 2000 + 1.6 * (0.83 * 0.37 * 3000 + 1400),
            10 / 3,
            20 * 0.37,
        ),
        (
            {"type": "tapered", "e": 0.37, "X": 0.45, "Y": 1.6},
            0.45 * 2000 + 1.6 * (0.83 * 0.37 * 3000 + 1400),
            10 / 3,
            20 * 0.37,
        ),
    ],
)
def test_ones_own_bearing_is_rated_by_its_own_factors(own, P, p, shift):
    values = rated(own, Fa=1400, l_centres=150).values
    assert (values["type"], values["governing"]) == (own["type"], "right")
    assert (values["left.P"], values["P"]) == pytest.approx((3000, P))
    assert values["C_req"] == pytest.approx(P * 300 ** (1 / p))
    assert values["Lh"] == pytest.approx((30000 / P) ** p * 1e6 / (60 * 500))
    assert values["span"] == pytest.approx(150 - 2 * shift)
    assert values["a"] == pytest.approx(own.get("T", 18) / 2 + shift)


def test_a_catalogue_bearing_typed_in_as_ones_own_gives_the_manuals_example():
    own = {"type": "angular-12", "d": 35, "D": 72, "B": 17, "C": 24000, "C0": 18100}
    pins = {"mounting": "back-to-back", "e0": 0.34, "left.Y": 1.44}
    values = sheet_of("bearing", {"own_bearing": own | {"designation": "7207 C"}}, pins).values
    assert values["bearing"] == "7207 C"
    assert [values[key] for key in ("P", "C_req", "span")] == pytest.approx(
        [2303, 14005, 99.37], rel=1e-3
    )


@pytest.mark.parametrize("mounting", ["face-to-face", "fixed-left"])
def test_cylindrical_rollers_carry_the_radial_load_alone(mounting):
    pins = {"K_b": 1.3, "mounting": mounting}
    sheet = rated({"type": "cylindrical-roller"}, pins, rotating_ring="outer", t=150)
    P = 1.2 * 3000 * 1.3 * 1.11
    assert [sheet.values[key] for key in ("left.Fa", "right.Fa", "shift")] == [0, 0, 0]
    assert (sheet.values["P"], sheet.values["L10"]) == pytest.approx((P, (30000 / P) ** (10 / 3)))
    assert sheet.checks == {"life": True, "load_limit": True}


def test_ones_own_bearing_that_is_too_weak_fails_and_is_not_exchanged():
    sheet = rated({"type": "radial-ball", "C": 20000, "C0": 15000})  # it needs 3000·∛300 = 20083
    assert (sheet.values["C"], sheet.checks["life"]) == (20000, False)


@pytest.mark.parametrize(
    ("own", "p"),
    [({"type": "radial-ball", "C0": 25000}, 3), ({"type": "cylindrical-roller"}, 10 / 3)],
)
def test_the_life_under_a_spectrum_follows_miners_rule(own, p):
    damage = sum(step["time"] / (30000 / (3000 * step["load"])) ** p for step in STEPS)
    values = rated(own, spectrum=STEPS).values
    assert values["L10"] == pytest.approx(1 / damage)
    assert values["C_req"] == pytest.approx(3000 * mean_share(p) * 300 ** (1 / p))


def test_the_times_of_a_spectrum_may_be_hours_and_a_step_may_be_idle():
    spectrum = [{"load": 1, "time": 1000}, {"load": 0, "time": 7000}]
    values = rated({"type": "radial-ball", "C0": 25000}, spectrum=spectrum).values
    assert (values["K_E"], values["L10"]) == pytest.approx((0.5, 8000))


def test_the_peak_of_a_spectrum_must_stay_within_half_the_rating():
    spectrum = [{"load": 5.1, "time": 1}, {"load": 0.5, "time": 999}]
    sheet = rated({"type": "radial-ball", "C0": 25000}, spectrum=spectrum)
    assert sheet.checks == {"life": True, "load_limit": False}


def test_a_spectrum_lets_the_search_take_a_lighter_bearing():
    # Steady, 4500·∛300 = 30.1 kN: more than the 25.6 of a 208, less than the 31.9 of a 308.
    given = DUTY | {"d": 40, "left.Fr": 4500}
    steady, stepped = (
        solve(Case("bearing", data)).sheet.values["bearing"]
        for data in (given, given | {"spectrum": STEPS})
    )
    assert (steady, stepped) == ("308", "208")


def test_a_reducer_shaft_is_built_round_ones_own_roller_bearing():
    own = {"type": "cylindrical-roller", "d": 70, "D": 125, "B": 26, "C": 80000}
    given = {"gear": SPUR, "own_bearing": own, "overhang": {"F": 1e-6}}
    sheet = sheet_of("reducer-shaft", given, {"hub_length": 98})
    values = sheet.values
    P = 1.1 * (4500**2 + 1800**2) ** 0.5 / 2  # the wheel is midway, and the end is all but free
    assert (values["layout.d_bearing"], values["layout.span"]) == (70, 26 + 10 + 98 + 10)
    assert values["bearing.Lh"] == pytest.approx((80000 / P) ** (10 / 3) * 1e6 / (60 * 150))
    assert values["tolerances.bearing_left.coaxiality_degree"] == 6
    assert sheet.unused == []


def test_ones_own_tapered_bearing_moves_the_reactions_of_a_reducer_shaft():
    own = {"type": "tapered", "d": 65, "D": 120, "B": 23, "T": 25, "C": 1e5, "e": 0.4, "Y": 1.5}
    values = sheet_of("reducer-shaft", {"own_bearing": own}, {"hub_length": 98}).values
    shift = (65 + 120) * 0.4 / 6
    assert (values["z.left"], values["z.right"]) == pytest.approx((12.5 + shift, 155.5 - shift))
    assert values["bearing.left.S"] == pytest.approx(0.83 * 0.4 * values["shaft.left.R"])


def test_a_spectrum_lengthens_a_reducers_bearing_life_and_leaves_its_strength():
    pins = {"hub_length": 98, "layout.d_end": 50, "layout.end_length": "short"}
    pins |= {"layout.l_seal": 50, "layout.f": 2.5, "layout.r_wheel": 1.5}
    values = sheet_of("reducer-shaft", {"spectrum": STEPS}, pins).values
    assert values["bearing.Lh"] == pytest.approx(83707 / mean_share(3) ** 3, rel=1e-4)
    assert values["shaft.wheel.S"] == pytest.approx(5.23576, rel=1e-4)
