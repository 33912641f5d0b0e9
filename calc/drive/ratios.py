"""The total ratio, each stage's share of it, and how far the actual ratios miss."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from calc.i18n import _
from calc.mechanics import angular_speed
from calc.sheet import (
    CaseError,
    Interval,
    OneOf,
    Origin,
    Quantity,
    Route,
    Sheet,
    Slip,
    Stage,
    Step,
    Table,
    Term,
    apply,
    between,
    both,
    one_of,
    total,
)
from calc.sheet.limits import at_least, at_most
from calc.sheet.searching import is_left_open
from calc.sheet.steps import CHECK_PREFIX, Limits, upstream
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import PERCENT

from .misses import limit_hit, missed_as_built
from .motor import SYNCHRONOUS_FOR_RATED, Motor
from .power import WHOLE_DRIVE, Demand, Output, of_stage, product
from .split import Chain, Split
from .tables import RATIOS, StageKind

STAGE = Stage(
    "ratios",
    _("Ratios of the stages"),
    _(
        "Share the total ratio among the stages, each within its range. Give closed pairs "
        "standard ratios first, and leave the remainder to a belt, a chain or an open pair."
    ),
)

TOTAL = Term("i_total", _("i_{tot}"), _("Total ratio required"))
# A student may share the ratio out in any way, so our own target is never asked.
TARGET = Term(
    "i_calc",
    "i′_{#}",
    _("Share of the total ratio"),
    rule="i_{min}·(i_{max}/i_{min})^{t}",
    note=_(
        "The exponent t is the same for all stages whose ratio is still open, and makes the "
        "product of all the ratios equal the total."
    ),
    ask=False,
)
NOMINAL = Term("i", "i_{#}", _("Nominal ratio of the stage"))
IN_RANGE = Term(
    "range",
    "",
    _("The ratio is within its range"),
    remedy=_("Move some of the ratio to another stage, or take a motor of another speed."),
)
STAGE_ACTUAL = Term("i_act", _("i_{act#}"), _("Actual ratio of the stage"))
# An error is the difference of two close numbers, which rounding swamps. Its check is asked.
STAGE_ERROR = Term("di", "Δi_{#}", _("Error of the stage's ratio"), PERCENT, ask=False)
STAGE_CLOSE = Term(
    "ratio",
    "",
    _("The stage's ratio is close to the nominal"),
    remedy=_("Change the numbers of teeth or the pulleys."),
)
ACTUAL = Term("i_act", _("i_{act}"), _("Actual ratio of the drive"))
ERROR = Term("di", "Δi", _("Error of the total ratio"), PERCENT, ask=False)
ALLOWED = Term("di_allow", "[Δi]", _("Allowable error of the total ratio"), PERCENT, ask=False)
CLOSE = Term(
    "ratio",
    "",
    _("The total ratio is close to that required"),
    remedy=_("Change a stage's ratio, or take a motor of another speed."),
)

UNITS_MIXED = Slip("speeds-mixed", _("One speed is in rpm and the other in rad/s."))
RATIOS_ADDED = Slip("ratios-added", _("The ratios of the stages are multiplied, not added."))

BY_ANGULAR_SPEEDS = Route("by-angular-speeds")


@dataclass(frozen=True)
class Link:
    """One stage of the drive; `Stage` is a page of the worksheet."""

    number: int
    kind: StageKind
    eta: Step
    i: Step


def _unseen(term: Term) -> Term:
    """For a step that `solve` reports, though it tells a reader nothing."""
    return replace(term, name="", ask=False)


def choose_allowed_error(sheet: Sheet, default: float) -> Step:
    return sheet.strict().during(STAGE).choice(ALLOWED, between(1, 5), default)


def _choose_nominal(sheet: Sheet, kind: StageKind, default: float) -> Step:
    if kind.is_coupling:
        return sheet.choice(_unseen(NOMINAL), one_of([1.0]), 1.0)
    note = _("The ratio of this kind of stage should lie within %(low)s…%(high)s.")
    term = replace(NOMINAL, note=note % {"low": kind.i_min, "high": kind.i_max})
    table = RATIOS if kind.series else None
    return _at_least_one(
        sheet,
        term,
        default,
        table,
        lambda: at_least(kind.i_min, term.note) | at_most(kind.i_max, term.note),
    )


def _at_least_one(
    sheet: Sheet,
    term: Term,
    default: Quantity | float,
    table: Table | None = None,
    limits: Limits | None = None,
) -> Step:
    try:
        return sheet.choice(
            term, between(1, math.inf), default, key=True, table=table, limits=limits
        )
    except CaseError:
        sheet.refuse(term.key, _("A ratio must be a number, and at least 1."))


def chain_of(sheet: Sheet, kinds: Sequence[StageKind], settled_by: Collection[Origin]) -> Chain:
    heeding = None if Origin.STUDENT in settled_by else ()
    sheet = sheet.scratch(heeding=heeding).strict().during(STAGE)
    numbered, settled = dict(enumerate(kinds, 1)), {}
    unknown: set[Step] = set()
    for number, kind in enumerate(kinds, 1):
        ratio = _choose_nominal(of_stage(sheet, number, kind), kind, 1.0)
        if kind.is_coupling or ratio.origin in settled_by:
            settled[number] = ratio.value
            continue
        # A book may work one ratio from another, which is still to be found.
        if ratio.is_replaced and unknown.isdisjoint(upstream([ratio], lambda step: True)):
            if not is_left_open(ratio):
                settled[number] = ratio.value
                continue
            numbered[number] = _within_the_books(kind, ratio)
        unknown.add(ratio)
    return Chain(numbered, settled)


def _within_the_books(kind: StageKind, ratio: Step) -> StageKind:
    """Narrowed to the ratios that the book allows, and if possible to those of its own range."""
    allowed = None if ratio.domain is None else ratio.domain.value
    if isinstance(allowed, OneOf):
        in_range = [i for i in allowed.options if kind.i_min <= i <= kind.i_max]
        series = tuple(in_range or allowed.options)
        return replace(kind, series=series, i_min=min(series), i_max=max(series))
    if not isinstance(allowed, Interval):
        return kind
    low, high = (min(max(end, allowed.low), allowed.high) for end in (kind.i_min, kind.i_max))
    return replace(kind, series=tuple(filter(allowed.allows, kind.series)), i_min=low, i_max=high)


def find_total(sheet: Sheet, motor: Motor, output: Output) -> Step:
    i_total = (
        sheet.during(STAGE)
        .citing(DRIVE_MANUAL)
        .formula(
            TOTAL,
            motor.n / output.n,
            key=True,
            slips=lambda: {
                UNITS_MIXED: [motor.n / output.omega, angular_speed(motor.n) / output.n]
            },
            routes={BY_ANGULAR_SPEEDS: lambda: angular_speed(motor.n) / output.omega},
        )
    )
    if (n_sync := motor.n_sync) is not None:
        i_total.add_slips(lambda: {SYNCHRONOUS_FOR_RATED: n_sync / output.n})
    return i_total


def share_out(
    sheet: Sheet, kinds: Sequence[StageKind], demand: Demand, i_total: Step, allowed: Step
) -> list[Link]:
    sheet = sheet.strict().during(STAGE)
    chain = chain_of(sheet, kinds, (Origin.PINNED, Origin.STUDENT))
    split = chain.split([i_total.value], allowed.value)
    if not split.fits(allowed.value):
        sheet.warn("stages", limit_hit(chain, split, allowed.value))

    # A target goes once its ratio is chosen. One that a book works from must stay as it is.
    is_lasting = _book_works_from_targets(sheet, chain)
    aim = chain_of(sheet, kinds, (Origin.PINNED,)) if is_lasting else chain
    targets = aim.open if is_lasting else split.targets

    def target(number: int) -> Quantity:
        return apply(lambda wanted: aim.split_evenly(wanted).targets[number], i_total)

    links = []
    for number, kind in enumerate(kinds, 1):
        if number in targets:
            of_stage(sheet, number, kind).formula(TARGET, target(number))
        links.append(choose_link(sheet, number, kind, demand, split.ratios[number]))
        split = split_again(chain, split, links, allowed.value)
    return links


def _book_works_from_targets(sheet: Sheet, chain: Chain) -> bool:
    rules = sheet.book.own_rules if sheet.book else ()
    names = (name for rule in rules for formula in rule.formulas for name in formula.names)
    ratios = (sheet.method_of(f"stage{number}.{NOMINAL.key}") for number in chain.kinds)
    return any(name.endswith(TARGET.key) for name in names) or any(ratios)


def split_again(chain: Chain, split: Split, links: Sequence[Link], allowed: float) -> Split:
    """If a book's formula gives a stage another ratio than planned, the later ones make up."""
    if links[-1].i.value == split.ratios[links[-1].number]:
        return split
    settled = {**chain.settled, **{link.number: link.i.value for link in links}}
    again = Chain(chain.kinds, settled).split([split.total], allowed)
    return Split(again.total, again.ratios)


