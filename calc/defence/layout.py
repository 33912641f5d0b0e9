"""The layout of a shaft, its keys, and its fits and tolerances."""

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
    Question(
        _(
            "What do the letter and the number in k6 mean, and why does a bearing’s seat get such "
            "a field?"
        ),
        _(
            "The letter places the field against the nominal size; the number is the grade, which "
            "sets its width es − ei. The inner ring turns under the load and would creep on a "
            "loose seat, so it needs a light interference."
        ),
        stages="fits",
        steps="field es ei IT fit slot_* t1_es d_t1*",
    ),
    Question(
        _("Which surfaces of a shaft need the finest finish, and why?"),
        _(
            "The one under a lip seal, about Ra 0.2, or it wears the lip. Seats come next, about "
            "Ra 0.8, since pressing flattens the peaks and loses interference. Free surfaces stay "
            "rough, which is cheaper."
        ),
        stages="fits",
        steps="Ra* finish",
    ),
    Question(
        _("Why does a seat need a tolerance of form as well as of size?"),
        _(
            "Within its size it could still be oval or tapered, which distorts a raceway or makes "
            "the pressure of a fit uneven. So its form is held to about 0.3 of the size tolerance. "
            "It needs no datum."
        ),
        stages="geometry",
        steps="cylindricity* roundness* straightness*",
    ),
    Question(
        _(
            "What are the datums of a shaft’s position tolerances, and what do these tolerances "
            "prevent?"
        ),
        _(
            "The common axis of the bearing seats, about which the shaft turns: coaxial seats and "
            "square shoulders keep rings and wheels from tilting. A keyway refers to the axis of "
            "its own seat, so that the key bears evenly."
        ),
        stages="geometry",
        steps="coaxiality* perpendicularity* runout* parallelism* symmetry*",
    ),
)
