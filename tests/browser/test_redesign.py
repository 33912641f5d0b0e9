"""A student designs a reducer's shaft, fails a check, goes back to a size, and hands in."""

from playwright.sync_api import expect

from calc.cases import Case
from calc.marking.simulation import with_choices, with_default_choices, work_through
from calc.registry import solve
from shaftweb.assignments.models import Variant
from shaftweb.assignments.ready_made import draft

from .working import entry, work

GIVEN = {
    "scheme": "cylindrical-output",
    "P": 6.8,
    "n": 150,
    "life": 20000,
    "gear": {"kind": "helical", "d": 280, "b": 60, "beta": 12},
    "overhang": {"type": "sprocket", "F": 4000},
}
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


def test_fail_a_check_go_back_change_a_size_and_hand_in(visit, course):
    course.set(sequence="reducer-shaft", stages=draft(course.course, "reducer-output").stages)
    Variant.objects.filter(pk=course.pk).update(data={"sequence": "reducer-shaft", "given": GIVEN})
    first, second = (design(course.assignment.questions, sizes) for sizes in (TOO_LIGHT, THICKER))
    remedy = solve(course.variant.case).sheet.steps["check:bearing.life"].term.remedy

    # The browser works these stages below, for the second design.
    for stage in list(first)[: list(first).index("life")]:
        course.check(stage, first[stage])
    page = visit(course.student, course.url("stage", "life"), figures=False)
    work(page, course.url("stage", "life"), first["life"])
    assert entry(page, "check:bearing.life").input_value() == "False"
    expect(page.locator("#f-check--bearing-life-verdict")).to_contain_text(str(remedy))

    work(page, course.url("stage", "diameters"), second["diameters"])
    expect(page.locator("#affected")).to_contain_text("Choice of the bearing")
    expect(page.locator("#affected")).not_to_contain_text("Torque and mesh forces")
    page.locator("#affected").get_by_role("link", name="Static strength").click()
    kept = "shaft.wheel.W"
    assert entry(page, kept).input_value() == first["static"][kept] != second["static"][kept]

    for stage in list(second)[2:]:
        if second[stage] != first[stage] or stage in ("fits", "geometry"):
            work(page, course.url("stage", stage), second[stage])
    expect(page.locator("#affected")).to_have_count(0)
    assert second["life"]["check:bearing.life"] == "True"

    page.locator("#next").click()
    page.get_by_role("button", name="Hand in").click()
    expect(page.locator("#final-score")).to_contain_text("100")
