from datetime import datetime
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from shaftweb.accounts.models import readable_secret
from shaftweb.alphabet import Alphabetical

from .scales import Scale, on_scale


def new_join_code() -> str:
    return readable_secret(8).upper()


class Course(models.Model):
    title = models.CharField(_("Title"), max_length=200)
    institution = models.CharField(
        _("Institution"),
        max_length=200,
        blank=True,
        help_text=_("Printed on the title page of reports."),
    )
    department = models.CharField(_("Department"), max_length=200, blank=True)
    time_zone = models.CharField(_("Time zone"), max_length=64, default="UTC")
    scale = models.CharField(_("Grading scale"), max_length=10, choices=Scale, default=Scale.POINTS)
    scale_floors = models.JSONField(default=list)  # empty for the usual ones
    instructors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="courses_taught")
    # The keys of the assignments that were archived with it. None while it is running.
    archived_with = models.JSONField(null=True, editable=False)

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return self.title

    @property
    def is_archived(self) -> bool:
        return self.archived_with is not None

    def lock(self) -> None:
        """Inside a transaction, so that changes to its groups and people come one at a time."""
        list(Course.objects.select_for_update(no_key=True).filter(pk=self.pk).values("pk"))

    def local(self, when: datetime) -> datetime:
        return when.astimezone(ZoneInfo(self.time_zone))

    def on_scale(self, points: float) -> str:
        return on_scale(points, self.scale, self.scale_floors)

    def list_numbers(self) -> dict[int, int]:
        """Each enrolment's number in its group. Those on no class list follow, as they joined."""
        order = models.F("list_number").asc(nulls_last=True)
        enrolments = self.enrolments.order_by(order, "pk").values_list("pk", "group", "list_number")
        numbers: dict[int, int] = {}
        last: dict[int, int] = {}
        for pk, group, number in enrolments:
            numbers[pk] = last[group] = number or last.get(group, 0) + 1
        return numbers


class Group(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="groups")
    name = models.CharField(_("Name of the group"), max_length=50)
    join_code = models.CharField(max_length=16, unique=True, default=new_join_code)

    class Meta:
        ordering = (Alphabetical("name"), "pk")
        constraints = (models.UniqueConstraint(fields=("course", "name"), name="one_group_a_name"),)

    def __str__(self) -> str:
        return self.name


class Enrolment(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="enrolments")
    group = models.ForeignKey(Group, models.CASCADE, related_name="enrolments")
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="enrolments")
    # What the class list says. The account's own e-mail is the student's to set.
    student_number = models.CharField(_("Student ID"), max_length=50, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    lms_id = models.CharField(_("Canvas ID"), max_length=50, blank=True)
    list_number = models.PositiveIntegerField(
        _("Number in the list"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(9999)],
    )

    class Meta:
        ordering = (Alphabetical("group__name"), "group_id", Alphabetical("student__name"), "pk")
        constraints = (
            models.UniqueConstraint(fields=("course", "student"), name="one_group_a_course"),
        )

    def __str__(self) -> str:
        return f"{self.student}, {self.group}"


class Removal(models.Model):
    """What an ended enrolment held. It says nothing while the student is enrolled again."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="removals")
    group = models.ForeignKey(Group, models.SET_NULL, null=True, related_name="removals")
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="removals")
    student_number = models.CharField(max_length=50, blank=True)
    email = models.EmailField(blank=True)
    lms_id = models.CharField(max_length=50, blank=True)
    list_number = models.PositiveIntegerField(null=True)
    enrolment_pk = models.BigIntegerField()  # the place of one who has no number

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("course", "student"), name="one_removal_a_student"),
        )

    def __str__(self) -> str:
        return f"{self.student}, {self.course}"


class SignInCode(models.Model):
    """Lets a student set a password, once. The code itself is not stored."""

    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    password_digest = models.CharField(max_length=64)  # of the password that it would replace
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.student}, {self.expires_at}"


class Invitation(models.Model):
    """How the last link that was mailed to a student has fared."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting to be sent")
        SENT = "sent", _("Taken by the mail server")
        FAILED = "failed", _("Could not be sent")

    enrolment = models.OneToOneField(Enrolment, models.CASCADE, related_name="invitation")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    email = models.EmailField()  # the enrolment's may have been corrected since
    reason = models.CharField(max_length=200, blank=True)  # in English, translated when shown
    reply = models.CharField(max_length=300, blank=True)  # the server's own words
    changed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"{self.email}: {self.state}"
