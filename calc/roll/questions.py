"""The work roll."""

from calc.i18n import _
from calc.shafts.questions import fatigue, strength
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _("What are the draft and the reduction, and why is the force per unit width checked?"),
        _(
            "The draft is the loss of thickness, and the reduction is its share of the thickness "
            "at entry. Above about 8 kN per millimetre of width, the roll’s flattening can no "
            "longer be neglected."
        ),
        stages="strip",
        steps="draft reduction q flattening",
    ),
    Question(
        _("How is the roll modelled as a beam?"),
        _(
            "It rests on two supports, each taking half the load, with the rolling force spread "
            "over the strip’s width. The middle moment is F·(a − b/2)/4. Half the tension "
            "difference bends it in the other plane."
        ),
        stages="static",
        steps="M_F M_tension M R",
    ),
    Question(
        _("For what are the barrel, the neck and the drive end each checked?"),
        _(
            "The barrel for bending, the neck for bending with torsion, and the drive end for "
            "torsion, less its keyway. The margin is taken against the ultimate strength, which is "
            "why it is as high as about five."
        ),
        stages="static material",
        steps="sigma tau W Wk n static torsion_factor sigma_u tau_u",
    ),
    Question(
        _(
            "The neck passes the static check. Why may it still break, and how much thicker must "
            "it be?"
        ),
        _(
            "Its stress alternates, and the fillet and its size lower the endurance limit. "
            "Stresses go as 1/d³, so the diameter grows by the cube root of the required factor "
            "over the present one."
        ),
        stages="fatigue",
        steps="d_neck_* KD_* S_tau",
    ),
    Question(
        _("Why does a roll’s deflection include shear, and how do the necks affect it?"),
        _(
            "A roll is short and thick, so shear adds a share that a slender shaft would not "
            "notice. The necks are far less stiff than the barrel, by the fourth power of their "
            "diameters’ ratio, and add a term of their own."
        ),
        stages="deflection",
        steps="f f_* I_* deflection",
    ),
    Question(
        _("Why is a roll ground with a crown?"),
        _(
            "It deflects more at the middle of the strip than at its edges, which would leave the "
            "strip thicker in the middle. The crown makes up that difference, not the whole "
            "deflection."
        ),
        stages="deflection",
        steps="df*",
    ),
)
# With those on a shaft that suit a roll too.
ALL_QUESTIONS = (
    *QUESTIONS,
    strength.EQUIVALENT_STRESS,
    *(fatigue.ENDURANCE_LIMIT, fatigue.NOTCH, fatigue.SIZE, fatigue.COMBINED),
)
