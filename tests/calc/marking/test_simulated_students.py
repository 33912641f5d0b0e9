"""Whole sheets, worked by simulated students on generated variants: 500 of them for `shaft`."""

import math
from random import Random

import pytest

from calc.marking import Questions, Verdict, mark
from calc.marking.simulation import with_default_choices, with_own_choices, work_through
from calc.marking.slips import known_slips
from calc.registry import SEQUENCES, solve
from calc.shafts.layout.schemes import SCHEMES
from calc.sheet import Kind, Origin
from calc.sheet.expression import is_nan, is_number
from tests.cases import generated

CHAINED = ("reducer-shaft", "course-project")
PROJECTS = (
    *("v-belt+helical+open-gear", "coupling+worm+coupling", "coupling+bevel+helical+coupling"),
    *("roller-chain+helical+coupling", "coupling+helical+roller-chain"),
)
# Sequence, seed, how many, recipe.
BATCHES = [
    *(("shaft", seed, 50, {"sections": str(1 + seed % 3)}) for seed in range(10)),
    *(("reducer-shaft", seed, 2, {"scheme": scheme}) for seed, scheme in enumerate(SCHEMES)),
    *(("course-project", seed, 1, {"stages": chain}) for seed, chain in enumerate(PROJECTS)),
    *((name, 0, 40, {}) for name in SEQUENCES if name not in ("shaft", *CHAINED)),
]


def verdicts_other_than(marking, *allowed):
    return {key: mark.verdict for key, mark in marking.marks.items() if mark.verdict not in allowed}


def one_slip(random, sheet, asked):
    """A named slip, a wrong sign or plain bad arithmetic, large enough to tell from rounding."""
    sizes = {}
    for step in sheet.steps.values():
        if is_number(step.value):
            sizes[step.term.unit] = max(sizes.get(step.term.unit, 0), abs(step.value))
    while True:
        step = random.choice(
            [s for s in asked if not s.options and is_number(s.value) and s.kind is not Kind.CHOICE]
        )
        results = [result for _slip, result in known_slips(step) if is_number(result.value)]
        result = random.choice(
            [*results, *[-step.expression] * step.term.signed, 1.6 * step.expression]
        )
        cancels = (
            step.term.signed
            or step.stage in ("moments", "stiffness", "reactions")
            or step.key.endswith(".M")
        )
        size = sizes[step.term.unit] if cancels and not step.term.exact else abs(step.value)
        allowed = step.domain is not None and step.domain.value.allows(result.value)
        if (
            abs(result.value - step.value) > 0.06 * size
            and result.value
            and not allowed
            and not is_nan(result.value)
        ):
            # A slip that takes a student off the end of a table stops them: they cannot hand it in.
            answers = work_through(sheet, asked, instead={step: result})
            if all(answers.values()):
                return step, answers


@pytest.mark.parametrize(("name", "seed", "count", "recipe"), BATCHES)
def test_simulated_students(name, seed, count, recipe):
    random, stages = Random(seed), [stage.key for stage in SEQUENCES[name].stages]
    for case in generated(count, seed, name, **recipe):
        for every_step in (False, True):
            questions = Questions(stages, every_step)
            sheet = with_default_choices(case, questions).sheet
            asked = questions.on(sheet)

            rounding = mark(case, work_through(sheet, asked), questions=questions)
            assert verdicts_other_than(rounding, Verdict.CORRECT) == {}, case

            step, answers = one_slip(random, sheet, asked)
            lost = verdicts_other_than(
                mark(case, answers, questions=questions), Verdict.CORRECT, Verdict.CARRIED
            )
            assert lost == {step.key: Verdict.WRONG}, (case, answers[step.key])


@pytest.mark.parametrize("name", SEQUENCES)
@pytest.mark.parametrize("figures", [3, None])
def test_own_choices_and_readings_earn_full_marks_whichever_stages_are_asked(name, figures):
    random, departures = Random(figures or 0), 0
    # Each choice of one's own solves the sheet again, and a project has some two hundred.
    count, share = (1, 0.3) if name == "course-project" else (12, 0.6)
    for number, case in enumerate(generated(count, figures or 0, name)):
        stages = [
            stage.key for stage in SEQUENCES[name].stages if number % 3 or random.random() < share
        ]
        questions = Questions(stages or [SEQUENCES[name].stages[0].key], every_step=number % 4 == 1)
        sheet = with_own_choices(case, questions, random).sheet
        marking = mark(
            case, work_through(sheet, questions.on(sheet), figures=figures), questions=questions
        )
        assert verdicts_other_than(marking, Verdict.CORRECT) == {}, case
        chosen = [step for step in sheet.steps.values() if step.origin is Origin.STUDENT]
        assert [marking.solution.sheet.values[step.key] for step in chosen] == pytest.approx(
            [step.value for step in chosen]
        )
        departures += sum(step.value != step.expression.value for step in chosen)
    assert departures >= 3


