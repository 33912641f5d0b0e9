"""What the file for Moodle needs to know."""

from collections.abc import Sequence
from typing import Any

from django import forms

from shaftweb.assignments.models import Assignment
from shaftweb.fields import NumberField

LEAST_MAXIMUM, GREATEST_MAXIMUM = 0.01, 10_000


class MaximaForm(forms.Form):
    """Each assignment's maximum in Moodle. The page insists on it, but an address need not."""

    def __init__(self, assignments: Sequence[Assignment], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.keys = {f"maximum{assignment.pk}": assignment.pk for assignment in assignments}
        for name, assignment in zip(self.keys, assignments, strict=True):
            self.fields[name] = NumberField(
                label=assignment.title,
                required=not self.is_bound or name in self.data,
                min_value=LEAST_MAXIMUM,
                max_value=GREATEST_MAXIMUM,
            )

    @property
    def maxima(self) -> dict[int, float]:
        return {self.keys[name]: value for name, value in self.cleaned_data.items() if value}
