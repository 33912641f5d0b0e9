"""Questions for the oral defence of a shaft, in the order of its calculation."""

from . import fatigue, statics, strength

OF_A_CHECKED_SHAFT = (
    *statics.QUESTIONS,
    *strength.QUESTIONS,
    *(one for one in fatigue.QUESTIONS if one not in (fatigue.DIAGRAM, fatigue.GUESS)),
)
OF_A_SIZED_SHAFT = (*statics.QUESTIONS, strength.MODULI, strength.STATIC_CHECK, *fatigue.QUESTIONS)
