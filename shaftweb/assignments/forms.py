from dataclasses import replace
from itertools import islice
from random import Random
from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import HTML, Div, Fieldset, Layout
from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from calc.common import Common, lines_by_key, merged_lines, read_lines
from calc.marking import Questions
from calc.marking.rules import LARGEST_TOLERANCE
from calc.recipe import Option, Range
from calc.registry import solve
from calc.sheet import Book, CaseError, Sheet
from calc.sheet.errors import Notice
from calc.variants import full_recipe, variants
from shaftweb.books.forms import OWN_METHOD
from shaftweb.books.models import Textbook, book_of
from shaftweb.fields import MomentField, NumberField

from .models import Assignment, DrawingMode
from .stage_fields import ChapterRows, chapter_rows, clean_stages, stage_fields

RECIPE = "recipe_"
SAMPLES = 5
LINES = ("common_given", "common_choices")
SEEN = "seen_"  # before one of those: the text that the tab was shown
SAVE_AGAIN = _("Put these right, or press Save again to keep them.")
CLASH = _(
    "Meanwhile this was changed in another tab, or by a colleague: %(line)s. "
    "Press Save again to put yours in its place."
)
OF_THE_COURSE, NO_BOOK = "course", "none"


class RangeWidget(forms.MultiWidget):
    template_name = "parts/range.html"

    def decompress(self, value: Any) -> list[Any]:
        return list(value or (None, None))


class RangeField(forms.MultiValueField):
    def __init__(self, label: str, **kwargs: Any) -> None:
        ends = [NumberField(), NumberField()]
        for end, word in zip(ends, (_("from"), _("to")), strict=True):
            end.widget.attrs.update({"aria-label": f"{label}: {word}", "placeholder": word})
        super().__init__(
            ends, widget=RangeWidget([end.widget for end in ends]), label=label, **kwargs
        )

    def compress(self, data_list: Any) -> list[float]:
        return list(data_list)

    def prepare_value(self, value: Any) -> Any:
        return [NumberField().prepare_value(end) for end in value or ()]


