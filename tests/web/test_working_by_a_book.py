"""What a student sees of their book: on the worksheet, in the reference section and in reports."""

import html
import json
import re
from dataclasses import replace

import pytest
from django.core.management import call_command
from django.urls import reverse

from calc.defence import pick_questions
from calc.defence.picking import BY_THE_BOOK
from calc.registry import solve
from shaftweb.assignments.models import Variant
from shaftweb.books.drafts import change_draft, new_textbook
from shaftweb.courses.models import Course
from tests.course import client_of, pdf_text

from .by_book import GUIDE, gear_case, gears, give_book, next_edition, set_gears


def plain(markup):
    return re.sub(r"\s+", " ", html.unescape(re.sub("<.*?>", "", markup, flags=re.DOTALL)))


def stage(course, key):
    return plain(course.learner.get(course.url("stage", key)).text)


def with_rules(*rules):
    return GUIDE | {"rules": [*GUIDE["rules"], *rules]}


def test_the_worksheet_shows_each_kind_of_rule_with_its_source(course):
    set_gears(course)
    materials, sizing, strength = (stage(course, k) for k in ("materials", "sizing", "strength"))
    assert "Book: Our guide, edition 1" in materials
    assert "Your choice: from 1.5 to 2.3." in materials
    assert "Our guide, p. 44" in materials
    assert "KFC = 0.65 if reversing > 0; otherwise 1" in materials
    assert "Your choice: one of 0.25; 0.315; 0.4." in sizing
    assert "Your choice: from 0.01·aw to 0.02·aw." in sizing
    assert "“Dynamic factor”, column “K”. Read it by: “Accuracy grade”; v." in strength
    assert "Source: table 3.6" in strength
    assert "Helix factor" in strength


@pytest.mark.parametrize("show_help", [True, False])
def test_the_task_states_all_of_the_book_that_is_not_asked(course, show_help):
    set_gears(course, with_rules(gears("K_FC", formula="if(reversing > 0, 0.65, eta)")))
    course.set(show_help=show_help)
    sheets = course.teacher.get(reverse("task_sheets", args=[course.assignment.pk])).text
    for text in (stage(course, "sizing"), plain(sheets)):
        assert "Our guide, edition 1" in text
        assert "Ka = 415" in text
        assert "η = 0.965" in text
        assert "reversing = 0 (no)" in text
        assert re.search(r"β0 is the allowed value nearest to arctan.*from 8 to 15", text)
    assert "from 0.01·aw to 0.02·aw" in stage(course, "sizing")


def test_neither_the_task_nor_an_intro_states_a_rule_that_the_book_has_replaced(course):
    course.set(sequence="worm-gear", stages=["sizing", "geometry"])
    given = {"P1": 2.7, "omega1": 117, "u": 20, "life": 15000}
    Variant.objects.filter(pk=course.pk).update(data={"sequence": "worm-gear", "given": given})

    def pages():
        return [plain(course.learner.get(course.url("task")).text), stage(course, "geometry")]

    assert all("no profile shift" in page for page in pages())
    give_book(course, "dunaev-lelikov")
    assert not any("no profile shift" in page for page in pages())
    assert "Profile shift coefficient ‡" in stage(course, "sizing")  # although it comes to zero


def test_a_constant_is_either_asked_or_told(course):
    set_gears(course, with_rules(gears("K_FC", formula="0.8125", asked=True)))
    assert "Take this value from the book." in stage(course, "materials")
    assert "0.8125" not in stage(course, "materials")
    course.set(stages=["strength"])
    assert "KFC = 0.8125" in stage(course, "strength")


def test_a_choice_that_the_book_forbids_is_told_what_it_allows(course):
    set_gears(course)
    fields = course.check("sizing", {"psi_ba": "0.3", "m": "9"})
    assert "It allows: one of 0.25; 0.315; 0.4." in plain(fields["psi_ba"].explanation)
    assert "It allows: from 0.01·aw to 0.02·aw." in plain(fields["m"].explanation)
    course.hand_in({})
    review = plain(course.teacher.get(course.url("review")).text)
    assert "Our guide, edition 1" in review
    assert "It allows: one of 0.25; 0.315; 0.4." in review