def choose_link(sheet: Sheet, number: int, kind: StageKind, demand: Demand, ratio: float) -> Link:
    """`ratio` is a plain number: where it is not asked, the task states it as it is here."""
    sheet = of_stage(sheet.strict().during(STAGE).citing(DRIVE_MANUAL), number, kind)
    i = _choose_nominal(sheet, kind, ratio)
    if not kind.is_coupling:
        sheet.check(IN_RANGE, both(i >= kind.i_min, i <= kind.i_max))
    return Link(number, kind, demand.stage_etas[number], i)


def explain_miss(
    sheet: Sheet, links: Sequence[Link], i_total: Step, actual: Step, allowed: Step
) -> None:
    """Warn of the limit that keeps a drive of designed stages from its total ratio."""
    settled = (link for link in links if link.kind.is_coupling or link.i.origin is not Origin.RULE)
    chain = Chain(
        {link.number: link.kind for link in links}, {link.number: link.i.value for link in settled}
    )
    sheet.warn("stages", missed_as_built(chain, i_total.value, actual.value, allowed.value))


def find_actual(sheet: Sheet, link: Link, obtained: Quantity | None = None) -> Step:
    """`obtained` is what a designed stage's teeth or pulleys give; else a pin, else the nominal."""
    sheet = of_stage(sheet.strict().during(STAGE).citing(DRIVE_MANUAL), link.number, link.kind)
    error, close = STAGE_ERROR, STAGE_CLOSE
    if link.kind.is_coupling and obtained is not None:
        actual, error = sheet.formula(_unseen(STAGE_ACTUAL), obtained), _unseen(error)
    elif link.kind.is_coupling:
        actual, error = sheet.choice(_unseen(STAGE_ACTUAL), one_of([1.0]), 1.0), _unseen(error)
    elif obtained is not None:
        actual = sheet.formula(STAGE_ACTUAL, obtained, same_as=obtained)
    elif STAGE_ACTUAL.key in sheet.pins_here:
        actual = _at_least_one(sheet, STAGE_ACTUAL, link.i)
    else:
        actual = sheet.formula(STAGE_ACTUAL, link.i, same_as=link.i)
        error, close = _unseen(error), _unseen(close)
    di = sheet.formula(error, 100 * abs(actual - link.i) / link.i)
    if not link.kind.is_coupling:
        usual = di <= link.kind.transmission.allowed_error(link.i)
        own = _by_the_book(sheet, obtained)
        sheet.check(close, usual if own is None else own)
    return actual


def _by_the_book(sheet: Sheet, obtained: Quantity | None) -> Quantity | None:
    """The designed stage's own condition on its ratio, if a book has changed that."""
    if not isinstance(obtained, Step):
        return None
    check = sheet.steps.get(f"{CHECK_PREFIX}{obtained.scope.prefix}ratio")
    return check.expression if check is not None and check.is_replaced else None


def check_total(
    sheet: Sheet, links: Sequence[Link], actuals: Sequence[Step], i_total: Step, allowed: Step
) -> tuple[Step, Step]:
    """The actual ratio of the drive, and its error."""
    sheet = sheet.during(STAGE).citing(DRIVE_MANUAL).under(WHOLE_DRIVE)
    ratios = [i for link, i in zip(links, actuals, strict=True) if not link.kind.is_coupling]
    actual = sheet.formula(
        ACTUAL,
        product(ratios),
        key=True,
        slips=lambda: {RATIOS_ADDED: [total(ratios), total(actuals)]},
        same_as=ratios[0] if len(ratios) == 1 else None,
    )
    error = sheet.formula(ERROR, 100 * abs(actual - i_total) / i_total)
    sheet.check(CLOSE, error <= allowed, key=True)
    return actual, error
