"""The standard sizes that a design is put together from, each sifted by its own checks."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import Any

from calc.bearings.catalogue import Bearing
from calc.bearings.selection import candidates, decided_bore
from calc.shafts.layout.advice import MOST_SIZES_IN_A_STEP, PULLER_GRIP
from calc.shafts.layout.diameters import Diameters
from calc.shafts.layout.diameters import End as LaidEnd
from calc.shafts.layout.ends import NUT_CLEARANCE
from calc.shafts.layout.lengths import Piece, lay_out_tail
from calc.shafts.layout.tables import BORE_SERIES, RA40, end_diameters, up
from calc.sheet import ZERO

from ..reducer_shaft.body import (
    HUB_SHARES,
    HUBS,
    Body,
    end_key,
    gear_key,
    keyed_meshes,
    usual_mounting,
)
from .trial import (
    BEARING,
    BEARING_TYPE,
    BORE,
    D_COLLAR,
    D_END,
    D_SHOULDER,
    D_WHEEL,
    END_LENGTH,
    END_THREAD,
    END_TYPE,
    KEY_TYPE,
    REACH,
    Candidate,
    Depth,
    Failure,
    Problem,
    Unsound,
)

SEATS_FOR_A_BORE = 4
TAIL = ("neck", "end", "thread")
LIGHTER = 1 - 1e-9  # than another, and not by rounding alone


@dataclass(frozen=True)
class End:
    sizes: Candidate
    least_bore: float
    bulk: float


def core_bulk(body: Body) -> float:
    """Σ d²·l up to the seal. It ranks designs as mass does: a cut gear is the same in them all."""
    return _seal_taken_by_the_end(body) + float(
        sum(
            segment.d.value**2 * segment.length.value
            for name, segment in body.lengths.segments.items()
            if name != "pinion" and name not in TAIL
        )
    )


def _seal_taken_by_the_end(body: Body) -> float:
    """On a given `arm_end` a longer end shortens the seal, so that saving counts with the end."""
    lengths = body.lengths
    if lengths.parts.distances.arm_end is None or lengths.z_end is None:
        return 0.0
    seal = lengths.segments["seal"]
    return float(seal.d.value**2 * (lengths.z_end.value - seal.z.value - seal.length.value))


def _tail_bulk(end: LaidEnd, pieces: Iterable[Piece]) -> float:
    """Σ d²·l beyond the seal. A cone counts with its mean diameter, as it does in the mass."""
    mean = {} if end.d_mid is None else {"end": end.d_mid}
    return float(
        sum(
            mean.get(name, d).value ** 2 * length.value
            for name, d, length in pieces
            if name in TAIL
        )
    )


def bulk_of(body: Body) -> float:
    end, segments = body.layout.sizes.end, body.lengths.segments
    pieces = ((name, segment.d, segment.length) for name, segment in segments.items())
    tail = 0 if end is None else _tail_bulk(end, pieces) - _seal_taken_by_the_end(body)
    return core_bulk(body) + tail


def _rubs_the_cage(body: Body) -> bool:
    faces, bearing = body.layout.shoulders, body.selection.bearing
    face = faces.d_collar if body.layout.sizes.scheme.form == "wheel" else faces.d_shoulder
    assert face is not None
    return bool(face.value >= (bearing.d + bearing.D) / 2)


def merged(parts: Iterable[Candidate]) -> dict[str, Any]:
    return {key: value for part in parts for key, value in part.items()}


def hub_lengths(d_wheel: float, gear_width: float) -> list[float]:
    shortest, longest = (up(min(share * d_wheel, RA40[-1])) for share in HUB_SHARES)
    return sorted({max(gear_width, size) for size in RA40 if shortest <= size <= longest})


class Space:
    def __init__(self, problem: Problem, note: Callable[[Iterable[Failure]], None]) -> None:
        """`note` is told why each size is dropped."""
        self.problem, self.note = problem, note
        self._seats: dict[float | None, list[Candidate]] = {}
        self._ends = self._sound_ends()

    def bores(self) -> list[float]:
        problem = self.problem
        sheet = problem.sheet(problem.case.choices).scope("bearing")
        pinned = problem.pinned(BORE, decided_bore(sheet, problem.task.own_bearing))
        return [bore for bore in BORE_SERIES if pinned in (None, bore)]

    def bearings(self, bore: float) -> list[tuple[Bearing, Candidate]]:
        task = self.problem.task
        try:
            with self.problem.trial({}, Depth.END) as sheet:
                found = candidates(
                    sheet.scope("bearing"), bore, task.own_bearing, usual_mounting(task)
                )
        except Unsound:
            return []
        return [
            (
                row,
                {BORE: bore, BEARING_TYPE: row.type}
                | ({BEARING: row.designation} if row.series else {}),
            )
            for row in found
        ]

    def ends(self, bore: float) -> list[End]:
        """The lightest first. A shaft without an end has one that is empty."""
        task, ends = self.problem.task, [end for end in self._ends if end.least_bore <= bore]
        if task.distances.arm_end is None:
            return ends
        seal = bore - NUT_CLEARANCE * (task.scheme.form == "overhung")
        ends = [replace(end, bulk=end.bulk - seal**2 * end.sizes[REACH]) for end in ends]
        return sorted(ends, key=lambda end: end.bulk)

    def _sound_ends(self) -> list[End]:
        if not self.problem.task.scheme.has_end:
            return [End({}, 0, 0)]
        ends: list[End] = []
        failures: list[Failure] = []
        for sizes in self._every_end():
            try:
                ends.append(self._measure(sizes))
            except Unsound as unsound:
                failures += unsound.failures
        if not ends:
            self.note(failures)
        return sorted(ends, key=lambda end: end.bulk)

    def _every_end(self) -> Iterator[Candidate]:
        options = self.problem.options
        forms = {
            "cylindrical": (
                options(END_LENGTH, ("short", "long")),
                options(KEY_TYPE, ("parallel", "woodruff")),
            ),
            "conical": (
                options(END_THREAD, ("internal", "external")),
                options(KEY_TYPE, ("parallel",)),
            ),
        }
        for form, details in forms.items():
            if self.problem.pinned(END_TYPE, form) == form:
                diameters = options(D_END, end_diameters(conical=form == "conical"))
                for parts in product(diameters, *details):
                    yield merged([{END_TYPE: form}, *parts])

    def _measure(self, sizes: Candidate) -> End:
        problem = self.problem
        with problem.trial(sizes, Depth.END) as sheet:
            diameters = problem.diameters(sheet)
        with problem.trial(sizes, Depth.SEAT) as sheet:
            end = diameters.end
            assert end is not None
            end_key(sheet, problem.task, problem.forces, diameters)
            pieces = lay_out_tail(sheet.scope("layout").strict(), end, ZERO)
        neck = sum(length.value for name, _d, length in pieces if name == "neck")
        reach = neck + end.length.value / 2  # from the seal to the load
        return End({**sizes, REACH: reach}, diameters.d_bearing.value, _tail_bulk(end, pieces))

    def seats(self, bore: float, end: End) -> list[Candidate]:
        """The thinnest few seats whose keys hold, each with the hubs that are long enough."""
        if not self.problem.task.scheme.has_wheel:
            return [{}]
        wheels = self.problem.options(D_WHEEL, (size for size in RA40 if size > bore))
        hubs = (self._hubs({**end.sizes, BORE: bore}, wheel) for wheel in wheels)
        return [seat for seats in islice(filter(None, hubs), SEATS_FOR_A_BORE) for seat in seats]

    def _hubs(self, around: Candidate, wheel: Candidate) -> list[Candidate]:
        # A book may work the seat out from the bore.
        d = -around[BORE] if self.problem.is_by_the_book(D_WHEEL) else wheel.get(D_WHEEL)
        if d not in self._seats:
            gears = keyed_meshes(self.problem.forces)
            try:
                with self.problem.trial({**around, **wheel}, Depth.END) as sheet:
                    sizes = self.problem.diameters(sheet)
            except Unsound as unsound:
                self.note(unsound.failures)
                self._seats[d] = []
            else:
                hubs = [list(self._hubs_that_hold(sizes, name)) for name in gears]
                self._seats[d] = [merged([wheel, *parts]) for parts in product(*hubs)]
        return self._seats[d]

    def _hubs_that_hold(self, sizes: Diameters, name: str) -> Iterator[Candidate]:
        problem = self.problem
        assert sizes.d_wheel is not None
        width = keyed_meshes(problem.forces)[name].gear.data["b"].value
        for hub in problem.options(HUBS[name].key, hub_lengths(sizes.d_wheel.value, width)):
            try:
                with problem.trial(hub, Depth.SEAT) as sheet:
                    gear_key(sheet, problem.task, problem.forces, sizes, name, HUB_SHARES[0])
            except Unsound as unsound:
                self.note(unsound.failures)
            else:
                yield hub

    def faces(self, body: Body) -> list[Candidate]:
        """The shoulder and the collar of `body`, which are the least, and then stiffer ones."""
        default = self.problem.default
        if _rubs_the_cage(body) and (default is None or not _rubs_the_cage(default.design.body)):
            return []
        scheme, least = self.problem.task.scheme, body.layout.shoulders
        bearing = body.selection.bearing
        grip = bearing.d + PULLER_GRIP * (bearing.D - bearing.d)

        def under_the_ring(key: str, d: float) -> list[Candidate]:
            return self.problem.options(key, [d, *(size for size in RA40 if d < size <= grip)])

        shoulders: list[Candidate] = [{}]
        collars: list[Candidate] = [{}]
        if scheme.has_pinion:
            shoulders = under_the_ring(D_SHOULDER, least.d_shoulder.value)
        if least.d_collar is not None and scheme.form == "wheel":
            collars = under_the_ring(D_COLLAR, least.d_collar.value)
        elif least.d_collar is not None:
            larger = [size for size in RA40 if size >= least.d_collar.value]
            collars = self.problem.options(D_COLLAR, larger[: MOST_SIZES_IN_A_STEP + 1])
        return [merged(parts) for parts in product(shoulders, collars)]
