"""What was recalled and not read is marked wherever an instructor sets or grades work."""

from django.urls import reverse

from calc.cases import Case
from tests.cases import example

from .test_tries import set_to


def test_the_recalled_pressures_of_a_chain_stay_marked(course):
    case = Case("roller-chain", example("chain-conveyor")["given"])
    set_to(course, case, [], every_step=True)
    course.set(stages=[stage.key for stage in course.assignment.calculation.stages], recipe={})
    course.hand_in({})
    pages = [
        reverse(name, args=[course.assignment.pk]) for name in ("assignment", "edit_assignment")
    ]
    pages += [course.url("review"), course.url("review_key")]
    for page in pages:
        assert reverse("reference_table", args=["chain-pressure"]) in course.teacher.get(page).text
    marked = {
        key for key, one in course.variant.hand_in.marking.marks.items() if one.step.is_recalled
    }
    assert "p_table" in marked
    assert not marked & {"T1", "v", "a"}
    assert "&nbsp;‡" in course.teacher.get(course.url("review")).text
    assert "a language model recalled" in course.pdf(course.teacher, "review_report")


def test_a_report_with_nothing_recalled_does_not_speak_of_it(course):
    course.hand_in({})
    assert "recalled" not in course.pdf(course.teacher, "review_report")
