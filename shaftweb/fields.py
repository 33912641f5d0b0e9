"""Form fields shared by the apps."""

from typing import Any

from django import forms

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
