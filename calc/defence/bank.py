"""Which subject's questions a step gets. Subjects share keys: `q` and `sizing` mean many things."""

from collections.abc import Mapping, Sequence

from calc.bearings import questions as bearings
from calc.belts import questions as belts
from calc.drive import questions as drive
from calc.gears import questions as gears
from calc.projects.reducer_shaft.questions import OF_THE_SIZES
from calc.roll import questions as roll
from calc.sequence import Solution, part_of
from calc.shafts.questions import fatigue, statics, strength
from calc.sheet.questions import Question
from calc.worm import questions as worm

Questions = Sequence[Question]

SHAFT: Questions = (
    *statics.QUESTIONS,
    *strength.QUESTIONS,
    *fatigue.QUESTIONS,
    *OF_THE_SIZES,
    *bearings.QUESTIONS,
)
ROLL: Questions = (
    *roll.QUESTIONS,
    strength.EQUIVALENT_STRESS,
    *(fatigue.ENDURANCE_LIMIT, fatigue.NOTCH, fatigue.SIZE, fatigue.COMBINED),
)
BY_SEQUENCE: Mapping[str, Questions] = {
    **dict.fromkeys(("reducer-shaft", "shaft", "fatigue-shaft", "shaft-layout"), SHAFT),
    **dict.fromkeys(("key", "bearing", "shaft-tolerances"), SHAFT),
    "roll": ROLL,
    "drive": drive.QUESTIONS,
    **dict.fromkeys(("spur-gear", "helical-gear", "open-gear", "bevel-gear"), gears.QUESTIONS),
    "worm-gear": worm.QUESTIONS,
}
BY_PART: Mapping[str, Questions] = {
    "drive": drive.QUESTIONS,
    "belt": belts.QUESTIONS,
    **dict.fromkeys(("pair1", "pair2", "open"), gears.QUESTIONS),
    **dict.fromkeys(("input", "intermediate", "output"), SHAFT),
}


def subjects_of(solution: Solution) -> dict[str, Questions]:
    """By the key of each stage on the sheet."""
    stages = {step.stage for step in solution.sheet.steps.values()}

    def subject(stage: str) -> Questions:
        if solution.sequence.questions_at is not None:
            return solution.sequence.questions_at(solution, stage)
        if not (part := part_of(stage)):
            return solution.sequence.questions or BY_SEQUENCE.get(solution.sequence.name, ())
        if stage == f"{part}.onward":
            return drive.QUESTIONS
        is_worm = f"{part}.teeth" in stages
        return worm.QUESTIONS if is_worm else BY_PART.get(part, ())

    return {stage: subject(stage) for stage in stages}
