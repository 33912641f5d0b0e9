"""Distances that a task gives along the shaft, and the lengths that follow from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

from calc.i18n import Label, Text, _
from calc.sheet import (
    ZERO,
    CaseError,
    Datum,
    Fields,
    Kind,
    Origin,
    Quantity,
    Sheet,
    Slip,
    Step,
    Term,
    ceil,
    largest,
    smallest,
    total,
)
from calc.sheet.expression import NEGATE, Call
from calc.sheet.inputs import Amount, Group, Synonyms
from calc.sheet.stating import stated
from calc.sheet.steps import steps_in, upstream
from calc.sheet.units import MM
from calc.usual_inputs import DISTANCE, FOR_A_SPAN

from .schemes import WITH_END, WITHOUT_END, Scheme

LEAST_GAP = 2.0
LEAST_SEAL_SEAT = 5.0
LONGEST_DISTANCE = 5000


def _distance(key: str, label: Label, symbol: Label, synonyms: Synonyms) -> Amount:
    return Amount(
        key,
        label,
        MM,
        symbol=symbol,
        above=0,
        at_most=LONGEST_DISTANCE,
        default=None,
        synonyms=synonyms,
    )


ARM = _distance("arm", _("From the left reaction to the gear"), "l_{1}", Synonyms(words=DISTANCE))
ARM2 = replace(
    _distance("arm2", _("From the left reaction to the second gear"), "l_{2}", Synonyms()),
    when=WITHOUT_END,
)
SPAN = _distance("span", _("Between the reactions"), "l_{3}", FOR_A_SPAN)
ARM_END = replace(
    _distance(
        "arm_end",
        _("From the right reaction to the load on the end"),
        _("l_{k}"),
        Synonyms(words=f"{DISTANCE} overhang консоли вылет консолі виліт"),
    ),
    when=WITH_END,
)


def given_distances(*arms: Amount) -> Group:
    note = _("Give any that the task fixes. The gaps and the length of the seal then follow.")
    return Group("", _("Given distances"), (*arms, SPAN, ARM_END), note)


NO_ROOM_FOR_GEARS = _("The bearings and the gears do not fit in this distance")
NO_ROOM_FOR_THE_END = _("The bearing, the seal and the end do not fit in this distance")

TO_THE_FACE = Slip(
    "to-the-face", _("A given distance runs from the reaction, not from the bearing's face.")
)
OFFSET_LEFT_OUT = Slip(
    "offset-left-out", _("The reaction of this bearing does not act at its middle.")
)


class NoRoom(CaseError):
    """Sizes that do not fit in a given distance. Smaller ones may."""


class NoRoomForPins(NoRoom):
    """Its message names the pinned steps in words. A case file's reader gets their keys too."""

    def __init__(self, plain: NoRoom, message: Label, pins: Sequence[Step]) -> None:
        super().__init__(plain.field, message)
        self.without_pins = plain.message
        self.keys = [step.key for step in pins]

    def __str__(self) -> str:
        return f"{super().__str__()} ({', '.join(self.keys)})"


@dataclass(frozen=True)
class Distance:
    field: str  # what a refusal calls it
    name: Label
    length: Quantity


@dataclass(frozen=True)
class Distances:
    """Each runs from the point where a bearing's reaction acts. Any of them may be left open."""

    arms: Sequence[Distance | None] = (None, None)  # of the gears, from the left reaction
    span: Distance | None = None
    arm_end: Distance | None = None  # from the right reaction

    @property
    def given(self) -> list[Distance]:
        return [one for one in (*self.arms, self.span, self.arm_end) if one is not None]

    @property
    def fix_the_gears(self) -> bool:
        return any((*self.arms, self.span))


def read_distances(given: Fields, scheme: Scheme, arms: Sequence[tuple[Fields, str]]) -> Distances:
    """`arms` has, for each gear from the left, the object and the key that may hold its arm."""

    def read(fields: Fields, key: str, one: Amount) -> Distance | None:
        if key not in fields:
            return None
        # An overhung pinion stands left of the reaction, so its arm may be written with a minus.
        if scheme.form == "overhung" and one is ARM and fields.number(key) < 0:
            length = -fields.number(key, at_least=-LONGEST_DISTANCE)
        else:
            length = fields.number(key, **one.bounds)
        return Distance(fields.path + key, one.label, Datum(length, one.symbol))

    to_gears = [read(*place, one) for place, one in zip(arms, (ARM, ARM2), strict=False)]
    span = read(given, SPAN.key, SPAN)
    arm_end = read(given, ARM_END.key, ARM_END) if scheme.has_end else None

    in_order = [] if scheme.form == "overhung" else list(filter(None, (*to_gears, span)))
    for nearer, further in pairwise(in_order):
        if nearer.length.value >= further.length.value:
            message = _("This must be less than %(distance)s.")
            raise CaseError(nearer.field, message % {"distance": further.length.value})
    if span and scheme.has_one_gear_in_span and "span_min" in given:
        given.number(SPAN.key, at_least=given.number("span_min"))
    return Distances(to_gears, span, arm_end)


def distance_rows(distances: Distances) -> list[tuple[Label, Label]]:
    """For the task's table, with the rule that the chosen sizes must keep to."""
    rows: list[tuple[Label, Label]] = [(d.name, stated(d.length, MM)) for d in distances.given]
    rules = []
    if distances.fix_the_gears:
        rules.append(_("gaps of at least %(least)s mm") % {"least": LEAST_GAP})
    if distances.arm_end:
        rules.append(_("a seal seat of at least %(least)s mm") % {"least": LEAST_SEAL_SEAT})
    return [*rows, (_("The sizes must leave"), "; ".join(map(str, rules)))]


