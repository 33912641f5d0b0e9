"""Questions for the oral defence of a shaft's layout."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _("Why is the first diameter found from torsion alone, and at so low a stress?"),
        _(
            "The lengths are not known yet, so neither are the bending moments. A stress of 10 to "
            "30 MPa leaves room for bending and stress raisers. The result is rounded up to a "
            "standard size and checked later."
        ),
        stages="diameters",
        steps="tau_allow d_min d_req k_keyway d_end tau torsion",
    ),
    Question(
        _("Why do the diameters grow from the end of the shaft towards its middle?"),
        _(
            "Each part must reach its seat without spoiling another, and needs a face to rest on. "
            "The bearing’s seat must also be a standard bore, large enough for the bearing to pass "
            "any key fitted in the end."
        ),
        stages="diameters",
        steps="t t2_end d_seal* d_key_min d_bearing d_wheel assembly_order key_mounting",
    ),
    Question(
        _("What sets the height of a shoulder?"),
        _(
            "It must clear the chamfer of the ring or hub and still leave a flat face to bear on. "
            "At a bearing it must stay below the top of the inner ring, so that a puller can grip "
            "it."
        ),
        stages="shoulders",
        steps="r_bearing t_min d_shoulder* t_shoulder bearing_shoulder f d_collar* wheel_collar",
    ),
    Question(
        _("When is a fillet better than a groove, and what limits its radius?"),
        _(
            "A groove lets the grinding wheel run out but weakens the shaft, so a fillet suits a "
            "highly stressed place. Its radius must be smaller than the chamfer of the part, or "
            "the part will not reach the shoulder."
        ),
        stages="shoulders",
        steps="transition r_seat* r_wheel fillet_* groove_*",
    ),
    Question(
        _("What fixes the lengths of the segments, and why keep the span and the overhang short?"),
        _(
            "The widths of the hubs, bearings and seal, and the gaps between them. A wheel’s seat "
            "is a little shorter than its hub, so that the hub is clamped. Every extra length adds "
            "to the bending moments and the deflection."
        ),
        stages="lengths",
        steps="l l_* L z z_* span arm_end gap_* recess",
    ),
)