class AssignmentForm(forms.ModelForm):  # type: ignore[type-arg]
    """Use it with the course's time zone active."""

    stages = forms.MultipleChoiceField(label=_("Stages"), required=False)
    every_step = forms.TypedChoiceField(
        label=_("What to ask"),
        choices=((False, _("Key results")), (True, _("Every step"))),
        coerce=lambda value: value == "True",
        widget=forms.RadioSelect,
    )
    tolerance_percent = NumberField(
        label=_("Tolerance, %"),
        min_value=0.1,
        max_value=100 * LARGEST_TOLERANCE,
        help_text=_("Rounding to three figures is accepted at any tolerance."),
    )
    deadline = MomentField(label=_("Deadline"), required=False)
    late_percent = NumberField(
        label=_("Penalty for each day late, % of the score"),
        required=False,
        min_value=0,
        max_value=100,
    )
    late_percent_most = NumberField(
        label=_("Largest penalty, %"), required=False, min_value=0, max_value=100
    )

    class Meta:
        model = Assignment
        fields = (
            *("title", "instructions", "groups", "stages", "every_step", "show_help"),
            *("tolerance_percent", "tries", "carried_percent", "either_sign", "approximations"),
            *("deadline", "accept_late", "report_style", "common_given", "common_choices"),
            *("late_percent", "late_percent_most"),
            *("workbench", "drawing", "design_percent"),
        )
        widgets = {  # noqa: RUF012
            "instructions": forms.Textarea({"rows": 2}),
            **dict.fromkeys(
                ("common_given", "common_choices"),
                forms.Textarea({"rows": 3, "spellcheck": "false"}),
            ),
            "groups": forms.CheckboxSelectMultiple,
        }
        help_texts = {"groups": _("Tick none for the whole course.")}  # noqa: RUF012

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.warnings: list[str] = []
        course, sequence = self.instance.course, self.instance.calculation
        fields: dict[str, Any] = self.fields
        fields["drawing"].choices = DrawingMode.choices
        fields["groups"].queryset = course.groups.all()
        if self.instance.is_issued:
            fields["groups"].help_text = _(
                "Tick none for the whole course. A group that you untick no longer sees the "
                "assignment, and its work is kept."
            )
        for name in ("workbench", "design_percent"):
            fields[name].required = False  # left out, it stays as it is
        if not sequence.is_a_design:
            del fields["design_percent"]
        fields["stages"].choices = [(stage.key, str(stage.title)) for stage in sequence.stages]
        fields["deadline"].help_text = _("Time zone: %(zone)s.") % {"zone": course.time_zone}
        recipe = full_recipe(sequence, self.instance.recipe)
        for parameter in sequence.parameters:
            fields[RECIPE + parameter.key] = _field(parameter, recipe[parameter.key])
        fields.update(stage_fields(self.instance))
        self.stored_lines = {name: getattr(self.instance, name) for name in LINES}
        for name, text in self.stored_lines.items():
            hidden = forms.CharField(required=False, initial=text, widget=forms.HiddenInput)
            fields[SEEN + name] = hidden
        self.textbooks = {str(textbook.pk): textbook for textbook in course.textbooks.all()}
        if self.textbooks:
            fields["book"] = _book_field(self.instance, self.textbooks)
        self.helper = FormHelper()
        self.helper.form_tag = False
        self.helper.layout = self._layout()

    @property
    def chapters(self) -> list[ChapterRows]:
        return chapter_rows(self, self.instance)

    def _layout(self) -> Layout:
        def columns(*names: str | Div) -> Div:
            return Div(*names, css_class="form-columns")

        recipe = [name for name in self.fields if name.startswith(RECIPE)]
        groups = ["groups"] if self.instance.course.groups.exists() else []
        drawing = ["drawing"] if self.instance.calculation.drawings else []
        share = ["design_percent"] if "design_percent" in self.fields else []
        book = ["book"] if "book" in self.fields else []
        sections = (
            (_("Assignment"), "title", "instructions", *book, *groups),
            (
                _("What the students enter"),
                HTML('{% include "assignments/stages.html" %}'),
                columns("every_step", Div("show_help", *drawing)),
            ),
            (
                _("Ranges for the variants"),
                columns(*recipe),
                HTML('{% include "assignments/lines.html" %}'),
            ),
            (
                _("Marking"),
                columns("tolerance_percent", "tries", "carried_percent", *share),
                "either_sign",
                "approximations",
            ),
            (
                _("Handing in"),
                columns("deadline", "report_style", "workbench"),
                "accept_late",
                columns("late_percent", "late_percent_most"),
            ),
        )
        return Layout(*(Fieldset(*section, css_class="panel") for section in sections))

    def clean_book(self) -> str:
        if chosen := str(self.cleaned_data["book"]):  # left out, it stays as it is
            self.instance.textbook = self.textbooks.get(chosen)
            self.instance.takes_no_book = chosen == NO_BOOK
        return chosen

    def clean_workbench(self) -> str:
        return str(self.cleaned_data["workbench"] or self.instance.workbench)

    def clean_design_percent(self) -> int:
        if "design_percent" not in self.data:
            return int(self.instance.design_percent)
        return self.cleaned_data["design_percent"] or 0

    def clean_drawing(self) -> str:
        return str(self.cleaned_data["drawing"] or self.instance.drawing)

    def clean_late_percent(self) -> float:
        return self.cleaned_data["late_percent"] or 0.0

    def clean_late_percent_most(self) -> float:
        most: float | None = self.cleaned_data["late_percent_most"]
        return 100 if most is None else most

    def clean(self) -> dict[str, Any]:
        clean_stages(self, self.instance)
        recipe = self._recipe()
        common = Common(self._lines("common_given"), self._lines("common_choices"))
        if self.errors:
            return self.cleaned_data
        try:
            samples = sample_sheets(self.instance, recipe, common)
        except CaseError as error:
            message = error.message if error.field == "ranges" else error
            raise forms.ValidationError(str(message)) from error
        questions = Questions(self.cleaned_data["stages"], self.cleaned_data["every_step"])
        if lack := lack_of_questions(samples, questions, self.instance.stage_weights):
            self.add_error("stages", lack)
        self.warnings = list(map(str, common_warnings(samples, common)))
        if self.warnings and self.data.get("despite") != self.warnings_seen:
            raise forms.ValidationError([*self.warnings, SAVE_AGAIN])
        self.instance.set_ranges(recipe)
        return self.cleaned_data

    @transaction.atomic
    def save(self, commit: bool = True) -> Any:
        """It may have been issued, re-marked or withdrawn while the samples were tried."""
        if self.instance.pk:
            stored = Assignment.objects.select_for_update().get(pk=self.instance.pk)
            self.instance.keeps_edition = stored.keeps_edition
            self.instance.kept_edition_id = stored.kept_edition_id
            self.instance.is_withdrawn = stored.is_withdrawn
            self.instance.is_archived = stored.is_archived
            for name, seen in self.stored_lines.items():  # so may the page of pins, its lines
                texts = seen, getattr(self.instance, name), getattr(stored, name)
                setattr(self.instance, name, merged_lines(*texts)[0])
        return super().save(commit)

    def _recipe(self) -> dict[str, Any]:
        recipe = {}
        for parameter in self.instance.calculation.parameters:
            if (name := RECIPE + parameter.key) in self.cleaned_data:
                # An option that is left out stays as it is.
                setting = self.cleaned_data[name] or self.fields[name].initial
                try:
                    recipe[parameter.key] = parameter.checked(setting)
                except CaseError as error:
                    self.add_error(name, str(error.message))
        return recipe

    @property
    def warnings_seen(self) -> str:
        return " ".join(warning.partition(":")[0] for warning in self.warnings)

    def _lines(self, name: str) -> dict[str, Any]:
        try:
            read_lines(self.cleaned_data.get(name, ""))
            return read_lines(self._with_changes_of_others(name))
        except CaseError as error:
            self.add_error(name, str(error))
            return {}

    def _with_changes_of_others(self, name: str) -> str:
        """A tab may have been open while the lines were changed elsewhere."""
        if name not in self.cleaned_data or SEEN + name not in self.data:
            return str(self.cleaned_data.get(name, ""))
        stored = self.stored_lines[name]
        text, clashes = merged_lines(self.data[SEEN + name], self.cleaned_data[name], stored)
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data[name], self.data[SEEN + name] = text, stored  # type: ignore[index]
        self.cleaned_data[name] = text
        for key in clashes:
            self.add_error(name, CLASH % {"line": lines_by_key(stored).get(key, f"{key} = —")})
        return text


