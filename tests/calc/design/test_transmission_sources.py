"""Steps of the drive and of its stages cite what the method's pages say that they come from."""

import pytest

from calc.cases import Case
from calc.registry import solve
from calc.sheet.tables import DRIVE_MANUAL

PAIR = {"P1": 3, "omega1": 100, "u": 3.15, "life": 20000}
BELT = {"P1": 8, "omega1": 120, "i": 4}
GIVEN = {
    "worm-gear": PAIR | {"u": 16},
    "flat-belt": BELT,
    "v-belt": BELT,
    "drive": {"stages": ["v-belt", "spur", "open-gear"], "T_out": 1200, "n_out": 30},
}
MANUAL = "the manual"


@pytest.mark.parametrize(
    ("sequence", "key", "source"),
    [
        ("spur-gear", "aw_min", MANUAL),
        ("spur-gear", "K_Hbeta", "the manual, table 20"),
        ("helical-gear", "Y_F1", "the manual, table 24"),
        ("open-gear", "m", "GOST 9563"),
        ("helical-gear", "Fa1", MANUAL),
        ("helical-gear", "Ma1", ""),
        ("bevel-gear", "Ft1", MANUAL),
        ("bevel-gear", "Fr1", ""),
        ("bevel-gear", "dfe1", ""),
        ("worm-gear", "Ft2", MANUAL),
        ("worm-gear", "Y_F2", "the manual, table 29"),
        ("worm-gear", "Ft1", ""),
        ("worm-gear", "A_housing", ""),
        ("drive", "P_req", MANUAL),
        ("drive", "shaft2.T", MANUAL),
        ("drive", "eta_bearing", ""),
        ("drive", "stage2.i_calc", ""),
        ("flat-belt", "check:centre", MANUAL),
        ("flat-belt", "d2", "GOST 17383"),
        ("v-belt", "check:centre", "the manual; the lower limit is from GOST 1284.3"),
        ("v-belt", "v_est", ""),
    ],
)
def test_a_step_cites_its_source_and_an_added_one_none(sequence, key, source):
    step = solve(Case(sequence, GIVEN.get(sequence, PAIR))).sheet.step(key)
    assert str(step.source) == source.replace(MANUAL, str(DRIVE_MANUAL))
