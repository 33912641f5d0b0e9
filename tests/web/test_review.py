"""Notes on steps, rework, weights, the queue and re-marking."""

import pytest
from django.urls import reverse

from shaftweb.courses.scales import on_scale
from shaftweb.submissions import handing_in
from shaftweb.templatetags.typesetting import percent


@pytest.fixture
def short(course):
    course.set(stages=["loads", "reactions"])
    course.asked = len(course.right_answers())
    return course


def note(course, key, verdict="", comment=""):
    course.teacher.post(course.url("review_step", key), {"verdict": verdict, "note": comment})
    return course.variant.hand_in


def remark(course):
    address = reverse("remark", args=[course.assignment.pk])
    preview = course.teacher.get(address).context
    course.teacher.post(address, {"basis": preview["basis"]})
    return preview["rising"], preview["falling"]


def test_an_override_moves_the_score_and_can_be_taken_back(short):
    before = short.hand_in(short.right_answers() | {"wheel.Cx": "270"}).score
    assert note(short, "wheel.Cx", "correct").score == 100
    assert note(short, "wheel.Cx").score == before == 100 * (short.asked - 1) / short.asked
    assert [c.score_after for c in short.variant.grade_changes.all()] == [before, 100]


def test_a_comment_reaches_the_student_and_the_report_only_with_the_grade(short):
    short.hand_in({"wheel.Cx": "270"})
    short.pdf(short.learner, "report")
    score = percent(note(short, "wheel.Cx", "carried", "It is 135 <b>").score)
    assert "It is 135" not in short.learner.get(short.url("result")).text
    own_copy = short.pdf(short.learner, "report")
    assert "It is 135" not in own_copy
    assert score.replace("\u00a0", " ") in own_copy
    short.grade(release=True)
    assert "It is 135 &lt;b&gt;" in short.learner.get(short.url("result")).text
    assert "It is 135 <b>" in short.pdf(short.learner, "report")


def test_returned_work_reopens_past_its_deadline_and_every_version_is_kept(short):
    for text in ("100", "200", "270"):
        short.check("loads", {"wheel.Cx": text})
    first = short.hand_in({"wheel.T": "1"})
    note(short, "wheel.T", "correct")
    note(short, "wheel.Cx", comment="Mind the radius.")
    short.set(deadline=first.created_at, accept_late=False)
    short.teacher.post(short.url("review"), {"return": "", "comment": "Once more."})

    page = short.learner.get(short.url("stage", "loads")).text
    assert all(words in page for words in ("Once more.", "Mind the radius."))
    assert short.learner.get(short.url("answer_key")).status_code == 404
    second = short.hand_in({"wheel.Cx": "135"})
    assert (second.score, second.is_late) == (100 * 2 / short.asked, False)
    assert short.variant.hand_ins.get(pk=first.pk).answers["wheel.Cx"] == "270"
    assert "Once more." in short.teacher.get(short.url("review_version", first.pk)).text

    stale = {"points": "10", "comment": "For the first", "version": first.pk}
    assert "For the first" in short.teacher.post(short.url("review"), stale).text
    assert not hasattr(short.variant.hand_in, "grade")


def test_an_override_stands_during_rework_until_its_entry_is_changed(short):
    short.hand_in({"wheel.T": "1"})
    note(short, "wheel.T", "correct")
    short.teacher.post(short.url("review"), {"return": ""})
    assert short.variant.score == pytest.approx(100 / short.asked)
    assert short.check("loads")["wheel.T"].verdict == "correct"
    assert short.check("loads", {"wheel.T": "2"})["wheel.T"].verdict == "wrong"
    assert short.variant.score == 0


def test_a_weighted_stage_counts_that_many_times(short):
    short.set(stage_weights={"loads": 3})
    loads = {key: text for key, text in short.right_answers().items() if ".R" not in key}
    expected = 100 * 3 * len(loads) / (short.asked + 2 * len(loads))
    short.check("loads", loads)
    assert short.variant.score == short.hand_in({}).score == pytest.approx(expected)


