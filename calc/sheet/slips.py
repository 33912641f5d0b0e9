"""Mistakes that belong to no one subject."""

from calc.i18n import _

from .steps import Slip

WRONG_SIGN = Slip("sign", _("The sign is wrong. Check it against the axes of the scheme."))
NEGATIVE_SIZE = Slip("negative-size", _("A size cannot be negative."))
COMPONENTS_ADDED = Slip(
    "components-added",
    _("The components are at right angles: take the root of the sum of their squares."),
)
OMEGA_FOR_N = Slip("omega-for-n", _("The speed here is in rpm, not in rad/s."))
