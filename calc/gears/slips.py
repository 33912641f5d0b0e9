"""Mistakes that students make on gear pairs."""

from calc.i18n import _
from calc.mechanics import DIAMETER_FOR_RADIUS, POWER_IN_KW
from calc.sheet import Slip

CODES = {POWER_IN_KW: "left-in-kw", DIAMETER_FOR_RADIUS: "two-left-out"}

BELOW_ONE = Slip("below-one", _("Beyond the base number of cycles, a life factor stays at 1."))
REVERSING_IGNORED = Slip(
    "reversing-ignored", _("The load reverses, and that lowers the allowable bending stress.")
)
STRONGER_MEMBER = Slip(
    "stronger-member", _("The weaker member sets the allowable stress, not the stronger.")
)
PLAIN_MEAN = Slip("plain-mean", _("The sum of the two allowables is taken with 0.45, not 0.5."))
NO_CAP = Slip("no-cap", _("The pair's allowable may not exceed 1.23 of the weaker member's."))
WHEEL_TORQUE = Slip("wheel-torque", _("This formula takes the pinion's torque, not the wheel's."))
PINION_TORQUE = Slip("pinion-torque", _("This formula takes the wheel's torque, not the pinion's."))
ENDURANCE_LIMIT = Slip(
    "endurance-limit", _("The endurance limit is put in place of the allowable stress.")
)
WHEEL_ALLOWABLE = Slip(
    "wheel-allowable", _("A helical pair is sized by the pair's allowable, not by the wheel's.")
)
PSI_BD_FOR_PSI_BA = Slip(
    "psi-bd-for-psi-ba",
    _("This formula takes the ratio of the width to the centre distance, not to the diameter."),
)
SPUR_CONSTANT = Slip("spur-constant", _("The constant is that of straight teeth."))
NOT_CUBED = Slip("not-cubed", _("In the virtual number of teeth, cos β is cubed."))
TIP_DIAMETER = Slip("tip-diameter", _("Take the pitch diameter, not the tip diameter."))
OUTER_DIAMETER = Slip("outer-diameter", _("The force acts at the mean diameter, not the outer."))
CONTACT_FACTORS = Slip(
    "contact-factors", _("The load factors are those for contact: bending has its own.")
)
OUTER_MODULE = Slip("outer-module", _("Bending is checked with the mean module, not the outer."))
NO_BEVEL_FACTOR = Slip("no-bevel-factor", _("The factor 0.85 of bevel teeth is left out."))
