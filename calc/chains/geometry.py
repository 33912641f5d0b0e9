"""The links, the centre distance and the sizes of the sprockets."""

from dataclasses import dataclass

from calc.i18n import Label, _
from calc.sheet import PI, Sheet, Slip, Stage, Step, Term, apply, between, sin, sqrt, tan
from calc.sheet.limits import around
from calc.sheet.rounding import nearest_whole
from calc.sheet.units import MM

from .pitch import Chain, size_of_chain
from .steps import choose_count
from .tables import RECALLED, SPROCKET_STANDARD, TOOTH_HEIGHTS
from .teeth import Teeth

CLEARANCE = 30  # mm between the tips of the two sprockets

STAGE = Stage(
    "links",
    _("Links and sprockets"),
    _("Choose the number of links, find the centre distance, and size both sprockets."),
)

LINKS_NEEDED = Term("links_calc", "L′_{t}", _("Calculated number of links"))
LINKS = Term(
    "links",
    "L_{t}",
    _("Number of links"),
    exact=True,
    note=_("As a rule, the nearest even number."),
)
LENGTH = Term("L", "L", _("Length of the chain"), MM)
DISTANCE = Term("a", "a", _("Centre distance of the sprockets"), MM)
SLACK = Term(
    "slack",
    "δ_{a}",
    _("Share of the centre distance left for sag"),
    note=_("The shafts are set closer by this share, so that the chain sags."),
)
MOUNTED = Term("a_mount", _("a_{inst}"), _("Centre distance as mounted"), MM)
PITCH_TO_ROLLER = Term("lambda", "λ", _("Ratio of the pitch to the roller"))
TOOTH_HEIGHT = Term("K_tip", "K", TOOTH_HEIGHTS.title)
SEAT = Term("r_seat", "r", _("Radius of a roller’s seat"), MM)
PLATE = Term("h_plate", "h", _("Height of the chain’s plates"), MM, exact=True)
INNER_WIDTH = Term("B_inner", "B", _("Width between the inner plates"), MM, exact=True)
WIDTH_FACTOR = Term(
    "K_width",
    "K_{b}",
    _("Width factor of a sprocket’s tooth"),
    note=_("0.93 for one row, and 0.9 for two."),
    source=RECALLED,
)
TOOTH_WIDTH = Term("b_tooth", "b", _("Width of a sprocket’s tooth"), MM, source=RECALLED)
CENTRE_CHECK = Term(
    "centre",
    "",
    _("The sprockets clear each other"),
    remedy=_("Take a larger preliminary centre distance, and so more links."),
    source=RECALLED,
)
EVEN_LINKS = Term(
    "even_links",
    "",
    _("The number of links is even (advisory)"),
    remedy=_("An odd chain needs a cranked link, which is weaker."),
)


def _diameters(k: int, pitch: Label, tip: Label, root: Label, groove: Label) -> tuple[Term, ...]:
    return (
        Term(f"d{k}", f"d_{{{k}}}", pitch, MM, note=_("The angle 180/z is in degrees.")),
        Term(f"da{k}", f"d_{{a{k}}}", tip, MM),
        Term(f"df{k}", f"d_{{f{k}}}", root, MM),
        Term(f"d_groove{k}", f"d_{{c{k}}}", groove, MM, source=RECALLED),
    )


OF_THE_SMALL = _diameters(
    1,
    _("Pitch diameter of the small sprocket"),
    _("Tip diameter of the small sprocket"),
    _("Root diameter of the small sprocket"),
    _("Groove diameter of the small sprocket"),
)
OF_THE_LARGE = _diameters(
    2,
    _("Pitch diameter of the large sprocket"),
    _("Tip diameter of the large sprocket"),
    _("Root diameter of the large sprocket"),
    _("Groove diameter of the large sprocket"),
)

LAST_TERM_DROPPED = Slip(
    "last-term-dropped", _("The last term, for the difference of the sprockets, is left out.")
)
NOT_SQUARED = Slip("not-squared", _("The bracket of the last term must be squared."))
ROOT_DROPPED = Slip("root-dropped", _("The square root is left out."))
FIRST_GUESS_KEPT = Slip(
    "first-guess-kept", _("This is the preliminary distance. Find it again from the links.")
)
IN_RADIANS = Slip("in-radians", _("The angle is in degrees, and the calculator is set to radians."))
AS_A_GEAR = Slip(
    "as-a-gear",
    _("This is a gear’s formula. A chain’s pitch is a chord of the circle, not an arc."),
)