def test_a_step_that_is_cut_off_is_neither_asked_nor_printed(course):
    set_gears(course)
    course.set(every_step=True)
    name = str(solve(gear_case()).sheet.cut_steps["sigma_HP_mean"].term.name)
    assert name not in stage(course, "materials")
    course.hand_in(course.right_answers())
    assert name not in plain(course.teacher.get(course.url("review_key")).text)


def test_no_defence_question_explains_a_rule_that_the_book_has_replaced():
    solution = solve(gear_case())
    steps = solution.sheet.steps
    replaced = [step for step in steps.values() if step.is_replaced]
    picks = pick_questions(solution, list(steps.values()), [steps["sigma_HP"], steps["sigma_FP1"]])
    assert picks[0].question is BY_THE_BOOK
    assert len(picks) >= 3
    assert not [pick for pick in picks if any(map(pick.question.is_about, replaced))]


def test_the_report_names_the_book_its_edition_and_its_sources(course):
    next_edition(course, set_gears(course), GUIDE | {"title": "Later guide"})
    course.hand_in(course.right_answers())
    report = course.pdf(course.learner, "report")
    for words in ("Our guide, edition 1", "Our guide, p. 44", "Dynamic factor (table 3.6)", "exp"):
        assert words in report
    assert "Later guide" not in report


def rating(client, **query):
    """Of bearing 208, which is 25 600 N in our catalogue."""
    response = client.get(
        reverse("reference_table", args=["bearing-catalogue"]), query | {"q": 208}
    )
    if response.status_code != 200:
        return response.status_code
    (row,) = response.context["grids"][0].rows
    return next(n for cell in row if (n := re.sub(r"\D", "", cell)) and int(n) > 20_000)


def rated(rating, title="Our guide"):
    return {
        "title": title,
        "tables": {"bearing-catalogue": {"rows": [{"bearing": "208", "C_N": rating}]}},
    }


def test_the_reference_shows_the_courses_book_and_a_worksheet_links_to_its_own_edition(course):
    assert rating(course.learner) == "25600"
    textbook = give_book(course, rated(31000))
    first, second = textbook.latest, next_edition(course, textbook, rated(32000))
    change_draft(textbook, textbook.revision, rated(33000))
    for client in (course.learner, course.teacher, client_of(course.colleague)):
        assert rating(client) == rating(client, book=second.pk) == "32000"
        assert rating(client, book=first.pk) == "31000"
        assert rating(client, book="none") == "25600"
    assert f'"/reference/?book={first.pk}"' in course.learner.get(course.url("task")).text
    index = plain(course.learner.get(reverse("reference")).text)
    assert f"Our guide, edition 1 (Machine design: {course.assignment})" in index
    assert rating(client_of(course.classmate), book=first.pk) == 404  # no work of theirs is on it


def test_nobody_reads_the_book_of_a_course_that_they_are_not_in(course):
    own = give_book(course, rated(31000)).latest
    other = Course.objects.get(title="Another course")
    theirs = new_textbook(other, course.outsider, rated(34000, "Their guide"), is_main=True).latest
    spare = new_textbook(course.course, course.instructor, rated(35000, "Spare")).latest
    assert rating(client_of(course.outsider), book=own.pk) == 404
    assert [rating(course.learner, book=key) for key in (theirs.pk, spare.pk, "x")] == [404] * 3
    assert rating(course.teacher, book=spare.pk) == "35000"
    assert "Their guide" not in course.learner.get(reverse("reference")).text

    other.enrolments.create(group=other.groups.create(name="ME-9"), student=course.student)
    assert [rating(course.learner, book=one.pk) for one in (own, theirs)] == ["31000", "34000"]
    assert (
        "Their guide, edition 1 (Another course)" in course.learner.get(reverse("reference")).text
    )


def test_the_reference_lists_the_rules_of_the_variants_edition(course):
    first = set_gears(course).latest
    next_edition(course, first.textbook, {"title": "Later", "rules": [gears("S_F", fixed=2.125)]})
    address = reverse("reference_rules", args=["helical-gear"])
    assert f"{address}?book={first.pk}" in course.learner.get(course.url("task")).text
    own = plain(course.learner.get(address, {"book": first.pk}).text)
    for words in (
        "1.5 … 2.3",
        "Our guide, p. 44",
        "Helix factor",
        "σF01 = 1.75·",
        "Dynamic factor",
    ):
        assert words in own
    assert "2.125" not in own
    assert "2.125" in course.learner.get(address).text
    assert "no rules of its own" in course.learner.get(address, {"book": "none"}).text
    assert client_of(course.outsider).get(address, {"book": first.pk}).status_code == 404


