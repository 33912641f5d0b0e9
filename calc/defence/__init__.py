"""Questions for the oral defence, each tied to the steps that it is about."""

from .picking import Pick, pick_questions
from .question import Question

__all__ = ["Pick", "Question", "pick_questions"]
