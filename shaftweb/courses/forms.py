from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from calc.sheet.numbers import format_exact
from shaftweb.accounts.models import User, readable_secret
from shaftweb.fields import NumberField

from .models import Course, Group
from .removing import enrol
from .scales import USUAL_FLOORS, Scale
from .slips import plain_code

MOST_STUDENTS_AT_ONCE = 60
LONGEST_SHIFT = 3660  # days


def _time_zones() -> list[tuple[str, str]]:
    names = sorted(n for n in available_timezones() if "/" in n and not n.startswith("Etc/"))
    return [(name, name.replace("_", " ")) for name in ("UTC", *names)]


class CourseForm(forms.ModelForm):  # type: ignore[type-arg]
    time_zone = forms.ChoiceField(
        label=_("Time zone"), choices=_time_zones, help_text=_("Deadlines are set and shown in it.")
    )
    scale = forms.ChoiceField(label=_("Grading scale"), choices=Scale, required=False)
    floors = forms.CharField(
        label=_("Least points for each grade"),
        required=False,
        max_length=100,
        help_text=_(
            "From the best grade down, with spaces between. If empty: 90 74 60 for five points, "
            "90 82 74 64 60 35 for ECTS, 60 for a pass."
        ),
    )

    class Meta:
        model = Course
        fields = ("title", "institution", "department", "time_zone", "scale")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["floors"].initial = " ".join(map(format_exact, self.instance.scale_floors))
        if not (self.instance.pk or self.is_bound):
            self.fields["time_zone"].widget.attrs["data-own-zone"] = ""

    def clean_scale(self) -> str:
        return str(self.cleaned_data["scale"] or self.instance.scale)

    def clean_floors(self) -> list[float]:
        count = len(USUAL_FLOORS.get(self.cleaned_data.get("scale", ""), ()))
        words = [word.strip(",") for word in self.cleaned_data["floors"].replace(";", " ").split()]
        reader = NumberField(min_value=0, max_value=100)
        floors = [reader.clean(word) for word in words] if count else []
        if floors and (len(floors) != count or floors != sorted(set(floors), reverse=True)):
            message = _("Give falling numbers, as many as this scale needs: %(count)s.")
            raise forms.ValidationError(message % {"count": count})
        self.instance.scale_floors = floors
        return floors


class CopyForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=200)
    days = forms.IntegerField(
        label=_("Move the deadlines by this many days"),
        required=False,
        min_value=-LONGEST_SHIFT,
        max_value=LONGEST_SHIFT,
        help_text=_(
            "364 keeps the day of the week a year on. If empty, the copy has no deadlines."
        ),
    )


class GroupForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Group
        fields = ("name",)

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if self.instance.course.groups.filter(name=name).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError(_("The course already has a group of this name."))
        return name


class JoinForm(forms.Form):
    code = forms.CharField(
        label=_("Join code"),
        help_text=_("Your instructor gives it to your group."),
        widget=forms.TextInput({"autocapitalize": "characters", "autocomplete": "off"}),
    )

    def clean_code(self) -> Group:
        code = plain_code(self.cleaned_data["code"])
        group = Group.objects.filter(join_code=code).first()
        if group is None:
            raise forms.ValidationError(_("No group has this code. Check it with your instructor."))
        if group.course.is_archived:
            raise forms.ValidationError(
                _("This code’s course is archived. Ask your instructor for this term’s code.")
            )
        return group


class AddStudentsForm(forms.Form):
    students = forms.CharField(
        label=_("Students, one on a line"),
        help_text=_(
            "The full name, and after a semicolon a sign-in name if you want to choose it. "
            "For a student of another course of yours, give the sign-in name that they have."
        ),
        widget=forms.Textarea({"rows": 5}),
    )

    def __init__(self, group: Group, instructor: User, *args: Any) -> None:
        super().__init__(*args)
        self.group = group
        self.own_students = User.objects.filter(enrolments__course__instructors=instructor)

    def clean_students(self) -> list[User]:
        lines = [
            (n, line)
            for n, line in enumerate(self.data["students"].splitlines(), 1)
            if line.strip()
        ]
        if len(lines) > MOST_STUDENTS_AT_ONCE:
            message = _("Add at most %(limit)s students at a time.")
            raise forms.ValidationError(message % {"limit": MOST_STUDENTS_AT_ONCE})
        students: list[User] = []
        problems = []
        for number, line in lines:
            try:
                students.append(self._student(line, students))
            except forms.ValidationError as error:
                problem = {"number": number, "problem": " ".join(error.messages)}
                problems.append(_("Line %(number)s: %(problem)s") % problem)
        if problems:
            raise forms.ValidationError(problems)
        return students

    def _student(self, line: str, earlier: list[User]) -> User:
        name, _semicolon, username = (" ".join(part.split()) for part in line.partition(";"))
        username = User.normalize_username(username)
        namesakes = self.group.enrolments.filter(student__name=name)
        if not username and (namesakes.exists() or any(one.name == name for one in earlier)):
            raise forms.ValidationError(
                _("The group has a student of this name. To add a namesake, give a sign-in name.")
            )
        if any(student.username == username for student in earlier):
            raise forms.ValidationError(_("This sign-in name is taken."))
        if known := self.own_students.filter(username=username).first():
            if known.name != name:
                raise forms.ValidationError(_("This sign-in name is taken."))
            if known.enrolments.filter(course=self.group.course).exists():
                raise forms.ValidationError(_("This student is already in the course."))
            return known
        student = User(name=name, username=username or f"s{readable_secret(6)}")
        student.set_unusable_password()
        student.full_clean()
        return student

    def save(self) -> list[User]:
        students: list[User] = self.cleaned_data["students"]
        with transaction.atomic():
            for student in students:
                student.save()
                enrol(student, self.group)
        return students
