"""Questions for the oral defence of a keyed joint."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _("How are the section and the length of a key chosen?"),
        _(
            "The section comes from the standard by the shaft’s diameter, not by the torque. A "
            "parallel key takes a standard length 5 to 10 mm shorter than the hub. Round ends "
            "carry nothing, so the working length is then l − b."
        ),
        stages="keys",
        steps="b h t1 t2 l l_work key_ends hub_length fits_hub length_range",
    ),
    Question(
        _("How does a keyed joint fail, and which area carries the force?"),
        _(
            "Usually by crushing. The force 2T/d bears on the part of the side that stands out of "
            "the shaft: h − t_{1} high, over the working length. Shear acts across the key’s "
            "width, and seldom governs a standard key."
        ),
        stages="keys",
        steps="F sigma_* tau_* crushing shear l_work_min",
    ),
    Question(
        _("What can be done if one key is not enough?"),
        _(
            "Lengthen the hub, add a second key or use splines. Two keys never share the load "
            "evenly, so they count as one and a half, and the second keyway weakens the shaft."
        ),
        stages="keys",
        steps="n_keys crushing",
    ),
)
