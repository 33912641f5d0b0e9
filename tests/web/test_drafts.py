"""What the server does with the values that a browser has kept unsent."""

import json
from datetime import timedelta

import pytest
from django.utils import timezone


def posted(*drafts):
    rows = [{"key": key, "text": text, "replaces": seen or [""]} for key, text, *seen in drafts]
    return {"drafts": json.dumps(rows)}


def reasons(course, *drafts):
    answers = course.learner.post(course.url("task"), posted(*drafts)).json()["refusals"]
    return [answer and answer["reason"] for answer in answers]


def stored(course):
    return dict(course.variant.entries.values_list("key", "text"))


def test_each_draft_is_judged_alone(course):
    for guess in ("1", "2", "3"):
        course.check("loads", {"wheel.T": guess})
    course.save("loads", {"wheel.Cy": "9", "wheel.Fx": "8"})
    outcomes = {
        ("wheel.T", "675", "3"): "tries",
        ("wheel.Cx", "135"): None,
        ("wheel.Cx", "136"): "conflict",  # a second tab's
        ("wheel.Cy", "7"): "conflict",
        ("wheel.Cy", ""): None,  # typed, and rubbed out again
        ("wheel.Fx", "8"): None,  # sent before, and the answer was lost
        ("k" * 201, "1"): "no-field",
    }
    assert reasons(course, *outcomes) == list(outcomes.values())
    assert stored(course) == {"wheel.T": "3", "wheel.Cx": "135", "wheel.Cy": "9", "wheel.Fx": "8"}


def test_after_a_hand_in_only_what_it_lacks_is_reported(course):
    course.hand_in({"wheel.T": "675"})
    assert reasons(course, ("wheel.T", "675"), ("wheel.Cx", "135")) == [None, "closed"]
    assert stored(course) == {"wheel.T": "675"}


def test_a_conflict_stops_a_chapter_too_and_the_rest_is_saved(course):
    course.make_project()
    course.save("drive.power", {"drive.P_req": "1"})
    drafts = posted(("drive.P_req", "2"), ("drive.eta", "0,9"))
    page = course.learner.post(course.url("hand_in_chapter", "drive"), drafts, follow=True)
    assert "Nothing was handed in" in page.text
    assert not course.variant.chapter_events.exists()
    assert stored(course) == {"drive.P_req": "1", "drive.eta": "0,9"}


@pytest.mark.parametrize(
    "damaged", ["", "{", "7", "[7]", '[{"key": "a"}]', '[{"key": "a", "text": 1, "replaces": []}]']
)
def test_damaged_drafts_are_refused_and_nothing_is_handed_in(course, damaged):
    assert course.learner.post(course.url("hand_in"), {"drafts": damaged}).status_code == 400
    assert course.variant.hand_in is None


def test_text_that_no_database_stores_is_mended(course):
    assert reasons(course, ("wheel.T", "6\0\ud8007"), ("\ud800", "1")) == [None, "no-field"]
    assert stored(course) == {"wheel.T": "6?7"}


def test_without_scripts_the_values_that_came_too_late_are_named(course):
    course.save("loads", {"wheel.Cx": "135"})
    course.set(deadline=timezone.now() - timedelta(hours=1), accept_late=False)
    form = {"entry:wheel.T": "67,5", "entry:wheel.Cx": "135"}
    page = course.learner.post(course.url("stage", "loads"), form, follow=True).text
    assert "Not saved: “67,5”" in page
    assert "Not saved: “135”" not in page
