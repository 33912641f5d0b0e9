"""Rolling bearings."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _("How do you choose the type of a bearing, and then its size?"),
        _(
            "By the ratio of axial to radial load: radial ball while it is small, then angular or "
            "tapered. Bevel and worm gears take tapered ones for stiffness. The seat fixes the "
            "bore, and the lightest series that lasts is taken."
        ),
        stages="duty bearing",
        steps="Fr Fa_Fr type_rec type series bearing C C0 D B T",
    ),
    Question(
        _("How does mounting face to face differ from back to back?"),
        _(
            "Face to face, the support towards which the axial force points takes it, and the "
            "reactions of angular bearings move inwards. Back to back, the other support takes it "
            "and they move outwards, which is stiffer."
        ),
        stages="bearing life",
        steps="mounting thrust_support shift a span",
    ),
    Question(
        _(
            "Why does an angular or tapered bearing carry an axial load even without an external "
            "one?"
        ),
        _(
            "Its contact line is inclined, so a radial load induces an axial force: e·F_{r} for "
            "balls, 0.83·e·F_{r} for tapered rollers. Each support carries at least its own, and "
            "the two loads must balance the external force."
        ),
        stages="life",
        steps="S e0 axial_case Fa",
    ),
    Question(
        _("What is the equivalent dynamic load, and when is the axial force left out of it?"),
        _(
            "The constant radial load that gives the same life as the real loads, with factors for "
            "shocks and heat. While F_{a}/(V·F_{r}) does not exceed e, the axial force does no "
            "harm, so X = 1 and Y = 0."
        ),
        stages="duty life",
        steps="P X Y e Fa_VFr Fa_C0 V K_b K_T governing",
    ),
    Question(
        _(
            "What does the dynamic load rating mean, and what happens to the life if the load "
            "doubles?"
        ),
        _(
            "It is the load under which nine bearings in ten last a million revolutions. Life goes "
            "as C/P to the power 3 for balls and 10/3 for rollers, so it falls eight times, or "
            "about ten."
        ),
        stages="duty life",
        steps="L L10 Lh L_req Lh_req C_req life a1 a23 load_limit n n_calc",
    ),
)
