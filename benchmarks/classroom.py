"""A throwaway site with a course, for the benchmarks that send requests."""

import atexit
import os
import shutil
import tempfile
from importlib import import_module
from random import Random
from typing import TYPE_CHECKING, Any

from django.core.management import call_command

if TYPE_CHECKING:
    from shaftweb.assignments.models import Variant


def start_site() -> None:
    """Call it before a model is imported."""
    folder = os.environ["SHAFTWEB_DATA"] = tempfile.mkdtemp(prefix="shaftweb-benchmark-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ["DJANGO_SETTINGS_MODULE"] = "shaftweb.settings"
    import_module("shaftweb.wsgi")
    call_command("migrate", verbosity=0)


def issued(source: str, students: int, **recipe: Any) -> list["Variant"]:
    """A new course with this ready-made assignment, issued to that many students."""
    from shaftweb.accounts.models import User
    from shaftweb.assignments.issuing import issue
    from shaftweb.assignments.ready_made import draft
    from shaftweb.courses.models import Course

    course = Course.objects.create(title="Benchmark")
    group = course.groups.create(name="1")
    for number in range(1, students + 1):
        student = User.objects.create(username=f"s{course.pk}-{number}", name=f"Student {number}")
        course.enrolments.create(group=group, student=student)
    assignment = draft(course, source)
    assert assignment is not None
    assignment.recipe = assignment.recipe | recipe
    assignment.save()
    issue(assignment, Random(0))
    return list(assignment.variants.order_by("pk"))


def answers_by_stage(variant: "Variant") -> dict[str, dict[str, str]]:
    """What a student types who makes the usual choices and rounds each line to three figures."""
    from calc.marking.simulation import with_default_choices, work_through

    questions = variant.assignment.questions
    sheet = with_default_choices(variant.case, questions).sheet
    answers = work_through(sheet, asked := questions.on(sheet))
    stages: dict[str, dict[str, str]] = {}
    for step in asked:
        stages.setdefault(step.stage, {})[step.key] = answers[step.key]
    return stages
