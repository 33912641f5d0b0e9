"""Questions for the oral defence of a coupling."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _("Why is a coupling chosen by more than the torque that it carries?"),
        _(
            "Starts and shocks give peaks well above the working torque. The duty factor allows "
            "for them, and grows with the unevenness of the load."
        ),
        stages="size",
        steps="K_duty T_calc torque",
    ),
    Question(
        _("What decides the size of a standard coupling?"),
        _(
            "The design torque, the larger shaft end and the speed. A motor’s thick end often "
            "needs a larger size than the torque does. The other half is then bored smaller."
        ),
        stages="size",
        steps="T_nom D n_max bore_max bores speed stock_bores",
    ),
    Question(
        _("Why is an elastic coupling taken, and not a rigid one?"),
        _(
            "Its rubber softens shocks and damps torsional vibration. It also puts up with the "
            "small offset of the shafts that assembly always leaves."
        ),
        stages="size",
        steps="type offset",
    ),
    Question(
        _("What fails first in an elastic coupling?"),
        _(
            "The rubber: it is crushed and worn, since it bears only a few megapascals. So it is "
            "checked by the pressure on its projected area, and is made easy to replace."
        ),
        stages="elements",
        steps="sigma_crush* crushing l_bush *_spider lobes D0",
    ),
    Question(
        _("How is a coupling’s pin loaded?"),
        _(
            "It is a cantilever fixed in one half. The pins share the tangential force, which acts "
            "at the middle of each bush, so the arm is half the bush and the gap between the "
            "halves."
        ),
        stages="elements",
        steps="pins d_pin gap F_pin sigma_bend* bending",
    ),
    Question(
        _("Why does a coupling bend the shafts, and in which direction?"),
        _(
            "With the shafts out of line, its elastic parts carry unequal forces, which no longer "
            "cancel. The direction depends on the errors of assembly, so the worst one is assumed."
        ),
        stages="misalignment",
        steps="Ft K_shaft F_shaft",
    ),
)
