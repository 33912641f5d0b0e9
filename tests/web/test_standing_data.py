"""A new course project gives its loads their whole effect, and an older one stays as it was."""

import json

import pytest
from django.urls import reverse

from calc.importing.assembly import assemble
from calc.registry import solve
from shaftweb.assignments.models import Assignment
from shaftweb.copying import copy_course

from .test_assignments import act, new, submit

SPECTRUM = [{"load": 1, "time": 0.3}, {"load": 0.5, "time": 0.7}]


@pytest.fixture
def project(course, monkeypatch):
    monkeypatch.setattr("shaftweb.assignments.forms.SAMPLES", 1)
    course.classmate.enrolments.all().delete()
    common, stages = f"spectrum = {json.dumps(SPECTRUM)}", "v-belt+helical+coupling"
    assert (
        new(course, "course-project", common_given=common, recipe_stages=stages).status_code == 302
    )
    return Assignment.objects.latest("pk")


def issued(course, assignment, **changes):
    """After its form has been saved once more."""
    page = reverse("edit_assignment", args=[assignment.pk])
    assert submit(course, page, **changes).status_code == 302
    act(course, "issue", assignment)
    return assignment.variants.get(student=course.student).case


def test_variants_of_a_new_assignment_carry_it_whether_drawn_or_from_a_table(course, project):
    case = issued(course, project)
    assert case.given["load_reach"] == "drive"
    assert "output.bearing.K_E" in solve(case).sheet.values
    assert assemble(project.sequence, [], project.common).given["load_reach"] == "drive"


def test_an_older_assignment_stays_as_it_is_but_its_copy_is_new(course, project):
    released = {"stages": "v-belt+helical+coupling"}
    Assignment.objects.filter(pk=project.pk).update(recipe=released)
    warned = submit(course, reverse("edit_assignment", args=[project.pk]))
    assert "load_reach = drive" in warned.text
    case = issued(course, project, despite="spectrum")
    assert "load_reach" not in case.given
    assert "output.bearing.K_E" not in solve(case).sheet.values
    copy = copy_course(course.course, "Next term", course.course.instructors.first())
    assert copy.assignments.latest("pk").common.given["load_reach"] == "drive"