@pytest.mark.parametrize("name", SEQUENCES)
def test_a_choice_never_moves_what_an_earlier_stage_has_stated(name):
    random = Random(0)
    for case in generated({"course-project": 1, "reducer-shaft": 2}.get(name, 6), 1, name):
        usual = solve(case).sheet
        order = list(dict.fromkeys(step.stage for step in usual.steps.values()))
        first = random.randrange(1, len(order)) if len(order) > 1 else 0
        own = with_own_choices(case, Questions(order[first:]), random).sheet
        start = min(step.index for step in usual.steps.values() if step.stage in order[first:])
        stated = list(usual.steps)[:start]
        assert [own.steps[key].value for key in stated] == [usual.steps[k].value for k in stated]


def by_hand(given, r):
    """A gear and a coupling, as a textbook does it and not as we do: each reaction by moments,
    each moment from the nearer end, every product rounded by `r`, and 0.1·d³."""
    (gear, coupling), (left, right) = given["loads"], given["supports"]
    a, b, c = gear["z"] - left["z"], right["z"] - gear["z"], coupling["z"] - right["z"]
    T = -coupling["T"]
    cos, sin = (round(f(math.radians(gear["angle"])), 3) for f in (math.cos, math.sin))
    Ft, F = r(2000 * T / gear["d"]), r(coupling["k"] * math.sqrt(abs(T)))
    couple = r(gear["Fa"] * gear["d"] / 2000)
    pull = [r(F * round(f(math.radians(coupling["angle"])), 3)) for f in (math.cos, math.sin)]
    arm, at_fillet = (
        right["z"] - given["segments"][0]["length"] - given["segments"][1]["length"],
        [],
    )
    lines = {"wheel.Ft": Ft, "coupling.F": F}
    for axis, moment, sign, force, C, P in (
        ("x", "My", -1, r(-Ft * sin - gear["Fr"] * cos), r(couple * cos), pull[0]),
        ("y", "Mx", 1, r(Ft * cos - gear["Fr"] * sin), r(couple * sin), pull[1]),
    ):
        R1 = lines[f"left.R{axis}"] = r((-r(force * b) + r(P * c) - 1000 * C) / (a + b))
        R2 = lines[f"right.R{axis}"] = r((-r(force * a) - r(P * (a + b + c)) + 1000 * C) / (a + b))
        lines[f"wheel.{moment}_left"] = sign * r(R1 * a / 1000)
        lines[f"wheel.{moment}_right"] = sign * r(r(R2 * b / 1000) + r(P * (b + c) / 1000))
        lines[f"right.{moment}_left"] = sign * r(P * c / 1000)
        at_fillet.append(r(r(R2 * arm / 1000) + r(P * (arm + c) / 1000)))
    lines["B.M"] = r(math.hypot(*at_fillet))
    M = lines["A.M"] = max(
        r(math.hypot(lines[f"wheel.Mx_{side}"], lines[f"wheel.My_{side}"]))
        for side in ("left", "right")
    )
    d, keyway = given["segments"][1]["d"], given["sections"][0]["raisers"][0]
    slot = r(keyway["b"] * keyway["t1"] * (d - keyway["t1"]) ** 2 / (2 * d))
    W, Wk = lines["A.W"], lines["A.Wk"] = r(r(0.1 * d**3) - slot), r(r(0.2 * d**3) - slot)
    lines["A.sigma"], lines["A.tau"] = r(1000 * M / W), r(1000 * abs(T) / Wk)
    return {key: repr(value) for key, value in lines.items()}


@pytest.mark.parametrize("rounding", [lambda x: float(f"{x:.3g}"), float], ids=["three", "none"])
def test_a_student_who_shares_no_code_with_us_is_never_wrong(rounding):
    for case in generated(100, 1, layout="coupling", hollow="no", distributed="no", sections="4"):
        assert (
            verdicts_other_than(mark(case, by_hand(case.given, rounding)), Verdict.CORRECT) == {}
        ), case
