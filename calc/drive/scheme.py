"""The kinematic scheme of a drive: its motor, the symbol of each stage, and the machine."""

from collections.abc import Sequence

from calc.figures.canvas import FINE, Rect
from calc.figures.kinematics import DETAIL, SHAFT, Scheme

from .kinds import TRANSMISSIONS
from .tables import StageKind

SYMBOLS = {name: kind.draw for name, kind in TRANSMISSIONS.items()}
MOTOR_BODY = Rect(0, -6, 18, 6)


def lay_out(kinds: Sequence[StageKind], *, has_drum: bool) -> Scheme:
    scheme = Scheme()
    scheme.solid(MOTOR_BODY.corners)
    scheme.move(MOTOR_BODY.right)
    for kind in kinds:
        scheme.lead_on()
        SYMBOLS[kind.name](scheme)
    scheme.lead_on()
    _machine(scheme, has_drum)
    return scheme


def _machine(scheme: Scheme, has_drum: bool) -> None:
    if not has_drum:
        scheme.block(7, 0, 7, 6)
        scheme.line((0, -6), (14, 6))
        scheme.line((0, 6), (14, -6))
        return
    scheme.line((0, 0), (28, 0), pen=SHAFT)
    scheme.block(14, 0, 9, 5.5)
    scheme.line((7, 14), (7, -5.5), (21, -5.5), (21, 14), pen=DETAIL)
    scheme.line((7, 14), (12, 13), (16, 15), (21, 14), pen=FINE)
    for u in (1.5, 26):
        scheme.bearing(u, 0)
