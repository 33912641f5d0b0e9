"""Questions for the oral defence of a reducer shaft: those of the sequences inside it."""

from calc.bearings import questions as bearings
from calc.shafts.keys import questions as keys
from calc.shafts.layout import questions as layout
from calc.shafts.questions import OF_A_CHECKED_SHAFT
from calc.shafts.tolerances import questions as tolerances

OF_THE_SIZES = (*layout.QUESTIONS, *keys.QUESTIONS, *tolerances.QUESTIONS)
QUESTIONS = (*OF_A_CHECKED_SHAFT, *OF_THE_SIZES, *bearings.QUESTIONS)
