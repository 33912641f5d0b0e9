"""What a check costs, and what it may tell."""

import pytest

from calc.cases import Case
from calc.marking import Verdict
from calc.registry import solve
from shaftweb.assignments.models import Variant
from shaftweb.assignments.ready_made import draft, ready_made
from shaftweb.pages.guidance import guidance
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.worksheet import Worksheet

KEY = Case("key", {"T": 169, "d": 39, "hub_length": 57, "load": "variable"})
# F = 2000·169/39, crushing on (8 − 5)·38 mm² and shearing 12·38 mm².
RIGHT = {"b": "12", "h": "8", "t1": "5", "l": "50", "l_work": "38", "n_keys": "1", "F": "8667"}
RIGHT |= {"sigma_crush": "76", "tau_shear": "19", "check:crushing": "True"}


def set_to(course, case, stages, **settings):
    course.set(sequence=case.sequence, stages=stages, **settings)
    Variant.objects.filter(pk=course.pk).update(data=case.to_json())
    return course


@pytest.fixture
def key(course):
    return set_to(course, KEY, ["keys"])


def test_going_back_to_a_wrong_value_costs_no_try(key):
    for text in ("5000", "6000", "5 000,0", "6e3"):
        field = key.check("keys", {"F": text})["F"]
    assert field.entry.tries_used == 2


def test_scanning_behind_an_unreadable_entry_tells_nothing(key):
    for guess in ("70", "76", "80"):
        field = key.check("keys", {"F": "?", "sigma_crush": guess})["sigma_crush"]
        assert (field.verdict, field.entry.tries_used) == (Verdict.BLOCKED, 0)
        assert key.variant.score_so_far == 0
    assert key.hand_in({"sigma_crush": "76"}).marking.verdicts["sigma_crush"] is Verdict.CORRECT


def test_without_a_limit_a_right_value_is_correct_whatever_stands_before_it(key):
    key.set(tries=None)
    assert key.check("keys", {"F": "?", "sigma_crush": "76"})["sigma_crush"].verdict == "correct"


def test_a_locked_field_costs_its_step_alone(key):
    onward = {"sigma_crush": str(3 / 114), "tau_shear": str(3 / 456)}
    for text in ("2", "4", "3"):
        fields = key.check("keys", RIGHT | onward | {"F": text})
    assert [name for name, field in fields.items() if not field.verdict.is_right] == ["F"]
    assert "it costs this step alone" in key.learner.get(key.url("stage", "keys")).text
    assert key.variant.score_so_far == key.hand_in({}).score == 90


def test_a_locked_zero_makes_no_such_promise_and_blocks_nothing(key):
    for text in ("2", "4", "0"):
        fields = key.check("keys", RIGHT | {"F": text})
    page = key.learner.get(key.url("stage", "keys")).text
    assert "it costs this step alone" not in page
    assert "Find the right one on paper" in page
    assert fields["sigma_crush"].verdict is Verdict.CORRECT


def test_an_unreadable_entry_of_a_chapter_that_is_in_blocks_no_later_chapter(course):
    course.make_project()
    right = course.right_answers()
    course.check("drive.motor", right | {"drive.n_motor": "?"})
    course.learner.post(course.url("hand_in_chapter", "drive"))
    fields = course.check("pair1.duty", {})
    assert {field.verdict for field in fields.values()} == {Verdict.CORRECT}


def test_a_chapter_that_went_in_before_choices_had_rules_keeps_its_marks(course):
    course.make_project(("drive.power", "drive.motor"))
    assert course.check("drive.motor", {"drive.motor": "4A180M4"})["drive.motor"].verdict == "wrong"
    course.learner.post(course.url("hand_in_chapter", "drive"))
    assert Worksheet(course.variant).marking.verdicts["drive.motor"] is Verdict.WRONG
    course.variant.chapter_events.update(method_version="")
    assert course.hand_in({}).marking.verdicts["drive.motor"] is Verdict.CORRECT


def test_after_a_slip_is_mended_every_stage_worked_from_it_is_flagged(course):
    course.set(stages=["loads", "reactions", "moments"])
    right_ry = (1800 * 70 + 270_000) / 140
    course.check("loads", {"wheel.Cx": "270"})
    course.check("reactions", {"right.Ry": str(right_ry), "left.Ry": str(1800 - right_ry)})
    moment = {"wheel.Mx_left": str((1800 - right_ry) * 0.07)}
    assert course.check("moments", moment)["wheel.Mx_left"].verdict is Verdict.CARRIED
    course.check("loads", {"wheel.Cx": "135"})
    for stage in ("loads", "moments"):  # from the marking, and from the stored outline
        flagged = Worksheet(course.variant, stage).affected_pages
        assert {page.key: page.affected for page in flagged} == {"reactions": 2, "moments": 1}


