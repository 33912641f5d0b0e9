"""Task sheets and answer keys on paper, a student a page."""

from dataclasses import dataclass, replace
from itertools import groupby

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.cache import never_cache

from calc.registry import solve
from calc.sequence import parts_of
from calc.sheet import Step, Working
from calc.sheet.typeset import line_html
from shaftweb.access import as_instructor
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.assignments.task import Task, task_of
from shaftweb.reference.shelf import Volume, followed_in

Key = list[tuple[str, str, list[tuple[Step, SafeString]]]]  # a stage, a place, and their lines


@dataclass(frozen=True)
class Paper:
    variant: Variant
    task: Task
    key: Key

    @property
    def followed(self) -> Volume:
        return followed_in(self.variant)


def _paper(assignment: Assignment, variant: Variant, with_key: bool) -> Paper:
    solution = solve(variant.case, parts=parts_of(assignment.stages))
    asked = variant.questions.on(solution.sheet)
    working = Working.answer_key(solution.sheet)
    order = {stage.key: index for index, stage in enumerate(solution.sequence.stages)}
    steps = sorted(asked if with_key else (), key=lambda step: order.get(step.stage, 0))
    groups = groupby(steps, lambda step: (str(step.scope.stage.title), str(step.scope.title)))
    key = [
        (*titles, [(step, mark_safe(line_html(step, working, formula=False))) for step in group])
        for titles, group in groups
    ]
    task = task_of(solution, asked)
    return Paper(variant, replace(task, assumptions=[]) if with_key else task, key)


@never_cache
def papers(request: HttpRequest, pk: int, with_key: bool) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    course = assignment.course
    issued = assignment.variants.issued()
    served = course.enrolments.filter(student__in=issued.values("student")).select_related("group")
    groups = list(dict.fromkeys(enrolment.group for enrolment in served))
    group = next((one for one in groups if str(one.pk) == request.GET.get("group")), None)
    group = group or next(iter(groups), None)
    in_list = course.list_numbers()
    places = {one.student_id: in_list[one.pk] for one in served if one.group == group}
    variants = issued.filter(student__in=places).select_related("student").with_status()
    context = {
        "assignment": assignment,
        "course": course,
        "groups": groups,
        "group": group,
        "with_key": with_key,
        "papers": [
            _paper(assignment, variant, with_key)
            for variant in sorted(variants, key=lambda variant: places[variant.student_id])
            if not variant.is_left_out
        ],
    }
    return render(request, "assignments/papers.html", context)
