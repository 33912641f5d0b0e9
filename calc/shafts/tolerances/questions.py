"""Questions for the oral defence of a shaft's fits and tolerances."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _(
            "What do the letter and the number in k6 mean, and why does a bearing’s seat get such "
            "a field?"
        ),
        _(
            "The letter places the field against the nominal size; the number is the grade, which "
            "sets its width es − ei. The inner ring turns under the load and would creep on a "
            "loose seat, so it needs a light interference."
        ),
        stages="fits",
        steps="field es ei IT fit slot_* t1_es d_t1*",
    ),
    Question(
        _("Which surfaces of a shaft need the finest finish, and why?"),
        _(
            "The one under a lip seal, about Ra 0.2, or it wears the lip. Seats come next, about "
            "Ra 0.8, since pressing flattens the peaks and loses interference. Free surfaces stay "
            "rough, which is cheaper."
        ),
        stages="fits",
        steps="Ra* finish",
    ),
    Question(
        _("Why does a seat need a tolerance of form as well as of size?"),
        _(
            "Within its size it could still be oval or tapered, which distorts a raceway or makes "
            "the pressure of a fit uneven. So its form is held to about 0.3 of the size tolerance. "
            "It needs no datum."
        ),
        stages="geometry",
        steps="cylindricity* roundness* straightness*",
    ),
    Question(
        _(
            "What are the datums of a shaft’s position tolerances, and what do these tolerances "
            "prevent?"
        ),
        _(
            "The common axis of the bearing seats, about which the shaft turns: coaxial seats and "
            "square shoulders keep rings and wheels from tilting. A keyway refers to the axis of "
            "its own seat, so that the key bears evenly."
        ),
        stages="geometry",
        steps="coaxiality* perpendicularity* runout* parallelism* symmetry*",
    ),
)
