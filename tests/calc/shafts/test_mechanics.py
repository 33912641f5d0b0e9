"""Random shafts against equilibrium and PyNiteFEA, and plain ones against closed forms."""

import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from Pynite import FEModel3D

from calc.cases import Case
from calc.registry import solve

E, G, DENSITY = 210000, 81000, 7850


def solved(given, **choices):
    return solve(Case("shaft", given, choices)).sheet.values


def plain(length=1000, d=40, supports=(0, 1000), **rest):
    points = [{"name": name, "z": z} for name, z in zip("ab", supports, strict=True)]
    return {"segments": [{"length": length, "d": d}], "supports": points, **rest}


@st.composite
def shafts(draw):
    sizes = st.tuples(st.integers(2, 20), st.integers(20, 90), st.sampled_from((0, 0, 0.5)))
    segments = [
        {"length": 10 * length, "d": d, "bore": d * bore}
        for length, d, bore in draw(st.lists(sizes, min_size=1, max_size=5))
    ]
    z = st.integers(0, sum(segment["length"] for segment in segments) // 5).map(lambda n: 5 * n)
    two = st.lists(z, min_size=2, max_size=2, unique=True)
    size = st.integers(-5000, 5000)
    loads = [
        {"name": f"p{n}", "type": "force", "z": draw(z)}
        | {key: draw(size) for key in ("Fx", "Fy", "Fz")}
        | {key: draw(size) / 20 for key in ("Cx", "Cy", "T")}
        for n in range(draw(st.integers(1, 4)))
    ]
    loads[-1]["T"] = "balance"
    distributed = [
        {
            "name": f"q{n}",
            "z1": min(ends),
            "z2": max(ends),
            "qx": draw(size) / 100,
            "qy": draw(size) / 100,
        }
        for n, ends in enumerate(draw(st.lists(two, max_size=2)))
    ]
    supports = [{"name": name, "z": at} for name, at in zip("ab", draw(two), strict=True)]
    return {"segments": segments, "supports": supports, "loads": loads, "distributed": distributed}


def out_of_balance(shaft, values):
    """The sums of the forces along each axis, and of the moments about it."""
    forces = [(p["z"], p["Fx"], p["Fy"], p["Fz"]) for p in shaft["loads"]]
    forces += [
        (s["z"], *(values[f"{s['name']}.R{axis}"] for axis in "xyz")) for s in shaft["supports"]
    ]
    for q in shaft["distributed"]:
        length = q["z2"] - q["z1"]
        forces.append((q["z1"] + length / 2, q["qx"] * length, q["qy"] * length, 0))
    couples = {
        key: sum(values[f"{p['name']}.{key}"] for p in shaft["loads"]) for key in ("Cx", "Cy", "T")
    }
    sums = [sum(force[axis] for force in forces) for axis in (1, 2, 3)]
    sums.append(couples["Cx"] - sum(z * Fy for z, _, Fy, _ in forces) / 1000)
    sums.append(couples["Cy"] + sum(z * Fx for z, Fx, _, _ in forces) / 1000)
    return [*sums, couples["T"]]


def finite_elements(shaft):
    """PyNite's X is our z, so by the cyclic order its Y is our x and its Z our y."""
    model, edges = FEModel3D(), [0]
    model.add_material("steel", E, G, 0.3, 0)
    for segment in shaft["segments"]:
        edges.append(edges[-1] + segment["length"])
    points = [point["z"] for point in shaft["supports"] + shaft["loads"]]
    nodes = sorted(
        {*edges, *points, *(q[end] for q in shaft["distributed"] for end in ("z1", "z2"))}
    )
    for z in nodes:
        model.add_node(str(z), z, 0, 0)
    for start, end in pairwise(nodes):
        segment = shaft["segments"][sum(edge <= start for edge in edges) - 1]
        inertia = math.pi * (segment["d"] ** 4 - segment["bore"] ** 4) / 64
        name = f"m{start}"
        model.add_section(name, 1000, inertia, inertia, 2 * inertia)
        model.add_member(name, str(start), str(end), "steel", name)
        for q in shaft["distributed"]:
            if q["z1"] <= start < q["z2"]:
                model.add_member_dist_load(name, "FY", q["qx"], q["qx"])
                model.add_member_dist_load(name, "FZ", q["qy"], q["qy"])
    first, second = sorted(support["z"] for support in shaft["supports"])
    model.def_support(str(first), True, True, True, True)
    model.def_support(str(second), False, True, True)
    for p in shaft["loads"]:
        for way, size in {
            "FX": p["Fz"],
            "FY": p["Fx"],
            "FZ": p["Fy"],
            "MY": 1000 * p["Cx"],
            "MZ": 1000 * p["Cy"],
        }.items():
            model.add_node_load(str(p["z"]), way, size)
    model.analyze_linear(check_stability=False, sparse=False)
    return model


@given(shafts())
def test_a_random_shaft_is_in_balance_and_agrees_with_pynite(shaft):
    values, model = solved(shaft), finite_elements(shaft)
    assert out_of_balance(shaft, values) == pytest.approx([0] * 6, abs=1e-6)

    def agree(points, keys):
        for ours, (theirs, sign) in keys.items():
            expected = [sign * getattr(model.nodes[str(p["z"])], theirs)["Combo 1"] for p in points]
            found = [values[f"{p['name']}.{ours}"] for p in points]
            assert found == pytest.approx(
                expected, rel=1e-5, abs=1e-5 * max(map(abs, expected)) + 1e-8
            ), ours

    agree(shaft["supports"], {"Rx": ("RxnFY", 1), "Ry": ("RxnFZ", 1), "Rz": ("RxnFX", 1)})
    agree(
        shaft["supports"] + shaft["loads"],
        {"ux": ("DY", 1), "uy": ("DZ", 1), "slope_x": ("RZ", 1), "slope_y": ("RY", -1)},
    )
    curves = [
        (
            *member.moment_array("My", 200)[1:],
            *member.moment_array("Mz", 200)[1:],
            *member.deflection_array("dy", 200)[1:],
            *member.deflection_array("dz", 200)[1:],
        )
        for member in model.members.values()
    ]
    M_max = max(max(map(math.hypot, My, Mz)) for My, Mz, _, _ in curves) / 1000
    u_max = max(max(map(math.hypot, dy, dz)) for _, _, dy, dz in curves)
    assert (values["M_max"], values["u_max"]) == pytest.approx((M_max, u_max), rel=5e-4, abs=1e-7)


def test_a_uniform_load_on_a_plain_shaft():
    shaft = plain(distributed=[{"name": "q", "z1": 0, "z2": 1000, "qy": -2}])
    bending = 5 * 2 * 1000**4 / (384 * E * math.pi * 40**4 / 64)
    shear = 1.11 * 2 * 1000**2 / (8 * G * math.pi * 40**2 / 4)
    values = solved(shaft)
    assert (values["M_max"], values["u_span"]) == pytest.approx((2 * 1000**2 / 8 / 1000, bending))
    assert solved(shaft, shear=True)["u_span"] == pytest.approx(bending + shear)


def test_twist_is_the_range_of_the_angle_and_the_remainder_is_dropped():
    torques = {0: 100, 300: -300, 500: 200.5}
    values = solved(
        plain(
            loads=[{"name": f"t{z}", "type": "force", "z": z, "T": T} for z, T in torques.items()]
        )
    )
    stiffness = G * math.pi * 40**4 / 32
    assert values["twist"] == pytest.approx(200_000 * 200 / stiffness)
    assert values["twist_rate"] == pytest.approx(200e6 / stiffness)
    assert (values["t500.T_left"], values["t500.T_right"], values["b.T_left"]) == (-200, 0, 0)


def test_critical_speed_of_a_plain_shaft_is_just_above_the_exact_one():
    exact = math.pi**2 * math.sqrt(E * 1e6 * 0.04**2 / 16 / DENSITY)
    assert exact < solved(plain())["omega_cr"] < 1.001 * exact


@pytest.mark.parametrize(
    ("supports", "z", "flexibility"),
    [((0, 1000), 500, 1000**3 / 48), ((0, 700), 1000, 300**2 * 1000 / 3)],
    ids=["between", "overhung"],
)
def test_critical_speed_of_a_disc_on_a_weightless_shaft(supports, z, flexibility):
    disc = {"name": "disc", "type": "force", "z": z, "mass": 20}
    spring = 1000 * E * math.pi * 40**4 / 64 / flexibility
    values = solved(plain(supports=supports, loads=[disc], density=1e-6))
    assert values["omega_cr"] == pytest.approx(math.sqrt(spring / 20))


@pytest.mark.parametrize(
    ("share", "holds"), [(0.69, True), (0.71, False), (1.29, False), (1.31, True)]
)
def test_the_running_speed_must_keep_clear_of_the_critical_one(share, holds):
    n = share * solved(plain())["n_cr"]
    assert solve(Case("shaft", plain(n=n))).sheet.checks["critical_speed"] is holds


def test_a_gear_and_a_belt_at_oblique_angles():
    gear = {
        "name": "g",
        "type": "gear",
        "z": 400,
        "d": 200,
        "angle": 30,
        "T": "balance",
        "Fr": 400,
        "Fa": 300,
    }
    belt = {"name": "p", "type": "belt", "z": 900, "d": 250, "ratio": 3, "angle": 225, "T": -100}
    values, root = solved(plain(loads=[gear, belt])), math.sqrt(3) / 2
    expected = {
        "g.Ft": 1000,
        "g.Fx": -500 - 400 * root,
        "g.Fy": 1000 * root - 200,
        "g.Cx": 15,
        "g.Cy": -30 * root,
    }
    expected |= {
        "p.F2": 400,
        "p.F1": 1200,
        "p.Fx": -1600 / math.sqrt(2),
        "a.Rz": -300,
        "g.N_left": 300,
    }
    assert {key: values[key] for key in expected} == pytest.approx(expected)
