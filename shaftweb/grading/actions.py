"""What an instructor does with a hand-in. Each change to a score or a grade leaves a record."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from hashlib import sha256
from uuid import UUID

from django.db.models import F
from django.utils import timezone

from shaftweb.accounts.models import User
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.courses.models import Course
from shaftweb.courses.scales import rounded_score
from shaftweb.submissions import handing_in
from shaftweb.submissions.handing_in import record_marks
from shaftweb.submissions.models import ChapterState, HandIn, Rework, StepNote
from shaftweb.submissions.saving import Closed, locked
from shaftweb.submissions.worksheet import Worksheet

from .models import Grade, GradeChange

Kind = GradeChange.Kind


class Overtaken(Exception):
    """Somebody has saved something else since the instructor's page was opened."""


def _stamp(*facts: object) -> str:
    return sha256(repr(facts).encode()).hexdigest()[:16]


def grade_stamp(grade: Grade | None) -> str:
    """A page sends it back, to show what it saw. Points that follow the score do not alter it."""
    if grade is None:
        return _stamp()
    typed = None if grade.follows_score else float(grade.points)
    return _stamp(typed, grade.comment, grade.released_at is None)


def note_stamp(note: StepNote | None) -> str:
    return _stamp(note.verdict, note.comment) if note else _stamp("", "")


def require_seen(hand_in: HandIn, seen: str, by: User, comment: str) -> None:
    """A program that sends no stamp is taken to know the grade."""
    grade: Grade | None = getattr(hand_in, "grade", None)
    if not seen or seen == grade_stamp(grade):
        return
    # Sending one's own form twice is harmless, if no comment goes and the student sees nothing.
    if grade is None or grade.by != by or grade.released_at or grade.comment not in ("", comment):
        raise Overtaken


def offered_points(hand_in: HandIn) -> float | None:
    return None if hand_in.earned is None else rounded_score(hand_in.earned)


def _points(hand_in: HandIn) -> float | None:
    return hand_in.grade.points if hasattr(hand_in, "grade") else None


@contextmanager
def changing(
    hand_in: HandIn,
    by: User,
    kind: str,
    *,
    step: str = "",
    comment: str = "",
    always: bool = True,
    **editions: UUID | None,
) -> Iterator[HandIn]:
    """Lock the hand-in for a change. Then make its grade follow the score, and record both."""
    with locked(hand_in.variant) as variant:
        current = HandIn.in_force(variant)
        if current is None or current.pk != hand_in.pk:
            raise Closed
        before = current.score, _points(current)
        yield current
        offered = offered_points(current)
        follows = hasattr(current, "grade") and current.grade.follows_score
        if follows and offered is not None and offered != current.grade.points:
            current.grade.points = offered
            current.grade.save()
        after = current.score, None if current.is_returned else _points(current)
        if always or after != before:
            variant.grade_changes.create(
                by=by,
                kind=kind,
                step=step,
                comment=comment,
                score_before=before[0],
                score_after=after[0],
                points_before=before[1],
                points_after=after[1],
                **editions,
            )


def give_grade(
    hand_in: HandIn,
    by: User,
    points: float,
    comment: str,
    offered: float | None = None,
    seen: str = "",
) -> None:
    """If the instructor kept the points `offered` on their page, the present offer is used."""
    with changing(hand_in, by, Kind.GRADED, comment=comment) as current:
        if points == offered and (now_offered := offered_points(current)) is not None:
            points = now_offered
        require_seen(current, seen, by, comment)
        values = {"points": points, "comment": comment, "by": by}
        current.grade, _is_new = Grade.objects.update_or_create(
            hand_in=current, defaults=values | {"follows_score": points == offered_points(current)}
        )


def release(hand_in: HandIn, by: User) -> None:
    with changing(hand_in, by, Kind.RELEASED) as current:
        Grade.objects.filter(hand_in=current, released_at=None).update(released_at=timezone.now())


def withhold(hand_in: HandIn, by: User) -> None:
    """Take a release back. All that the release opened is derived from its time, so it closes."""
    with changing(hand_in, by, Kind.WITHHELD) as current:
        Grade.objects.filter(hand_in=current).update(released_at=None)


def note_step(
    hand_in: HandIn, by: User, key: str, verdict: str, comment: str, seen: str = ""
) -> None:
    """An empty verdict leaves the step to the marking. The history keeps each comment."""
    with locked(hand_in.variant):
        note = hand_in.notes.filter(key=key).first()
        earlier = (note.verdict, note.comment) if note else ("", "")
        is_new = (verdict, comment) != earlier
        if is_new and seen and seen != note_stamp(note):
            raise Overtaken
        kind = Kind.NOTED if verdict == earlier[0] else Kind.OVERRIDDEN
        with changing(hand_in, by, kind, step=key, comment=comment, always=is_new) as current:
            marking = current.marking
            current.notes.update_or_create(
                key=key, defaults={"verdict": verdict, "comment": comment, "by": by}
            )
            if kind is Kind.OVERRIDDEN:
                # The other steps keep the verdicts in force, whatever the method now says.
                ours = {} if verdict else {key: current.marked_by(marking.rules).marks[key]}
                record_marks(current, replace(marking, marks={**marking.marks, **ours}))


def return_for_rework(hand_in: HandIn, by: User, comment: str, seen: str = "") -> None:
    """The chapters that are accepted, and those that they are worked from, stay as they are."""
    with changing(hand_in, by, Kind.RETURNED, comment=comment) as current:
        require_seen(current, seen, by, comment)
        Rework.objects.create(
            hand_in=current, by=by, comment=comment, keeps_time=current.rework_keeps_time
        )
        variant = current.variant
        if not current.finished:  # an old release stored no time, and rework would move it
            when = current.finished_at()
            variant.hand_ins.filter(pk=current.pk).update(finished={"": when and when.isoformat()})
        # They have seen the verdict of every text that they handed in.
        variant.entries.exclude(checked_text=F("text")).update(was_right=False)
        variant.entries.update(checked_text=F("text"), judged_text=F("text"))
        worksheet = Worksheet(variant)
        accepted = [c for c in worksheet.chapters if c.state is ChapterState.ACCEPTED]
        staying = {key for chapter in accepted for key in (chapter.key, *chapter.part.needs)}
        reopened = [chapter for chapter in worksheet.chapters if chapter.key not in staying]
        worksheet.store_summary()
        handing_in.reopen(variant, reopened, by, "")


def follow_terms(assignment: Assignment, by: User, why: str = "") -> None:
    """Update the grades that follow the score, after a change of deadline, penalty or extension."""
    graded = Variant.objects.filter(assignment=assignment, hand_ins__grade__follows_score=True)
    for variant in graded.without_removed().distinct().with_status():
        hand_in = HandIn.in_force(variant)
        if hand_in is not None and _points(hand_in) not in (None, offered_points(hand_in)):
            with suppress(Closed), changing(hand_in, by, Kind.TERMS, comment=why, always=False):
                pass


def follow_course(course: Course, by: User) -> None:
    """Likewise after a change to the course's time zone or groups, which both affect deadlines."""
    for assignment in course.assignments.filter(late_percent__gt=0):
        follow_terms(assignment, by)
