"""Whole sheets, worked by simulated students on 500 generated variants."""

import math
from random import Random

import pytest

from calc.marking import Questions, Verdict, mark
from calc.marking.simulation import work_through
from calc.marking.slips import known_slips
from calc.registry import solve
from calc.sheet import Interval, Kind
from tests.cases import generated

BATCHES, BATCH = 10, 50


def verdicts_other_than(marking, *allowed):
    return {key: mark.verdict for key, mark in marking.marks.items() if mark.verdict not in allowed}


def one_slip(random, sheet, asked):
    """A named slip, a wrong sign or plain bad arithmetic, large enough to tell from rounding."""
    sizes = {}
    for step in sheet.steps.values():
        if not step.options:
            sizes[step.term.unit] = max(sizes.get(step.term.unit, 0), abs(step.value))
    while True:
        step = random.choice([s for s in asked if not s.options and s.kind is not Kind.CHOICE])
        results = [result for _slip, result in known_slips(step)]
        results += [-step.expression] * step.term.signed + [1.6 * step.expression]
        result = random.choice(results)
        error = abs(result.value - step.value)
        cancels = step.term.signed or step.stage in ("moments", "stiffness", "reactions")
        size = sizes[step.term.unit] if cancels or step.key.endswith(".M") else abs(step.value)
        allowed = step.domain is not None and step.domain.value.allows(result.value)
        if error > 0.06 * size and result.value and not allowed:
            return step, result


@pytest.mark.parametrize("batch", range(BATCHES))
def test_simulated_students(batch):
    random = Random(batch)
    for case in generated(BATCH, batch, sections=str(1 + batch % 3)):
        solution = solve(case)
        sheet, stages = solution.sheet, [stage.key for stage in solution.sequence.stages]
        for every_step in (False, True):
            questions = Questions(stages, every_step)
            asked = questions.on(sheet)

            rounding = mark(case, work_through(sheet, asked), questions=questions)
            assert verdicts_other_than(rounding, Verdict.CORRECT) == {}, case

            step, result = one_slip(random, sheet, asked)
            slipping = mark(
                case, work_through(sheet, asked, instead={step: result}), questions=questions
            )
            lost = verdicts_other_than(slipping, Verdict.CORRECT, Verdict.CARRIED)
            assert lost == {step.key: Verdict.WRONG}, (case, result.value)


@pytest.mark.parametrize("figures", [3, 4, None])
def test_own_choices_and_readings_earn_full_marks_whichever_stages_are_asked(figures):
    random = Random(figures)

    def choose(step):
        bounds = None if step.domain is None else step.domain.value
        if isinstance(bounds, Interval) and bounds.high < math.inf:
            return random.choice((bounds.low, bounds.high))
        return None

    for case in generated(25, figures):
        solution = solve(case)
        stages = [stage.key for stage in solution.sequence.stages if random.random() < 0.6]
        questions = Questions([*stages, "fatigue"])
        answers = work_through(
            solution.sheet, questions.on(solution.sheet), figures=figures, choose=choose
        )
        assert (
            verdicts_other_than(mark(case, answers, questions=questions), Verdict.CORRECT) == {}
        ), case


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
