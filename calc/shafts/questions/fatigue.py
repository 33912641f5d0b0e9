"""Fatigue: the endurance limit, what lowers it, and the cycle."""

from calc.i18n import _
from calc.sheet.questions import Question

ENDURANCE_LIMIT = Question(
    _("What is the endurance limit, and why does a shaft under a constant load suffer fatigue?"),
    _(
        "It is the largest stress that a smooth specimen bears for an unlimited number of "
        "cycles; in reversed bending, about 0.4 to 0.5 of the ultimate strength. As the shaft "
        "turns, each fibre passes from tension to compression and back."
    ),
    stages="material fatigue",
    steps="sigma_end tau_end sigma_u steel_class S_sigma S_sigma_fatigue",
)
NOTCH = Question(
    _("What does the effective concentration factor mean, and how can it be lowered?"),
    _(
        "It is the endurance limit of a smooth specimen divided by that of a notched one. "
        "Larger radii and gentler changes of section lower it. Stronger steels are more "
        "sensitive to a notch, which eats up part of their gain."
    ),
    stages="fatigue sizing",
    steps="K_sigma K_tau r_d t_r a_d",
)
SIZE = Question(
    _("Why does the endurance limit fall as the diameter grows?"),
    _(
        "More metal is highly stressed, so a flaw that can start a crack is more likely, and "
        "the stress falls off more slowly below the surface. The size factor is below one, and "
        "the concentration factor is divided by it."
    ),
    stages="fatigue sizing",
    steps="Kd_*",
)
COMBINED = Question(
    _(
        "How are the safety factors in bending and torsion combined, and what would you do if "
        "the result were too low?"
    ),
    _(
        "S = S_{σ}·S_{τ}/√(S_{σ}² + S_{τ}²), which is less than either. To raise it, soften "
        "the stress raiser, harden the surface, enlarge the diameter or take a stronger steel."
    ),
    stages="fatigue asymmetric",
    steps="S fatigue S_allow",
)
DIAGRAM = Question(
    _("How do you read a safety factor from the limit-amplitude diagram?"),
    _(
        "Plot the working point M from the mean stress and the amplitude times the total "
        "reduction factor. The ray OM meets the fatigue line or the yield line, whichever "
        "comes first, at N. The factor is ON/OM."
    ),
    stages="asymmetric",
    steps="sigma_aD B_* N_* S_AB S_BD S_sigma S_sigma_yield",
)
GUESS = Question(
    _("Why does sizing for fatigue start from a guessed diameter?"),
    _(
        "The allowable stress depends on the size factor, and so on the diameter that is "
        "sought. Once a diameter is chosen, the factors are found again at that size, and the "
        "safety factor is checked."
    ),
    stages="sizing",
    steps="d d_min sigma_allow S_allow",
)
QUESTIONS = (
    ENDURANCE_LIMIT,
    Question(
        _("Why is the endurance limit of a shaft lower than that of a specimen?"),
        _(
            "The shaft has stress raisers, is larger and has a rougher surface; only hardening "
            "works the other way. One total factor gathers these and multiplies the stress "
            "amplitude."
        ),
        stages="fatigue sizing",
        steps="KD_*",
    ),
    NOTCH,
    Question(
        _("A section has a keyway and a press fit. How are the two counted?"),
        _(
            "Only the worse counts: the larger ratio K/K_{d}, for bending and torsion separately. "
            "They are neither added nor multiplied. Where a table gives a fit’s ratio whole, it is "
            "not divided by the size factor again."
        ),
        stages="fatigue sizing",
        steps="ratio_sigma ratio_tau governs_*",
    ),
    SIZE,
    Question(
        _("How do roughness and surface hardening change the fatigue strength?"),
        _(
            "Cracks start at the surface, where tool marks act as small notches, the more so in a "
            "strong steel. Rolling, peening and case hardening leave a stronger layer in "
            "compression, which holds cracks back."
        ),
        stages="fatigue sizing",
        steps="KF_* Kv",
    ),
    Question(
        _("Which cycles do the bending and the shear stress follow in a shaft?"),
        _(
            "Bending is fully reversed: its amplitude is the whole stress, and its mean is zero. "
            "Torsion in a one-way drive is taken as pulsating, with amplitude and mean both τ/2; "
            "in a reversing drive the amplitude is the whole τ."
        ),
        stages="fatigue",
        steps="sigma_a sigma_m tau_a tau_m S_tau S_tau_fatigue",
    ),
    Question(
        _(
            "What describes the asymmetry of a cycle, and how does the mean stress enter the "
            "safety factor?"
        ),
        _(
            "The ratio R of the least stress to the greatest: −1 when reversed, 0 when pulsating. "
            "A tensile mean stress lowers the amplitude that the steel can bear, so it is added to "
            "the amplitude with the weight ψ, which is well below one."
        ),
        stages="material asymmetric",
        steps="psi_* R sigma_max sigma_min sigma_a sigma_m sigma_0",
    ),
    DIAGRAM,
    COMBINED,
    GUESS,
)
