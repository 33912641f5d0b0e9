from django.urls import reverse

from shaftweb.templatetags.typesetting import percent


def test_the_review_puts_the_slip_first_and_offers_the_score(course):
    hand_in = course.hand_in(course.right_answers() | {"wheel.Cx": "270"})
    asked = course.variant.asked
    assert hand_in.score == 100 * (asked - 1) / asked
    response = course.teacher.get(course.url("review"))
    assert [row.step.key for row in response.context["errors"]] == ["wheel.Cx"]
    assert response.context["form"]["points"].value() == f"{hand_in.score:.1f}"


def test_a_grade_is_seen_only_after_release(course):
    course.hand_in({})
    course.grade("87,5", "Well <b>done</b>")
    for address in ("/", course.url("result")):
        assert "87.5" not in course.learner.get(address).text
    course.teacher.post(reverse("release_all", args=[course.assignment.pk]))
    page = course.learner.get(course.url("result")).text
    assert "87.5" in page
    assert "Well &lt;b&gt;done&lt;/b&gt;" in page


def test_a_bad_grade_keeps_the_comment(course):
    course.hand_in({})
    response = course.grade("120", "A long comment", release=True)
    assert list(response.context["form"].errors) == ["points"]
    assert "A long comment" in response.text
    assert not course.variant.hand_in.is_released


def test_the_score_so_far_is_that_of_the_hand_in(course):
    course.set(stages=["loads", "reactions"])
    answers = course.right_answers() | {"wheel.T": "", "right.Rx": "-1000"}
    for stage in course.assignment.stages:
        course.save(stage, answers, check="")
    so_far = course.learner.get(course.url("hand_in")).text
    score = percent(course.hand_in({}).score)
    assert score != percent(100)
    overview = course.teacher.get(reverse("assignment", args=[course.assignment.pk])).text
    for page in (so_far, overview, course.learner.get(course.url("result")).text):
        assert score in page
