"""Slips in a shaft that the student lays out: they move the beam itself."""

import math

import pytest

from calc.cases import Case
from calc.marking import Verdict, mark
from calc.registry import solve
from calc.sheet import CaseError
from tests.cases import changed

GIVEN = {
    "scheme": "cylindrical-output",
    "P": 6.8,
    "n": 150,
    "life": 10000,
    "gear": {"kind": "helical", "d": 280, "b": 60, "beta": 12},
    "overhang": {"type": "sprocket", "F": 4000},
}
FOLLOWING = [
    *(f"{side}.{key}" for side in ("left", "right") for key in ("Rx", "Ry", "slope")),
    *("gear.Mx_left", "gear.u", "gear.slope", "overhang.u", "u_span", "twist", "n_cr"),
]


def wrong(case, answers):
    marks = mark(case, {key: repr(value) for key, value in answers.items()}).marks
    return {key for key, entry in marks.items() if not entry.verdict.is_right}


def as_a_given_shaft(solution, left, right, thrust=1):
    """The same body under the same loads, as the sequence `shaft` works it out."""
    shaft, values = solution.design.shaft.shaft, solution.sheet.values
    loads = [
        {"name": load.name, "type": "force", "z": load.at}
        | {key: values[f"shaft.{load.name}.{key}"] for key in ("Fx", "Fy", "T")}
        | {key: thrust * values[f"shaft.{load.name}.{key}"] for key in ("Fz", "Cx", "Cy")}
        for load in shaft.loads
    ]
    given = {
        "segments": [{"length": s.length.value, "d": s.d.value} for s in shaft.segments],
        "supports": [{"name": "left", "z": left, "axial": True}, {"name": "right", "z": right}],
        "loads": loads,
    }
    found = solve(Case("shaft", given)).sheet.values
    return {f"shaft.{key}": found[key] for key in FOLLOWING}


def test_a_misplaced_reaction_is_carried_into_deflections_and_the_critical_speed():
    case = Case("reducer-shaft", GIVEN, {"bearing.type": "tapered"})
    solution = solve(case)
    left, right = (solution.sheet.values[key] for key in ("layout.z_left", "z.right"))

    answers = {"z.left": left, "z.right": right} | as_a_given_shaft(solution, left, right)

    assert wrong(case, answers) == {"z.left"}
    assert answers["shaft.gear.u"] != pytest.approx(solution.sheet.values["shaft.gear.u"], rel=0.05)


def test_the_wrong_hand_of_a_helix_costs_one_step():
    case = Case("reducer-shaft", GIVEN)
    solution = solve(case)
    values = solution.sheet.values

    answers = {key: -values[key] for key in ("Fa", "shaft.gear.Fz", "shaft.gear.Cx")}
    answers |= as_a_given_shaft(solution, values["z.left"], values["z.right"], thrust=-1)

    assert wrong(case, answers) == {"Fa"}


def test_a_wrong_mesh_force_may_be_copied_into_the_loads():
    T, half = 30000 * 6.8 / (math.pi * 150), 1000 / 280
    torque = solve(Case("reducer-shaft", GIVEN)).sheet.values["shaft.gear.T"]
    answers = {"T": T, "gear.Ft": half * T, "shaft.gear.T": torque, "shaft.gear.Ft": half * torque}
    answers["shaft.gear.Fx"] = -half * torque

    assert wrong(Case("reducer-shaft", GIVEN), answers) == {"gear.Ft"}


def test_a_torque_of_the_wrong_sign_may_be_balanced_by_the_other():
    case = Case("reducer-shaft", GIVEN)
    values = solve(case).sheet.values
    answers = {key: -values[key] for key in ("shaft.gear.T", "shaft.overhang.T")}

    assert wrong(case, answers) == {"shaft.gear.T"}


def test_a_wrong_factor_may_be_taken_over_from_the_first_guess():
    case = changed(name="fatigue-manual-unpinned")

    assert wrong(case, {"trial.KF_sigma": 0.5, "KF_sigma": 0.5}) == {"trial.KF_sigma"}
    assert wrong(case, {"trial.KF_sigma": 0.5, "KF_sigma": 0.6}) == {"trial.KF_sigma", "KF_sigma"}


def test_sums_that_do_not_close_may_move_the_critical_section():
    gear = {"name": "gear", "type": "gear", "z": 100, "share": 1, "d": 200, "angle": 90}
    coupling = {"name": "end", "type": "coupling", "z": 200, "share": -1}
    given = {"P": 10, "n": 500, "span": 200, "parts": [gear, coupling], "material": {"grade": "45"}}
    Fr = 0.364 * 2000 * (30000 * 10 / (math.pi * 500)) / 200
    left_over = (4 * Fr * 200 - Fr * 100) / 1000
    answers = {"left.Ry": 4 * Fr, "right.Mx_left": left_over, "z_critical": 200, "M": left_over}

    assert wrong(Case("fatigue-shaft", given), answers) == {"left.Ry"}


def test_a_named_slip_that_gives_zero_is_carried_unless_all_is_zeros():
    given = {"d": 40, "n": 300, "Lh_req": 10000, "left.Fr": 3200, "right.Fr": 2000, "Fa": 900}
    case, zeros = Case("bearing", given, {"type": "tapered"}), {"left.Fa": "0", "left.Fa_VFr": "0"}

    assert mark(case, zeros).marks["left.Fa_VFr"].verdict is Verdict.BLOCKED
    assert mark(case, {"L_req": "180"} | zeros).marks["left.Fa_VFr"].verdict is Verdict.CARRIED


def test_a_bearing_too_small_to_lay_out_is_refused_or_wrong():
    with pytest.raises(CaseError) as refusal:
        solve(Case("reducer-shaft", GIVEN, {"bearing.bearing": "203"}))
    assert refusal.value.field == "bearing.bearing"
    marks = mark(Case("reducer-shaft", GIVEN), {"bearing.bearing": "203"}).marks
    assert marks["bearing.bearing"].verdict is Verdict.WRONG


def test_the_record_of_our_search_does_not_take_any_answer():
    assert wrong(Case("reducer-shaft", GIVEN), {"failed": 7, "steps": 40}) == {"failed", "steps"}


@pytest.mark.parametrize(
    ("scheme", "gear", "share", "slip"),
    [
        ("cylindrical-output", {"kind": "helical", "beta": 18}, 1, "helix-left-out"),
        ("bevel-output", {"kind": "bevel", "delta": 70}, 0.9397, "sine-for-cosine"),
    ],
)
def test_a_slip_in_the_radial_force_is_named(scheme, gear, share, slip):
    case = Case("reducer-shaft", GIVEN | {"scheme": scheme, "gear": {"d": 280, "b": 60} | gear})
    Ft = 2000 * (30000 * 6.8 / (math.pi * 150)) / 280
    assert mark(case, {"gear.Fr": f"{0.364 * Ft * share:.4g}"}).marks["gear.Fr"].slip.code == slip
