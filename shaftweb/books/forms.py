"""Choosing a course's book, starting another, and reading one from a file."""

from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calc.authoring.files import LARGEST_FILE, LONGEST_TITLE, Example, read_file
from calc.books import SHIPPED
from calc.sheet import Book, CaseError
from shaftweb.accounts.models import User

from .drafts import vetted_book
from .models import Textbook

OWN_METHOD = _("ShaftWeb’s own method")
EMPTY, COPY = "empty", "copy-"


class FirstBookForm(forms.Form):
    """Left out, the course follows our own method."""

    book = forms.ChoiceField(choices=[(name, name) for name in SHIPPED], required=False)


@dataclass(frozen=True)
class Contents:
    book: Book
    examples: list[Example] = field(default_factory=list)


class BookFileField(forms.FileField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.FileInput({"accept": ".json,application/json"})
        super().__init__(label=_("File"), widget=widget, **kwargs)

    def clean(self, data: Any, initial: Any = None) -> Contents | None:
        if not (file := super().clean(data, initial)):
            return None
        try:
            book, examples = read_file(file.read(LARGEST_FILE + 1))
            return Contents(vetted_book(book), examples)
        except CaseError as error:
            # A rule's or a table's refusal says itself where it is.
            names_its_place = type(error) is not CaseError or error.field in ("", "book")
            raise forms.ValidationError(str(error.message if names_its_place else error)) from error


class NewBookForm(forms.Form):
    source = forms.ChoiceField(label=_("Start from"), required=False)
    file = BookFileField(required=False, help_text=_("A file takes the place of the choice above."))
    title = forms.CharField(
        label=_("Title"),
        required=False,
        max_length=LONGEST_TITLE,
        help_text=_("Students see it as the source of your rules."),
    )

    def __init__(self, instructor: User, *args: Any) -> None:
        super().__init__(*args)
        taught = Textbook.objects.filter(course__instructors=instructor).select_related("course")
        self.others = {f"{COPY}{textbook.pk}": textbook for textbook in taught}
        shipped = [(name, f"‡ {book.title}") for name, book in SHIPPED.items()]
        copies = [(key, f"{other} ({other.course})") for key, other in self.others.items()]
        source: Any = self.fields["source"]
        source.choices = [
            (EMPTY, OWN_METHOD),
            (_("A shipped book, partly recalled by a model"), shipped),
            *([(_("A copy of one of your books"), copies)] if copies else []),
        ]

    @property
    def original(self) -> Textbook | None:
        return None if self.cleaned_data["file"] else self.others.get(self.cleaned_data["source"])

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        if not data["file"] and data["source"] in ("", EMPTY) and not data["title"]:
            self.add_error("title", _("Give the book a title."))
        return data


class IntoDraftForm(forms.Form):
    """Whatever replaces a draft."""

    revision = forms.IntegerField(widget=forms.HiddenInput)
    edition = forms.TypedChoiceField(label=_("An edition"), coerce=int, required=False)
    file = BookFileField(required=False, help_text=_("A file takes the place of the choice above."))
    discard = forms.BooleanField(label=_("Discard the unsaved changes that are in the draft now"))

    def __init__(self, textbook: Textbook, *args: Any) -> None:
        super().__init__(*args)
        self.initial["revision"] = textbook.revision
        numbers = textbook.editions.reverse().values_list("number", flat=True)
        edition: Any = self.fields["edition"]
        edition.choices = [("", "—"), *((number, str(number)) for number in numbers)]
        if not textbook.has_unsaved_changes:
            del self.fields["discard"]

    def clean(self) -> dict[str, Any]:
        if not self.errors and not (self.cleaned_data["file"] or self.cleaned_data["edition"]):
            raise forms.ValidationError(_("Choose an edition or a file."))
        return self.cleaned_data