def require_room(
    left_over: Quantity, least: float, distance: Distance, reason: Label, parts: Sequence[Quantity]
) -> None:
    """Refuses the distance, or a student's own choice among the `parts` that take up the room."""
    if (lacking := least - left_over.value) < 1e-9:
        return
    direct = steps_in(*parts)
    behind = sorted({*direct, *upstream(direct, lambda step: True)}, key=lambda step: -step.index)
    chosen = [s for s in behind if s.origin is Origin.STUDENT and s.kind is Kind.CHOICE]
    if chosen:
        raise NoRoom(chosen[0].key, _with_own_choices(distance, reason))
    if any(step.origin is Origin.STUDENT for step in upstream(steps_in(left_over), lambda s: True)):
        raise NoRoom(distance.field, _with_own_choices(distance, reason))
    words = {"reason": reason, "least": ceil(distance.length + lacking).value}
    plain = NoRoom(distance.field, _("%(reason)s: they need %(least)s mm.") % words)
    if not (pins := [step for step in behind if step.origin is Origin.PINNED]):
        raise plain
    quoted = (_("“%(label)s”") % {"label": step.term.name} for step in pins)
    names = reduce(lambda a, b: Text("%(a)s, %(b)s", {"a": a, "b": b}), quoted)
    message = _("%(reason)s: with the pins %(pins)s they need %(least)s mm.")
    raise NoRoomForPins(plain, message % {**words, "pins": names}, pins)


def _with_own_choices(distance: Distance, reason: Label) -> Label:
    """It holds no number that the student has still to work out."""
    message = _("%(reason)s. %(name)s: %(length)s mm. Choose smaller sizes.")
    return message % {"reason": reason, "name": distance.name, "length": distance.length.value}


def follow(sheet: Sheet, term: Term, length: Quantity, B: Quantity, offset: Quantity) -> Step:
    """Write a length that is a choice in other tasks, and here follows from a distance."""
    term = replace(term, exact=False)
    slips = {TO_THE_FACE: [length + B / 2, length - B / 2, length + B]}
    if offset.value:
        slips[OFFSET_LEFT_OUT] = [length + times * offset for times in (-2, -1, 1, 2)]
    if (pin := sheet.pins_here.get(term.key)) is not None and not _is_near(pin, length.value):
        sheet.refuse(term.key, _("This follows from the given distances: take its pin away."))
    return sheet.formula(term, length, key=True, slips=lambda: slips)


def _is_near(pin: object, length: float) -> bool:
    return isinstance(pin, int | float) and abs(pin - length) < 0.01


@dataclass(frozen=True)
class Gap:
    """Between two neighbours in the span, where each is a bearing or a gear."""

    term: Term
    usual: Quantity  # while no distance bounds it
    reserved: Quantity = ZERO  # of it, for the other stage
    wanted: Quantity | None = None  # for a mating gear, as far as there is room

    @property
    def default(self) -> Quantity:
        return self.usual if self.wanted is None else self.wanted


def fill_the_span(
    sheet: Sheet,
    gaps: Sequence[Gap],
    widths: Sequence[Quantity],
    distances: Distances,
    bearing: tuple[Quantity, Sequence[Quantity]],
    choose: Callable[[Term, Quantity], Step],
) -> list[Step]:
    """The gaps from the left, with gears of these `widths` between them.

    A distance settles the last gap before the point that it runs to. Any other gap is chosen,
    and by default has an equal share of the room. `bearing` is the width of a bearing, and how
    far inward of its middle the left and the right reaction act.
    """
    B, (left, right) = bearing
    ends = [*distances.arms[: len(widths)], distances.span]
    # How far each part reaches to the left of its point.
    reaches = [*([width / 2] for width in widths), [B / 2, negated(right)]]
    behind: list[Quantity] = [B / 2, negated(left)]  # from the left reaction to the gap
    parts: list[Quantity] = []  # the gears and the chosen gaps that share the room
    found: list[Step] = []
    for first, gap in enumerate(gaps):
        last = next((index for index in range(first, len(gaps)) if ends[index]), None)
        if last is None or (distance := ends[last]) is None:
            step = choose(gap.term, gap.default)
        else:
            sharing = gaps[first : last + 1]
            taken = [*behind, *widths[first:last], *reaches[last]]
            room = _without(distance.length, taken)
            free = _without(room, [one.reserved for one in sharing if one.reserved.value])
            filling = [*parts, *widths[max(first - 1, 0) : last + 1]]
            require_room(free, LEAST_GAP * len(sharing), distance, NO_ROOM_FOR_GEARS, filling)
            if first == last:
                step = follow(sheet, gap.term, room, B, left if first == 0 else right)
            else:
                share = free / len(sharing)
                if gap.wanted is not None:
                    share = largest(share, smallest(gap.wanted, free - smallest(gap.usual, share)))
                step = choose(replace(gap.term, exact=False), share)
        found.append(step)
        if first < len(widths):
            arm = ends[first]
            behind = [arm.length, widths[first] / 2] if arm else [*behind, step, widths[first]]
            parts = [] if arm else [*parts, step, widths[first]]
    return found


def _without(whole: Quantity, parts: Sequence[Quantity]) -> Quantity:
    return total([whole, *map(negated, parts)])


def negated(x: Quantity) -> Quantity:
    """With no double minus in a printed formula, and no term for a zero."""
    if isinstance(x, Call) and x.operator is NEGATE:
        return x.args[0]
    return ZERO if x is ZERO else -x
