"""A throwaway site with a course, for the benchmarks that send requests."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Mapping
from importlib import import_module
from itertools import cycle
from random import Random
from typing import TYPE_CHECKING, Any, TypeVar

from django.core.management import call_command
from django.db import transaction
from django.db.models import Model, QuerySet
from django.test import Client
from django.urls import reverse

from .servers import Visitor

if TYPE_CHECKING:
    from shaftweb.accounts.models import User
    from shaftweb.assignments.models import Variant

M = TypeVar("M", bound=Model)
WORKED = 20


def start_site() -> None:
    """Call it before a model is imported."""
    folder = os.environ["SHAFTWEB_DATA"] = tempfile.mkdtemp(prefix="shaftweb-benchmark-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ["DJANGO_SETTINGS_MODULE"] = "shaftweb.settings"
    import_module("shaftweb.wsgi")
    call_command("migrate", verbosity=0)


def issued(source: str, students: int, book: Any = None, **recipe: Any) -> list["Variant"]:
    """A new course with this ready-made assignment, issued to that many students."""
    from shaftweb.accounts.models import User
    from shaftweb.assignments.ready_made import draft
    from shaftweb.books.drafts import new_textbook
    from shaftweb.courses.models import Course
    from shaftweb.issuing import issue

    course = Course.objects.create(title="Benchmark")
    if book is not None:
        author = User.objects.create(username=f"i{course.pk}")
        textbook = new_textbook(course, author, book)
        textbook.is_main = True
        textbook.save()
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


def client_of(student: "User") -> Client:
    """Signed in, and sending requests as the worksheet's script does."""
    client = Client(headers={"host": "localhost", "HX-Request": "true"})
    client.force_login(student)
    return client


def visitor_of(student: "User") -> Visitor:
    return Visitor(sessionid=client_of(student).cookies["sessionid"].value)


def stage_path(variant: "Variant", stage: str) -> str:
    return reverse("stage", args=(variant.pk, stage))


def stage_form(texts: Mapping[str, str], *, checking: bool = False) -> dict[str, str]:
    form = {f"entry:{key}": text for key, text in texts.items()}
    return form | {"check": ""} if checking else form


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


def crowd(source: str, students: int) -> list[tuple["Variant", dict[str, dict[str, str]]]]:
    """Students at every stage of one assignment, each with the stages that they have yet to do.

    A few variants are worked through for real, and the others are copies of their rows.
    """
    from shaftweb.accounts.models import User
    from shaftweb.submissions import saving

    models = issued(source, WORKED)
    works = []
    for number, variant in enumerate(models):
        stages = list(answers_by_stage(variant).items())
        done = number * len(stages) // WORKED
        saving.save(variant, {}, stage=stages[0][0])
        for stage, answers in stages[:done]:
            saving.save(variant, answers, stage)
        variant.refresh_from_db()
        works.append((variant, dict(stages[done:])))
    enrolment = models[0].student.enrolments.get()
    with transaction.atomic():
        for number, (model, to_do) in zip(range(WORKED, students), cycle(works[:]), strict=False):
            student = User.objects.create(username=f"c{enrolment.course_id}-{number}")
            _copy(enrolment, student=student).save()
            (variant := _copy(model, student=student)).save()
            for rows in (model.entries.all(), model.checks.all(), [model.stored_outline]):
                if copies := [_copy(row, variant=variant) for row in rows]:
                    QuerySet[Model](type(copies[0])).bulk_create(copies)
            works.append((variant, to_do))
    return works


def _copy(row: M, **changes: Model) -> M:
    columns = (field.attname for field in row._meta.concrete_fields if not field.primary_key)
    kept = {name: getattr(row, name) for name in columns if name.removesuffix("_id") not in changes}
    return type(row)(**kept, **changes)
