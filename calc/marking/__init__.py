"""Reading a student's entries and marking them. docs/marking.md has the rules."""

from .marker import mark
from .marks import Mark, Marking, Outline, Verdict, total_score
from .rules import Questions, Rules, Standing

__all__ = [
    "Mark",
    "Marking",
    "Outline",
    "Questions",
    "Rules",
    "Standing",
    "Verdict",
    "mark",
    "total_score",
]
