"""Questions for the oral defence, each tied to the steps that it is about."""

from calc.sheet.questions import Question

from .picking import Pick, pick_questions

__all__ = ["Pick", "Question", "pick_questions"]
