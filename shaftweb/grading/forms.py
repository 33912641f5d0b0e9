from django import forms
from django.utils.translation import gettext_lazy as _

from shaftweb.fields import NumberField

from .models import Grade


class GradeForm(forms.ModelForm):  # type: ignore[type-arg]
    points = NumberField(label=_("Grade, out of 100"), min_value=0, max_value=100)

    class Meta:
        model = Grade
        fields = ("points", "comment")
        widgets = {"comment": forms.Textarea({"rows": 3})}  # noqa: RUF012
