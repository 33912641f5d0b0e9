"""Static strength, stiffness and the critical speed."""

from calc.i18n import _
from calc.sheet.questions import Question

EQUIVALENT_STRESS = Question(
    _("Why can the normal and the shear stress not simply be added?"),
    _(
        "They act in different directions, so a strength theory must turn them into one "
        "tensile stress that is as dangerous. By the distortion energy it is √(σ² + 3τ²)."
    ),
    stages="static",
    steps="sigma_eq sigma_N N",
)
MODULI = Question(
    _(
        "How do the section moduli in bending and torsion differ, and what does a keyway do to "
        "them?"
    ),
    _(
        "For a solid circle W = πd³/32, and the polar modulus is twice that; σ = M/W and τ = "
        "T/W_{k}. Where a keyway is counted, the same amount comes off each, so the one is no "
        "longer twice the other."
    ),
    stages="static fatigue",
    steps="W Wk area sigma tau",
)
STATIC_CHECK = Question(
    _("What does the static check guard against, and at what load is it made?"),
    _(
        "Against a permanent set under a brief peak, as at starting. The equivalent stress is "
        "multiplied by the overload factor and compared with the yield strength, not the "
        "ultimate one."
    ),
    stages="static material",
    steps="ST ST_allow sigma_peak static sigma_y tau_y",
)
QUESTIONS = (
    MODULI,
    STATIC_CHECK,
    EQUIVALENT_STRESS,
    Question(
        _(
            "Which sections are worth checking? Is the one with the largest moment always the "
            "worst?"
        ),
        _(
            "No. A smaller diameter or a stronger stress raiser can outweigh the moment, so "
            "several are checked and the least safety factor decides. At a step, take the smaller "
            "diameter; at a jump, the larger moment."
        ),
        stages="static fatigue",
        steps="critical_section S_min d T",
    ),
    Question(
        _("Why are deflection and slope limited, and would a stronger steel reduce them?"),
        _(
            "They load the teeth on one edge and tilt the bearing rings. All steels have nearly "
            "the same E, so a stronger one does not help. A shorter span does, or a larger "
            "diameter, since I grows as d⁴."
        ),
        stages="stiffness",
        steps="u u_* ux uy deflection slope*",
    ),
    Question(
        _("How is the twist of a stepped shaft found?"),
        _(
            "By summing T·l/(G·I_{p}) over the lengths that carry torque, with the polar moment "
            "I_{p} = 2I. The limit is on the twist per metre, which is usually largest in the "
            "thinnest of them."
        ),
        stages="stiffness",
        steps="twist*",
    ),
    Question(
        _("What happens at the critical speed, and how can it be raised?"),
        _(
            "The speed meets the natural frequency of bending, and any unbalance makes the shaft "
            "whirl. It must run below 0.7 or above 1.3 of that speed. A stiffer shaft and lighter "
            "parts raise it; Rayleigh’s estimate errs on the high side."
        ),
        stages="critical_speed",
        steps="n_cr omega_cr shaft_mass critical_speed",
    ),
)
