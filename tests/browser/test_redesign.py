"""A student designs a reducer's shaft, fails a check, goes back to a size, and hands in."""

from random import Random

from playwright.sync_api import expect

from calc.cases import Case
from calc.marking.simulation import with_choices, with_default_choices, work_through
from calc.registry import solve
from shaftweb.assignments.issuing import issue
from shaftweb.assignments.ready_made import draft

GIVEN = {
    "scheme": "cylindrical-output",
    "P": 6.8,
    "n": 150,
    "life": 20000,
    "gear": {"kind": "helical", "d": 280, "b": 60, "beta": 12},
    "overhang": {"type": "sprocket", "F": 4000},
}
SHAPE = "document.querySelector('[data-shape]').dataset.shape"
SAVED = "document.getElementById('saving').textContent === 'Saved'"
TOO_LIGHT = {"layout.d_bearing": 55, "bearing.bearing": "211"}
THICKER = {"layout.d_bearing": 60, "bearing.bearing": "212"}


def design(questions, sizes):
    """What they type for a design round these sizes, stage by stage."""
    usual = with_default_choices(Case("reducer-shaft", GIVEN, sizes), questions).sheet
    choices = {key: step.value for key, step in usual.steps.items() if step.kind == "choice"}
    sheet = with_choices(Case("reducer-shaft", GIVEN), choices).sheet
    asked = questions.on(sheet)
    answers, stages = work_through(sheet, asked), {}
    for step in asked:
        stages.setdefault(step.stage, {})[step.key] = answers[step.key]
    return stages


def entry(page, key):
    return page.locator(f'[name="entry:{key}"]')


def work(page, variant, stage, answers):
    page.goto(f"/work/{variant.pk}/stages/{stage}/")
    # All at once: test_whole_way.py types them one by one, and here there are 170.
    page.evaluate(
        """answers => Object.entries(answers).forEach(([key, text]) => {
            const field = document.getElementsByName(`entry:${key}`)[0];
            field.value = text;
            field.dispatchEvent(new Event("input", { bubbles: true }));
        })""",
        answers,
    )
    page.evaluate(f"window.shape = {SHAPE}")
    with page.expect_response(lambda response: "check=" in (response.request.post_data or "")):
        page.locator("#check").click()
    expect(page.locator(".v-correct")).to_have_count(len(answers))
    # A choice that changes the fields makes the page load itself again.
    page.wait_for_function(f"() => !window.shape || (window.shape === {SHAPE} && {SAVED})")
    page.wait_for_load_state()


def test_fail_a_check_go_back_change_a_size_and_hand_in(visit, course):
    assignment = draft(course.course, "reducer-output")
    assignment.save()
    issue(assignment, Random(0))
    assignment.variants.update(data={"sequence": "reducer-shaft", "given": GIVEN})
    variant = assignment.variants.get(student=course.student)
    first, second = (design(assignment.questions, sizes) for sizes in (TOO_LIGHT, THICKER))
    remedy = solve(variant.case).sheet.steps["check:bearing.life"].term.remedy
    page = visit(course.student)
    page.route("**/figures/**", lambda route: route.abort())  # slow, and tested elsewhere

    for stage in list(first)[: list(first).index("life") + 1]:
        work(page, variant, stage, first[stage])
    assert entry(page, "check:bearing.life").input_value() == "False"
    expect(page.locator("#f-check--bearing-life-verdict")).to_contain_text(str(remedy))

    work(page, variant, "diameters", second["diameters"])
    expect(page.locator("#affected")).to_contain_text("Choice of the bearing")
    expect(page.locator("#affected")).not_to_contain_text("Torque and mesh forces")
    page.locator("#affected").get_by_role("link", name="Static strength").click()
    kept = "shaft.wheel.W"
    assert entry(page, kept).input_value() == first["static"][kept] != second["static"][kept]

    for stage in list(second)[2:]:
        if second[stage] != first[stage] or stage in ("fits", "geometry"):
            work(page, variant, stage, second[stage])
    expect(page.locator("#affected")).to_have_count(0)
    assert second["life"]["check:bearing.life"] == "True"

    page.locator("#next").click()
    page.get_by_role("button", name="Hand in").click()
    expect(page.locator("#final-score")).to_contain_text("100")
