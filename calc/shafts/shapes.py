"""What the sketches of a shaft have in common."""

from calc.figures.canvas import MEDIUM, Canvas, Pen, Point, Rect, arc

PART_PEN = Pen(MEDIUM, layer=1)
PART_FILL, KEY_FILL = "#e3e8f0", "#fde2b8"


def slot(centre: Point, half_length: float, radius: float) -> list[Point]:
    """A key or a keyway with rounded ends, seen from above."""
    (x, y), straight = centre, half_length - radius
    return arc((x + straight, y), radius, -90, 90) + arc((x - straight, y), radius, 90, 270)


def draw_bearing(
    canvas: Canvas, left: float, right: float, inner: float, outer: float, axis: float = 0.0
) -> None:
    """A crossed box on each side of the axis, between two radii."""
    for side in (-1, 1):
        near, far = axis + side * inner, axis + side * outer
        canvas.shape(Rect(left, near, right, far).corners, PART_PEN)
        canvas.line((left, near), (right, far))
        canvas.line((left, far), (right, near))
