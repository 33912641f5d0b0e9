"""A button acts once, and stays where it is."""

from django.urls import reverse
from playwright.sync_api import expect

WATCH = """() => {
    window.sent = [];
    addEventListener("submit", (event) => sent.push(!event.defaultPrevented));
}"""


def test_a_form_is_not_posted_again_while_its_answer_is_awaited(visit, course):
    page = visit(course.instructor, reverse("new_course"))
    page.clock.install()
    # An empty answer leaves the page standing, as a slow one does.
    page.route(page.url, lambda route: route.fulfill(status=204))
    page.evaluate(WATCH)
    page.fill("[name=title]", "Once")
    save = page.get_by_role("button", name="Save")
    save.click()
    save.click()
    assert page.evaluate("sent") == [True, False]
    expect(save).to_have_css("cursor", "progress")

    page.clock.fast_forward(10000)
    save.click()
    assert page.evaluate("sent") == [True, False, True]


def test_saving_does_not_move_the_check_button(visit, course):
    laptop = {"viewport": {"width": 1000, "height": 600}, "locale": "ru"}
    page = visit(course.student, course.url("stage", "loads"), figures=False, **laptop)
    before = page.locator(".bar").bounding_box()["height"]
    page.fill("#f-wheel-T", "675")
    expect(page.locator("#saving")).to_have_text("Сохранено")
    assert page.locator(".bar").bounding_box()["height"] == before
