"""Which variant of the department's table each student gets."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

from django.utils.translation import gettext as _

from shaftweb.courses.models import Enrolment

from .models import Rule, VariantTable


@dataclass(frozen=True)
class Allotment:
    enrolment: Enrolment
    number: int | None = None
    obstacle: str = ""


def allot(table: VariantTable, waiting: Iterable[Enrolment], random: Random) -> list[Allotment]:
    if table.rule == Rule.RANDOM:
        return _at_random(table, list(waiting), random)
    in_list, numbers = table.assignment.course.list_numbers(), table.numbers
    return [_by_rule(table.rule, numbers, one, in_list[one.pk]) for one in waiting]


def _by_rule(rule: str, numbers: list[int], enrolment: Enrolment, in_list: int) -> Allotment:
    digits = re.sub("[^0-9]", "", enrolment.student_number)
    if rule == Rule.BY_HAND:
        return Allotment(enrolment, obstacle=_("The variant is to be chosen by hand."))
    if rule == Rule.LIST_NUMBER:
        count = in_list
    elif not digits:
        return Allotment(enrolment, obstacle=_("The student has no ID."))
    elif rule == Rule.LAST_DIGIT:
        count = int(digits[-1]) or 10
    else:
        count = int(digits[-2:]) or 100
    number = (count - 1) % numbers[-1] + 1
    if number not in numbers:
        return Allotment(enrolment, obstacle=no_such_variant(number))
    return Allotment(enrolment, number)


def no_such_variant(number: int) -> str:
    return _("The table has no variant %(number)s.") % {"number": number}


def _at_random(table: VariantTable, waiting: list[Enrolment], random: Random) -> list[Allotment]:
    """A variant comes twice in a group only once all have come, and likewise in the course."""
    assignment, numbers = table.assignment, table.numbers
    groups = dict(assignment.course.enrolments.values_list("student", "group"))
    others = assignment.variants.issued().exclude(student__in=[one.student_id for one in waiting])
    issued = list(others.values_list("student", "number"))
    in_group = Counter((groups.get(student), number) for student, number in issued)
    in_course = Counter(number for _student, number in issued)
    allotted = []
    for enrolment in waiting:
        group = enrolment.group_id
        random.shuffle(numbers)
        number = min(numbers, key=lambda n: (in_group[group, n], in_course[n]))
        in_group[group, number] += 1
        in_course[number] += 1
        allotted.append(Allotment(enrolment, number))
    return allotted
