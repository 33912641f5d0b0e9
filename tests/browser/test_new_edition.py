"""A worksheet that is open in a browser while the instructor re-marks by a new edition."""

from playwright.sync_api import expect

from tests.web.test_editions import AREA, remark, with_a_key

from .working import entry


def test_an_open_tab_keeps_its_entry_and_its_try_and_then_shows_the_new_step(visit, course):
    page = visit(with_a_key(course).student, course.url("stage", "keys"), figures=False)
    remark(course, AREA)
    entry(page, "F").fill("5000")
    page.locator("#check").click()
    expect(entry(page, "A")).to_be_visible()
    expect(page.get_by_text("nothing was checked and no try is spent")).to_be_visible()
    expect(entry(page, "F")).to_have_value("5000")
    assert course.variant.entries.get(key="F").tries_used == 0
    page.locator("#check").click()
    expect(page.locator(".v-wrong")).to_have_count(1)
