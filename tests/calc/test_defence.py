"""The bank of questions for the oral defence, and the choice among them."""

from functools import cache

import pytest
from django.utils import translation

from calc.cases import Case
from calc.defence import bank, pick_questions
from calc.drive import questions as drive
from calc.gears import questions as gears
from calc.registry import SEQUENCES, solve
from calc.shafts.questions import fatigue
from calc.worm import questions as worm
from tests.cases import EXAMPLES, example

# No example has a worm, a flat belt, a bevel pair or a chain inside a project.
PROJECTS = {
    "worm-project": ["flat-belt", "worm", "coupling"],
    "bevel-project": ["coupling", "bevel", "open-gear"],
    "chain-project": ["v-belt", "helical", "roller-chain"],
}
NAMES = [
    *sorted(p.stem for p in EXAMPLES.glob("*.json") if p.stem != "project-two-stage"),
    *PROJECTS,
]
EVERY_QUESTION = {q for questions in bank.BY_SEQUENCE.values() for q in questions}


@cache
def solved(name):
    if name not in PROJECTS:
        return solve(Case.from_json(example(name)))
    data = example("project-helical-reducer")
    given = data["given"] | {"stages": PROJECTS[name]}
    case = Case.from_json({"sequence": "course-project", "given": given})
    return solve(case, parts={"belt", "pair1", "open", "coupling_in"})


def steps_of(name):
    solution = solved(name)
    stages = {stage.key for stage in solution.sequence.stages}
    return [step for step in solution.sheet.steps.values() if step.stage in stages]


def picks(name, *keys, seed=0):
    missed = [solved(name).sheet.steps[key] for key in keys]
    return pick_questions(solved(name), steps_of(name), missed, seed)


def test_every_stage_of_every_sequence_has_a_question():
    covered = {name: set() for name in SEQUENCES}
    for name in NAMES:
        for stage, step in {step.stage: step for step in steps_of(name)}.items():
            first = pick_questions(solved(name), [step], [step])[:1]
            assert [pick.missed for pick in first] == [[step]], (name, stage)
            covered[solved(name).sequence.name].add(stage)
    for name, sequence in SEQUENCES.items():
        # A project's shafts and pairs are alike, whichever of them a stage stands in.
        met = {stage.rpartition(".")[2] for stage in covered[name]}
        assert {stage.key.rpartition(".")[2] for stage in sequence.stages} == met, name


def test_every_question_is_about_some_step():
    used = set()
    for name in NAMES:
        subjects = bank.subjects_of(solved(name))
        for step in steps_of(name):
            used.update(q for q in subjects[step.stage] if q not in used and q.is_about(step))
    assert [str(question.text) for question in EVERY_QUESTION - used] == []


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("sigma_end", "What is the endurance limit"),
        ("A.KD_sigma", "lower than that of a specimen"),
        ("A.keyway.K_sigma", "concentration factor"),
        ("A.Kd_sigma", "as the diameter grows"),
        ("A.KF_sigma", "roughness"),
        ("psi_tau", "asymmetry"),
        ("A.S", "bending and torsion combined"),
        ("n_cr", "critical speed"),
    ],
)
def test_the_first_question_is_on_the_missed_step(key, words):
    assert words in str(picks("shaft-manual-4-1-unpinned", key)[0].question.text)


@pytest.mark.parametrize("name", ["project-output-shaft", "project-helical-reducer"])
def test_it_works_inside_a_project(name):
    key = next(step.key for step in steps_of(name) if step.term.key == "Kd_sigma")
    assert picks(name, key)[0].question is fatigue.SIZE


def test_one_key_gets_the_question_of_its_own_subject():
    assert picks("worm-project", "pair1.sigma_H")[0].question in worm.QUESTIONS
    assert picks("bevel-project", "pair1.sigma_H")[0].question in gears.QUESTIONS
    assert picks("bevel-project", "drive.P_req")[0].question in drive.QUESTIONS


def test_nothing_is_asked_about_what_the_design_has_not_got():
    asked = {str(p.question.text) for seed in range(40) for p in picks("gear-spur", seed=seed)}
    assert len(asked) > 5
    assert not [text for text in asked if "bevel" in text or "helical" in text]


def test_a_student_who_missed_nothing_gets_general_questions_on_what_was_asked():
    solution = solved("shaft-manual-4-1-unpinned")
    asked = [step for step in solution.sheet.steps.values() if step.stage == "fatigue"]
    general = pick_questions(solution, asked, [], seed=3)
    assert len({pick.question for pick in general}) == 3
    assert all("fatigue" in pick.question.stages and not pick.missed for pick in general)


def test_many_misses_give_a_few_questions():
    steps = steps_of("project-output-shaft")
    assert len(pick_questions(solved("project-output-shaft"), steps, steps)) == 5


@pytest.mark.parametrize("language", ["ru", "uk"])
def test_the_bank_is_translated(language):
    labels = [label for question in EVERY_QUESTION for label in (question.text, question.answer)]
    with translation.override(language):
        assert [label.message for label in labels if str(label) == label.message] == []
