"""The pages of a gear pair's worksheet."""

from dataclasses import replace

from calc.i18n import Label, _
from calc.sheet import Book, Stage

DUTY = Stage("duty", _("Duty of the pair"), _("Index 1 is the pinion, and index 2 the wheel."))
OPEN_DUTY = replace(DUTY, title=_("Duty and numbers of teeth"))
MATERIALS = Stage(
    "materials",
    _("Steels and allowable stresses"),
    _(
        "Choose the steels; the pinion is usually the harder. Under a steady load, the life "
        "factors are 1 for a life above 10 000 h. A reversing load lowers the allowable bending "
        "stress by a quarter."
    ),
)
SIZING = Stage(
    "sizing",
    _("Size of the pair"),
    _(
        "Find the least size that strength needs, then take standard sizes. The teeth count as "
        "hard only if both members are hardened, carburised or nitrided."
    ),
)
MESH = Stage(
    "mesh",
    _("Geometry and mesh forces"),
    _("The pressure angle is 20°. Find the forces from the pinion's torque, as magnitudes."),
)
STRENGTH = Stage(
    "strength",
    _("Strength of the teeth"),
    _("Check the pair as you have sized it. The load concentration factors are not read again."),
)

OF_CLOSED_PAIRS = (DUTY, MATERIALS, SIZING, MESH, STRENGTH)
OF_OPEN_PAIRS = (OPEN_DUTY, MATERIALS, SIZING, MESH, STRENGTH)


def rewording(sequence: str, book: Book) -> dict[Label, Label]:
    """Two of the intros state rules that a book may have changed."""
    if not any(book.rules_in(sequence)):
        return {}
    return {
        MATERIALS.intro: _(
            "Choose the steels; the pinion is usually the harder. Then find the stresses that they "
            "allow, minding the life and whether the load reverses."
        ),
        STRENGTH.intro: _("Check the pair as you have sized it."),
    }
