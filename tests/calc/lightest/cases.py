"""Reducer shafts to optimise."""

from calc.cases import Case

OUTPUT = {
    "scheme": "cylindrical-output",
    "T": 500,
    "n": 120,
    "life": 10000,
    "gear": {"kind": "helical", "d": 260, "b": 60, "beta": 12},
    "overhang": {"type": "sprocket", "F": 4500},
}
TWO_GEARS = {
    "scheme": "two-stage-intermediate-mounted",
    "T": 300,
    "n": 200,
    "life": 10000,
    "gear": {"kind": "helical", "d": 240, "b": 55, "beta": 12, "m": 2.5},
    "gear2": {"kind": "spur", "d": 120, "b": 100, "m": 4},
}
WORM = {
    "scheme": "worm-input",
    "T": 30,
    "n": 700,
    "life": 5000,
    "span_min": 320,
    "gear": {"kind": "worm", "d": 50, "b": 90, "m": 4, "Fa": 4000, "Fr": 1450},
}
BEVEL = {
    "scheme": "bevel-input",
    "T": 60,
    "n": 950,
    "life": 10000,
    "gear": {"kind": "bevel", "d": 72, "b": 38, "m": 3, "delta": 18},
}
# Its default design passes the advisory check of twist, and its lightest does not.
TWISTED = BEVEL | {
    "T": 20.8,
    "n": 380,
    "life": 14000,
    "load": "steady",
    "gear": {"kind": "bevel", "d": 53, "delta": 18, "da": 67.5, "b": 29, "m": 2.5},
}


def shaft(given=OUTPUT, pins=None, **changes):
    return Case("reducer-shaft", given | changes, pins or {})
