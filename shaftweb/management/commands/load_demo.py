import json
from datetime import timedelta
from random import Random
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand
from django.db import transaction
from django.utils import timezone

from calc.management.base import Refusal
from calc.marking.simulation import slipped, with_default_choices, work_through
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant, WorkbenchAccess
from shaftweb.assignments.ready_made import draft
from shaftweb.courses.models import Course, Enrolment
from shaftweb.grading.actions import give_grade, release
from shaftweb.issuing import issue
from shaftweb.reports.jobs import request_report, request_reports
from shaftweb.submissions import handing_in, saving
from shaftweb.submissions.models import HandIn

Json = dict[str, Any]


class Command(BaseCommand):
    help = "Load the demo course if it is not there, and print new passwords for its accounts."

    def handle(self, *args: Any, **options: Any) -> None:
        demo = json.loads((settings.FIXTURES_DIR / "demo.json").read_text(encoding="utf-8"))
        accounts = User.objects.filter(is_demo=True)
        if not accounts.exists() and not settings.DEMO_ACCOUNTS and User.objects.exists():
            raise Refusal("This site has real accounts. `shaftweb demo` keeps its data apart.")
        if not Course.objects.filter(instructors__in=accounts).exists():
            _load(demo)
        for account in (demo["instructor"], *demo["students"]):
            if (user := accounts.filter(username=account["username"]).first()) is None:
                continue  # it was merged into another
            password = user.set_new_password()
            user.save()
            self.stdout.write(f"  {user.username:<16}{password}   {account['about']}")


@transaction.atomic
def _load(demo: Json) -> None:
    def account(data: Json, **extra: bool) -> User:
        """The accounts outlive a deleted course."""
        defaults = {"name": data["name"], **extra}
        return User.objects.get_or_create(defaults, username=data["username"], is_demo=True)[0]

    instructor = account(demo["instructor"], is_instructor=True)
    course = Course.objects.create(**demo["course"])
    course.instructors.add(instructor)
    for student in demo["students"]:
        group, _created = course.groups.get_or_create(name=student["group"])
        Enrolment.objects.create(course=course, group=group, student=account(student))

    for number, source in enumerate(demo["assignments"], 1):
        assignment = draft(course, source)
        assert assignment is not None
        due = timezone.now() + timedelta(weeks=2 * number)
        assignment.deadline = due.replace(hour=18, minute=0, second=0, microsecond=0)
        if number > 1:  # not yet issued, and would keep the workbench from all the students
            assignment.workbench = WorkbenchAccess.ALWAYS
        assignment.save()
    assignment = course.assignments.earliest("pk")
    issue(assignment, Random(demo["seed"]))
    for student in demo["students"]:
        _work(assignment.variants.get(student__username=student["username"]), student, instructor)


def _work(variant: Variant, script: Json, instructor: User) -> None:
    sheet = with_default_choices(variant.case, variant.assignment.questions).sheet
    asked = variant.assignment.questions.on(sheet)
    instead = {}
    for code in script.get("slips", ()):
        step, result = next((s, r) for s in asked if (r := slipped(s, code)) is not None)
        instead[step] = result
    answers = work_through(sheet, asked, instead=instead)
    stages = list(dict.fromkeys(step.stage for step in asked))
    for stage in stages[: script.get("stages_done", len(stages))]:
        texts = {s.key: answers[s.key] for s in asked if s.stage == stage}
        saving.save(variant, texts, check_stage=stage)
    if "stages_done" in script:
        return
    hand_in = handing_in.hand_in(variant, variant.student)
    if "grade" not in script:
        request_reports(hand_in)
        return
    give_grade(hand_in, instructor, **script["grade"])
    release(hand_in, instructor)
    request_report(HandIn.objects.get(pk=hand_in.pk), with_reference=True)