def test_a_re_mark_shows_who_moves_keeps_overrides_and_changes_nothing_twice(short):
    first = short.hand_in(short.right_answers() | {"wheel.Cx": "138", "wheel.Ft": "1"})
    before = note(short, "wheel.Ft", "correct").score
    short.grade(f"{before:.1f}")
    short.set(tolerance_percent=3)
    assert short.variant.hand_in.marking.score == before < 100

    assert remark(short) == (1, 0)
    hand_in = short.variant.hand_in
    assert (hand_in.score, hand_in.marking.score, hand_in.grade.points) == (100, 100, 100)
    assert (hand_in.pk, hand_in.created_at) == (first.pk, first.created_at)
    kept = hand_in.checks.count(), short.variant.grade_changes.count()
    assert remark(short) == (0, 0)
    assert (hand_in.checks.count(), short.variant.grade_changes.count()) == kept

    short.grade("95")
    short.set(tolerance_percent=1)
    assert remark(short) == (0, 1)
    assert short.variant.hand_in.grade.points == 95


def test_a_corrected_method_changes_no_verdict_until_the_re_mark(short):
    hand_in = short.hand_in({"wheel.T": "675"})
    hand_in.checks.update(verdicts={"wheel.T": "wrong"}, score=0, method_version="0")
    assert short.variant.hand_in.marking.verdicts["wheel.T"] == "wrong"
    assert remark(short) == (1, 0)
    assert short.variant.score == 100 / short.asked


def test_a_re_mark_needs_a_preview_of_the_same_rules(short):
    short.hand_in({"wheel.Cx": "138"})
    address = reverse("remark", args=[short.assignment.pk])
    basis = short.teacher.get(address).context["basis"]
    short.set(tolerance_percent=3)
    assert "have changed" in short.teacher.post(address, {"basis": basis}).text
    assert short.variant.score == 0


def test_the_queue_leads_on_to_the_next_ungraded_work(short):
    other = short.classmate.variants.get()
    short.hand_in({})
    handing_in.hand_in(other, short.classmate)
    onward = reverse("review", args=[other.pk])
    start = reverse("queue", args=[short.assignment.pk])
    assert short.teacher.get(start).url == short.url("review")
    assert short.teacher.post(short.url("review"), {"points": "5", "onward": "on"}).url == onward
    assert short.teacher.get(start).url == onward
    assert short.teacher.get(onward).context["queue"].previous == short.pk


def test_only_the_instructor_sees_the_reference_under_the_diagram(course):
    course.hand_in({})
    assert "#cfd4dc" in course.teacher.get(course.url("review_figure", "moments")).text
    assert "#cfd4dc" not in course.learner.get(course.url("figure", "moments")).text


@pytest.mark.parametrize(
    ("points", "scale", "floors", "grade"),
    [
        (90, "five", (), "5"),
        (89.9, "five", (), "4"),
        (59.9, "five", (), "2"),
        (85, "five", (85, 70, 50), "5"),
        (82, "ects", (), "B"),
        (35, "ects", (), "FX"),
        (0, "ects", (), "F"),
        (60, "pass", (), "passed"),
        (60, "points", (), ""),
    ],
)
def test_points_map_to_the_scale(points, scale, floors, grade):
    assert on_scale(points, scale, floors) == grade


def test_an_overridden_step_is_named_in_the_history_and_told_on_returned_work(course):
    step = course.hand_in({"wheel.T": "675"}).marking.marks["wheel.T"].step
    course.teacher.post(course.url("review_step", "wheel.T"), {"verdict": "wrong", "note": "Why?"})
    course.teacher.post(course.url("review"), {"return": "", "comment": "Again."})

    history = course.teacher.get(reverse("grade_changes", args=[course.assignment.pk])).text
    assert step.full_name in history
    assert "wheel.T" not in history
    assert "verdict on “675”: Wrong." in course.learner.get(course.url("stage", "loads")).text
