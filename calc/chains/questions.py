"""Questions for the oral defence of a chain drive."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _("Why must a sprocket have neither too few teeth nor too many?"),
        _(
            "The chain lies on a polygon, so with few teeth its speed swings, and its joints turn "
            "further and strike harder. A worn chain rides higher on the teeth, and jumps off a "
            "sprocket with many teeth first."
        ),
        stages="teeth pitch",
        steps="z1 z1_calc z2 teeth K_z ratio_max",
    ),
    Question(
        _("Is the ratio of a chain drive constant?"),
        _(
            "Its mean is exactly that of the teeth, since a chain cannot creep. Within each pitch "
            "it swings a little, because the sprockets are polygons. The torque grows by the "
            "ratio, less the losses."
        ),
        stages="teeth",
        steps="omega* n1 i i_act di ratio T1",
    ),
    Question(
        _("What does the service factor of a chain allow for?"),
        _(
            "The allowable pressure holds for a steady load, one shift, drip lubrication and a "
            "level, adjustable drive of middle length. Each departure changes the wear, so the "
            "factors are multiplied."
        ),
        stages="service tensions",
        steps="a_t K_dyn K_centre K_incline K_adjust K_lube K_shifts K_e service oiling",
    ),
    Question(
        _("Why is a chain sized by the pressure in its joints, and not by its strength?"),
        _(
            "Its joints wear, and its pitch grows until it no longer meshes, long before it would "
            "break. The wear follows the pressure on the projected area of a joint. Strength is "
            "only checked afterwards."
        ),
        stages="pitch tensions",
        steps="p p_* pressure t_min A v Ft Q S S_allow strength",
    ),
    Question(
        _("When is a double chain better than a single one of a larger pitch?"),
        _(
            "At a high speed, or where room is short. A small pitch strikes the teeth more softly "
            "and needs smaller sprockets. The rows share the load unevenly, so two carry less than "
            "twice as much as one."
        ),
        stages="pitch tensions",
        steps="rows K_rows chain t n_allow speed U U_allow impacts",
    ),
    Question(
        _("Why is the number of links even, and why are the shafts set a little closer?"),
        _(
            "Inner and outer links alternate, so an odd chain needs a weaker, cranked link. With "
            "an odd number of teeth, an even chain also spreads the wear. A chain needs no "
            "pretension, and a taut one wears faster."
        ),
        stages="links",
        steps="links* L a a_mount slack even_links centre",
    ),
    Question(
        _("Why is a sprocket’s pitch diameter not found as a gear’s is?"),
        _(
            "The centres of the rollers lie at the corners of a polygon whose side is the pitch. "
            "So the pitch is a chord of the circle, while a gear’s is an arc. The roots lie one "
            "seat radius below that circle."
        ),
        stages="links",
        steps="d1 d2 da* df* d_groove* lambda K_tip r_seat b_tooth",
    ),
    Question(
        _("What pulls on a chain, and why does it load the shafts less than a belt?"),
        _(
            "The effective pull, its own weight and the centrifugal force. It drives by its teeth "
            "and needs no pretension, so a shaft carries little more than the effective pull. The "
            "centrifugal tension does not reach the shafts."
        ),
        stages="tensions",
        steps="F_v F_sag K_sag K_shaft F_shaft",
    ),
)
