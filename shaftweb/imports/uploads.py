"""The file or pasted text that a preview is about."""

from datetime import timedelta
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calc.importing.files import check_size
from calc.importing.rows import Refused
from shaftweb.access import user_of
from shaftweb.courses.models import Course

from .models import Upload

KEPT_FOR = timedelta(days=1)


class SourceForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        required=False,
        help_text=_("xlsx, xls, ods, docx, CSV or TSV, up to 5 MB."),
        widget=forms.FileInput({"accept": ".xlsx,.xls,.ods,.docx,.csv,.tsv,.txt,.lst"}),
    )
    text = forms.CharField(
        label=_("Or paste the cells here"),
        required=False,
        strip=False,  # a leading tab is an empty cell
        max_length=300_000,
        widget=forms.Textarea({"rows": 6, "spellcheck": "false", "wrap": "off"}),
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        if bool(data["file"]) == bool(data["text"].strip()):
            raise forms.ValidationError(_("Either choose a file or paste the cells."))
        try:
            check_size(data["file"].size if data["file"] else 0)
        except Refused as refusal:
            raise forms.ValidationError(refusal.problems) from refusal
        content = data["file"].read() if data["file"] else data["text"].encode(errors="replace")
        return data | {"content": content}


def take_upload(request: HttpRequest, course: Course) -> tuple[SourceForm, Upload | None]:
    """The one just sent, or the one that an earlier preview kept."""
    if request.method != "POST":
        return SourceForm(), None
    user, kept = user_of(request), request.POST.get("upload", "")
    if kept.isdecimal() and len(kept) < 18:
        upload = Upload.objects.filter(pk=int(kept), course=course, by=user).first()
        if upload is not None:
            return SourceForm(), upload
    form = SourceForm(request.POST, request.FILES)
    if not form.is_valid():
        return form, None
    Upload.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    return form, Upload.objects.create(course=course, by=user, content=form.cleaned_data["content"])
