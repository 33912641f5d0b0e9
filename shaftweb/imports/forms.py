from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from shaftweb.assignments.issuing import unbegun
from shaftweb.courses.models import Enrolment, Group

from .models import VariantTable
from .rules import no_such_variant


@dataclass(frozen=True)
class Seat:
    enrolment: Enrolment
    list_number: int
    issued: int | None
    field: forms.BoundField | None  # none once the work is begun


class ByHandForm(forms.Form):
    """A variant's number for any student of a group. An empty field leaves it to the rule."""

    def __init__(self, table: VariantTable, group: Group | None, data: Any) -> None:
        super().__init__(data)
        assignment, self.numbers = table.assignment, table.numbers
        issued = dict(assignment.variants.issued().values_list("student", "number"))
        free = set(unbegun(assignment).values_list("student", flat=True))
        in_list = assignment.course.list_numbers()
        self.rows = []
        for one in sorted(assignment.enrolments().filter(group=group), key=lambda e: in_list[e.pk]):
            name, field = f"variant{one.pk}", None
            if one.student_id in free or one.student_id not in issued:
                label = _("Variant for %(name)s") % {"name": one.student.name}
                attributes = {"inputmode": "numeric", "class": "form-control", "aria-label": label}
                self.fields[name] = forms.IntegerField(
                    required=False, widget=forms.TextInput(attributes), validators=[self._exists]
                )
                field = self[name]
            self.rows.append(Seat(one, in_list[one.pk], issued.get(one.student_id), field))

    def _exists(self, number: int) -> None:
        if (number or 10) not in self.numbers:
            raise forms.ValidationError(no_such_variant(number or 10))

    @property
    def changes(self) -> dict[Enrolment, int]:
        typed = (
            (row.enrolment, self.cleaned_data[row.field.name])
            for row in self.rows
            if row.field is not None
        )
        return {enrolment: number or 10 for enrolment, number in typed if number is not None}
