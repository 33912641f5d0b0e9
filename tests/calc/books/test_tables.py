"""Our tables as a book changes them."""

import subprocess
import sys
from dataclasses import replace

import pytest

from calc.books import read_book
from calc.marking import Verdict
from calc.registry import SEQUENCES, TABLES, solve
from calc.sheet import Table
from calc.sheet.grids import grids_of
from tests.cases import generated, verdicts

from .cases import sheet_of


def table_of(name, rows, **more):
    return read_book({"title": "Ours", "tables": {name: {"rows": rows, **more}}}).table(name)


def test_a_known_row_takes_the_given_cells_and_keeps_the_rest():
    table = table_of("bearing-catalogue", [{"bearing": 208, "C_N": "32000", "flag": ""}])
    ours = TABLES["bearing-catalogue"]
    assert table.row(bearing="208") == {**ours.row(bearing="208"), "C_N": 32000}
    assert len(table.rows) == len(ours.rows)
    assert ours.row(bearing="208")["C_N"] != 32000
    assert str(table.source).startswith("Ours; the other cells")


def test_a_new_row_takes_its_place_in_a_series():
    sizes = table_of("layout-sizes", [{"size_mm": 41}, {"size_mm": 1}]).column("size_mm")
    assert sizes == sorted([1, 41, *TABLES["layout-sizes"].column("size_mm")])


def test_only_drops_the_rows_that_are_not_given():
    tables = {"gear-centre-distances": {"only": True, "rows": [{"aw_mm": 160}, {"aw_mm": 200}]}}
    assert sheet_of(tables=tables).values["aw"] == 160


def test_a_cell_keeps_its_mark_until_the_book_gives_another_value():
    ours = TABLES["bearing-catalogue"]
    same, other = ours.row(bearing="46416"), ours.row(bearing="46418")
    rows = [{"bearing": "46416", "C_N": same["C_N"]}, {"bearing": "46418", "C_N": other["C_N"] + 1}]
    table = table_of("bearing-catalogue", rows)
    signs = [table.sign_of(table.row(bearing=name), "C_N") for name in ("46416", "46418")]
    assert signs == ["‡", ""]


@pytest.mark.parametrize("name", SEQUENCES)
def test_a_book_that_repeats_every_table_changes_nothing(name):
    tables = {
        table.name: {"only": True, "rows": list(Table.known[table.name].all_rows)[::-1]}
        for table in SEQUENCES[name].tables
    }
    (case,) = generated(1, 0, name)
    case = replace(case, book=read_book({}))
    copied = solve(replace(case, book=read_book({"tables": tables})))
    assert copied.sheet.values == solve(case).sheet.values
    shown = [[grid.rows for grid in grids_of(t)] for t in copied.sequence.tables]
    assert shown == [
        [grid.rows for grid in grids_of(TABLES[t.name])] for t in copied.sequence.tables
    ]


def test_a_students_own_numbers_are_worked_on_the_books_table():
    rows = [{"zv": zv, "Y_F": 3 + 100 / zv} for zv in (10, 20, 50, 100, 400)]
    case = replace(generated(1, 0, "spur-gear")[0], choices={"aw": 200, "m": 2})
    book = read_book({"tables": {"gear-form-factor": {"only": True, "rows": rows}}})
    answers = {"zv1": 15, "Y_F1": 11}
    assert verdicts(answers, replace(case, book=book)) == [Verdict.WRONG, Verdict.CARRIED]


def test_no_table_is_read_when_a_module_is_imported():
    """What was read then would be the same under every book."""
    program = """
import importlib, pkgutil, traceback
import calc
from calc.sheet import Table
rows = Table.rows.fget
def spy(table):
    print([f.filename for f in traceback.extract_stack() if f.name == "<module>"][-1], table.name)
    return rows(table)
Table.rows = property(spy)
for module in pkgutil.walk_packages(calc.__path__, "calc."):
    if "management" not in module.name:
        importlib.import_module(module.name)
"""
    run = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert run.stdout == ""
