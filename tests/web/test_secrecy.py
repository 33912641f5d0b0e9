"""No reference value reaches a student before release."""

import html
import re

import pytest
from django.urls import reverse

from calc.registry import solve
from calc.sheet.numbers import format_number

from .by_book import GUIDE, gears, give_book, set_gears

WRONG = {"wheel.Mx_right": "150", "right.Rx": "?", "A.W": "24548", "A.fit.ratio_sigma": "9"}


def numbers_in(text):
    """Signs, groups of digits and decimal commas aside."""
    text = re.sub(r"(?<=\d)[\s\u00a0](?=\d{3}\b)", "", html.unescape(text)).replace(",", ".")
    return set(re.findall(r"\d+(?:\.\d+)?", text))


def secrets(course, known=()):
    """Reference values in the forms that we print, where they are too odd to be a coincidence."""
    sheet = solve(course.variant.case).sheet
    asked = [s for s in course.assignment.questions.on(sheet) if not s.options and s.table is None]
    forms = numbers_in(
        "; ".join(format_number(s.value, n) for s in asked if s.key not in known for n in (4, 6))
    )
    return {form for form in forms if len(form.replace(".", "").strip("0")) >= 4} - {"24548"}


def everything_on_the_pages(course):
    addresses = [course.url(name) for name in ("task", "hand_in", "result", "answer_key")]
    addresses += ["/", *(course.url("stage", stage) for stage in course.assignment.stages)]
    return " ".join(course.learner.get(address, follow=True).text for address in addresses)


@pytest.mark.parametrize("every_step", [False, True])
def test_the_worksheet_gives_nothing_away(course, every_step):
    stages = [stage.key for stage in course.assignment.calculation.stages]
    course.set(every_step=every_step, stages=stages)
    assert len(secrets(course)) > 50
    seen = everything_on_the_pages(course)
    for stage in ("reactions", "moments", "static", "fatigue"):
        seen += course.save(stage, WRONG, check="").text
    seen += everything_on_the_pages(course)
    for figure in ("scheme", "shear", "moments", "deflection"):
        svg = course.learner.get(course.url("figure", figure)).text
        seen += " ".join(
            re.findall(r'aria-label="(.*?)"', svg)
        )  # the labels, beside their outlines
    assert "150" in numbers_in(seen)
    assert not secrets(course) & numbers_in(seen)


def test_the_key_opens_only_on_release(course):
    addresses = [course.url("answer_key"), course.url("key_figure", "moments")]
    hidden = secrets(course)
    for action in (
        lambda: None,
        lambda: course.hand_in(WRONG),
        lambda: course.grade("55", "Draft remark"),
    ):
        action()
        assert [course.learner.get(address).status_code for address in addresses] == [404, 404]
    before = everything_on_the_pages(course) + course.pdf(course.learner, "report")
    assert not hidden & numbers_in(before)
    assert "Draft remark" not in before
    assert "Reference values are added" in before

    course.grade("55", "Final remark", release=True)
    for after in (
        course.learner.get(course.url("result")).text,
        course.pdf(course.learner, "report"),
    ):
        assert {"4106", "21412", "315.6"} <= numbers_in(after) & hidden
        assert "Final remark" in after
    assert "130.5" in course.learner.get(addresses[1]).text
    assert "21412" in numbers_in(course.learner.get(addresses[0]).text)


def test_the_students_report_does_not_work_out_what_they_got_wrong(course):
    answers = course.right_answers() | {"B.M": "400", "A.KD_sigma": "", "A.tau": "?"}
    course.hand_in(answers)
    report = numbers_in(course.pdf(course.learner, "report"))
    assert {"400", "2.744"} & report == {"400"}  # 2.744 = K/Kd leads only to the blank KD
    assert not [n for n in report if 284 < float(n) < 286.9 or 14.6 < float(n) < 14.695]


def test_saving_is_no_way_to_check(course):
    course.check("loads", {"wheel.Cx": "270"})
    assert course.check("reactions", {"right.Ry": "2829"})["right.Ry"].verdict == "carried"
    saved = course.save("loads", {"wheel.Cx": "135"}).text
    assert "Not checked yet" in saved
    assert 'class="verdict' not in saved
    assert course.check("reactions")["right.Ry"].verdict == "carried"


def test_hidden_help_leaves_no_formula_or_table(course):
    assert "Size factors" in course.learner.get(course.url("stage", "fatigue")).text
    course.set(show_help=False)
    page = course.learner.get(course.url("stage", "fatigue")).text
    assert "Size factors" not in page
    assert 'class="math formula' not in page


@pytest.mark.parametrize(
    ("prepare", "every_step"), [(set_gears, False), (set_gears, True), (give_book, False)]
)
def test_a_book_gives_nothing_away(course, prepare, every_step):
    prepare(course)
    course.set(every_step=every_step)
    hidden = secrets(course)
    assert len(hidden) > 15
    seen = everything_on_the_pages(course)
    for stage in course.assignment.stages:
        seen += course.save(stage, {"m": "9", "psi_ba": "0.3", "K_Hv": "3"}, check="").text
    seen += course.teacher.get(reverse("task_sheets", args=[course.assignment.pk])).text
    assert not hidden & numbers_in(seen + everything_on_the_pages(course))


def test_bounds_that_are_worked_from_an_answer_stay_in_symbols(course):
    set_gears(course, GUIDE | {"rules": [gears("b2", between=["aw_min / 3", "aw_min / 2"])]})
    least = solve(course.variant.case).sheet.values["aw_min"]
    seen = course.save("sizing", {"b2": "500"}, check="").text + everything_on_the_pages(course)
    course.hand_in({"b2": "500"})
    seen += course.pdf(course.learner, "report")
    assert "The book does not allow this value" in seen
    ends = {format_number(least / part, figures) for part in (2, 3) for figures in (3, 4, 6)}
    assert not ends & numbers_in(seen)


def test_a_term_that_happens_to_cancel_stays_in_a_books_formula(course):
    rules = [
        gears("K_Halpha", between=[1, 2], default=1),
        gears("Y", before="sigma_H", formula="2 + 7 * (K_Halpha - 1)"),
    ]
    set_gears(course, {"rules": rules})
    page = course.learner.get(course.url("stage", "strength")).text
    assert "2 + 7·(KHα − 1)" in re.sub("<.*?>", "", page)


def test_a_books_formula_that_comes_to_zero_is_still_asked(course):
    set_gears(course, {"rules": [gears("x", before="sigma_H", formula="if(v > 90, 0.5, 0)")]})
    assert course.check("strength", {"x": "0,5"})["x"].verdict == "wrong"
    assert course.check("strength", {"x": "0"})["x"].verdict == "correct"
