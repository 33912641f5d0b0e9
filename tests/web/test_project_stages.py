"""The chapters of chains and couplings, in new assignments and in those stored without them."""

import pytest

from calc.registry import SEQUENCES
from shaftweb.assignments.ready_made import ready_made
from shaftweb.submissions.worksheet import Worksheet
from tests.cases import generated

READY_MADE = ready_made()["course-project"].settings["stages"]


def issue(course, drive, stages):
    course.set(sequence="course-project", stages=stages)
    (case,) = generated(1, 0, "course-project", stages=drive)
    course.assignment.variants.update(data=case.to_json())
    return [chapter.key for chapter in Worksheet(course.variant).chapters]


@pytest.mark.parametrize(
    ("drive", "chapters"),
    [
        ("roller-chain+helical+coupling", "drive chain_first pair1 input output coupling_out"),
        ("coupling+helical+roller-chain", "drive pair1 chain input output coupling_in"),
    ],
)
def test_the_ready_made_project_has_its_chapters_in_the_order_of_work(course, drive, chapters):
    assert issue(course, drive, READY_MADE) == chapters.split()
    order = [stage.key for stage in SEQUENCES["course-project"].stages]
    assert READY_MADE == [stage for stage in order if stage in READY_MADE]


def test_an_assignment_stored_without_couplings_gains_nothing(course):
    stages = ["drive.motor", "input.diameters", "output.diameters"]
    assert issue(course, "coupling+worm+coupling", stages) == ["drive", "input", "output"]

    page = course.learner.get(course.url("stage", "output.diameters")).text
    course.hand_in({})
    for text in (page, course.pdf(course.learner, "report")):
        assert "Output shaft" in text
        assert "Output coupling" not in text
