"""Curves, notches, remedies and comparisons, against closed forms and the examples."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest

from calc.cases import Case
from calc.exploring import comparison
from calc.exploring.along import along_the_axis
from calc.exploring.remedies import remedies
from calc.exploring.shafts import subject_of, subjects_in
from calc.exploring.survey import survey, with_sections
from calc.registry import solve
from tests.cases import changed, example, generated

L, D, E, G = 600, 40, 210000, 81000
EI = E * pi * D**4 / 64


def beam(**given):
    supports = [{"name": "a", "z": 0, "bearing": "plain"}, {"name": "b", "z": L}]
    return Case("shaft", {"segments": [{"length": L, "d": D}], "supports": supports, **given})


def expected(name, key):
    value = example(name)["expect"][key]
    return pytest.approx(value["value"] if isinstance(value, dict) else value, rel=0.01)


def test_a_uniform_load_gives_the_textbook_curves():
    q = 5
    case = beam(distributed=[{"name": "q", "z1": 0, "z2": L, "qy": -q}], material={"grade": "45"})
    seen = survey(subject_of(case))
    a, z = seen.along, seen.along.z
    M = q * z * (L - z) / 2
    assert a.Qy == pytest.approx(q * (L / 2 - z), abs=1e-6)
    assert a.Mx == pytest.approx(M / 1000, abs=1e-6)
    assert a.uy == pytest.approx(-q * z * (L**3 - 2 * L * z**2 + z**3) / (24 * EI), abs=1e-9)
    assert a.slope == pytest.approx(abs(q * (L**3 - 6 * L * z**2 + 4 * z**3)) / (24 * EI), abs=1e-9)
    assert a.sigma_eq == pytest.approx(32 * M / (pi * D**3), abs=1e-6)
    assert np.isinf(a.S[[0, -1]]).all()
    assert (seen.critical.section.at, seen.critical.section.raisers) == (L / 2, {})


def test_a_side_force_and_a_torque_give_the_textbook_curves():
    loads = [
        {"name": "in", "type": "force", "z": 200, "Fx": 3000, "T": 400},
        {"name": "out", "type": "force", "z": 500, "T": "balance"},
    ]
    seen = survey(subject_of(beam(loads=loads)))
    a, z = seen.along, seen.along.z
    M = np.minimum(2000 * z, 1000 * (L - z))
    assert (a.Qx[0], a.Qx[-1]) == pytest.approx((-2000, 1000))
    assert a.My == pytest.approx(M / 1000, abs=1e-6)
    assert a.ux[z == 200] == pytest.approx(3000 * 200**2 * 400**2 / (3 * EI * L))
    assert a.twist == pytest.approx(400e3 * (np.clip(z, 200, 500) - 200) / (G * pi * D**4 / 32))
    assert list(a.T[z == 200]) == [0, 400]
    assert a.sigma_eq == pytest.approx(
        32 * np.hypot(M, 0.75**0.5 * 1000 * a.T) / (pi * D**3), abs=1e-6
    )
    assert (a.S, seen.critical) == (None, None)


@pytest.mark.parametrize("case", generated(5, 2), ids=lambda case: case.given["method"])
def test_the_curves_agree_with_a_plain_section_put_anywhere(case):
    case = replace(case, choices={"axial_stress": True, "moduli": "rounded", "shear": True})
    a = along_the_axis(subject_of(case))
    inside = [
        i for i in range(1, len(a.z) - 1, 13) if a.z[i + 1] - a.z[i] > 0.01 < a.z[i] - a.z[i - 1]
    ]
    values = solve(
        with_sections(case, [{"name": f"p{i}", "z": a.z[i]} for i in inside])
    ).sheet.values
    keys = {"Qx": "Qx_left", "Qy": "Qy_left", "Mx": "Mx_left", "My": "My_left", "T": "T_left"}
    for i in inside:
        for curve in (*keys, "u", "slope", "sigma_eq", "S"):
            value = values.get(f"p{i}.{keys.get(curve, curve)}", np.inf)
            assert getattr(a, curve)[i] == pytest.approx(value, rel=1e-6, abs=1e-6), curve
    assert np.ptp(a.twist) == pytest.approx(values["twist"])


def test_the_geometry_alone_gives_the_notches_of_the_manuals_example():
    seen = survey(subject_of(changed({"sections": []})))
    spots = {spot.section.at: spot for spot in seen.spots}
    assert {z: list(spot.section.raisers) for z, spot in spots.items()} == {
        **{z: ["fit"] for z in (14, 154)},
        **{z: ["fillet"] for z in (54, 114, 140, 193)},
        **{z: ["keyway", "fit"] for z in (84, 234)},
    }
    assert spots[84].S == expected("shaft-manual-4-1-unpinned", "A.S")
    assert spots[154].S == expected("shaft-manual-4-1-unpinned", "V.S")
    assert (spots[154].stress, spots[154].governing_raiser) == ("sigma", "fit")
    # The manual leaves out the thin end, where the coupling puts torque and no moment.
    assert (seen.critical, seen.critical.stress) == (spots[234], "tau")


def test_a_notch_that_a_section_describes_is_not_found_again():
    found = [spot.section.at for spot in survey(subject_of(changed())).spots if spot.is_found]
    assert found == [14, 54, 140, 234]


def test_a_groove_at_one_seat_implies_grooves_at_the_others():
    grooved = {"name": "g", "z": 140, "raisers": [{"type": "groove", "r": 1, "d_root": 59}]}
    spots = survey(subject_of(changed({"sections": [grooved]}))).spots
    (at_the_end,) = [spot.data["raisers"] for spot in spots if spot.section.at == 193]
    assert at_the_end == [{"type": "groove", "r": 1, "d_root": 49}]


def test_each_remedy_gives_the_factor_that_it_promises():
    subject = subject_of(changed({"sections": []}))
    (spot,) = [spot for spot in survey(subject).spots if spot.section.at == 154]
    tried = {remedy.key: remedy for remedy in remedies(subject, spot)}
    for remedy in tried.values():
        assert solve(remedy.case).sheet.values[f"{spot.section.name}.S"] == pytest.approx(remedy.S)
    factors = [remedy.S for remedy in tried.values()]
    assert factors == sorted(factors, reverse=True)
    # At a press fit the ratio hardly changes with the diameter, so S goes with its cube.
    assert tried["diameter"].S == pytest.approx(spot.S * (65 / 60) ** 3, rel=0.04)
    assert tried["induction"].helps
    assert tried["induction"].S > 2 * spot.S


def test_pinned_readings_do_not_hide_a_remedy():
    subject = subject_of(changed(name="shaft-manual-4-1"))
    (spot,) = [spot for spot in survey(subject).spots if spot.section.name == "V"]
    tried = {remedy.key: remedy for remedy in remedies(subject, spot)}
    assert tried["fit"].helps


def test_a_designed_shaft_stands_alone_with_the_same_results():
    pins = {"shaft.S_allow": 2, "shaft.moduli": "rounded"}
    cases = [changed({}, pins, "project-output-shaft"), changed(name="project-helical-reducer")]
    for case, count in zip(cases, (1, 2), strict=True):
        subjects = subjects_in(case, solve(case))
        assert len(subjects) == count
        for subject in subjects:
            alone = solve(subject.case).sheet
            assert not alone.unused
            for key in ("S_min", "S_allow", "u_max", "shaft_mass", "left.R"):
                assert alone.values[key] == pytest.approx(subject.step(key).value, rel=1e-5)
            assert survey(subject).critical.S == pytest.approx(subject.step("S_min").value)


def rows(table, block):
    return {str(label): [c and c.text for c in cells] for label, cells in table.blocks[block]}


def test_a_comparison_shows_what_differs():
    thicker = changed({"segments.3.d": 65, "overload": 2.2})
    table = comparison.compare([changed(), thicker, changed({"segments.3.d": -1})])
    assert rows(table, comparison.INPUTS) == {
        "Segment 4. Diameter, mm": ["60", "65", "-1"],
        "Overload factor": ["2.2", "2.2", None],  # stated once; a refused design has no defaults
    }
    assert list(rows(comparison.compare([changed(), thicker]), comparison.INPUTS)) == [
        "Segment 4. Diameter, mm"
    ]
    light, heavy, _none = rows(table, comparison.RESULTS)["Mass of the shaft, kg"]
    assert float(heavy) - float(light) == pytest.approx(
        7850e-9 * pi / 4 * (65**2 - 60**2) * 53, abs=0.002
    )
    assert float(rows(table, comparison.FATIGUE)["Section A"][0]) == expected(
        "shaft-manual-4-1-unpinned", "A.S"
    )
    assert table.refusals[2].startswith("Segment 4. Diameter")


def test_a_pin_is_compared_with_what_the_rule_gives():
    pinned = changed({}, {"S_allow": 2, "moduli": "exact"})
    table = comparison.compare([changed(), pinned])
    assert list(rows(table, comparison.INPUTS).values()) == [["2.5", "2"]]


def test_a_reducer_shaft_shares_its_rows_with_the_same_shaft_alone():
    case = changed(name="project-output-shaft")
    (alone,) = subjects_in(case, solve(case))
    results = comparison.compare([case, alone.case]).blocks[comparison.RESULTS]
    ((designed, plain),) = [cells for label, cells in results if "Critical speed" in str(label)]
    assert designed == plain


def test_the_three_methods_each_read_their_own_tables():
    pinned = changed({}, {"size_factor": "winmachine"}, "shaft-manual-4-1")
    tabular, _simplified, gost = rows(
        comparison.compare_methods(subject_of(pinned)), comparison.FATIGUE
    )["Section A"]
    assert float(tabular) == expected("shaft-manual-4-1-unpinned", "A.S")
    assert float(gost) == expected("shaft-manual-4-1-gost", "A.S")
