"""Sections and fatigue factors, against the method's formulas and table cells."""

import math

import pytest

from calc.registry import solve
from tests.cases import changed, values


def section(*raisers, z=84, method="tabular", choices=None, given=None, **finish):
    """On the example's wheel seat: d = 63, steel of 900 MPa."""
    sections = [{"name": "A", "z": z, "raisers": list(raisers), **finish}]
    found = values({"method": method, "sections": sections, **(given or {})}, choices)
    return {key.removeprefix("A."): value for key, value in found.items()}


KEYWAY = {"type": "keyway", "b": 18, "t1": 7}
HOLE = {"type": "hole", "a": 6.3}
GROOVE = {"type": "groove", "r": 3, "d_root": 60}
SPLINES = {"type": "splines", "d_root": 56}
THREAD = {"type": "thread", "d_root": 60}
FILLET = {"type": "fillet", "r": 3.15, "D": 69.3}
FIT = {"type": "fit", "class": "II"}


def test_a_hollow_section_with_two_keyways_and_a_hole():
    found = section(KEYWAY | {"count": 2}, HOLE, given={"segments.1.bore": 21})
    W0, slots = math.pi * 63**3 / 32 * (1 - 1 / 81), 2 * 18 * 7 * 56**2 / 126
    assert found["W"] == pytest.approx(W0 * (1 - 0.154) - slots)
    assert found["Wk"] == pytest.approx(2 * W0 * 0.9 - slots)
    assert found["area"] == pytest.approx(math.pi * (63**2 - 21**2) / 4 - 6.3 * 42 - 252)


def test_the_section_is_the_smallest_root_or_the_thinner_side_of_a_step():
    assert section(GROOVE, SPLINES)["d"] == 56
    assert section(z=114.0000004)["d"] == 63
    equal = {"segments.2.d": 63, "segments.2.bore": 30}
    assert section(z=114, given=equal)["area"] == pytest.approx(math.pi * (63**2 - 30**2) / 4)


def test_only_tension_gives_a_mean_stress():
    stress = 900 / (math.pi * 63**2 / 4)
    pushed = section(choices={"axial_stress": True})
    pulled = section(choices={"axial_stress": True}, given={"loads.0.Fa": -900})
    assert (pushed["sigma_N"], pushed["sigma_m"], pulled["sigma_m"]) == pytest.approx(
        (-stress, 0, stress)
    )
    assert pushed["sigma_eq"] == pytest.approx(
        math.sqrt((pushed["sigma"] + stress) ** 2 + 3 * pushed["tau"] ** 2)
    )


@pytest.mark.parametrize(
    ("method", "raiser", "K_sigma", "K_tau"),
    [
        ("tabular", FILLET, 1.8, 1.5),
        (
            "tabular",
            {"type": "fillet", "r": 3.15, "D": 63 + 8 * 3.15},
            (2.25 + 2.45) / 2,
            (1.75 + 2.25) / 2,
        ),
        ("tabular", GROOVE, 2.03, 1.62),
        ("tabular", KEYWAY | {"cutter": "disc"}, 1.695, 2.05),
        ("tabular", SPLINES, 1.685, 2.625),
        ("tabular", THREAD, 2.465, 1.965),
        ("tabular", HOLE, 2.15, 1.875),
        ("tabular", {"type": "hole", "a": 9.45}, 1.95, 1.875),
        ("simplified", FILLET, 1.83, 1.51),
        ("simplified", GROOVE, 2.03, 1.62),
        ("simplified", KEYWAY | {"cutter": "disc"}, 2.26, 2.22),
        ("simplified", FIT, 3.6, 2.5),
        ("simplified", SPLINES | {"form": "involute"}, 1.685, 1.55),
        ("simplified", THREAD, 2.61, 1),
        ("simplified", HOLE, 2.15, 1.875),
        ("gost-25504", FILLET, 1.725, 1.29),
        ("gost-25504", KEYWAY, 1.9, 1.8),
        ("gost-25504", SPLINES, 1.7, 2.65),
        ("gost-25504", SPLINES | {"form": "involute"}, 1.685, 1.55),
        ("gost-25504", THREAD, 2.465, 1.965),
        ("gost-25504", HOLE, 2.1, 1.875),
    ],
)
def test_concentration_factors(method, raiser, K_sigma, K_tau):
    found, kind = section(raiser, method=method), raiser["type"]
    assert (found[f"{kind}.K_sigma"], found[f"{kind}.K_tau"]) == pytest.approx((K_sigma, K_tau))


def test_a_section_without_raisers():
    found = section(Ra=0.2)
    assert (found["ratio_sigma"], found["KD_sigma"]) == pytest.approx((1 / 0.7775, 1 / 0.7775))
    assert found["governs_tau"] == "none"


