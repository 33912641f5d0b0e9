"""The worm pair."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _("How is the number of starts chosen?"),
        _(
            "The ratio is the wheel’s teeth over the starts, and the wheel needs at least 28 "
            "teeth. More starts steepen the thread and raise the efficiency, but make the wheel "
            "larger."
        ),
        stages="teeth",
        steps="z1 z2 u u_actual teeth eta_est T2_est ratio*",
    ),
    Question(
        _("Why does a steel worm run on a bronze rim, and what decides the kind of bronze?"),
        _(
            "The thread slides along the teeth, so the pair must resist seizing. The sliding speed "
            "decides: cast iron below 2 m/s, tin-free bronze up to about 6, and the dearer tin "
            "bronze above that."
        ),
        stages="materials sizing forces",
        steps="material* group ground vs* sliding_speed sigma_* K_FL K_HL C_H",
    ),
    Question(
        _("What is the diameter factor, and what is traded in choosing it?"),
        _(
            "It is the worm’s pitch diameter in modules, so the centre distance is m·(q + "
            "z_{2})/2. A small q gives a steeper thread and a better efficiency, but a slender "
            "worm that bends."
        ),
        stages="sizing geometry",
        steps="q gamma m m_min aw* d1 d2 da* df*",
    ),
    Question(
        _("Why is a worm pair less efficient than gears, and when does it lock itself?"),
        _(
            "It works as a screw, by sliding, with the efficiency tan γ/tan(γ + ρ). If the lead "
            "angle γ is below the friction angle ρ, the wheel cannot turn the worm, and over half "
            "the power is lost."
        ),
        stages="forces",
        steps="eta* rho P2 T2",
    ),
    Question(
        _("How are the forces on the worm related to those on the wheel?"),
        _(
            "The shafts cross at right angles, so the tangential force of each is the axial force "
            "of the other. The radial forces are equal and opposite. The worm’s axial force is "
            "large, and its bearings must take it."
        ),
        stages="forces",
        steps="Ft* Fr* Fa* Ma*",
    ),
    Question(
        _("Why are only the wheel’s teeth checked, and why again after sizing?"),
        _(
            "The rim is much weaker than the steel thread. The sizing rested on a guessed "
            "efficiency and sliding speed; the real ones change the torque and, without tin "
            "bronze, the allowable contact stress."
        ),
        stages="strength",
        steps="sigma_* contact* bending K Y_F2 zv2 underload",
    ),
    Question(
        _("Why does a worm reducer need a heat balance, and what if it fails?"),
        _(
            "The lost power turns into heat, and overheated oil thins until the teeth seize. The "
            "housing must shed that heat with the oil below 70 to 90 °C. If it cannot, add fins, a "
            "fan or a larger housing."
        ),
        stages="heat",
        steps="t_* A_* K_t P_loss cooling thermal",
    ),
)
