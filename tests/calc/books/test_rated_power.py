"""V-belts by rated power, against a solver that shares only the tables with the product."""

import csv
import math
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from calc.belts import tables
from calc.cases import Case
from calc.defence.bank import subjects_of
from calc.marking import Verdict, mark
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError
from tests.cases import changed

EXAMPLE = "belt-v-rated-power"


def rows(name, **cells):
    with Path(tables.FOLDER, f"belt-{name}.csv").open(encoding="utf-8") as file:
        return [r for r in csv.DictReader(file) if all(r[k] == str(v) for k, v in cells.items())]


def along(table, x, y, at):
    return float(np.interp(at, [float(r[x]) for r in table], [float(r[y]) for r in table]))


def rated_power(belt_class, section, d1, n1, i):
    own = rows("v-rated-power", belt_class=belt_class, section=section)
    diameters, ratios = sorted({int(r["d1_mm"]) for r in own}), (1, 1.05, 1.2, 1.5, 3)

    def of(d):
        lines = [r for r in own if int(r["d1_mm"]) == d]
        return np.interp(i, ratios, [along(lines, "n1_rpm", f"P0_i{u}_kW", n1) for u in ratios])

    return float(np.interp(d1, diameters, [of(d) for d in diameters]))


def by_hand(book, given, belt_class, section, d1, d2, L):
    P1, n1, load = given["P1"], given["n1"], given["load"]
    C_p, C_p1 = (
        float(rows("v-power-duty", load=load, shifts=s)[0]["C_p"]) for s in (given["shifts"], 1)
    )
    v, w = math.pi * d1 * n1 / 60000, 2 * L - math.pi * (d1 + d2)
    a = (w + math.sqrt(w * w - 8 * (d2 - d1) ** 2)) / 8
    alpha = 180 - 57 * (d2 - d1) / a
    P0 = rated_power(belt_class, section, d1, n1, d2 / d1 / 0.99)
    C_alpha = along(rows("v-power-wrap"), "alpha_deg", "C_alpha", alpha)
    C_L = along(rows("v-power-length", section=section), "L_mm", "C_L", L)
    factors = {1: 1, 2: 0.85, 3: 0.82, 4: 0.8, 5: 0.79, 6: 0.79}, 0.75
    if book == "chernavsky":
        factors = {1: 1, 2: 0.95, 3: 0.95, 4: 0.9, 5: 0.9, 6: 0.9}, 0.85
    for z in range(1, 100):
        z_calc = P1 * C_p / (P0 * C_alpha * C_L * factors[0].get(z, factors[1]))
        if z >= z_calc:
            break
    mass = float(rows("v-power-sections", section=section)[0]["mass_kg_m"])
    pull = 500 * (2.5 - C_alpha) * C_p1 if book != "chernavsky" else 850 * C_p * C_L
    F0 = z * (pull * P1 / (C_alpha * v * z) + mass * v * v)
    F_shaft = 2 * F0 * math.sin(math.radians(alpha / 2))
    return {"P0": P0, "C_alpha": C_alpha, "z_calc": z_calc, "z": z, "F0": F0, "F_shaft": F_shaft}


def solved(book, given, **choices):
    return solve(
        Case.from_json({"sequence": "v-belt", "book": book, "given": given, "choices": choices})
    )


@pytest.mark.parametrize("book", ["gost-1284", "chernavsky", "dunaev-lelikov"])
def test_it_agrees_with_a_solver_written_apart(book):
    duties = (("steady", 1, "I-II"), ("heavy", 3, "III-IV"))
    for P1, n1, i, (load, shifts, belt_class) in product(
        (1.5, 7, 20), (725, 1430), (1.25, 4), duties
    ):
        given = {"P1": P1, "n1": n1, "i": i, "load": load, "shifts": shifts}
        sheet = solved(book, given, belt_class=belt_class).sheet
        got = sheet.values
        wanted = by_hand(book, given, belt_class, *(got[k] for k in ("section", "d1", "d2", "L")))
        assert {key: got[key] for key in wanted} == pytest.approx(wanted), given
        low, high = (0.55, 1) if book == "chernavsky" else (0.7, 2)
        assert low <= got["a"] / (got["d1"] + got["d2"]) <= high
        assert sheet.failed_here == [], given
        assert not {"C_theta", "k0", "S0", "sigma0", "Ft"} & got.keys()