def test_size_and_surface_by_gost():
    found = section(method="gost-25504", Rz=10)
    KF = 1 - 0.22 * (math.log10(45) - 1)
    assert found["Kd_tau"] == pytest.approx(1 - 0.154 * math.log10(8.4))
    assert (found["KF_sigma"], found["KF_tau"]) == pytest.approx((KF, 0.575 * KF + 0.425))
    assert section(method="gost-25504", choices={"A.KF_sigma": 0.8})["KF_tau"] == pytest.approx(
        0.885
    )
    assert section(method="gost-25504", given={"segments.1.d": 151})["Kd_sigma"] == 0.8


def test_ra_follows_from_rz():
    assert section(Rz=4.8)["KF_sigma"] == pytest.approx((0.91 + 0.86) / 2)


@pytest.mark.parametrize(
    ("method", "raisers", "hardening", "Kv"),
    [
        ("tabular", [], "induction", 1.3),
        ("tabular", [SPLINES], "induction", 1.6),
        ("tabular", [FILLET], "induction", 2.4),
        ("tabular", [FIT], "nitriding", 2.0),
        ("tabular", [KEYWAY], "carburizing", 1.2),
        ("gost-25504", [KEYWAY], "rolling", 1.1),
        ("gost-25504", [THREAD | {"d_root": 20}], "rolling", 1.2),
        ("simplified", [KEYWAY], "induction", 1),
    ],
)
def test_hardening(method, raisers, hardening, Kv):
    assert section(*raisers, method=method, hardening=hardening)["Kv"] == Kv


@pytest.mark.parametrize(("raisers", "warns"), [([], True), ([{"type": "splines"}], False)])
def test_the_standards_hardening_factor_warns_of_a_section_with_no_notch(raisers, warns):
    given = {"raisers": raisers, "hardening": "nitriding"}
    sheet = solve(changed(given, name="fatigue-manual-unpinned")).sheet
    assert any("no notch" in str(warning.message) for warning in sheet.warnings) == warns
    assert sheet.values["trial.Kv"] == 1.3  # the table's 30 to 40 mm row


def test_gost_caps_a_factor_by_yield():
    found = section(method="gost-25504", given={"material": {"sigma_u": 900, "sigma_y": 300}})
    assert found["S_tau"] == pytest.approx(0.58 * 300 / found["tau"])


def test_precedence_of_the_materials_properties():
    material = {"grade": "St5-HB190", "sigma_end": 230, "tau_end": 140}
    found = values({"material": material}, {"tau_end": 150})
    assert [found[key] for key in ("sigma_u", "sigma_end", "tau_end", "psi_tau")] == [
        520,
        230,
        150,
        0.06,
    ]
    assert values({"material": material, "method": "gost-25504"})["psi_tau"] == pytest.approx(0.062)


def test_unbounded_factors_are_left_out_and_their_checks_hold():
    sections = [{"name": "idle", "z": 5}, {"name": "twisted", "z": 234}, {"name": "bent", "z": 50}]
    sheet = solve(changed({"sections": sections})).sheet
    found = sheet.values
    assert not {"idle.S", "idle.ST", "twisted.S_sigma", "bent.S_tau"} & found.keys()
    assert (found["twisted.S"], found["bent.S"]) == (found["twisted.S_tau"], found["bent.S_sigma"])
    assert sheet.checks["idle.static"] is sheet.checks["idle.fatigue"] is True
    assert "S_min" not in values({"sections": sections[:1]})


@pytest.mark.parametrize(
    ("given", "field", "words"),
    [
        ({"sections.0.Ra": 6.3}, "A.KF_sigma", "flatters"),
        ({"material": {"grade": "20"}}, "A.keyway.K_sigma", "outside the table"),
        ({"sections.0.raisers": [{"type": "hole", "a": 2}]}, "A.hole.K_tau", "0.05"),
        ({"method": "gost-25504", "sections.0.hardening": "rolling"}, "A.Kv", "outside the table"),
    ],
)
def test_the_edge_of_a_table_gives_a_warning(given, field, words):
    assert words in next(str(w) for w in solve(changed(given)).sheet.warnings if w.field == field)


def test_a_fit_beyond_100_mm_gives_no_warning():
    sheet = solve(
        changed({"segments.3.d": 120, "sections": [{"name": "V", "z": 154, "raisers": [FIT]}]})
    ).sheet
    assert sheet.values["V.fit.ratio_sigma"] == 3.46
    assert not [warning for warning in sheet.warnings if "fit" in warning.field]
