"""Links to the reference section must lead to the book that the page is about."""

from django import template

from shaftweb.assignments.models import Assignment
from shaftweb.reference.shelf import Volume, volume_of

register = template.Library()


@register.filter
def followed(assignment: Assignment) -> Volume:
    return volume_of(assignment.edition_id)
