"""Template filters for symbols, numbers and times."""

from datetime import datetime

from django import template
from django.utils.formats import date_format
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from calc.i18n import Label
from calc.sheet import Step
from calc.sheet.book_wording import allowed_html, named_html
from calc.sheet.numbers import format_exact
from calc.sheet.symbols import markup_html, symbol_html
from shaftweb.courses.models import Course
from shaftweb.courses.scales import points_text, rounded_score

register = template.Library()


@register.filter
def markup(label: Label) -> SafeString:
    return mark_safe(markup_html(label))  # which escapes the text


@register.filter
def symbol(step: Step) -> SafeString:
    return mark_safe(symbol_html(step))


@register.filter
def named(step: Step) -> SafeString:
    return mark_safe(named_html(step))


@register.filter
def allowed(step: Step) -> SafeString:
    """The bounds or the list that a book gives a choice."""
    return mark_safe(allowed_html(step))


@register.filter
def number(value: float) -> str:
    return format_exact(value)


@register.filter
def percent(score: float | None) -> str:
    return "—" if score is None else format_exact(rounded_score(score)) + "\u00a0%"


@register.filter
def moment(when: datetime, course: Course) -> str:
    """A time on the clock of a course."""
    return date_format(course.local(when), _("j M Y, H:i"))


@register.filter
def graded(points: float, course: Course) -> str:
    """Points out of 100, and the grade that they earn on the course's scale."""
    return with_grade(points, course.on_scale(points))


@register.filter
def with_grade(points: float, grade: str) -> str:
    return points_text(points, grade)


@register.filter
def rounded(score: float | None) -> str:
    return "—" if score is None else format_exact(rounded_score(score))
