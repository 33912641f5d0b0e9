from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from calc.entering.draft import number_text, option_text
from calc.importing.questions import Question
from calc.marking.reading import LONGEST_ENTRY
from calc.sheet.expression import is_number
from calc.sheet.inputs import Amount, Select
from shaftweb.assignments.models import unbegun
from shaftweb.courses.models import Enrolment, Group

from .models import VariantTable
from .rules import no_such_variant

ANSWER = "answer:"


def answers_in(posted: Mapping[str, Any]) -> dict[str, str]:
    return {
        name.removeprefix(ANSWER): str(posted[name]).replace("\0", "")[: LONGEST_ENTRY + 1]
        for name in posted
        if name.startswith(ANSWER)
    }


@dataclass(frozen=True)
class Control:
    """A question about what a table lacks, as the preview shows it."""

    question: Question
    recipe: Mapping[str, Any]  # what the assignment's ranges fix is offered as the answer

    @property
    def name(self) -> str:
        return ANSWER + self.question.place.key

    @property
    def label(self) -> str:
        place = self.question.place
        title = place.title if place.input.key else f"{place.input.label} {int(place.path[-1]) + 1}"
        label = ", ".join(filter(None, (title, str(place.unit))))
        return _("Or else: %(input)s") % {"input": label} if self.question.is_alternative else label

    @property
    def options(self) -> dict[str, str]:
        one = self.question.place.input
        options = one.options if isinstance(one, Select) else {}
        return {option_text(option): str(label) for option, label in options.items()}

    @property
    def text(self) -> str:
        question = self.question
        fixed = self.recipe.get(question.place.key)
        is_offered = question.is_lacking and isinstance(fixed, str) and fixed in self.options
        return str(fixed) if is_offered else question.text

    @property
    def usual(self) -> str:
        usual = self.question.usual
        if isinstance(self.question.place.input, Amount):
            return number_text(usual) if is_number(usual) else ""
        return "" if usual is None else self.options.get(option_text(usual), "")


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
