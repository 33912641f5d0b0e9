"""The stages of a shaft's calculation, in order."""

from calc.i18n import _
from calc.sheet import Stage

LOADS = Stage(
    "loads",
    _("Loads"),
    _(
        "Reduce each load to forces along the axes and couples about them. A force is positive "
        "along its axis; a couple or a torque is positive by the right-hand rule."
    ),
)
REACTIONS = Stage(
    "reactions",
    _("Support reactions"),
    _(
        "Take moments about the left support in each plane, then sum the forces. "
        "A reaction is positive along its axis."
    ),
)
SHEAR = Stage(
    "shear",
    _("Shear and normal forces"),
    _("Sum the forces to the left of the cut, reactions included. Tension is positive."),
)
MOMENTS = Stage(
    "moments",
    _("Bending moments and torque"),
    _(
        "Take the moment of everything to the left of the cut, by the right-hand rule. "
        "An upward force on the left gives a positive M_{x}; one along +x gives a negative M_{y}."
    ),
)
MATERIAL = Stage("material", _("Material"), _("Find the properties of the steel."))
STATIC = Stage(
    "static",
    _("Static strength"),
    _("Check each section against yielding under the peak load."),
)
FATIGUE = Stage(
    "fatigue",
    _("Fatigue"),
    _(
        "Check each section for unlimited life under the nominal load. In a table you may "
        "interpolate or take the nearer row: the steps after it follow your reading."
    ),
)
STIFFNESS = Stage(
    "stiffness",
    _("Stiffness"),
    _("Use the nominal loads and the plain segments, without keyways or grooves."),
)
CRITICAL_SPEED = Stage(
    "critical_speed",
    _("Critical speed"),
    _("Estimate the first critical speed by Rayleigh's method, on rigid supports."),
)

STAGES = (LOADS, REACTIONS, SHEAR, MOMENTS, MATERIAL, STATIC, FATIGUE, STIFFNESS, CRITICAL_SPEED)
