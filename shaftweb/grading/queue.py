"""The hand-ins of an assignment, by group and name, of the students who are in the course."""

from dataclasses import dataclass

from django.db.models import OuterRef, Q, Subquery

from shaftweb.alphabet import Alphabetical
from shaftweb.assignments.models import Variant
from shaftweb.courses.models import Enrolment
from shaftweb.submissions.models import HandIn


@dataclass(frozen=True)
class Queue:
    """Its neighbours in the queue are given by the primary keys of their variants."""

    previous: int | None
    following: int | None
    next_ungraded: int | None
    place: int | None
    length: int


def queue_of(assignment_id: int, current: int | None = None) -> Queue:
    enrolment = Enrolment.objects.filter(
        student=OuterRef("student"), course=OuterRef("assignment__course")
    )
    hand_in = HandIn.objects.filter(variant=OuterRef("pk"), rework=None)
    rows = list(
        Variant.objects.issued()
        .filter(assignment=assignment_id)
        .annotate(
            group=Subquery(enrolment.values("group__name")),
            standing=Subquery(hand_in.values("pk")[:1]),
            grade=Subquery(hand_in.values("grade")[:1]),
        )
        .filter(Q(group__isnull=False) | Q(pk=current))
        .order_by(Alphabetical("group"), "group", Alphabetical("student__name"), "pk")
        .values_list("pk", "standing", "grade")
    )
    keys = [pk for pk, hand_in, _grade in rows if hand_in or pk == current]
    ungraded = {pk for pk, hand_in, grade in rows if hand_in and not grade}
    handed_in = [pk for pk, hand_in, _grade in rows if hand_in]
    at = keys.index(current) if current in keys else -1
    before, after = keys[: max(at, 0)], keys[at + 1 :]
    return Queue(
        previous=before[-1] if before else None,
        following=after[0] if after else None,
        next_ungraded=next((pk for pk in (*after, *before) if pk in ungraded), None),
        place=at + 1 if current in handed_in else None,
        length=len(handed_in),
    )