def test_a_choice_taken_back_and_forth_buys_one_free_try_only(course):
    gears = Case("spur-gear", {"P1": 7, "omega1": 78.5, "u": 2.5, "life": 20000})
    set_to(course, gears, ["materials"], every_step=True)
    for guess in ("700", "710", "720"):
        course.check("materials", {"material1": "40Kh-through", "sigma_F01": ""})
        fields = course.check("materials", {"material1": "40KhNMA-nitrided", "sigma_F01": guess})
    assert fields["sigma_F01"].entry.tries_used == 2


def bearings(Fa):
    given = {"d": 40, "n": 500, "Lh_req": 5000, "left.Fr": 2000, "right.Fr": 2000, "Fa": Fa}
    return Case("bearing", given, {"bearing": "208", "mounting": "face-to-face"})


@pytest.mark.parametrize("every_step", [False, True])
def test_the_fields_and_formulas_of_bearing_life_are_the_same_whatever_the_answers(
    course, every_step
):
    """The thrust goes to either bearing, and is too small to count or is not."""
    course.set(sequence="bearing", stages=["life"], every_step=every_step)
    pages = []
    for Fa in (900, -900, 50):
        asked = course.assignment.questions.on(solve(bearings(Fa)).sheet)
        helps = {step.key: guidance(step, asked, []) for step in asked}
        pages.append({k: (h.formula, [s.key for s, _line in h.where]) for k, h in helps.items()})
    assert pages[0] == pages[1] == pages[2]
    assert "Y" in pages[0]["left.P"][0]


def test_work_of_an_earlier_release_is_asked_what_it_was(course):
    set_to(course, bearings(900), ["life"])
    assert "left.Y" in Worksheet(course.variant).marking.marks
    Variant.objects.filter(pk=course.pk).update(asks_idle_steps=False)
    assert "left.Y" not in Worksheet(course.variant).marking.marks
    hand_in = course.hand_in({"right.Fa": "900"})
    HandIn.objects.update(questions={"stages": ["life"], "every_step": False})
    assert "left.Y" not in HandIn.objects.get(pk=hand_in.pk).marking.marks


def test_a_new_design_assignment_gives_a_fifth_for_a_design_that_holds(course):
    shares = {slug: draft(course.course, slug).design_percent for slug in (*ready_made(), "key")}
    checks_only = {"shaft-diagrams", "shaft-strength", "shaft-stiffness", "work-roll"}
    assert shares == {slug: 0 if slug in checks_only else 20 for slug in shares}


def test_a_failing_design_is_told_so_before_it_is_handed_in(key):
    key.set(design_percent=20)
    assert "20 % of the score is for a design" in key.learner.get(key.url("task")).text.replace(
        "\xa0", " "
    )
    assert "still to be entered" in key.learner.get(key.url("hand_in")).text
    key.check("keys", RIGHT)
    assert "the design holds, which earns" in key.learner.get(key.url("hand_in")).text
    assert key.variant.score_so_far == 100
    short = {"l": "28", "l_work": "16", "sigma_crush": "181", "tau_shear": "45.1"}
    key.check("keys", short | {"check:crushing": "False"})
    page = key.learner.get(key.url("hand_in")).text
    assert "Your design is not finished" in page
    assert "Condition against crushing" in page
    assert key.variant.score_so_far == key.hand_in({}).score == pytest.approx(80)
    assert "The design does not hold" in key.learner.get(key.url("result")).text
    assert "The design does not hold" in key.pdf(key.learner, "report")


def test_the_share_reaches_a_hand_in_only_through_a_remark(key):
    key.hand_in(RIGHT | {"l": ""})
    key.set(design_percent=20)
    assert key.variant.hand_in.score == 90
    url = f"/assignments/{key.assignment.pk}/re-mark/"
    key.teacher.post(url, {"basis": key.teacher.get(url).context["basis"]})
    assert key.variant.hand_in.score == pytest.approx(72)


def test_the_rules_of_a_choice_stand_beside_its_field(key):
    key.set(show_help=False)
    assert "at least 5 mm shorter than the hub" in key.learner.get(key.url("stage", "keys")).text
