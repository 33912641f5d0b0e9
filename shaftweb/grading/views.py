from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.reports.jobs import request_report, request_reports
from shaftweb.submissions import actions
from shaftweb.submissions.figures import figure_response
from shaftweb.submissions.outcome import answer_key_context, outcome
from shaftweb.templatetags.typesetting import rounded_score

from .forms import GradeForm
from .models import Grade


@never_cache
def review(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_instructor(request, Variant, pk)
    form = None
    if (hand_in := variant.hand_in) is not None:
        grade = Grade.objects.filter(hand_in=hand_in).first() or Grade(hand_in_id=hand_in.pk)
        is_new = grade.pk is None and hand_in.score is not None
        initial = {"points": rounded_score(hand_in.score or 0)} if is_new else {}
        form = GradeForm(request.POST or None, instance=grade, initial=initial)
        if form.is_valid():
            grade.by = user_of(request)
            if "release" in request.POST and grade.released_at is None:
                grade.released_at = timezone.now()
            form.save()
            request_report(grade.hand_in, with_reference=True)
            released = _(
                "The grade is released: the student sees it, with the comment and the key."
            )
            messages.success(
                request,
                released
                if grade.released_at
                else _("The grade is saved. The student does not see it yet."),
            )
            return redirect("review", pk)
    context = outcome(variant, with_reference=True) | {"form": form}
    return render(request, "grading/review.html", context)


@require_POST
def collect(request: HttpRequest, pk: int) -> HttpResponse:
    request_reports(actions.hand_in(as_instructor(request, Variant, pk), user_of(request)))
    return redirect("review", pk)


@require_POST
def release_all(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    waiting = Grade.objects.filter(hand_in__variant__assignment=assignment, released_at=None)
    count = waiting.update(released_at=timezone.now())
    message = ngettext("%(count)s grade released.", "%(count)s grades released.", count)
    messages.success(request, message % {"count": count})
    return redirect("assignment", pk)


@never_cache
def answer_key(request: HttpRequest, pk: int) -> HttpResponse:
    context = answer_key_context(as_instructor(request, Variant, pk))
    return render(
        request,
        "submissions/key.html",
        context | {"figure_route": "review_key_figure", "reviewing": True},
    )


@never_cache
def figure(request: HttpRequest, pk: int, key: str, reference: bool) -> HttpResponse:
    return figure_response(
        as_instructor(request, Variant, pk),
        key,
        reference=reference,
        task_only="task" in request.GET,
    )
