"""The drive’s kinematics and its motor."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _("How do you find the power and the speed that the machine needs?"),
        _(
            "Power is force times speed, or torque times angular speed. A drum turns at ω = 2v/D, "
            "and n = 30ω/π. With newtons, metres and seconds the power comes out in watts."
        ),
        stages="output",
        steps="*_out",
    ),
    Question(
        _("Why are the efficiencies multiplied, and the output power divided by the result?"),
        _(
            "Each stage passes on only its share of what the one before it gave. The motor must "
            "cover all these losses, so it gives more than the machine takes."
        ),
        stages="power",
        steps="eta* P_req",
    ),
    Question(
        _("How is the motor chosen, and which of its speeds goes into the ratio?"),
        _(
            "Take the smallest whose rated power covers the required one. A faster motor is "
            "lighter but needs a larger ratio. Use its speed under load, which slip keeps below "
            "the synchronous speed."
        ),
        stages="motor",
        steps="*motor* n_sync",
    ),
    Question(
        _(
            "How is the total ratio shared among the stages, and why does the actual one differ "
            "from it?"
        ),
        _(
            "It is the product of the stages’ ratios, each within the range of its kind and "
            "standard where there is a series. Whole teeth and standard pulleys shift them a "
            "little, so the error is checked."
        ),
        stages="ratios onward",
        steps="i i_* di range ratio",
    ),
    Question(
        _("How do power, speed and torque change from one shaft to the next?"),
        _(
            "Power is multiplied by the efficiency and speed is divided by the ratio, so torque "
            "grows by the ratio times the efficiency. The chain starts from the required power, "
            "not the motor’s rated one."
        ),
        stages="shafts onward",
        steps="P n omega T",
    ),
)
