import re
from collections import Counter
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from calc.marking import mark
from calc.marking.simulation import with_default_choices, work_through
from calc.registry import SEQUENCES
from shaftweb.assignments.models import Variant
from shaftweb.submissions.worksheet import Worksheet
from tests.cases import generated

from .test_assignments import new


@pytest.fixture
def project(course):
    course.make_project()
    return course


def test_a_project_shows_its_chapters_and_the_stages_of_the_open_one(project):
    html = project.learner.get(project.url("stage", "drive.motor")).text
    nav = re.search(r'<nav id="stages".*?</nav>', html, re.S).group()

    assert re.findall(r">([^<>]+) <small", nav) == [
        *("Kinematics", "Reducer stage 1"),
        *("Efficiency and required power", "Choice of the motor"),
    ]
    both, _pair, power, motor = map(int, re.findall(r">0/(\d+)", nav))
    assert both == power + motor


def test_the_note_of_a_project_has_contents(project):
    project.hand_in({})
    text = project.pdf(project.learner, "report")

    assert re.search(r"Contents 1\s*Task\s*[. ]*3", text)


def states(course):
    return {chapter.key: chapter.state for chapter in Worksheet(course.variant).chapters}


def decide(course, chapter, button):
    return course.teacher.post(course.url("review_chapter", chapter), {button: ""})


def test_a_chapter_goes_in_with_those_before_it_and_is_marked_and_locked(project):
    project.save("drive.power", {"drive.P_req": "1"})
    project.learner.post(project.url("hand_in_chapter", "pair1"))

    assert states(project) == {"drive": "handed-in", "pair1": "handed-in"}
    assert project.variant.chapter_events.first().answers["drive.P_req"] == "1"
    assert project.variant.checks.get().verdicts == {"drive.P_req": "wrong"}
    assert project.save("drive.power", {"drive.P_req": "7"}).status_code == 409
    project.save("elsewhere", {"drive.P_req": "7"})
    assert project.variant.entries.get().text == "1"
    overview = project.teacher.get(reverse("assignment", args=[project.assignment.pk]))
    assert "A chapter is handed in" in overview.text


def test_a_returned_chapter_reopens_those_after_it_with_fresh_tries(project):
    project.check("drive.power", {"drive.P_req": "1"})
    decide(project, "pair1", "accept")
    assert states(project) == {"drive": "handed-in", "pair1": "accepted"}
    decide(project, "drive", "return")

    assert states(project) == {"drive": "returned", "pair1": "returned"}
    assert project.check("drive.power", {"drive.P_req": "2"})["drive.P_req"].tries_left == 2


def test_an_accepted_chapter_stays_so_when_the_project_is_returned(project):
    decide(project, "drive", "accept")
    project.learner.post(project.url("hand_in_chapter", "pair1"))
    project.hand_in({})
    project.teacher.post(project.url("review"), {"return": ""})
    assert states(project) == {"drive": "accepted", "pair1": "returned"}


def test_a_chapter_closes_at_its_own_deadline_until_it_is_extended(project):
    past = timezone.now() - timedelta(hours=1)
    project.set(chapter_deadlines={"drive": past.isoformat()}, accept_late=False)
    assert project.save("drive.power", {"drive.P_req": "7"}).status_code == 409
    assert project.save("pair1.duty", {"pair1.T1": "80"}).status_code == 200
    project.extend(chapter="drive", days=1)
    assert project.save("drive.power", {"drive.P_req": "7"}).status_code == 200


def test_a_late_chapter_loses_of_its_own_share_alone(project):
    past = timezone.now() - timedelta(hours=25)
    project.set(chapter_deadlines={"drive": past.isoformat()}, late_percent=10)
    answers = project.right_answers()
    drive = Worksheet(project.variant).chapters[0].asked
    hand_in = project.hand_in(answers)

    assert (hand_in.score, hand_in.days_late) == (100, 2)
    assert hand_in.penalty == pytest.approx(20 * drive / len(answers))


@pytest.mark.parametrize("chain", ["v-belt+helical+open-gear", "coupling+bevel+helical+coupling"])
def test_marking_chapter_by_chapter_gives_the_verdicts_of_the_whole(course, chain):
    (case,) = generated(1, 0, "course-project", stages=chain)
    kept = ("motor", "sizing", "mesh", "onward", "keys", "lengths", "reactions")
    stages = [s.key for s in SEQUENCES[case.sequence].stages if s.key.endswith(kept)]
    course.set(sequence=case.sequence, stages=stages, tries=None)
    Variant.objects.filter(pk=course.pk).update(data=case.to_json())
    questions = course.assignment.questions
    sheet = with_default_choices(case, questions).sheet
    asked, Fr = questions.on(sheet), sheet.steps["pair1.Fr1"]
    answers = work_through(sheet, asked, instead={Fr: 1.5 * Fr.expression})

    def agrees():
        stored = Worksheet(course.variant, "drive.motor")
        assert stored.known.stages == mark(case, stored.checked, None, questions).outline
        return Counter(field.verdict for field in stored.progress.fields)

    for stage in dict.fromkeys(step.stage for step in asked):
        course.save(stage, {s.key: answers[s.key] for s in asked if s.stage == stage}, check="")
    assert agrees()["wrong"] == 1
    course.check("pair1.mesh", {"pair1.Fr1": f"{Fr.value:.3g}"})
    agrees()
    spoilt = {page.key for page in Worksheet(course.variant, "drive.motor").affected_pages}
    assert "input.reactions" in spoilt


def test_the_form_picks_chapters_and_gives_them_deadlines(course):
    kept = ["drive", "pair1", "pair2", "output"]
    parts = SEQUENCES["course-project"].parts
    off = {f"chapter_{part.key}": "no" for part in parts if part.key not in kept}
    dates = {"deadline": "2027-03-01T18:00", "deadline_drive": "2027-03-02T18:00"}
    errors = new(course, "course-project", **off, **dates).context["form"].errors
    assert list(errors) == ["deadline_drive"]

    new(course, "course-project", **off, deadline_drive="2027-02-01T18:00")
    assignment = course.course.assignments.last()
    assert [part.key for part in assignment.chapters] == kept
    assert assignment.chapter_deadlines == {"drive": "2027-02-01T16:00:00+00:00"}
