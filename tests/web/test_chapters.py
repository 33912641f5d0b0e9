import re

import pytest

from shaftweb.assignments.models import Variant
from tests.cases import example


@pytest.fixture
def project(course):
    course.set(
        sequence="course-project",
        stages=["drive.power", "drive.motor", "pair1.duty", "pair1.onward"],
    )
    data = example("project-helical-reducer")
    Variant.objects.filter(pk=course.pk).update(data={k: data[k] for k in ("sequence", "given")})
    return course


def test_a_project_shows_its_chapters_and_the_stages_of_the_open_one(project):
    html = project.learner.get(project.url("stage", "drive.motor")).text
    nav = re.search(r'<nav id="stages".*?</nav>', html, re.S).group()

    assert re.findall(r">([^<>]+) <small>", nav) == [
        *("Kinematics", "Reducer stage 1"),
        *("Efficiency and required power", "Choice of the motor"),
    ]
    both, _pair, power, motor = map(int, re.findall(r"<small>0/(\d+)", nav))
    assert both == power + motor


def test_the_note_of_a_project_has_contents(project):
    project.hand_in({})
    text = project.pdf(project.learner, "report")

    assert re.search(r"Contents 1\s*Task\s*[. ]*3", text)
