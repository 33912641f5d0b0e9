"""An edition reaches issued work only through a re-mark, and never costs an answer."""

from datetime import timedelta
from random import Random

import pytest
from django.urls import reverse
from django.utils import timezone

from calc.sheet import CaseError
from shaftweb import issuing
from shaftweb.assignments.models import Variant
from shaftweb.books.drafts import change_draft, follow, new_textbook
from shaftweb.grading.moving import move_all
from shaftweb.insight.keys import keys_of
from shaftweb.reports.jobs import current_report
from shaftweb.submissions import handing_in
from shaftweb.submissions.saving import NewEdition
from tests.course import account, client_of

KEY = {"T": 69, "d": 33, "hub_length": 42, "hub_material": "steel", "load": "variable"}
# F = 2000·69/33, σ = F/((8 − 5)·26) and τ = F/(10·26).
RIGHT = {"b": "10", "h": "8", "t1": "5", "l": "36", "l_work": "26", "n_keys": "1", "F": "4182"}
RIGHT |= {"sigma_crush": "53.6", "tau_shear": "16.1", "check:crushing": "yes"}
ASKED = len(RIGHT)


def rule(step, sequence="key", **members):
    return {"in": [sequence], "step": step, **members}


AREA = [
    rule("A", before="tau_shear", name="Sheared area", symbol="A", formula="b * l_work"),
    rule("tau_shear", formula="F / A"),
]
WHOLE_LENGTH = [rule("tau_shear", formula="F / (b * l)")]  # 11.6
NO_FORCE = [rule("F", asked=False)]


@pytest.fixture
def keyed(course):
    return with_a_key(course)


def with_a_key(course):
    """Both students have the same key to check, by the first edition of an empty book."""
    course.textbook = new_textbook(course.course, course.instructor, {"title": "Guide"})
    follow(course.course, course.textbook)
    first = course.textbook.latest
    course.set(sequence="key", stages=["keys"], recipe={}, design_percent=0, kept_edition=first)
    Variant.objects.update(data={"sequence": "key", "given": KEY}, edition=first)
    return course


def publish(course, rules):
    """Without the self-test, which test_books.py covers."""
    textbook = course.textbook
    change_draft(textbook, textbook.revision, {"title": "Guide", "rules": rules})
    number = textbook.latest.number + 1
    return textbook.editions.create(number=number, text=textbook.draft, by=course.instructor)


def address(course):
    return reverse("remark", args=[course.assignment.pk])


def remark(course, rules=None, query=""):
    """Returns the preview's page, and its move of the student's work."""
    if rules is not None:
        publish(course, rules)
    page = course.teacher.get(address(course) + query)
    assert course.teacher.post(address(course) + query, {"basis": page.context["basis"]}).url
    course.assignment.refresh_from_db()
    moves = (move for move in page.context["moves"] if move.variant.pk == course.pk)
    return page, next(moves, None)


def hand_in(course, answers):
    course.save("keys", answers)
    course.learner.post(course.url("hand_in"))
    return course.variant.hand_in


def keys(steps):
    return [step.key for step in steps]


def verdicts(course, answers=None):
    return {key: field.verdict for key, field in course.check("keys", answers).items()}


def test_a_new_edition_changes_nothing_until_the_re_mark(keyed):
    first, second = keyed.textbook.latest, publish(keyed, WHOLE_LENGTH)
    assert set(verdicts(keyed, RIGHT).values()) == {"correct"}
    assert hand_in(keyed, {}).score == 100
    keyed.grade("100")
    assert current_report(keyed.variant.hand_in, with_reference=True)
    overview = reverse("assignment", args=[keyed.assignment.pk])
    assert "Guide, edition 2" in keyed.teacher.get(overview).text
    keyed.teacher.get(address(keyed))
    assert (keyed.variant.edition, keyed.variant.score) == (first, 100)

    page, move = remark(keyed)
    assert (move.before, move.after, page.context["falling"]) == (100, 90, 1)
    assert [(was, now.step.key, now.verdict) for was, now in move.steps] == [
        ("correct", "tau_shear", "wrong")
    ]
    work = keyed.variant.hand_in
    assert (work.score, work.marking.score, work.grade.points) == (90, 90, 90)
    assert (work.edition, work.footing.edition, keyed.variant.edition) == (first, second, second)
    assert current_report(work, with_reference=True) is None
    assert 'id="awaiting"' not in keyed.teacher.get(overview).text
    history = keyed.teacher.get(reverse("grade_changes", args=[keyed.assignment.pk])).text
    assert history.count("Guide, edition 1 → Guide, edition 2") == 2
    assert "Marked by: Guide, edition 2" in keyed.learner.get(keyed.url("result")).text

    kept = work.checks.count(), keyed.variant.grade_changes.count()
    assert remark(keyed)[1] is None
    assert (work.checks.count(), keyed.variant.grade_changes.count()) == kept