def test_a_pulley_between_two_rows_is_interpolated_and_a_larger_one_takes_the_last():
    for d1, P0 in ((150, (2.59 + 3.11) / 2), (224, 3.61)):
        case = changed(choices={"d1": d1, "d2": 4 * d1, "a0": 1000}, name=EXAMPLE)
        assert solve(case).sheet.values["P0"] == pytest.approx(P0)


@pytest.mark.parametrize(
    ("given", "choices", "field"),
    [
        ({}, {"d1": 80}, "d1"),
        ({"n1": 150}, {}, "d1"),
        ({"n1": 1450}, {"section": "D", "d1": 355, "a0": 1500}, "d1"),
        ({}, {"section": "Z", "d1": 90}, "section"),
        ({}, {"section": "E"}, "section"),
        ({"shifts": 4}, {}, "shifts"),
        ({}, {"z_est": 2.5}, "z_est"),
    ],
)
def test_what_the_tables_do_not_reach_is_refused(given, choices, field):
    with pytest.raises(CaseError) as refusal:
        solve(changed(given, choices, EXAMPLE))
    assert refusal.value.field == field


def test_the_smallest_section_takes_the_only_class_in_which_it_is_rated():
    values = solved("gost-1284", {"P1": 0.9, "n1": 2850, "i": 2}, v_est=12).sheet.values
    assert (values["section"], values["belt_class"]) == ("Z", "III-IV")


def test_a_pinned_number_of_belts_takes_its_own_factor():
    values = solve(changed(choices={"z": 5}, name=EXAMPLE)).sheet.values
    assert values["C_z"] == 0.79
    assert values["z_calc"] == pytest.approx(2.71565 * 0.82 / 0.79, rel=1e-5)


def test_a_student_takes_any_factor_of_the_range_but_must_expect_enough_belts():
    case = changed(name=EXAMPLE)
    marks = mark(case, {"z_est": "3", "C_z": "0.77", "z_calc": "2.89", "z": "3"}).marks
    assert {marks[key].verdict for key in ("C_z", "z_calc", "z")} == {Verdict.CORRECT}
    assert mark(case, {"z": "3", "C_z": "0.85"}).marks["C_z"].verdict is Verdict.WRONG
    hopeful = mark(case, {"z_est": "1", "C_z": "1", "z_calc": "2.23", "z": "3"})
    assert hopeful.solution.sheet.failed_here == ["sharing"]


def test_the_task_the_tables_and_the_defence_are_those_of_this_way():
    solution = solve(changed(name=EXAMPLE))
    (task,) = solution.sequence.describe(solution.design)
    assert ["Shifts a day", "2"] in [list(map(str, row)) for row in task.rows]
    names = {table.name for table in solution.sequence.tables}
    assert "belt-v-rated-power" in names
    assert not {"belt-v-k0", "belt-load", "belt-incline"} & names
    project = SEQUENCES["course-project"].by(solution.sequence.book)
    assert "belt-load" in {table.name for table in project.tables}  # a flat belt reads it
    z = solution.sheet.step("z")
    (asked,) = (q for q in subjects_of(solution)[z.stage] if q.is_about(z))
    assert "rated power" in str(asked.text)


def test_the_shifts_of_a_project_reach_its_belt_and_only_by_rated_power():
    given = {"stages": ["v-belt", "spur", "coupling"], "P_out": 4, "n_out": 120, "life": 10000}
    data = {"sequence": "course-project", "given": given | {"shifts": 2, "load": "moderate"}}
    values = solve(Case.from_json(data | {"book": "gost-1284"})).sheet.values
    assert values["belt.P_design"] == pytest.approx(1.2 * values["drive.shaft1.P"])
    assert values["input.shaft.overhang.F"] == values["belt.F_shaft"]
    assert [notice.field for notice in solve(Case.from_json(data)).sheet.unused] == ["shifts"]
