from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calc.cases import Case
from calc.importing.assembly import assemble
from calc.importing.places import Path
from shaftweb.assignments.models import Assignment
from shaftweb.courses.models import Course


class Rule(models.TextChoices):
    RANDOM = "random", _("At random")
    LIST_NUMBER = "list", _("By the number in the class list")
    LAST_DIGIT = "digit", _("By the last digit of the ID")
    LAST_TWO_DIGITS = "digits", _("By the last two digits of the ID")
    BY_HAND = "hand", _("By hand")


class VariantTable(models.Model):
    """The department's variants, which take the place of an assignment's ranges."""

    assignment = models.OneToOneField(Assignment, models.CASCADE, related_name="variant_table")
    # Pairs of a path and a value, by the variant's number. The assignment's common data are apart.
    variants = models.JSONField()
    rule = models.CharField(max_length=10, choices=Rule, default=Rule.RANDOM)

    def __str__(self) -> str:
        return str(self.assignment)

    @classmethod
    def of(cls, assignment: Assignment) -> "VariantTable | None":
        table = cls.objects.filter(assignment=assignment).first()
        if table is not None:
            table.assignment = assignment
        return table

    @classmethod
    def store(
        cls, assignment: Assignment, values: Mapping[int, Mapping[Path, Any]], **fields: Any
    ) -> None:
        variants = {str(number): list(pairs.items()) for number, pairs in values.items()}
        cls.objects.update_or_create(
            assignment=assignment, defaults={"variants": variants} | fields
        )

    @property
    def numbers(self) -> list[int]:
        return sorted(map(int, self.variants))

    def values(self, number: int) -> dict[Path, Any]:
        return {tuple(path): value for path, value in self.variants[str(number)]}

    def case(self, number: int) -> Case:
        assignment = self.assignment
        return assemble(assignment.sequence, self.values(number).items(), assignment.common)


class Upload(models.Model):
    """A file between its preview and its import."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="+")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    content = models.BinaryField()
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.course}, {self.created_at}"
