from typing import Any

from django import template

from calc.exploring.comparison import factor_text
from calc.sheet.numbers import format_number
from shaftweb.assignments.models import Variant
from shaftweb.books.models import title_of
from shaftweb.workbench.access import is_open_to

register = template.Library()
register.filter("factor", factor_text)
register.filter("book_title", title_of)
register.filter("rounded", format_number)


@register.inclusion_tag("workbench/own_design.html")
def own_design_button(variant: Variant) -> dict[str, Any]:
    is_open = is_open_to(variant.student, variant.assignment.sequence)
    return {"variant": variant, "is_open": is_open}
