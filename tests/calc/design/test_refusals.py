"""Bad data and pins of the shaft sequences. Each row has the field that must be named."""

import pytest

from calc.sheet import CaseError

from .cases import sheet_of

OWN = {"type": "radial-ball", "d": 35, "D": 72, "B": 17, "C": 25500, "C0": 15300}
ROLLERS = {"type": "cylindrical-roller", "d": 60, "D": 110, "B": 22, "C": 64000}

BAD = {
    "shaft-layout": [
        ({"scheme": "planetary"}, {}, "scheme"),
        ({"T": 0}, {}, "T"),
        ({"T": 5e6}, {}, "d_end"),
        ({"hub_length": None}, {}, "hub_length"),
        ({"scheme": "cylindrical-input"}, {}, "da1"),
        ({"hub_length": 2}, {}, "wheel.l"),
        ({}, {"tau_allow": 31}, "tau_allow"),
        ({}, {"d_end": 53}, "d_end"),
        ({}, {"d_bearing": 63}, "d_bearing"),
        ({}, {"key_type": "woodruff"}, "key_type"),
        ({"T": 40}, {"key_type": "woodruff", "end_type": "conical"}, "key_type"),
        ({"scheme": "two-stage-intermediate", "B": None}, {"d_wheel": 20}, "d_bearing"),
    ],
    "key": [
        ({"d": 6}, {}, "d"),
        ({"d": 201}, {}, "d"),
        ({"d": 51, "seat": "conical"}, {}, "d"),
        ({"hub_length": 8}, {}, "l"),
        ({"hub_material": "wood"}, {}, "hub_material"),
        ({}, {"key_type": "woodruff"}, "d"),
        ({}, {"l": 91}, "l"),
        ({}, {"l": 18}, "l"),
        ({}, {"n_keys": 3}, "n_keys"),
    ],
    "bearing": [
        ({"d": 37}, {}, "d"),
        ({"d": 110}, {}, "d"),
        ({"n": 0.5}, {}, "n"),
        ({"omega": 78.5}, {}, "n"),
        ({}, {"K_b": 3.1}, "K_b"),
        ({"t": 251}, {}, "t"),
        ({"reliability": 0.93}, {}, "reliability"),
        ({}, {"bearing": "208"}, "bearing"),
        ({}, {"type": "angular-12", "series": "heavy"}, "series"),
        ({}, {"mounting": "fixed-left", "type": "tapered"}, "type"),
        ({"own_bearing": OWN | {"d": 40}}, {}, "d"),
        ({"own_bearing": OWN | {"D": 35}}, {}, "own_bearing.D"),
        ({"own_bearing": OWN | {"C0": None}}, {}, "own_bearing.C0"),
        ({"own_bearing": OWN | {"e": 0.3}}, {}, "own_bearing.X"),
        ({"own_bearing": OWN | {"type": "tapered", "e": 0.37}}, {}, "own_bearing.Y"),
        ({"own_bearing": OWN | {"type": "angular", "angle": 40}}, {}, "own_bearing.e"),
        ({"own_bearing": OWN | {"type": "angular-26"}}, {"mounting": "fixed-left"}, "mounting"),
        ({"own_bearing": ROLLERS | {"d": 35}}, {}, "Fa"),
        ({"spectrum": [{"load": 0, "time": 1}]}, {}, "spectrum"),
        ({"spectrum": [{"load": 1, "time": 0}]}, {}, "spectrum[0].time"),
        ({"spectrum": [{"load": -1, "time": 1}]}, {}, "spectrum[0].load"),
    ],
    "shaft-tolerances": [
        ({"surfaces": []}, {}, "surfaces"),
        ({"surfaces.2.d": 501}, {}, "surfaces[collar].d"),
        ({"surfaces.3.d_shoulder": 900}, {}, "bearing_right.d_shoulder"),
        ({"surfaces.2.role": "cam"}, {}, "surfaces[collar].role"),
        ({"surfaces.2.name": "wheel"}, {}, "surfaces[2].name"),
        ({"surfaces.1.d_pitch": None}, {}, "surfaces[wheel].d_pitch"),
        ({"surfaces.1.grade": 5}, {}, "surfaces[wheel].grade"),
        ({"surfaces.1.key": "woodruff"}, {}, "wheel.d"),
        ({}, {"wheel.field": "H7"}, "wheel.field"),
        ({}, {"wheel.coaxiality_degree": 4}, "wheel.coaxiality_degree"),
    ],
    "reducer-shaft": [
        ({"P": 10}, {}, "T"),
        ({"life": None}, {}, "life"),
        ({"T": 9000}, {}, "layout.d_bearing"),
        ({"T": 5e6}, {}, "layout.d_end"),
        ({"gear.kind": "worm"}, {}, "gear.kind"),
        ({"scheme": "two-stage-intermediate"}, {}, "gear2"),
        ({"scheme": "cylindrical-input", "gear.m": 150}, {}, "gear.m"),
        ({"overhang": {"type": "pulley"}}, {}, "overhang.F"),
        ({"material": {"grade": "unobtainium"}}, {}, "shaft.material.grade"),
        ({"own_bearing": ROLLERS}, {}, "bearing.Fa"),
        ({}, {"layout.d_end": 53}, "layout.d_end"),
        ({}, {"layout.d_bearing": 65, "bearing.bearing": "212"}, "bearing.bearing"),
        ({}, {"key_wheel.l": 91}, "key_wheel.l"),
        ({}, {"d_end": 55}, "d_end"),
    ],
    "fatigue-shaft": [
        ({"parts.1.share": 0.9}, {}, "parts"),
        ({"parts.0.name": "trial"}, {}, "parts[0].name"),
        ({"parts.0.z": 0}, {}, "parts"),
        ({"span": 0}, {}, "span"),
        ({"sigma_max_factor": 0.9}, {}, "sigma_max_factor"),
        ({"raisers.0.r_d": None}, {}, "raisers[fillet].r_d"),
        ({"material": {"grade": "40", "sigma_y": 200}}, {}, "sigma_y"),
        ({}, {"II.sigma_0": 461}, "II.sigma_0"),
        ({}, {"II.sigma_0": 230}, "II.sigma_0"),
    ],
    "roll": [
        ({"F": 0}, {}, "F"),
        ({"b": 401}, {}, "b"),
        ({"d_neck": 107}, {}, "d_neck"),
        ({"d_end": 56}, {}, "d_end"),
        ({"key_b": 40}, {}, "key_b"),
        ({"key_h": None}, {}, "key_h"),
        ({"h1": 3.5}, {}, "h1"),
        ({"material": {"grade": "45"}}, {}, "material.grade"),
        ({}, {"neck.arm": 71}, "neck.arm"),
    ],
}


def refusal_of(sequence, given, choices=None):
    with pytest.raises(CaseError) as refusal:
        sheet_of(sequence, given, choices)
    return refusal.value


@pytest.mark.parametrize(
    ("sequence", "given", "choices", "field"),
    [(sequence, *row) for sequence, rows in BAD.items() for row in rows],
)
def test_bad_input_is_refused_by_its_field(sequence, given, choices, field):
    assert refusal_of(sequence, given, choices).field == field


@pytest.mark.parametrize(
    ("sequence", "given"), [("bearing", {"d": 37}), ("reducer-shaft", {"T": 9000})]
)
def test_a_bore_without_a_bearing_is_told_the_ways_out(sequence, given):
    message = str(refusal_of(sequence, given))
    assert "35, 40, 45" in message
    assert "own_bearing" in message
