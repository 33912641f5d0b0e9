from typing import Any

from django.core.management.base import CommandParser
from django.db import transaction

from calc.importing.rows import Refused, tidy
from shaftweb.courses.models import Course
from shaftweb.courses.slips import new_slips
from shaftweb.grading.actions import follow_course
from shaftweb.imports.command import ImportCommand, numbered
from shaftweb.imports.roster.enrolling import Plan
from shaftweb.imports.roster.reading import read_roster
from shaftweb.imports.roster.roles import Role
from shaftweb.imports.roster.students import LONGEST, Student


class Command(ImportCommand):
    help = "Enrol the students of a class list. Prints a line of JSON for each."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--course", type=int, metavar="NUMBER")
        parser.add_argument("--group", default="", help="for the rows that name none")
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="NUMBER=ROLE",
            help=f"what a column holds: {', '.join(Role.values)}",
        )

    def run(self, content: bytes, options: dict[str, Any]) -> None:
        group = tidy(options["group"])
        if len(group) > LONGEST[Role.GROUP]:
            raise Refused(f"--group: at most {LONGEST[Role.GROUP]} characters.")
        roster = read_roster(content, dict(map(_role, options["column"])), sheet=options["sheet"])
        if roster.problems:
            raise Refused(*roster.problems)
        self.remark(roster.notes)
        self.remark(
            f"Column {column.label} is not imported."
            for column in roster.columns
            if column.role is Role.SKIP and column.cells
        )
        self.remark(f"Row {s.place} repeats row {s.repeats}." for s in roster.rows if s.repeats)
        if options["dry_run"] and options["course"] is None:
            for student in roster.students:
                self.print_json(_line(student, student.group or group))
            return
        course = numbered(Course, options["course"], "--course")
        with transaction.atomic():
            Course.objects.select_for_update().get(pk=course.pk)
            printed = len(roster.notes)
            plan = Plan(roster, course, None, group)
            self.remark(roster.notes[printed:])
            self.remark(
                f"Row {step.student.place} may be {step.offer.student.name}. "
                "The page of the import offers to correct or to restore them."
                for step in plan.live
                if step.offer
            )
            if roster.problems:
                raise Refused(*roster.problems)
            added = [] if options["dry_run"] else plan.carry_out()
            instructor = course.instructors.order_by("pk").first()
            slips = new_slips(added, instructor) if instructor else []
        if instructor and not options["dry_run"]:
            follow_course(course, instructor)
        # Not every newcomer gets a card, and none must get another's.
        rows = {one: step.student.key for one, step in zip(added, plan.newcomers, strict=False)}
        by_row = {rows[slip.enrolment]: slip for slip in slips}
        for step in plan.live:
            line = _line(step.student, step.group)
            if slip := by_row.get(step.student.key):
                line |= {"username": slip.enrolment.student.username, "code": slip.code}
            self.print_json(line)


def _line(student: Student, group: str) -> dict[str, str]:
    return {
        "name": student.name,
        "email": student.email,
        "student_id": student.student_id,
        "group": group,
    }


def _role(text: str) -> tuple[int, Role]:
    number, _equals, role = text.partition("=")
    if not number.isdecimal() or role not in Role.values:
        raise Refused(f"--column: write 2=name, with one of {', '.join(Role.values)}.")
    return int(number) - 1, Role(role)
