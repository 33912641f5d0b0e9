"""Telling that a name is on a course's list already, so that nobody gets a second account."""

from calc.importing.words import words
from shaftweb.accounts.models import User

from .models import Course
from .removing import everyone_in


def is_namesake(name: str, other: str) -> bool:
    """The words may be in any order, and one name may lack the patronymic."""
    shorter, longer = sorted((set(words(name)), set(words(other))), key=len)
    return shorter <= longer and len(shorter) >= min(len(longer), 2)


def namesakes_in(course: Course, name: str) -> list[User]:
    return [place.student for place in everyone_in(course) if is_namesake(name, place.student.name)]
