"""The work that an action would hide or delete, counted for the page that asks first."""

from dataclasses import dataclass

from django.db.models import Count, Q, QuerySet, Sum
from django.utils.translation import gettext as _

from .models import Variant


@dataclass(frozen=True)
class Stakes:
    variants: int
    begun: int
    values: int
    hand_ins: int
    grades: int
    released: int
    drawings: int
    revisions: int  # tells that the work has changed, even if no count has

    @classmethod
    def of(cls, variants: QuerySet[Variant]) -> "Stakes":
        def count(field: str, **only: object) -> int:
            found: int = variants.aggregate(n=Count(field, filter=Q(**only) or None))["n"]
            return found

        is_begun = Q(worked_at__isnull=False) | Q(hand_ins__isnull=False)
        return cls(
            variants.count(),
            variants.filter(is_begun).distinct().count(),
            count("entries", entries__text__gt=""),
            count("hand_ins"),
            count("hand_ins__grade"),
            count("hand_ins__grade__released_at"),
            count("uploads"),
            variants.aggregate(n=Sum("revision"))["n"] or 0,
        )

    @property
    def work(self) -> list[str]:
        lines = (
            (self.values, _("Values entered: %(values)s.")),
            (self.hand_ins, _("Hand-ins, with their marks, notes and PDFs: %(hand_ins)s.")),
            (self.grades, _("Grades, with their comments: %(grades)s. Released: %(released)s.")),
            (self.drawings, _("Uploaded drawings: %(drawings)s.")),
        )
        return [line % vars(self) for count, line in lines if count]

    @property
    def students(self) -> str:
        return _("Students who have a variant: %(variants)s. Have begun: %(begun)s.") % vars(self)
