"""What an instructor is told before an action of grading. Each gives None once it may go ahead."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from calc.sheet.numbers import format_exact
from shaftweb.alphabet import Alphabetical, alphabetical
from shaftweb.assignments.models import Assignment, Extension, Variant, WorkbenchAccess
from shaftweb.confirming import ask_first
from shaftweb.courses.scales import points_text, rounded_score
from shaftweb.grading.actions import Kind, offered_points
from shaftweb.submissions.handing_in import handed_in_with
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.worksheet import Worksheet

NEARLY_EMPTY = 0.5  # a chapter with less than this share of its fields filled in


def _wants_asking(request: HttpRequest) -> bool:
    """Our pages send this field. A program that posts to a released route is not asked."""
    return "ask" in request.POST


def _review(variant: Variant) -> str:
    return reverse("review", args=[variant.pk])


def _graded(points: float, variant: Variant) -> str:
    return points_text(points, variant.assignment.course.on_scale(points))


def _still_late() -> str:
    return _(
        "The student never handed it in, so the deadline still counts, with any penalty for "
        "lateness. Give an extension if it should not."
    )


def _filled(name: object, answered: int, asked: int) -> str:
    counts = {"name": name, "answered": answered, "asked": asked}
    return _("%(name)s: %(answered)s of %(asked)s fields are filled in.") % counts


def before_collecting(request: HttpRequest, variant: Variant) -> HttpResponse | None:
    if not _wants_asking(request):
        return None
    progress = Worksheet(variant).progress
    consequences = [
        _filled(variant.student, progress.answered, progress.asked),
        _("It is marked as it stands, and the student can change it only if you return it."),
    ]
    button = _("Collect it for grading")
    title = _("Collect this work?")
    return ask_first(
        request, title, consequences, button, _review(variant), facts=progress.answered
    )


def before_returning(request: HttpRequest, hand_in: HandIn) -> HttpResponse | None:
    if not _wants_asking(request):
        return None
    variant, keeps_time = hand_in.variant, hand_in.rework_keeps_time
    was_released = hand_in.is_released or variant.grade_changes.filter(kind=Kind.WITHHELD).exists()
    consequences = [
        _("%(student)s can change it again, with fresh tries, and sees your comments.")
        % {"student": variant.student},
        _("Rework does not make it late.") if keeps_time else _still_late(),
    ]
    if hasattr(hand_in, "grade"):
        grade = _graded(hand_in.grade.points, variant)
        lost = _("It loses its grade of %(grade)s, and has none until you accept it again.")
        consequences.append(lost % {"grade": grade})
    if was_released:
        consequences.append(_("The student may have seen the answer key."))
    title, facts = _("Return this work?"), (keeps_time, was_released)
    button = _("Return for rework")
    return ask_first(request, title, consequences, button, _review(variant), facts=facts)


def before_accepting(request: HttpRequest, variant: Variant, key: str) -> HttpResponse | None:
    """Asks only if the chapter, or one that is collected with it, is nearly empty."""
    if not _wants_asking(request):
        return None
    worksheet = Worksheet(variant)
    keys = {key, *(chapter.key for chapter in handed_in_with(worksheet, key))}
    empty = [c for c in worksheet.chapters if c.key in keys and c.answered < NEARLY_EMPTY * c.asked]
    if not empty:
        return None
    consequences = [
        *(_filled(chapter.title, chapter.answered, chapter.asked) for chapter in empty),
        _("Empty fields earn nothing, and %(student)s can fill them in only if you return them.")
        % {"student": variant.student},
    ]
    title, facts = _("Accept a nearly empty chapter?"), [(c.key, c.answered) for c in empty]
    return ask_first(request, title, consequences, _("Accept"), _review(variant), facts=facts)


def before_returning_chapter(
    request: HttpRequest, variant: Variant, key: str
) -> HttpResponse | None:
    chapters = Worksheet(variant).chapters if _wants_asking(request) else []
    reopened = [c for c in chapters if c.is_handed_in and key in (c.key, *c.part.needs)]
    if not reopened:
        return None
    opens = _("“%(chapter)s” opens again, with fresh tries.")
    consequences = [
        f"{opens % {'chapter': c.title}} {'' if c.rework_keeps_time else _still_late()}"
        for c in reopened
    ]
    title, facts = _("Return this chapter?"), [chapter.key for chapter in reopened]
    return ask_first(request, title, consequences, _("Return"), _review(variant), facts=facts)


def before_releasing(
    request: HttpRequest, assignment: Assignment, hand_ins: Sequence[HandIn]
) -> HttpResponse | None:
    if not _wants_asking(request):
        return None
    consequences = [
        _("Students who will see their grade, your comments and the answer key: %(count)s.")
        % {"count": len(hand_ins)},
        _("You can take the release back, but by then they may have seen the key."),
    ]
    back, facts = reverse("assignment", args=[assignment.pk]), [one.pk for one in hand_ins]
    title = _("Release these grades?")
    return ask_first(request, title, consequences, _("Release them"), back, facts=facts)


def before_withholding(
    request: HttpRequest, assignment: Assignment, hand_ins: Sequence[HandIn], back: str
) -> HttpResponse | None:
    names = ", ".join(sorted((one.variant.student.name for one in hand_ins), key=alphabetical))
    consequences = [
        _("The grade, your comments, the answer key and the full PDF close again for: %(names)s.")
        % {"names": names},
        _("They may have seen or saved these already."),
        _("The grades and comments stay as they are, and you can release them again."),
    ]
    if assignment.workbench == WorkbenchAccess.AFTER_RELEASE:
        consequences.insert(1, _("So does the workbench for this calculation."))
    title, button = _("Take the release back?"), _("Take the release back")
    return ask_first(request, title, consequences, button, back, facts=[h.pk for h in hand_ins])


def before_withdrawing(request: HttpRequest, extension: Extension) -> HttpResponse | None:
    if not _wants_asking(request):
        return None
    variants = extension.assignment.variants.issued().with_status().select_related("student")
    by_name = variants.order_by(Alphabetical("student__name"), "pk")
    holders = [v for v in by_name if v.holds(extension)]
    losses = [loss for variant in holders for loss in _losses(variant, extension)]
    consequences = [
        _("The extension of %(holder)s ends. You can grant it again.")
        % {"holder": extension.group or extension.student},
        *(losses or [_("No grade changes.")]),
    ]
    return ask_first(
        request,
        _("Withdraw this extension?"),
        consequences,
        _("Withdraw"),
        reverse("extensions", args=[extension.assignment_id]),
        facts=losses,
        is_grave=bool(losses),
    )


def _losses(variant: Variant, extension: Extension) -> Iterator[str]:
    """Leaves the variant with the terms that it would have without the extension."""
    hand_in, terms = HandIn.in_force(variant), variant.terms
    before = offered_points(hand_in) if hand_in else None
    variant.terms = replace(terms, without=extension)
    parts = {"student": str(variant.student)}
    if hand_in is None:
        keys = ["", *(part.key for part in variant.assignment.chapters)]
        if any(variant.terms.is_overdue(key) and not terms.is_overdue(key) for key in keys):
            yield (
                _("%(student)s has not handed in, and will be past the deadline.")
                if variant.assignment.accept_late
                else _("%(student)s has not handed in, and the deadline will close the work.")
            ) % parts
        return
    after = offered_points(hand_in)
    if before is None or after is None or after == before:
        return
    if not hasattr(hand_in, "grade"):
        loss = _("%(student)s: the grade on offer falls by %(cut)s, from %(before)s to %(after)s.")
    elif not hand_in.grade.follows_score:
        loss = _("%(student)s: the penalty grows by %(cut)s, but the typed grade stays.")
    elif hand_in.is_released:
        loss = _("%(student)s: the released grade is cut by %(cut)s, from %(before)s to %(after)s.")
    else:
        loss = _("%(student)s: the grade is cut by %(cut)s, from %(before)s to %(after)s.")
    parts |= {"before": _graded(before, variant), "after": _graded(after, variant)}
    yield loss % (parts | {"cut": format_exact(rounded_score(before - after))})
