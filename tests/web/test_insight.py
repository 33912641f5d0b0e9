"""The picture of the class, the hints at another variant, and the panel for the defence."""

from datetime import timedelta
from random import Random

import pytest
from django.urls import reverse
from django.utils import timezone

from calc.marking.simulation import with_own_choices, work_through
from calc.registry import solve
from calc.sheet.numbers import round_to
from shaftweb.assignments.models import Variant
from shaftweb.insight import keys, naming
from shaftweb.insight.coincidence import RightValues, fitting_tasks
from shaftweb.submissions import handing_in, saving
from shaftweb.submissions.models import Check
from tests.cases import example
from tests.crowd import count_queries, enrol

HTMX = {"HX-Request": "true"}


def picture(course, **query):
    address = reverse("class_picture", args=[course.assignment.pk])
    return course.teacher.get(address, query).context


def hints(course, address=None):
    address = address or reverse("class_hints", args=[course.assignment.pk])
    while "unfinished" in (context := course.teacher.get(address, headers=HTMX).context):
        pass
    found = context.get("hints") or ()
    return [(hint.variant.pk, [source.pk for source in hint.sources]) for hint in found]


def test_steps_and_slips_count_students_over_all_their_checks(course, monkeypatch):
    right, values = course.right_answers(), solve(course.variant.case).sheet.values
    added = f"{abs(values['right.Rx']) + abs(values['right.Ry']):.1f}"
    twins = enrol(course, [course.variant.data] * 3)
    for text in (added, added + "1", right["right.R"]):
        course.check("reactions", {"right.R": text})
    saving.save(twins[0], {"right.R": added, "left.R": "1"}, "reactions")
    saving.save(twins[1], {"right.R": right["right.R"]}, "reactions")
    saving.save(twins[2], {"right.R": "1"})  # not checked
    solved, solve_reference = [], naming.solve_reference
    monkeypatch.setattr(
        naming, "solve_reference", lambda *args: solved.append(1) or solve_reference(*args)
    )
    context = picture(course)
    counts = [(hard.step.key, hard.missed, hard.tried) for hard in context["steps"]]
    assert counts == [("right.R", 2, 3), ("left.R", 1, 1)]
    (common,) = context["slips"]
    assert "at right angles" in str(common.slip.explanation)
    assert (len(common.variants), context["checked"], len(solved)) == (2, 3, 1)
    assert picture(course, group=course.course.groups.create(name="ME-2").pk)["steps"] == []


def test_a_value_that_the_instructor_accepts_was_not_missed(course):
    course.check("reactions", {"left.R": "1"})
    hand_in = course.hand_in({})
    assert [hard.step.key for hard in picture(course)["steps"]] == ["left.R"]
    override = {"verdict": "correct", "note": "", "version": hand_in.pk}
    course.teacher.post(course.url("review_step", "left.R"), override)
    assert picture(course)["steps"] == []


def test_where_a_student_is_and_since_when(course):
    course.set(stages=["reactions", "moments", "static"])
    right = course.right_answers()

    def where():
        (stop,) = picture(course)["stops"]
        (place,) = stop.places
        return stop.stage and stop.stage.key, place.wrong, (timezone.now() - place.since).days

    course.check("reactions", right | {"left.R": "1"})
    Check.objects.update(created_at=timezone.now() - timedelta(days=3))
    course.check("reactions", {"left.R": "2"})
    assert where() == ("reactions", 1, 3)
    course.check("moments")  # they leave the error behind
    assert where() == ("static", 0, 0)
    course.check("static")
    assert where() == ("reactions", 1, 3)
    course.check("reactions", right)
    assert where() == (None, 0, 0)
    assert [variant.student for variant in picture(course)["not_started"]] == [course.classmate]
    course.hand_in({})
    assert picture(course)["stops"] == []


def test_a_project_is_pictured_by_its_chapters(course):
    course.make_project()
    course.check("drive.power", {"drive.P_req": "1"})
    context = picture(course)
    assert [stop.stage.key for stop in context["stops"]] == ["drive.power"]
    assert [hard.step.key for hard in context["steps"]] == ["drive.P_req"]


