"""Each slipped value is worked out here, from the numbers of the sequence's example."""

from math import hypot, pi

import pytest

from calc.marking import mark

from .cases import case_of

SLIPS = {
    "shaft-layout": [
        ("d_min", (675 / (0.2 * 25)) ** (1 / 3), "torque-in-nm"),
        ("d_min", (675000 / (0.1 * 25)) ** (1 / 3), "bending-modulus"),
        ("d_min", (675000 / (0.2 * 25)) ** (1 / 2), "square-root"),
        ("d_end", 53, "no-shaft-end"),
        ("d_seal_min", 55 + 4.6, "added-once"),
        ("d_key_min", 55 + 2 * 6 + 0.5, "shaft-depth"),
        ("d_bearing", 67, "no-bore"),
        ("d_shoulder_min", 65 + 2 * 3.5, "two-for-three"),
        ("t_shoulder", 80 - 65, "height-not-halved"),
        ("span", 141 - 23, "between-faces"),
        ("span", 141 + 23, "between-faces"),
    ],
    "key": [
        ("l", 98, "as-long-as-hub"),
        ("l", 98 - 5, "not-standard"),
        ("l_work", 90, "round-ends-counted"),
        ("l_work", 90 - 18 / 2, "round-ends-counted"),
        ("F", 1000 * 675 / 63, "diameter-for-radius"),
        ("F", 2 * 675 / 63, "torque-in-nm"),
        ("sigma_crush", 21428.6 / (11 * 72), "wrong-bearing-height"),
        ("sigma_crush", 21428.6 / (4.4 * 72), "wrong-bearing-height"),
        ("tau_shear", 21428.6 / (11 * 72), "height-for-width"),
    ],
    "bearing": [
        ("left.Fr", 1265.75 + 1254.6, "components-added"),
        ("Fa_C0", 451.5 / 24000, "dynamic-for-static"),
        ("left.S", 0.83 * 0.34 * 1782.17, "taper-factor"),
        ("left.Fa", 451.5, "induced-ignored"),
        ("left.Fa", 605.94 + 451.5, "own-induced-added"),
        ("right.Fa", 605.94 + 451.5, "wrong-support"),
        ("right.X", 0.45, "above-e"),
        ("P", 1737.13, "less-loaded"),
        ("C_req", 2302.64 * 225**0.3, "other-exponent"),
        ("span", 88 - 2 * 5.686, "offset-reversed"),
    ],
    "shaft-tolerances": [
        ("wheel.es", 60, "microns"),
        ("wheel.field", "H7", "hole-field"),
        ("end.es", 0.039, "next-row"),
        ("wheel.es", 0.041, "deviations-exchanged"),
        ("bearing_left.IT", 0.021 + 0.002, "not-the-difference"),
        ("bearing_left.cylindricity", 0.01, "other-textbook"),
        ("bearing_left.cylindricity", 0.3 * 0.019, "not-rounded"),
        ("end.t1_es", 0.1, "by-the-depth"),
        ("wheel.d_t1", 63 - 11, "not-the-depth"),
        ("wheel.parallelism", 0.16, "keyway-pair-exchanged"),
    ],
    "reducer-shaft": [
        ("layout.d_seal_min", 50 + 4.5, "added-once"),
        ("key_end.b", 16, "next-row"),
        ("shaft.gear.Cx", 900 * 300 / 1000, "diameter-for-radius"),
        ("shaft.wheel.W", pi * 63**3 / 32, "keyway-left-in"),
        ("bearing.L_req", 150 * 10000 / 1e6, "minutes-lost"),
        ("bearing.left.P", hypot(4105.77, 64.29), "service-forgotten"),
    ],
    "fatigue-shaft": [
        ("T0", 25000 / 735, "rpm-for-omega"),
        ("T0", 25 / 76.969, "power-in-kw"),
        ("d_min", (32000 * 384.061 / (pi * 61.4066)) ** (1 / 3), "bending-alone"),
        ("d_min", (16000 * 502.993 / (pi * 61.4066)) ** (1 / 3), "torsion-modulus"),
        ("tau_a", 19.065, "not-halved"),
        ("S", 2.06224 * 7.95234 / (2.06224 + 7.95234), "root-left-out"),
        ("II.sigma_a", 1.5 * 45.086, "minimum-raised"),
        ("II.S_sigma", 230 / (56.3575 + 11.2715 / 3), "without-reduction"),
        ("II.S_sigma", 230 / (139.411 + (230 - 345) / 345 * 11.2715), "c-misplaced"),
    ],
    "roll": [
        ("barrel.M_F", 141000 * 540 / 16000, "half-the-span"),
        ("barrel.M_F", 141000 * 540 / 4000, "wrong-spread"),
        ("barrel.M_tension", 1007 * (540 - 350 / 2) / 4000, "whole-tension"),
        ("barrel.sigma", 12866.3 / (pi * 106**3 / 32), "moment-in-nm"),
        ("end.tau", 68.2569 / 10, "power-of-ten"),
        ("neck.M", 141000 * 70 / 1000, "whole-force"),
        ("neck.tau", 810000 / (pi * 55**3 / 32), "bending-modulus"),
        ("end.Wk", pi * 40**3 / 16, "keyway-left-in"),
        ("neck.KD_sigma", 1.4 * 0.6, "multiplied-by-size"),
        (
            "f_bend",
            141000 * (8 * 540**3 - 4 * 540 * 350**2 + 350**3) / (384 * 210000 * pi * 106**4 / 64),
            "necks-dropped",
        ),
        ("f", 0.0402838, "one-term"),
        ("df_bend", 0.139289 / 10, "point-lost"),
    ],
}


@pytest.mark.parametrize(
    ("sequence", "key", "value", "code"),
    [(sequence, *row) for sequence, rows in SLIPS.items() for row in rows],
)
def test_a_slip_of_the_method_is_named(sequence, key, value, code):
    text = value if isinstance(value, str) else f"{value:.4g}"
    result = mark(case_of(sequence), {key: text}).marks[key]
    assert (result.verdict, result.slip and result.slip.code) == ("wrong", code)


def test_the_exact_polar_modulus_is_no_slip():
    d_min = (16 * 675000 / (pi * 25)) ** (1 / 3)
    assert mark(case_of("shaft-layout"), {"d_min": f"{d_min:.4g}"}).verdicts == {"d_min": "correct"}
