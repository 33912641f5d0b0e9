from datetime import timedelta

import pytest
from django.utils import timezone

from calc import METHOD_VERSION
from shaftweb.submissions import worksheet


def tries_used(course, key="wheel.Cx"):
    return course.variant.entries.get(key=key).tries_used


def test_an_entry_is_stored_and_shown_as_typed(course):
    typed = ' 1 250,5 <b>"кН"'
    course.save("loads", {"wheel.Cx": typed, "x" * 500: "1"})
    assert {e.key: e.text for e in course.variant.entries.all()} == {"wheel.Cx": typed}
    page = course.learner.get(course.url("stage", "loads")).text
    assert 'value=" 1 250,5 &lt;b&gt;&quot;кН&quot;"' in page


def test_a_check_gives_verdicts_in_words_and_is_kept(course):
    response = course.save("loads", {"wheel.T": "675,0", "wheel.Cx": "270"}, check="")
    assert all(
        words in response.text for words in ("Correct", "Wrong", "pitch radius", "2 tries left")
    )
    check, variant = course.variant.checks.get(), course.variant
    assert check.verdicts == {"wheel.T": "correct", "wheel.Cx": "wrong"}
    assert (check.slips, check.method_version) == (
        {"wheel.Cx": "diameter-for-radius"},
        METHOD_VERSION,
    )
    assert (variant.answered, variant.right, variant.score) == (
        2,
        1,
        pytest.approx(100 / variant.asked),
    )


def test_the_form_works_without_scripts(course):
    address = course.url("stage", "loads")
    assert (
        "Correct"
        in course.learner.post(address, {"entry:wheel.T": "675", "check": ""}, follow=True).text
    )
    onward = course.url("stage", "reactions")
    assert course.learner.post(address, {"entry:wheel.Cx": "135", "go": onward}).url == onward
    assert course.variant.entries.get(key="wheel.Cx").text == "135"
    assert course.learner.post(address, {"go": "//elsewhere.invalid/"}).url == address


def test_only_a_new_wrong_value_costs_a_try(course):
    for text in ("", "many", "135", "200", "200", "200,0", "?", "200"):
        course.check("loads", {"wheel.Cx": text, "wheel.T": f"675{' ' * len(text)}"})
    assert tries_used(course) == 1


def test_a_blocked_value_pays_once_it_can_be_judged(course):
    course.check("loads", {"wheel.Cx": "?"})
    assert course.check("reactions", {"right.Ry": "3000"})["right.Ry"].verdict == "blocked"
    assert tries_used(course, "right.Ry") == 0
    course.check("loads", {"wheel.Cx": "135"})
    assert tries_used(course, "right.Ry") == 1


def test_putting_a_slip_right_marks_later_entries_again_at_no_cost(course):
    course.check("loads", {"wheel.Cx": "270"})
    course.check("reactions", {"right.Ry": "2829"})
    course.check("loads", {"wheel.Cx": "135"})
    assert course.check("reactions")["right.Ry"].verdict == "wrong"
    assert tries_used(course, "right.Ry") == 0


def test_a_field_out_of_tries_keeps_its_value_and_is_carried(course):
    for text in ("100", "200", "270", "135"):
        field = course.check("loads", {"wheel.Cx": text})["wheel.Cx"]
    assert (field.entry.text, field.verdict, field.is_locked) == ("270", "wrong", True)
    assert course.check("reactions", {"right.Ry": "2829"})["right.Ry"].verdict == "carried"


def test_a_hand_in_is_a_snapshot(course):
    hand_in = course.hand_in(course.right_answers())
    assert hand_in.score == 100
    assert course.save("loads", {"wheel.T": "1"}).status_code == 409
    course.learner.post(course.url("hand_in"))
    course.set(tolerance_percent=0.1, every_step=True)
    assert course.variant.hand_ins.get().marking.score == 100
    assert course.variant.entries.get(key="wheel.T").text == "675"
    with pytest.raises(TypeError):
        hand_in.save()


def test_late_work_is_marked_as_late(course):
    course.set(deadline=timezone.now() - timedelta(minutes=1))
    assert course.hand_in({"wheel.T": "675"}).is_late


def test_closed_work_is_kept_and_can_be_collected(course):
    course.save("loads", {"wheel.T": "675"})
    course.set(deadline=timezone.now(), accept_late=False)
    assert course.hand_in({"wheel.T": "1"}) is None
    assert 'value="675"' in course.learner.get(course.url("stage", "loads")).text
    course.teacher.post(course.url("collect"))
    hand_in = course.variant.hand_in
    assert (hand_in.answers, hand_in.is_late) == ({"wheel.T": "675"}, False)


def test_a_fault_of_ours_is_no_wrong_answer(course, monkeypatch, caplog):
    def faulty(case, answers, *args):
        return 1 / 0 if any(answers.values()) else real(case, answers, *args)

    real = worksheet.mark
    monkeypatch.setattr(worksheet, "mark", faulty)
    monkeypatch.setattr("shaftweb.submissions.models.mark", faulty)
    response = course.save("loads", {"wheel.Cx": "200"}, check="")
    assert "a fault of ours" in response.text
    assert "Wrong" not in response.text
    assert tries_used(course) == 0
    assert "ZeroDivisionError" in caplog.text

    hand_in = course.hand_in({})
    assert (hand_in.answers, hand_in.score) == ({"wheel.Cx": "200"}, None)
    assert "a fault of ours" in course.learner.get(course.url("result")).text


@pytest.mark.parametrize("text", ["1e300", "-1e-300", "0", "\x00", "9" * 5000])
def test_absurd_entries_break_no_page_or_report(course, text):
    course.set(stages=[stage.key for stage in course.assignment.calculation.stages])
    answers = dict.fromkeys(course.right_answers(), text)
    for stage in course.assignment.stages:
        assert not course.save(stage, answers, check="").context["worksheet"].has_fault
    for figure in ("shear", "moments", "deflection"):
        assert course.learner.get(course.url("figure", figure)).status_code == 200
    assert course.hand_in({}).score < 5
    assert "Checked calculation" in course.teacher.get(course.url("review")).text