def test_a_books_own_table_is_listed_and_searched(course):
    give_book(course)
    address = reverse("reference_table", args=["динамика"])
    assert address in course.learner.get(reverse("reference")).text
    (grid,) = course.learner.get(address, {"q": "1,3"}).context["grids"]
    assert [row[0] for row in grid.rows] == ["15"] * 4
    assert course.learner.get(address, {"book": "none"}).status_code == 404


def test_columns_that_only_look_like_a_range_are_searched_as_cells(course):
    rows = [{"d_min": "fine", "d_max": 3}, {"d_min": "coarse", "d_max": 5}]
    give_book(course, {"tables": {"own": {"title": "Threads", "rows": rows}}})
    page = course.learner.get(reverse("reference_table", args=["own"]), {"q": "5"})
    assert page.context["grids"][0].rows == [["coarse", "5"]]


HOSTILE = "<b id=x>$x^$ %(a)s %s {0} {{7}} \"'&amp; _{<u>"


def hostile_book(text, short):
    rules = [
        gears(step, symbol=short, name=text, source=text)
        for step in ("aw", "m", "d1", "Ft1", "sigma_H", "aw_min")
    ]
    rules += [
        gears(
            "extra", before="sigma_H", between=["v / 9", "v"], symbol=short, name=text, unit=short
        ),
        gears("K_Hv", read={"table": "own", "column": short, "by": {"v": "v"}}),
    ]
    rows = [{"v": v, short: 1.1, "words": text} for v in (1, 20)]
    return {
        "title": text,
        "rules": rules,
        "tables": {"own": {"title": text, "source": text, "rows": rows}},
    }


def test_a_books_words_stay_text_everywhere(course):
    set_gears(course, hostile_book(HOSTILE, HOSTILE))
    answers = course.right_answers() | {"extra": "999", "aw_min": "100"}
    pages = [course.save(key, answers, check="") for key in ("sizing", "strength")]
    pages += [course.learner.get(course.url("stage", key)) for key in course.assignment.stages]
    pages += [
        course.learner.get(course.url("figure", f.key)) for f in course.variant.calculation.figures
    ]
    pages += [course.learner.get(reverse("reference_table", args=["own"]))]
    pages += [course.learner.get(reverse("reference"))]
    pages += [course.learner.get(reverse("reference_rules", args=["helical-gear"]))]
    course.hand_in(answers)
    pages += [course.teacher.get(course.url(name)) for name in ("review", "review_key")]
    pages += [course.teacher.get(reverse("task_sheets", args=[course.assignment.pk]))]
    design = course.teacher.post(reverse("workbench:new", args=["helical-gear"])).url
    pages += [course.teacher.get(design + page) for page in ("", "choices/", "solution/")]
    for page in pages:
        assert page.status_code == 200
        assert not re.search("<b id|<u>", page.text), page.request["PATH_INFO"]
    assert HOSTILE in html.unescape(pages[3].text)
    assert "<b id=x>$x^$ %(a)s %s {0} {{7}}" in course.pdf(course.teacher, "review_report")


def test_the_report_of_a_case_file_names_its_book(tmp_path):
    case = replace(gear_case({"based_on": "current-catalogues"} | GUIDE), answers={"S_F": "1,4"})
    (tmp_path / "case.json").write_text(json.dumps(case.to_json()))
    call_command("report", tmp_path / "case.json", "-o", tmp_path / "out.pdf")
    report = pdf_text((tmp_path / "out.pdf").read_bytes())
    assert "The calculation follows this book: Our guide." in report
    assert "It allows: from 1.5 to 2.3." in report


def test_an_assignments_unverified_tables_open_in_its_own_book(course):
    textbook = new_textbook(course.course, course.instructor, "chernavsky")
    course.set(textbook=textbook, keeps_edition=False)
    page = course.teacher.get(reverse("assignment", args=[course.assignment.pk])).text
    links = re.findall(r'href="(/reference/[\w-]+/[^"]*)"', page)
    assert links
    for link in links:
        assert course.teacher.get(link).context["followed"].book == textbook.latest.book
