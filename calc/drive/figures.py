"""The kinematic scheme and the table of shafts, with the numbers that the reader may see."""

from calc.figures.canvas import FINE, Canvas, Point, arc, label_width
from calc.figures.kinematics import Anchor, Scheme
from calc.figures.sketching import CAPTION_SIZE, caption
from calc.i18n import _
from calc.sequence import View
from calc.sheet import Step, Working
from calc.sheet.typeset import value_text

from .calculation import Drive
from .scheme import MOTOR_BODY, lay_out

TALLEST, LARGEST_SCALE = 135.0, 1.1
SIDE_MARGIN = 16.0
BALLOON = 2.3
ROW_HEIGHT = 6.5


class _Page:
    """Fits a scheme to the canvas."""

    def __init__(self, scheme: Scheme, width: float) -> None:
        xs, ys = zip(*(point for stroke in scheme.strokes for point in stroke.points), strict=True)
        across, down = max(xs) - min(xs), max(ys) - min(ys)
        self.scale = min(LARGEST_SCALE, (width - 2 * SIDE_MARGIN) / across, TALLEST / down)
        self.left = (width - self.scale * (min(xs) + max(xs))) / 2

    def at(self, point: Point) -> Point:
        return self.left + self.scale * point[0], self.scale * point[1]

    def beside(self, anchor: Anchor, half_width: float, gap: float) -> list[Point]:
        """Places for a label, ever further out."""
        (x, y), (dx, dy) = self.at(anchor.point), anchor.outwards
        return [
            (x + dx * (half_width + gap + more), y + dy * (BALLOON + gap + more))
            for more in range(16)
        ]


def draw_scheme(drive: Drive, view: View) -> Canvas:
    plan, canvas = drive.plan, Canvas(view.width)
    scheme = lay_out(plan.task.kinds, has_drum=plan.task.D_drum is not None)
    page = _Page(scheme, view.width)
    canvas.label("M", [page.at((MOTOR_BODY.right / 2, 0))])
    for stroke in scheme.strokes:
        points = [page.at(point) for point in stroke.points]
        if stroke.is_solid:
            canvas.shape(points, stroke.pen)
        else:
            canvas.line(*points, pen=stroke.pen)
        canvas.keep_clear(*points, margin=0.2)

    for number, anchor in enumerate(scheme.shafts, 1):
        box = canvas.label(str(number), page.beside(anchor, BALLOON, 2.4), size=CAPTION_SIZE)
        centre = (box.left + box.right) / 2, (box.bottom + box.top) / 2
        canvas.line(*arc(centre, BALLOON))
        dx, dy = anchor.outwards
        canvas.line(page.at(anchor.point), (centre[0] - dx * BALLOON, centre[1] - dy * BALLOON))
        canvas.keep_clear(*arc(centre, BALLOON))

    def name(text: str, anchor: Anchor, symbol: bool) -> None:
        half_width = label_width(text, CAPTION_SIZE, symbol) / 2
        canvas.label(text, page.beside(anchor, half_width, 1), size=CAPTION_SIZE, symbol=symbol)

    for link, anchor in zip(plan.links, scheme.stages, strict=True):
        if not link.kind.is_coupling:
            name(caption(view.working, link.i), anchor, symbol=True)
    motor = view.working.of(plan.motor.designation)
    if motor is not None and plan.task.own_motor is None:
        shown = (plan.motor.designation.options or {}).get(motor, motor)
        name(str(shown), Anchor((MOTOR_BODY.right / 2, MOTOR_BODY.top), (0, 1)), symbol=False)
    return canvas


def _cell(working: Working, step: Step) -> str:
    value = working.of(step)
    return "?" if value is None else value_text(step, value)


def draw_shaft_table(drive: Drive, view: View) -> Canvas:
    canvas = Canvas(view.width)
    lines = [(shaft.P, shaft.n, shaft.omega, shaft.T) for shaft in drive.shafts]
    headings = [
        f"{str(step.term.symbol).removesuffix('_{#}')}, {step.term.unit}" for step in lines[0]
    ]
    rows = [
        [str(_("Shaft")), *headings],
        *([str(k), *(_cell(view.working, s) for s in line)] for k, line in enumerate(lines, 1)),
    ]
    count = len(rows[0])
    column = min(28.0, (view.width - 2) / count)
    left = (view.width - count * column) / 2
    for down, row in enumerate(rows):
        for across, text in enumerate(row):
            place = left + (across + 0.5) * column, -(down + 0.5) * ROW_HEIGHT
            size = min(CAPTION_SIZE, CAPTION_SIZE * (column - 2) / label_width(text, CAPTION_SIZE))
            canvas.label(text, [place], size=size)
    for down in range(len(rows) + 1):
        y = -down * ROW_HEIGHT
        canvas.line((left, y), (left + count * column, y), pen=FINE)
    for across in range(count + 1):
        x = left + across * column
        canvas.line((x, 0), (x, -len(rows) * ROW_HEIGHT), pen=FINE)
    return canvas
