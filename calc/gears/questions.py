"""Cylindrical and bevel gears."""

from calc.i18n import _
from calc.sheet.questions import Question

HELIX = Question(
    _("What do helical teeth gain, and why is their angle limited?"),
    _(
        "They enter the mesh gradually and several share the load, so the pair is quieter and "
        "stronger. At a small angle little is gained; at a large one the axial force burdens the "
        "bearings."
    ),
    stages="sizing",
    steps="beta0 helix_angle",
)
CONES = Question(
    _("Why does a bevel gear have an outer and a mean module, and what fixes its cone angles?"),
    _(
        "Its teeth shrink towards the apex. Sizes are given at the outer end, where they can "
        "be measured; forces and stresses are found at mid-face. The angles add up to 90°, and "
        "the wheel’s has the tangent u."
    ),
    stages="sizing mesh",
    steps="delta* Re R de1 de2 dae* dfe*",
)
CONTACT = Question(
    _("What would you change if the contact stress were too high?"),
    _(
        "The face width, the diameters or the hardness, but not the module alone. The stress "
        "is the same on both gears and grows only as the root of the load. A large underload "
        "wastes metal."
    ),
    stages="strength",
    steps="sigma_H contact* underload K_Halpha K_H",
)

QUESTIONS = (
    Question(
        _("How are the speeds and torques of the pinion and the wheel related?"),
        _(
            "The ratio u is z_{2}/z_{1}. The wheel turns u times slower, and its torque is the "
            "pinion’s times u and the efficiency. Teeth come in whole numbers, so the actual ratio "
            "is checked against the nominal."
        ),
        stages="duty",
        steps="u u_actual omega2* T1 T2* P2 eta ratio*",
    ),
    Question(
        _("Why is the pinion usually made harder than the wheel?"),
        _(
            "Each of its teeth meshes u times as often, so it needs the higher endurance. The "
            "difference also helps the teeth to run in and keeps them from scuffing."
        ),
        stages="materials",
        steps="material* treatment* hardness* core_hrc*",
    ),
    Question(
        _("What does an allowable stress of the teeth depend on?"),
        _(
            "On the endurance limit, set by treatment and hardness, times a life factor and over a "
            "safety factor. The life factor exceeds one only below the base number of cycles. "
            "Reversing lowers the allowable bending stress."
        ),
        stages="materials",
        steps="sigma_* S_* K_* N* mu_* Z_* Y_R *_est",
    ),
    Question(
        _("Why is a closed pair sized by contact stress, and an open one by bending?"),
        _(
            "In oil, the flanks fail by pitting, which the contact stress governs; it fixes the "
            "diameters. Open teeth wear faster than they pit, grow thin and break, so bending "
            "fixes their module."
        ),
        stages="sizing",
        steps="aw aw_min d1_min de1_min de2_* m_min K_a K_d K_m",
    ),
    Question(
        _("Why not make the gears wider instead of larger?"),
        _(
            "Shafts bend, so the load gathers at one end of a wide tooth. It is worse for a gear "
            "off centre or overhung, and for hard teeth, which do not run in."
        ),
        stages="sizing mesh strength",
        steps="psi_* K_Hbeta* K_Hw K_Fbeta scheme b b1 b2 b2_calc face_width K_be",
    ),
    Question(
        _("What is the module, and what changes if a smaller one is taken at the same diameters?"),
        _(
            "It is the pitch over π, and sets the size of a tooth. More and smaller teeth run more "
            "smoothly but are weaker in bending; the contact stress stays. Too large a module "
            "leaves under 17 teeth, which are undercut."
        ),
        stages="duty sizing mesh strength",
        steps="m me m_lo me_lo z1 z2 z_sum* undercut d1 d2 da* df*",
    ),
    HELIX,
    CONES,
    Question(
        _("Which forces act in the mesh, and where do they come from?"),
        _(
            "They are components of one force normal to the flank. The tangential one, 2T/d, "
            "carries the torque; the 20° pressure angle adds a radial one. A helix or a cone adds "
            "an axial one, which cylindrical spur gears lack."
        ),
        stages="mesh",
        steps="Ft* Fr* Fa* Ma*",
    ),
    Question(
        _("Why does a faster pair need a finer accuracy grade?"),
        _(
            "Errors of pitch and profile make the teeth strike as they engage, and the blows grow "
            "with the speed. The dynamic factors add this load to the nominal one."
        ),
        stages="sizing strength",
        steps="v v_max grade speed K_Hv K_Fv K_H K_F K_Halpha0 K_Falpha",
    ),
    CONTACT,
    Question(
        _("Which gear of a pair is the weaker in bending, and how is it strengthened?"),
        _(
            "The one with the smaller ratio of allowable stress to form factor. The form factor is "
            "read by the virtual number of teeth, and is larger for few teeth, whose roots are "
            "thin. A larger module is the cure."
        ),
        stages="sizing strength",
        steps="Y_F* zv* strength* weaker sigma_F* bending Y_beta Y_eps",
    ),
    Question(
        _("Why is a brief peak load checked apart, and against other limits?"),
        _(
            "Its few cycles cause no fatigue, but one may dent a flank or break a tooth. So the "
            "limits come from the static strength. The bending stress grows with the peak torque, "
            "and the contact stress with its root."
        ),
        stages="strength",
        steps="*peak*",
    ),
)


def _without(*others: Question) -> tuple[Question, ...]:
    return tuple(question for question in QUESTIONS if question not in others)


OF_SPUR_PAIRS = _without(HELIX, CONES)
OF_HELICAL_PAIRS = _without(CONES)
OF_OPEN_PAIRS = _without(HELIX, CONES, CONTACT)
OF_BEVEL_PAIRS = _without(HELIX)
