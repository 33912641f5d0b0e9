"""What an assignment's steps have in common with each sequence."""

from dataclasses import replace

import pytest

from calc.marking import Questions
from calc.overlap import gives_away
from calc.registry import SEQUENCES

SHAFTS = {"shaft", "fatigue-shaft", "roll", "reducer-shaft", "course-project"}
GEARS = {"spur-gear", "helical-gear", "bevel-gear", "open-gear", "course-project"}


def closed_by(name, stages=None, every_step=False):
    questions = Questions(stages or [stage.key for stage in SEQUENCES[name].stages], every_step)
    return {solver for solver in SEQUENCES if gives_away(solver, name, questions)}


@pytest.mark.parametrize(
    ("assigned", "closed"),
    [
        ("helical-gear", GEARS),
        ("open-gear", GEARS),
        ("worm-gear", {"worm-gear", "course-project"}),  # a gear's σH has its name, not its formula
        ("v-belt", {"v-belt", "flat-belt", "course-project"}),
        ("drive", {"drive", "course-project"}),  # ω = π·n/30 is no secret
        ("fatigue-shaft", SHAFTS),
        ("shaft", SHAFTS),
        ("bearing", {"bearing", "reducer-shaft", "course-project"}),
        ("course-project", set(SEQUENCES) - {"spline"}),
    ],
)
def test_what_a_whole_assignment_closes(assigned, closed):
    assert closed_by(assigned) == closed


def test_only_the_asked_stages_count():
    assert closed_by("course-project", ["drive.power", "drive.motor"]) == {
        "drive",
        "course-project",
    }
    assert "fatigue-shaft" in closed_by("shaft", ["reactions"])
    assert "fatigue-shaft" not in closed_by("shaft", ["stiffness"])
    assert "key" in closed_by("reducer-shaft", ["keys"])
    assert "shaft" not in closed_by("reducer-shaft", ["keys"])


def test_a_new_sequence_needs_no_entry_anywhere(monkeypatch):
    monkeypatch.setitem(SEQUENCES, "wedge", replace(SEQUENCES["v-belt"], name="wedge"))
    assert "wedge" in closed_by("flat-belt")
    assert "wedge" not in closed_by("key")
    assert closed_by("wedge") == {"wedge", "v-belt", "flat-belt", "course-project"}
