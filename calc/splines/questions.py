"""Questions for the oral defence of a splined joint."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _("When are splines better than a key?"),
        _(
            "Many teeth share the torque, so the hub can be shorter and bears shocks better. They "
            "also centre it more exactly and let it slide, but cost more to make."
        ),
        stages="size crushing",
        steps="z b l_work l_work_min hub_ratio",
    ),
    Question(
        _("How are the series and the size of splines chosen?"),
        _(
            "The core carries the torque, so the inner diameter must reach the one that torsion "
            "needs. A heavier series has higher splines, or more of them, for a heavier load or a "
            "sliding hub."
        ),
        stages="size",
        steps="series size d D diameter",
    ),
    Question(
        _("What decides the centring surface of a splined joint?"),
        _(
            "How the hub is finished. A soft one is broached, and centred on the outer diameter. A "
            "hardened one is ground in its bore, and centred on the inner one. The flanks centre "
            "least exactly, but suit reversing loads."
        ),
        stages="size",
        steps="centring",
    ),
    Question(
        _("Which area of the splines bears the load, and why does only a share of it count?"),
        _(
            "The flanks, less both chamfers, over the hub’s length and at the mean diameter. "
            "Errors of pitch make some splines carry more than others, which the factor ψ allows "
            "for."
        ),
        stages="crushing",
        steps="c h_work d_mean F psi sigma_crush",
    ),
    Question(
        _("Why is the allowable stress of a sliding joint so much lower?"),
        _(
            "Sliding flanks wear and may seize, so the limit guards against wear and not against "
            "yielding. Hardening raises it, and shocks lower it."
        ),
        stages="crushing",
        steps="sigma_allow crushing",
    ),
)