@dataclass(frozen=True)
class Sprocket:
    d: Step
    da: Step
    df: Step
    d_groove: Step  # the largest hub or rim that clears the chain's plates


@dataclass(frozen=True)
class Geometry:
    links: Step
    a: Step
    a_mount: Step
    small: Sprocket
    large: Sprocket


def lay_out(sheet: Sheet, teeth: Teeth, a_t: Step, chain: Chain) -> Geometry:
    sheet = sheet.during(STAGE)
    links, a = _close_the_loop(sheet, teeth, a_t, chain.t)
    slack = sheet.choice(SLACK, between(0.002, 0.005), 0.003, key=True)
    a_mount = sheet.formula(MOUNTED, a * (1 - slack), key=True)
    small, large = _size_sprockets(sheet.citing(SPROCKET_STANDARD), teeth, chain)
    sheet.check(CENTRE_CHECK, a >= (small.da + large.da) / 2 + CLEARANCE, key=True)
    sheet.check(EVEN_LINKS, apply(lambda links: links % 2 == 0, links))
    return Geometry(links, a, a_mount, small, large)


def _close_the_loop(sheet: Sheet, teeth: Teeth, a_t: Step, t: Step) -> tuple[Step, Step]:
    wrapped, delta = (teeth.z1 + teeth.z2) / 2, (teeth.z2 - teeth.z1) / (2 * PI)
    needed = sheet.formula(
        LINKS_NEEDED,
        2 * a_t + wrapped + delta**2 / a_t,
        key=True,
        slips=lambda: {
            LAST_TERM_DROPPED: 2 * a_t + wrapped,
            NOT_SQUARED: 2 * a_t + wrapped + delta / a_t,
        },
    )
    even = apply(lambda needed: 2 * nearest_whole(needed / 2), needed)
    links = choose_count(sheet, LINKS, even, lambda: around(needed, 0.8, 1.25))
    w = links - wrapped
    radicand = w**2 - 8 * delta**2
    if w.value <= 0 or radicand.value < 0:
        sheet.refuse(LINKS.key, _("So few links do not reach round both sprockets."))
    sheet.formula(LENGTH, links * t)
    return links, sheet.formula(
        DISTANCE,
        0.25 * t * (w + sqrt(radicand)),
        key=True,
        slips=lambda: {ROOT_DROPPED: 0.25 * t * w, FIRST_GUESS_KEPT: a_t * t},
    )


def _size_sprockets(sheet: Sheet, teeth: Teeth, chain: Chain) -> tuple[Sprocket, Sprocket]:
    t = chain.t
    ratio = sheet.formula(PITCH_TO_ROLLER, t / chain.d_roller)
    cell = TOOTH_HEIGHTS.cell_up_to(TOOTH_HEIGHT.key, "lambda_to", ratio)
    K_tip = sheet.lookup(TOOTH_HEIGHT, cell, table=TOOTH_HEIGHTS, limits=between(0.45, 0.6))
    r_seat = sheet.formula(SEAT, 0.5025 * chain.d_roller + 0.05)
    h = size_of_chain(sheet, PLATE, "h_plate_mm", chain.name)

    def size(z: Step, pitch: Term, tip: Term, root: Term, groove: Term) -> Sprocket:
        half_angle = 180 / z
        d = sheet.formula(
            pitch,
            t / sin(half_angle),
            key=True,
            slips=lambda: {IN_RADIANS: t / sin(half_angle * 180 / PI), AS_A_GEAR: t * z / PI},
        )
        return Sprocket(
            d,
            sheet.formula(tip, t * (K_tip + 1 / tan(half_angle)), key=True),
            sheet.formula(root, d - 2 * r_seat),
            sheet.formula(groove, t / tan(half_angle) - 1.3 * h),
        )

    sprockets = size(teeth.z1, *OF_THE_SMALL), size(teeth.z2, *OF_THE_LARGE)
    B = size_of_chain(sheet, INNER_WIDTH, "B_inner_mm", chain.name)
    share = sheet.formula(WIDTH_FACTOR, apply(lambda rows: 0.9 if rows == 2 else 0.93, chain.rows))
    sheet.formula(TOOTH_WIDTH, share * B - 0.15)
    return sprockets
