"""Forms about one person of a course."""

from typing import Any

from django import forms
from django.contrib.auth.forms import SetPasswordForm
from django.utils.translation import gettext_lazy as _

from shaftweb.accounts.models import User

from .models import Course, Enrolment
from .slips import holder_of


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code from your sign-in card"),
        max_length=40,
        widget=forms.TextInput({"autocapitalize": "characters", "autocomplete": "off"}),
    )

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if (student := holder_of(code)) is None:
            raise forms.ValidationError(
                _("This code is mistyped, used or out of date. Ask your instructor for a new one.")
            )
        self.student = student
        return code


class ClaimForm(SetPasswordForm):  # type: ignore[type-arg]
    # Whoever reads this address can reset the password, so the student has the last word on it.
    email = forms.EmailField(
        label=_("Your own e-mail"),
        required=False,
        max_length=254,
        help_text=_(
            "It can reset your password. If this address is not yours, change or clear it."
        ),
    )

    def __init__(self, student: User, data: Any) -> None:
        super().__init__(student, data, initial={"email": student.email})
        self.fields["new_password1"].help_text = _("At least 8 characters, and not only digits.")
        self.fields["new_password2"].help_text = ""

    def save(self, commit: bool = True) -> User:
        self.user.email = self.cleaned_data["email"]
        student: User = super().save(commit)
        return student


class EnrolmentForm(forms.ModelForm):  # type: ignore[type-arg]
    name = forms.CharField(label=_("Full name"), max_length=150)

    class Meta:
        model = Enrolment
        fields = ("name", "group", "list_number", "student_number", "email")

    def __init__(self, enrolment: Enrolment, data: Any, *, may_rename: bool) -> None:
        super().__init__(data, instance=enrolment, initial={"name": enrolment.student.name})
        self.fields["name"].disabled = not may_rename
        self.fields["group"] = forms.ModelChoiceField(
            enrolment.course.groups.all(), label=_("Group"), empty_label=None
        )

    def clean_student_number(self) -> str:
        number: str = self.cleaned_data["student_number"]
        others = self.instance.course.enrolments.exclude(pk=self.instance.pk)
        if number and (other := others.filter(student_number=number).first()):
            message = _("In this course, %(name)s has this ID or e-mail.")
            raise forms.ValidationError(message % {"name": other.student.name})
        return number

    def clean_list_number(self) -> int | None:
        """A student who moves brings their number along only if that disturbs nobody's."""
        number: int | None = self.cleaned_data["list_number"]
        group = self.cleaned_data.get("group")
        if group is None or number is None:
            return number
        others = group.enrolments.exclude(pk=self.instance.pk)
        holder = others.filter(list_number=number).first()
        if "list_number" in self.changed_data and holder:
            message = _("In group %(group)s, %(name)s has this number.")
            raise forms.ValidationError(message % {"group": group, "name": holder.student})
        if "list_number" in self.changed_data or "group" not in self.changed_data:
            return number
        numbers = list(others.values_list("list_number", flat=True))
        if None in numbers:
            return None
        return max(numbers) + 1 if holder else number

    def save(self, commit: bool = True) -> Any:
        if "name" in self.changed_data:
            User.objects.filter(pk=self.instance.student_id).update(name=self.cleaned_data["name"])
        return super().save(commit)


class ColleagueForm(forms.Form):
    username = forms.CharField(
        label=_("Sign-in name of an instructor"),
        max_length=150,
        help_text=_("They will be able to do all that you can in this course."),
        widget=forms.TextInput({"autocapitalize": "none", "autocomplete": "off"}),
    )

    def __init__(self, course: Course, by: User, data: Any) -> None:
        super().__init__(data)
        self.course, self.by = course, by

    def clean_username(self) -> User:
        username = User.normalize_username(self.cleaned_data["username"])
        instructors = User.objects.filter(is_instructor=True, is_active=True)
        # The demo's passwords may be known to anyone.
        colleague = instructors.filter(username=username, is_demo=self.by.is_demo).first()
        if colleague is None:
            raise forms.ValidationError(_("No instructor has this sign-in name."))
        if self.course.enrolments.filter(student=colleague).exists():
            raise forms.ValidationError(_("A student of the course cannot also teach it."))
        return colleague
