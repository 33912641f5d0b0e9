"""Taking a student's own drawing: what is accepted, and how it replaces an earlier one."""

import secrets
import warnings
from typing import IO, Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from shaftweb.assignments.models import Variant
from shaftweb.operations.arrival import arrival_time
from shaftweb.submissions.models import ChapterState
from shaftweb.submissions.saving import Closed, locked
from shaftweb.submissions.worksheet import Worksheet

from .models import Upload

LARGEST_MB = 20
MOST_MEGAPIXELS = 80  # an A1 sheet at 300 dpi has 70
CONTENT_TYPES = {"pdf": "application/pdf", "png": "image/png", "jpeg": "image/jpeg"}
_PDF_TAIL = 2048
_END_OF_JPEG = b"\xff\xd9"


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Your drawing"),
        widget=forms.FileInput({"accept": ",".join(CONTENT_TYPES.values())}),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kind = ""
        limit = _("A PDF, PNG or JPEG of up to %(size)s MB.") % {"size": LARGEST_MB}
        self.fields["file"].help_text = limit

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        if (file.size or 0) > LARGEST_MB * 2**20:
            raise forms.ValidationError(_("The file is over %(size)s MB.") % {"size": LARGEST_MB})
        self.kind = "pdf" if _is_pdf(file) else _kind_of_image(file)
        file.seek(0)
        return file


def _is_pdf(file: UploadedFile) -> bool:
    if file.read(5) != b"%PDF-":
        return False
    file.seek(max(0, (file.size or 0) - _PDF_TAIL))
    tail = file.read()
    return b"startxref" in tail and b"%%EOF" in tail


def _kind_of_image(file: IO[bytes]) -> str:
    from PIL import Image

    too_large = forms.ValidationError(
        _("The picture is over %(limit)s megapixels.") % {"limit": MOST_MEGAPIXELS}
    )
    file.seek(0)
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(file, formats=("PNG", "JPEG"))
        if image.width * image.height > MOST_MEGAPIXELS * 1e6:
            raise too_large
        if image.format == "PNG":
            image.verify()
            return "png"
        # Not image.load(): WeasyPrint tells Pillow to accept a file that is cut short.
        if _END_OF_JPEG not in file.read():
            raise ValueError("cut short")
    except Image.DecompressionBombError as error:
        raise too_large from error
    except (OSError, SyntaxError, ValueError) as error:
        message = _("This is not a whole PDF, PNG or JPEG file. Export or scan the drawing again.")
        raise forms.ValidationError(message) from error
    return "jpeg"


def keep(variant: Variant, key: str, stage: str, file: UploadedFile, kind: str) -> None:
    """`stage` is one of those that the drawing belongs with."""
    name = "".join(filter(str.isprintable, file.name or ""))[-150:]
    upload = Upload(variant=variant, key=key, name=name, kind=kind, created_at=arrival_time())
    upload.file.save(f"{secrets.token_hex(16)}.{kind}", file, save=False)  # before the lock: slow
    try:
        with locked(variant) as variant:
            worksheet = Worksheet(variant, stage)
            if not worksheet.is_open_at(stage):
                raise Closed
            chapter = worksheet.chapter_of(stage)
            states = [event.state for event in chapter.events] if chapter else []
            upload.hand_ins_before = variant.hand_ins.count() + states.count(ChapterState.HANDED_IN)
            variant.uploads.filter(key=key, hand_ins_before=upload.hand_ins_before).delete()
            upload.save()
            Variant.objects.filter(pk=variant.pk).update(worked_at=upload.created_at)
    except Closed:
        upload.file.delete(save=False)
        raise