def _book_field(assignment: Assignment, textbooks: dict[str, Textbook]) -> forms.Field:
    main = next((textbook for textbook in textbooks.values() if textbook.is_main), OWN_METHOD)
    own = NO_BOOK if assignment.takes_no_book else assignment.textbook_id
    later = _("Variants that are issued keep their edition until you re-mark them.")
    return forms.ChoiceField(
        label=_("Book"),
        required=False,
        choices=[
            (OF_THE_COURSE, _("The same as the course: %(title)s") % {"title": main}),
            (NO_BOOK, OWN_METHOD),
            *((key, str(textbook)) for key, textbook in textbooks.items()),
        ],
        initial=own or OF_THE_COURSE,
        help_text=later if assignment.keeps_edition else "",
    )


def sample_sheets(assignment: Assignment, recipe: dict[str, Any], common: Common) -> list[Sheet]:
    """By the newest edition of its book. Raises CaseError."""
    common = replace(common, given={**assignment.standing_data, **common.given})

    def by(book: Book | None) -> list[Sheet]:
        cases = variants(assignment.sequence, recipe, Random(0), (), replace(common, book=book))
        return [solve(case).sheet for case in islice(cases, SAMPLES)]

    samples = by(newest := book_of(assignment.newest_edition_id))
    if assignment.book != newest:  # until a re-mark, a latecomer gets this one
        by(assignment.book)
    return samples


def lack_of_questions(samples: list[Sheet], questions: Questions, weights: dict[str, float]) -> str:
    """Some asked stage must have a weight, or every score would be 0."""
    asked = [questions.on(sheet) for sheet in samples]
    if not all(asked):
        return str(_("These stages leave nothing to ask."))
    if not all(any(weights.get(step.stage, 1) for step in steps) for steps in asked):
        return str(_("At least one stage with questions must weigh more than nothing."))
    return ""


def common_warnings(samples: list[Sheet], common: Common) -> list[Notice]:
    """Variants differ, so a key is suspect only if none of them uses it as it stands."""
    named = [{warning.field: warning for warning in sheet.warnings} for sheet in samples]
    own = [*common.given, *common.choices]
    return [
        warning
        for field, warning in named[0].items()
        if all(field in others for others in named)
        and (field in own or warning in samples[0].unused)
    ]


def _field(parameter: Range | Option, initial: Any) -> forms.Field:
    if isinstance(parameter, Option):
        choices = [(value, str(label)) for value, label in parameter.options.items()]
        label = str(parameter.label)
        return forms.ChoiceField(label=label, choices=choices, initial=initial, required=False)
    label = ", ".join(filter(None, (str(parameter.label), str(parameter.unit))))
    return RangeField(label, initial=initial)