def test_only_the_edition_that_was_previewed_is_confirmed(keyed):
    hand_in(keyed, RIGHT)
    publish(keyed, AREA)
    basis = keyed.teacher.get(address(keyed)).context["basis"]
    publish(keyed, WHOLE_LENGTH)
    assert "have changed" in keyed.teacher.post(address(keyed), {"basis": basis}).text
    assert (keyed.variant.edition.number, keyed.variant.score) == (1, 100)


def test_the_rules_can_be_re_marked_without_taking_the_edition(keyed):
    assert hand_in(keyed, RIGHT | {"tau_shear": "16.4"}).score == 90
    keyed.set(tolerance_percent=3)
    remark(keyed, WHOLE_LENGTH, "?same-edition")
    assert (keyed.variant.edition.number, keyed.variant.score) == (1, 100)
    assert keyed.assignment.awaits_an_edition


def test_a_hand_in_loses_nothing_for_a_new_step_and_answers_it_in_rework(keyed):
    hand_in(keyed, RIGHT)
    page, move = remark(keyed, AREA)
    assert (keys(move.excused), move.added, move.after) == (["A"], [], 100)
    assert "Never asked, so not counted:</span> Sheared area" in page.text
    assert keyed.variant.hand_in.marking.score == keyed.variant.score == 100
    keyed.teacher.post(keyed.url("review_step", "F"), {"verdict": "wrong"})
    assert keyed.variant.score == 90
    keyed.teacher.post(keyed.url("review_step", "F"), {"verdict": ""})
    assert remark(keyed)[0].context["moving"] == []

    keyed.teacher.post(keyed.url("review"), {"return": ""})
    assert keyed.variant.asked == ASKED + 1
    assert verdicts(keyed, {"A": "260"})["A"] == "correct"
    assert len(hand_in(keyed, {}).marking.marks) == ASKED + 1


def test_going_back_restores_the_marks_and_the_overrides(keyed):
    answers = {key: text for key, text in RIGHT.items() if key != "h"} | {"F": "4400"}
    hand_in(keyed, answers)
    keyed.teacher.post(keyed.url("review_step", "F"), {"verdict": "correct"})
    before = keyed.variant.hand_in.marking.verdicts
    assert keys(remark(keyed, [*NO_FORCE, rule("h", asked=False)])[1].dropped) == ["h", "F"]
    remark(keyed, AREA)
    remark(keyed, [])
    work = keyed.variant.hand_in
    assert (work.marking.verdicts, work.score, work.answers) == (before, 90, answers)


def test_open_work_gets_new_steps_and_the_tries_of_changed_ones(keyed):
    keyed.set(tries=1)
    assert keyed.check("keys", RIGHT | {"tau_shear": "20", "b": "12"})["tau_shear"].is_locked
    typed = dict(keyed.variant.entries.values_list("key", "text"))
    rules = [AREA[0] | {"formula": "b * l"}, AREA[1], rule("F", formula="2200 * T / d")]
    _page, move = remark(keyed, rules)
    assert (keys(move.added), keys(move.freed), move.excused) == (["A"], ["tau_shear"], [])
    variant = keyed.variant
    assert (variant.asked, variant.score_so_far) == (ASKED + 1, move.after)
    assert dict(variant.entries.values_list("key", "text")) == typed
    assert "has changed the book" in keyed.learner.get(keyed.url("task")).text
    fields = keyed.check("keys")
    assert (fields["b"].is_locked, fields["tau_shear"].tries_left) == (True, 1)
    # It was right, and the student did nothing to spoil it.
    force = fields["F"]
    assert (force.verdict, force.tries_left, force.is_affected) == ("wrong", 1, False)
    assert verdicts(keyed, {"F": "4600"})["F"] == "correct"
    assert "has changed the book" not in keyed.learner.get(keyed.url("task")).text


def test_work_that_its_deadline_has_closed_is_treated_as_handed_in(keyed):
    keyed.check("keys", RIGHT)
    keyed.set(deadline=timezone.now() - timedelta(minutes=1), accept_late=False)
    assert keys(remark(keyed, [*AREA, *NO_FORCE])[1].excused) == ["A"]
    keyed.teacher.post(keyed.url("collect"))
    assert (keyed.variant.score, keyed.variant.asked) == (100, ASKED - 1)
    remark(keyed, AREA)
    assert (keyed.variant.score, keyed.variant.asked) == (100, ASKED)


def test_a_chapter_that_is_in_is_excused_and_an_open_one_is_not(keyed):
    keyed.make_project()
    keyed.save("drive.power", keyed.right_answers())
    keyed.learner.post(keyed.url("hand_in_chapter", "drive"))
    spare = rule("spare", "drive", before="P_req", name="Spare", formula="2 * eta")
    twice = rule("twice", "helical-gear", before="T1", name="Twice", formula="2 * pi")
    rules = [spare, rule("P_req", "drive", formula="2 * P_out / spare"), twice]
    _page, move = remark(keyed, rules)
    assert (keys(move.excused), keys(move.added)) == (["drive.spare"], ["pair1.twice"])
    asked = keyed.variant.asked
    keyed.teacher.post(keyed.url("review_chapter", "drive"), {"return": ""})
    assert (keyed.variant.asked, keyed.variant.excused) == (asked + 1, {})


