import json
import math
import re
from pathlib import Path
from random import Random

import pytest
from shaftweb.assignments.issuing import issue

from calc import METHOD_VERSION
from calc.cases import Case
from calc.entering.draft import Draft
from calc.entering.form import Form
from calc.marking import mark
from calc.registry import SEQUENCES, solve
from scripts.input_tables import PLACE, brought_up_to_date
from shaftweb.assignments.ready_made import draft

PAGES = {
    path.name: path.read_text(encoding="utf-8")
    for path in (Path(__file__).parent.parent / "docs").glob("*.md")
}


def test_the_tables_of_inputs_are_those_of_the_sequences():
    outdated = [name for name, page in PAGES.items() if brought_up_to_date(page) != page]
    assert not outdated, "run scripts/input_tables.py"


def test_every_sequence_has_its_table_of_inputs():
    places = (place[2] for page in PAGES.values() for place in PLACE.finditer(page))
    assert set(SEQUENCES) <= {name for names in places for name in names.split()}


def test_the_present_version_of_the_method_is_described():
    assert f"\n| {METHOD_VERSION} |" in PAGES["marking.md"]


@pytest.fixture
def pin(monkeypatch):
    """The sequence of the guide, with its one line in the registry."""
    code = re.search(r"```python\n(.*?)```", PAGES["adding-a-sequence.md"], re.DOTALL)[1]
    names = {"__name__": __name__}
    exec(code, names)
    monkeypatch.setitem(SEQUENCES, "pin", names["PIN"])


def test_the_guides_sequence_is_solved_marked_and_entered(pin):
    case, least = Case("pin", {"F": 20000}), math.sqrt(2 * 20000 / (math.pi * 80))
    assert solve(case).sheet.values["d_min"] == pytest.approx(least)
    marks = mark(case, {"d_min": f"{least * math.sqrt(2):.3g}", "d": "18", "tau": "39,3"}).marks
    assert marks["d_min"].slip.code == "one-plane"
    assert all(marks[key].verdict.is_right for key in ("d", "tau"))
    assert Form(Draft.of(case)).case().given == case.given


def test_the_guides_sequence_goes_from_the_worksheet_to_the_report(pin, course):
    course.assignment = draft(course.course, "pin")
    course.assignment.save()
    issue(course.assignment, Random(0))
    course.pk = course.assignment.variants.get(student=course.student).pk
    assert "General practice" in course.learner.get(course.url("stage", "shear")).text
    course.check("shear", course.right_answers())
    assert course.hand_in({}).score == 100
    assert "Diameter of the pin" in course.pdf(course.learner, "report")


def test_the_book_of_the_guide_can_be_followed():
    book = json.loads(re.search(r"```json\n(.*?)```", PAGES["book-files.md"], re.DOTALL)[1])
    given = {"P1": 7, "omega1": 78.5, "u": 2.5, "life": 20000}
    case = Case.from_json({"sequence": "helical-gear", "given": given, "book": book})
    values = solve(case).sheet.values
    assert values["Y_beta"] == pytest.approx(1 - values["beta"] / 120)
