"""Many students at once, made without marking anything."""

from dataclasses import asdict

from django.db import connection
from django.test.utils import CaptureQueriesContext

from calc import METHOD_VERSION
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant
from shaftweb.courses.models import Enrolment
from shaftweb.grading.models import Grade
from shaftweb.submissions.models import Check, HandIn, Rework


def enrol(course, cases, group=None):
    """A student for each case. Returns their variants."""
    first, assignment = User.objects.count(), course.assignment
    numbers = range(first, first + len(cases))
    students = User.objects.bulk_create(
        User(username=f"s{n}", name=f"Student {n:04}", email=f"s{n}@example.org") for n in numbers
    )
    Enrolment.objects.bulk_create(
        Enrolment(course=course.course, group=group or course.group, student=s) for s in students
    )
    return Variant.objects.bulk_create(
        Variant(assignment=assignment, student=student, number=number, data=case)
        for student, number, case in zip(students, numbers, cases, strict=True)
    )


def hand_in_all(course, variants):
    assignment = course.assignment
    facts = {"answers": {}, "method_version": METHOD_VERSION}
    terms = {"rules": asdict(assignment.rules), "questions": asdict(assignment.questions)}
    hand_ins = HandIn.objects.bulk_create(
        HandIn(variant=v, by=v.student, case=v.data, **terms, **facts) for v in variants
    )
    Check.objects.bulk_create(
        Check(variant=h.variant, hand_in=h, verdicts={}, slips={}, score=70, **facts)
        for h in hand_ins
    )
    return hand_ins


def fill(course, count):
    """In every state: not started, handed in, graded and returned."""
    hand_ins = hand_in_all(course, enrol(course, [{}] * count)[::2])
    by = course.instructor
    Grade.objects.bulk_create(Grade(hand_in=h, points=70, by=by) for h in hand_ins[::3])
    Rework.objects.bulk_create(Rework(hand_in=h, by=by) for h in hand_ins[1::3])


def count_queries(client, address):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(address).status_code == 200
    return len(queries)