def test_a_classmates_answers_are_flagged_to_instructors_alone(course, monkeypatch):
    monkeypatch.setattr(keys, "SECONDS_IN_A_REQUEST", 0)
    source = Variant.objects.get(student=course.classmate)
    (twin,) = enrol(course, [source.data])
    own, copied = course.right_answers(), course.classmate.variants.get().case
    sheet = solve(copied).sheet
    answers = work_through(sheet, course.assignment.questions.on(sheet))
    course.check("reactions", {k: f"{v} Н" for k, v in answers.items() if ".R" in k})
    course.check("reactions", own)
    hand_in = course.hand_in(own)
    flagged = [(course.pk, [twin.pk, source.pk])]
    assert hints(course) == hints(course, course.url("review_hint")) == flagged
    assert hints(course, reverse("review_hint", args=[source.pk])) == []
    assert hand_in.score == 100
    assert course.url("review_hint") in course.teacher.get(course.url("review")).text
    assert "another variant" not in course.learner.get(course.url("result")).text

    address = reverse("class_hints", args=[course.assignment.pk])
    few = count_queries(course.teacher, address)
    enrol(course, [source.data] * 147)
    assert count_queries(course.teacher, address) == few


def test_values_that_follow_a_classmates_own_choices_are_flagged(course):
    stages = ["duty", "materials", "sizing", "mesh", "strength"]
    course.set(sequence="helical-gear", stages=stages)
    for student, power in ((course.student, 4), (course.classmate, 11)):
        given = example("gear-helical")["given"] | {"P1": power, "omega1": 50 + 4 * power}
        student.variants.update(data={"sequence": "helical-gear", "given": given})
    source, questions = course.classmate.variants.get(), course.assignment.questions
    sheet = with_own_choices(source.case, questions, Random(1)).sheet
    answers = work_through(sheet, questions.on(sheet))
    usual = solve(source.case).sheet.values
    moved = {
        key: text
        for key, text in answers.items()
        if sheet.steps[key].kind == "formula"
        and abs(sheet.steps[key].value / usual[key] - 1) > 0.02
    }
    course.hand_in(moved)
    assert hints(course) == []
    saving.save(source, answers)
    handing_in.hand_in(source, source.student)
    assert hints(course) == [(course.pk, [source.pk])]


# 150 tasks of 30 steps, each of whose values spreads over a factor of five.
_DRAW = Random(0).random
TASKS = [[100 * 5 ** _DRAW() for _step in range(30)] for _task in range(150)]
RIGHT = RightValues(
    (str(step), value, str(task))
    for task, values in enumerate(TASKS)
    for step, value in enumerate(values)
)


class TestEvidence:
    def flagged(self, wrong, right=RIGHT):
        wrong = {str(step): [round_to(v, 3) for v in values] for step, values in wrong.items()}
        return list(fitting_tasks(wrong, "0", right, 150))

    @pytest.mark.parametrize(("steps", "tries"), [(3, 1), (10, 1), (30, 1), (8, 5)])
    def test_a_class_of_honest_errors_raises_no_flag(self, steps, tries):
        random = Random(steps)
        for _student in range(150):
            wrong = {s: [100 * 5 ** random.random() for _ in range(tries)] for s in range(steps)}
            assert self.flagged(wrong) == []

    @pytest.mark.parametrize(("copied", "own_errors"), [(5, 0), (6, 5), (12, 18)])
    def test_copied_values_are_traced_to_their_task(self, copied, own_errors):
        for task in range(1, 150, 7):
            wrong = {step: [TASKS[task][step]] for step in range(copied)}
            wrong |= {copied + step: [7.77] for step in range(own_errors)}
            assert self.flagged(wrong) == [str(task)]

    def test_two_values_or_values_from_several_tasks_mean_nothing(self):
        assert self.flagged({step: [TASKS[9][step]] for step in range(2)}) == []
        assert self.flagged({step: [TASKS[1 + step][step]] for step in range(30)}) == []

    def test_nor_do_repeats_or_values_that_many_tasks_share(self):
        repeated = RightValues(
            (str(s), 123.0 + 9 * t, str(t)) for t in range(150) for s in range(6)
        )
        assert self.flagged({step: [132] for step in range(6)}, repeated) == []
        shared = RightValues(
            (str(s), 123.0 * (s + 1) + 50 * (t % 3), str(t)) for t in range(150) for s in range(6)
        )
        assert self.flagged({step: [123 * (step + 1) + 50] for step in range(6)}, shared) == []


def test_the_defence_starts_from_the_hand_in_then_takes_what_was_missed_on_the_way(course):
    right = course.right_answers()
    course.check("reactions", {"left.Rx": "1"})
    course.hand_in(right | {"A.S": "7"})
    response = course.teacher.get(course.url("review"))
    first, second, _third = response.context["questions"]
    assert ([s.key for s in first.wrong], [s.key for s in second.on_the_way]) == (
        ["A.S"],
        ["left.Rx"],
    )
    assert "Moments about any other point" in response.text
    course.grade(release=True)
    assert "oral defence" not in course.learner.get(course.url("result")).text


def test_work_that_has_not_begun_gets_general_questions(course):
    assert course.teacher.get(course.url("review")).text.count("A general question") == 3
