"""Names stand in the order of the alphabet, whatever the database."""

import csv
import io
from random import Random

from django.urls import reverse

from shaftweb.accounts.models import User
from shaftweb.alphabet import Alphabetical, alphabetical
from shaftweb.gradebook.archiving import standing_hand_ins
from shaftweb.grading.queue import queue_of
from tests.crowd import fill

NAMES = [
    *("adams", "Émile", "Evans", "Łoś", "Zorn"),
    *("Абрамов", "бойко", "Гуцул", "Ґудзь", "Дяк", "Ершов", "ёлкин", "Ёмкин", "Євтух", "Жук"),
    *("Иванов Ян", "ИВАНОВА Анна", "Іваненко", "їжак", "Йосипенко"),
    *("Лукаш", "Лук’яненко", "Лук'янов", "Лукяш", "Эйлер", "Яковенко"),
]
MIXED = Random(0).sample(NAMES, len(NAMES))


def test_python_and_the_database_agree_with_the_alphabet(db):
    assert sorted(MIXED, key=alphabetical) == NAMES
    User.objects.bulk_create(User(username=f"s{n}", name=name) for n, name in enumerate(MIXED))
    assert [user.name for user in User.objects.order_by(Alphabetical("name"))] == NAMES


def test_lists_exports_and_the_queue_follow_it(course):
    fill(course, len(NAMES))
    course.course.enrolments.filter(student__in=[course.student, course.classmate]).delete()
    course.course.enrolments.update(group=course.group)
    for enrolment, name in zip(course.course.enrolments.order_by("pk"), MIXED, strict=True):
        User.objects.filter(pk=enrolment.student_id).update(name=name)

    def get(route):
        return course.teacher.get(reverse(route, args=[course.course.pk]))

    assert [row.enrolment.student.name for row in get("gradebook").context["book"].rows] == NAMES
    lines = list(csv.reader(io.StringIO(get("grades_canvas").getvalue().decode())))
    assert [line[0] for line in lines[2:]] == NAMES
    handed_in = [one.variant for one in standing_hand_ins(course.assignment, course.group)]
    names = [variant.student.name for variant in handed_in]
    assert len(names) > 5
    assert names == [name for name in NAMES if name in names]
    places = [queue_of(course.assignment.pk, variant.pk).place for variant in handed_in]
    assert places == list(range(1, len(names) + 1))

    for name in ("ІМ-1", "ЄМ-1", "ам-1"):
        course.course.groups.create(name=name)
    for groups in (get("course").context["groups"], course.course.groups.all()):
        assert [group.name for group in groups][-3:] == ["ам-1", "ЄМ-1", "ІМ-1"]
