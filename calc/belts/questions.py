"""Flat belts and V-belts."""

from calc.i18n import _
from calc.sheet import Step
from calc.sheet.questions import Question

from .power_tables import STANDARD


def _is_by_power(step: Step) -> bool:
    return step.scope.source is STANDARD


QUESTIONS = (
    Question(
        _("Why is the ratio of a belt drive not exactly that of its pulleys?"),
        _(
            "The belt stretches more on the tight side than on the slack one, and so creeps over "
            "the pulleys. The driven pulley loses one or two hundredths of its speed. This is "
            "normal, unlike slipping under overload."
        ),
        stages="duty pulleys",
        steps="eps i i_act d2 d2_calc di ratio omega* n1",
    ),
    Question(
        _("Why does a V-belt pull more than a flat one, and how is its section chosen?"),
        _(
            "It wedges into the groove, which gives more friction at the same tension. The section "
            "follows from the power and the expected speed; a larger one needs fewer belts but "
            "larger pulleys."
        ),
        stages="duty",
        steps="section sections v_est",
    ),
    Question(
        _("Why not make the small pulley as small as possible?"),
        _(
            "The belt’s bending stress grows with its thickness over the diameter, and shortens "
            "its life. A smaller pulley also means a slower belt, and so a larger pull for the "
            "same power."
        ),
        stages="pulleys traction",
        steps="d1 d1_* v speed delta* plies bending",
    ),
    Question(
        _("What goes wrong if the pulleys are too close together?"),
        _(
            "The wrap on the small pulley falls, and the grip with it: a flat belt needs 150°, a "
            "V-belt 120°. A short belt also makes more runs a second, is bent more often and tires "
            "sooner."
        ),
        stages="geometry",
        steps="a a0 L L_* dL centre U runs alpha1 wrap",
    ),
    Question(
        _("How is the belt’s cross-section found, and why is the table’s useful stress corrected?"),
        _(
            "It is the pull P/v over the allowable useful stress, rounded up to a width or a "
            "number of belts. The table holds for a 180° wrap, 10 m/s and a steady load; factors "
            "allow for the real wrap, speed, duty and incline."
        ),
        stages="duty traction",
        steps="k k0 C_* Ft S_req b b_calc z z_calc traction count",
        only_if=lambda step: not _is_by_power(step),
    ),
    Question(
        _("Why is a belt pretensioned, and what load does that put on the shafts?"),
        _(
            "Without it there is no friction to carry the pull. Both strands draw the pulleys "
            "together, with 2F_{0}·sin(α_{1}/2). Too little lets the belt slip; too much wears the "
            "belt and the bearings."
        ),
        stages="tension traction",
        steps="F0 F0_belt F_shaft sigma0 mass C_p1",
    ),
)
OF_RATED_POWER = (
    Question(
        _("How is the number of belts found from the rated power, and why is it corrected?"),
        _(
            "It is the design power over what one belt can carry, rounded up. The table holds for "
            "one belt of a reference length, a 180° wrap and a steady load; factors allow for the "
            "real wrap, length and duty."
        ),
        stages="duty traction",
        steps="C_p P_design belt_class P0 C_alpha C_L z z_calc traction",
        only_if=_is_by_power,
    ),
    Question(
        _("Why do six belts carry less than six times the power of one?"),
        _(
            "Belts differ a little in length and grooves in size, so the load is shared unevenly. "
            "The factor C_{z} allows for that. It falls as the set grows, which is why more than "
            "eight belts are not used."
        ),
        stages="traction",
        steps="z_est C_z sharing count",
        only_if=lambda step: step.term.key != "count" or _is_by_power(step),
    ),
)
