"""Form fields shared by the apps."""

from datetime import datetime
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from calc.marking.reading import Unreadable, is_blank, read_number
from calc.sheet.numbers import format_exact


class NumberField(forms.FloatField):
    """Reads a number as the worksheet does: with a comma or a point, in any language."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=forms.TextInput({"inputmode": "decimal"}), **kwargs)

    def to_python(self, value: Any) -> Any:
        if value is None or is_blank(str(value)):
            return None
        try:
            return read_number(str(value))
        except Unreadable as problem:
            raise forms.ValidationError(str(problem.advice)) from problem

    def prepare_value(self, value: Any) -> Any:
        return format_exact(value) if isinstance(value, int | float) else value


class MomentField(forms.DateTimeField):
    """A date and a time in the active time zone."""

    def __init__(self, **kwargs: Any) -> None:
        widget = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")
        super().__init__(widget=widget, validators=[_is_near], **kwargs)


def _is_near(when: datetime) -> None:
    if not 2000 <= when.year < 2200:
        raise forms.ValidationError(_("Check the year."))
