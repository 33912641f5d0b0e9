"""A worksheet is done on a phone's screen by keyboard alone."""

from random import Random

from playwright.sync_api import expect

from calc.marking.simulation import with_default_choices, work_through
from shaftweb.assignments.ready_made import draft
from shaftweb.issuing import issue
from tests.course import PASSWORD

from .conftest import PHONE

MOST_TABS = 40
# The focused thing is in sight if nothing covers its top and its bottom.
FOCUS = """async (wanted) => {
    const focused = document.activeElement;
    const isInSight = () => {
        const { left, width, top, bottom } = focused.getClientRects()[0];
        const on = (y) => focused.contains(document.elementFromPoint(left + width / 2, y));
        return on(top + 2) && on(bottom - 2);
    };
    // Scrolling may take some frames.
    for (let frames = 0; frames < 90 && !isInSight(); frames++) {
        await new Promise(requestAnimationFrame);
    }
    return [focused.matches(wanted), isInSight(), focused.outerHTML.slice(0, 200)];
}"""


def tab_to(page, selector, key="Tab"):
    for _ in range(MOST_TABS):
        page.keyboard.press(key)
        is_there, is_in_sight, html = page.evaluate(FOCUS, selector)
        assert is_in_sight, html
        if is_there:
            return
    raise AssertionError(f"the keyboard does not reach {selector}")


def follow(page, selector):
    tab_to(page, selector)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_from_signing_in_to_handing_in(visit, course):
    course.assignment.delete()
    assignment = draft(course.course, "keyed-joint")
    assignment.save()
    issue(assignment, Random(0))
    variant = assignment.variants.get(student=course.student)
    sheet = with_default_choices(variant.case, assignment.questions).sheet
    answers = work_through(sheet, assignment.questions.on(sheet))

    page = visit(figures=False, **PHONE)
    expect(page.locator("[name=username]")).to_be_focused()
    page.keyboard.type(course.student.username)
    tab_to(page, "[name=password]")
    page.keyboard.type(PASSWORD)
    follow(page, "main button")
    follow(page, f"main a[href^='/work/{variant.pk}/']")
    follow(page, "main a.btn[href*='/stages/']")
    assert page.locator("#worksheet select").count()
    for key, text in answers.items():
        field = f"[name='entry:{key}']"
        tab_to(page, field)
        options = page.eval_on_selector_all(f"{field} option", "all => all.map((o) => o.value)")
        if options:
            for _ in range(options.index(text)):
                page.keyboard.press("ArrowDown")
        else:
            page.keyboard.type(text)
    tab_to(page, "#check")
    page.keyboard.press("Enter")
    expect(page.locator(".v-correct")).to_have_count(len(answers))
    tab_to(page, f"[name='entry:{next(iter(answers))}']", "Shift+Tab")
    follow(page, "#next")
    follow(page, "#hand-in")

    assert (variant.hand_ins.get().answers, variant.hand_ins.get().score) == (answers, 100)
