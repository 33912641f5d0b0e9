"""A design follows a book, and everything that is made from it keeps that book."""

import json
from dataclasses import replace

import numpy as np
import pytest

from calc.books import read_book
from calc.exploring.comparison import compare_methods
from calc.exploring.remedies import remedies
from calc.exploring.shafts import subject_of, subjects_in
from calc.exploring.survey import survey
from calc.marking import Questions
from calc.overlap import gives_away
from calc.registry import solve
from shaftweb.books.drafts import new_textbook
from shaftweb.courses.models import Course
from shaftweb.workbench.books import key_of
from shaftweb.workbench.models import Design
from tests.cases import changed
from tests.course import pdf_text, run_jobs
from tests.web.by_book import (
    GIVEN,
    GUIDE,
    gear_case,
    gears,
    give_book,
    next_edition,
    set_gears,
    shafts,
)

from .bench import Controls, open_example, submit, upload, url

HALVED = {
    "rules": [
        shafts(f"*.S_{x}", formula=f"0.5 * {x}_end / (KD_{x} * {x}_a + psi_{x} * {x}_m)")
        for x in ("sigma", "tau")
    ]
}


def start(client, sequence="helical-gear"):
    assert client.post(url("new", sequence)).status_code == 302
    return Design.objects.latest("pk")


def S_F(design):
    return solve(design.case).sheet.values["S_F"]


def test_a_new_design_follows_the_course_and_may_take_another_book(course):
    give_book(course)
    client, design = course.teacher, start(course.teacher)
    assert S_F(design) == 1.75
    sent = Controls(client.get(url("design", design.pk)).text).values
    submit(client, design, sent | {"given/P1": "6"})
    assert (S_F(design), design.case.given["P1"]) == (1.75, 6)
    submit(client, design, {"book": "none"})
    assert design.book is None
    assert S_F(design) >= 1.8
    submit(client, design, action="discard")
    assert S_F(design) == 1.75
    submit(client, design, {"book": key_of(read_book("current-catalogues"))}, "save")
    assert (design.unsaved, design.book.name) == (None, "current-catalogues")
    assert open_example(client).book is None
    assert open_example(client, "gear-helical-chernavsky").book.name == "chernavsky"


def test_the_book_of_another_course_cannot_be_taken(course):
    other = Course.objects.get(title="Another course")
    theirs = new_textbook(other, course.outsider, GUIDE, is_main=True).latest.book
    design = start(course.teacher)
    assert "Our guide" not in submit(course.teacher, design, {"book": key_of(theirs)}).text
    assert design.book is None


def test_a_design_made_from_a_hand_in_keeps_its_edition(course):
    textbook = set_gears(course)
    course.set(workbench="always")
    course.hand_in({"S_F": "1.6"})
    next_edition(course, textbook, {"title": "Later", "rules": [gears("S_F", fixed=2)]})
    course.learner.post(url("from_work", course.pk))
    design = Design.objects.get()
    assert (design.book, S_F(design)) == (course.variant.book, 1.6)
    assert "S_F" not in [one.field for one in solve(design.case).sheet.warnings]


def test_a_case_file_carries_its_book_through_pins_copies_comparison_and_print(course):
    client = course.teacher
    client.post(url("import"), upload(gear_case().to_json()))
    design = Design.objects.get()
    submit(client, design, {"pin:S_F": "1.55"}, page="choices")
    submit(client, design, action="save")
    client.post(url("copy", design.pk))
    twin = Design.objects.latest("pk")
    exported = json.loads(client.get(url("export", twin.pk)).content)
    assert json.dumps(exported["book"]) == json.dumps(GUIDE)  # in the same order, too
    assert exported["choices"] == {"S_F": 1.55}

    submit(client, twin, {"book": "none"})
    table = client.get(url("compare"), {"design": [design.pk, twin.pk]}).context["table"]
    label, cells = next(iter(table.blocks.values()))[0]
    assert [str(label), *(c.text for c in cells)] == ["Book", "Our guide", "ShaftWeb’s own method"]
    submit(client, twin, {"book": key_of(design.book)})
    assert twin.book == design.book

    client.post(url("report", design.pk))
    run_jobs()
    assert "Our guide, p. 44" in pdf_text(client.get(url("report_pdf", design.pk)).getvalue())