def test_a_tab_from_before_the_re_mark_saves_but_neither_checks_nor_hands_in(keyed):
    stale, tag = keyed.variant, keyed.variant.edition_tag
    assert f'name="edition" value="{tag}"' in keyed.learner.get(keyed.url("hand_in")).text
    remark(keyed, WHOLE_LENGTH)
    answer = keyed.save("keys", RIGHT, check="", edition=tag)
    assert keyed.variant.edition_tag in answer.text  # which makes the script reload the page
    entry = keyed.variant.entries.get(key="tau_shear")
    assert (entry.text, entry.checked_text, entry.tries_used) == ("16.1", "", 0)
    page = keyed.learner.post(keyed.url("hand_in"), {"edition": tag}, follow=True)
    assert "Nothing was handed in" in page.text
    with pytest.raises(NewEdition):
        handing_in.hand_in(stale, keyed.student)
    assert keyed.variant.hand_in is None


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        (rule("sigma_allow", fixed=60), "fails the check"),
        (rule("F", formula="2000 * T / sqrt(70 - T) / d"), ""),
    ],
)
def test_a_variant_that_the_edition_spoils_stays_and_is_listed(keyed, changed, cause):
    heavy = {"sequence": "key", "given": KEY | {"T": 110, "hub_length": 42}}
    heavy["choices"] = {"n_keys": 1}
    Variant.objects.filter(pk=keyed.pk).update(data=heavy)
    page, move = remark(keyed, [changed])
    (staying,) = page.context["staying"]
    assert (move, staying.variant.pk) == (None, keyed.pk)
    assert cause in str(staying.obstacle)
    assert (keyed.variant.edition.number, keyed.classmate.variants.get().edition.number) == (1, 2)
    in_russian = keyed.teacher.get(address(keyed), headers={"Accept-Language": "ru"})
    assert "crushing" not in in_russian.text
    overview = keyed.teacher.get(reverse("assignment", args=[keyed.assignment.pk]))
    assert overview.text.count("On an earlier edition") == 1


def test_a_latecomer_gets_what_their_classmates_have(keyed):
    def edition_of_a_latecomer(name):
        keyed.course.enrolments.create(group=keyed.group, student=(late := account(name, name)))
        client_of(late).get("/")
        return late.variants.get().edition.number

    publish(keyed, AREA)
    assert edition_of_a_latecomer("late") == 1
    remark(keyed)
    assert edition_of_a_latecomer("later") == 2


def test_variants_that_a_re_mark_overtakes_are_not_issued(keyed, monkeypatch):
    second, count = publish(keyed, AREA), issuing.count_asked

    def overtaken(assignment, case):
        move_all(keyed.variant.assignment, keyed.colleague, second.pk)
        return count(assignment, case)

    monkeypatch.setattr(issuing, "count_asked", overtaken)
    keyed.course.enrolments.create(group=keyed.group, student=(late := account("late", "Late")))
    with pytest.raises(CaseError, match="Try again"):
        issuing.issue(keyed.assignment, Random(0))
    assert not late.variants.exists()


def test_another_book_or_none_also_waits_for_the_re_mark(keyed):
    remark(keyed, WHOLE_LENGTH)
    assert hand_in(keyed, RIGHT).score == 90
    keyed.teacher.post(reverse("follow-no-book", args=[keyed.course.pk]))
    assert keyed.variant.hand_in.marking.score == 90
    remark(keyed)
    assert (keyed.variant.edition, keyed.variant.score) == (None, 100)
    refusal = keyed.teacher.post(reverse("delete-book", args=[keyed.textbook.pk]), follow=True)
    assert "cannot be deleted" in refusal.text


def test_the_keys_of_a_class_follow_the_edition(keyed):
    def shear():
        (values,) = keys_of(keyed.assignment, [keyed.variant]).values.values()
        return values["tau_shear"][0]

    assert shear() == pytest.approx(16.08, abs=0.01)
    remark(keyed, WHOLE_LENGTH)
    assert shear() == pytest.approx(11.62, abs=0.01)


def test_a_book_costs_a_check_no_query(
    keyed, django_assert_num_queries, django_assert_max_num_queries
):
    edition = publish(keyed, WHOLE_LENGTH)
    Variant.objects.update(edition=None)
    keyed.check("keys", {"b": "10"})
    with django_assert_max_num_queries(20) as plain:
        keyed.check("keys", {"h": "8"})
    count = len(plain)
    Variant.objects.update(edition=edition)
    keyed.check("keys", {"t1": "5"})
    with django_assert_num_queries(count):
        keyed.check("keys", {"l": "36"})
