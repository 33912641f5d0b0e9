from django import forms
from django.utils.functional import lazystr
from django.utils.translation import gettext_lazy as _

from calc.marking import Verdict
from shaftweb.fields import NumberField

from .models import Grade


class GradeForm(forms.ModelForm):  # type: ignore[type-arg]
    points = NumberField(label=_("Grade, out of 100"), min_value=0, max_value=100)
    offered = forms.FloatField(required=False, widget=forms.HiddenInput)
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    class Meta:
        model = Grade
        fields = ("points", "comment")
        widgets = {"comment": forms.Textarea({"rows": 3})}  # noqa: RUF012


class NoteForm(forms.Form):
    verdict = forms.ChoiceField(
        label=_("Verdict"),
        required=False,
        choices=[
            ("", _("As marked")),
            *(
                (v.value, lazystr(v.label))
                for v in (Verdict.CORRECT, Verdict.CARRIED, Verdict.WRONG)
            ),
        ],
    )
    note = forms.CharField(
        label=_("Comment on this step"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 2, "autofocus": True}),
    )
    seen = forms.CharField(required=False, widget=forms.HiddenInput)


class CommentForm(forms.Form):
    comment = forms.CharField(required=False, max_length=5000)