@pytest.mark.parametrize(
    ("book", "words"),
    [
        ({"rules": [gears("S_FF", fixed=2)]}, "Rule 1 (S_FF)"),
        ({"rules": [gears("S_F", formula="2 * (u")]}, "A bracket is not closed"),
        ({"rules": [gears("S_F", read={"table": "no", "column": "K"})]}, "There is no table"),
        ("chernavski", "There is no shipped book"),
        ([], "Give the name of a shipped book"),
    ],
)
def test_an_uploaded_book_is_refused_in_words(course, book, words):
    data = {"sequence": "helical-gear", "given": GIVEN, "book": book}
    assert words in course.teacher.post(url("import"), upload(data)).context["import_refusal"]
    assert not Design.objects.exists()


def test_the_form_offers_the_books_steel_only_under_that_book(course):
    give_book(course)
    design = start(course.teacher, "shaft")
    page = submit(course.teacher, design, {"given/material/grade": "30X-mine"})
    assert not page.context["run"].refusals
    assert page.context["run"].steps["sigma_end"].value == 777
    page = submit(course.teacher, design, {"book": "none"})
    assert [one.control for one in page.context["run"].refusals] == ["given/material/grade"]


def test_the_study_of_a_shaft_obeys_the_book():
    plain = subject_of(changed())
    halved = subject_of(replace(changed(), book=read_book(HALVED)))
    ours, theirs = survey(plain), survey(halved)
    stressed = [
        [spot.S for spot in seen.spots if np.isfinite(spot.S_sigma + spot.S_tau)]
        for seen in (ours, theirs)
    ]
    assert stressed[1] == pytest.approx([S / 2 for S in stressed[0]])
    assert any(spot.is_found for spot in theirs.spots)
    assert theirs.along.S.min() == pytest.approx(ours.along.S.min() / 2)
    assert {one.case.book for one in remedies(halved, theirs.critical)} == {halved.case.book}
    least = [
        [float(c.text) for label, cells in block for c in cells if "Smallest safety" in str(label)]
        for block in (next(iter(compare_methods(s).blocks.values())) for s in (plain, halved))
    ]
    assert least[1] == pytest.approx([S / 2 for S in least[0]], rel=0.01)
    assert len(least[1]) == 3


def test_a_designed_shaft_takes_its_book_into_the_shaft_editor():
    rules = [
        *HALVED["rules"],
        {"in": ["reducer-shaft"], "step": "shaft.S_allow", "between": [1.6, 1.7]},
    ]
    case = replace(
        changed(name="project-output-shaft"), choices={}, book=read_book({"rules": rules})
    )
    solution = solve(case)
    (subject,) = subjects_in(case, solution)
    alone = solve(subject.case).sheet.values
    for key in ("S_min", "S_allow"):
        assert alone[key] == pytest.approx(solution.sheet.values[f"shaft.{key}"], rel=1e-4)
    assert survey(subject).critical.S <= alone["S_min"] * 1.001


def test_a_book_opens_nothing_that_an_assignment_closes(course):
    set_gears(course)
    course.set(workbench="after-release")
    for sequence in ("helical-gear", "spur-gear", "course-project"):
        assert course.learner.post(url("new", sequence)).status_code == 403
    assert course.learner.post(url("import"), upload(gear_case().to_json())).status_code == 403
    assert course.learner.post(url("new", "key")).status_code == 302


def test_a_step_that_a_book_adds_to_two_calculations_closes_both():
    rule = {"step": "extra", "name": "Extra", "formula": "sqrt(T) / 3", "before": "sigma_crush"}
    book = read_book({"rules": [rule | {"in": ["key", "coupling"]}]})
    assert not gives_away("coupling", "key", Questions([]))
    assert gives_away("coupling", "key", Questions([]), book)
