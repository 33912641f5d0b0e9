from datetime import UTC, datetime

from django.forms import model_to_dict
from django.urls import reverse

from shaftweb.imports.models import VariantTable
from tests.course import client_of

WINTER = datetime(2027, 1, 15, 16, tzinfo=UTC)  # 18:00 in Kyiv
SUMMER = datetime(2027, 4, 25, 15, tzinfo=UTC)  # and again, 100 days later


def copy(course, days):
    client = client_of(course.colleague)
    client.post(reverse("copy_course", args=[course.course.pk]), {"title": "Next", "days": days})
    return course.colleague.courses_taught.first()


def test_a_copy_has_the_settings_and_no_people(course):
    course.set(deadline=WINTER, chapter_deadlines={"drive": WINTER.isoformat()}, late_percent=5)
    course.assignment.groups.add(course.group)
    VariantTable.store(course.assignment, {3: {("given", "n"): 100}}, rule="digit")
    twin = copy(course, 100)
    assignment = twin.assignments.get()
    assert model_to_dict(assignment) == model_to_dict(course.assignment) | {
        "id": assignment.pk,
        "course": twin.pk,
        "groups": [],
        "deadline": SUMMER,
        "chapter_deadlines": {"drive": SUMMER.isoformat()},
    }
    assert (assignment.variant_table.numbers, assignment.variant_table.rule) == ([3], "digit")
    assert (twin.time_zone, twin.instructors.get()) == ("Europe/Kyiv", course.colleague)
    assert (twin.groups.count(), twin.enrolments.count(), assignment.variants.count()) == (0, 0, 0)
    undated = copy(course, "").assignments.get()
    assert (undated.deadline, undated.chapter_deadlines) == (None, {})


def test_instructors_come_and_go_but_the_last_stays(course):
    page = reverse("instructors", args=[course.course.pk])
    for name in ("student", "nobody"):
        assert "No instructor has" in course.teacher.post(page, {"username": name}).text
    course.teacher.post(page, {"username": "Outsider"})
    newcomer = client_of(course.outsider)
    for leaving in (course.instructor, course.colleague, course.outsider):
        newcomer.post(reverse("remove_instructor", args=[course.course.pk, leaving.pk]))
    assert course.course.instructors.get() == course.outsider
    assert course.teacher.get(page).status_code == 404
