"""Reading a student's entries and marking them. docs/marking.md has the rules."""

from .marker import mark
from .marks import Mark, Marking, Verdict, score
from .rules import Questions, Rules

__all__ = ["Mark", "Marking", "Questions", "Rules", "Verdict", "mark", "score"]
