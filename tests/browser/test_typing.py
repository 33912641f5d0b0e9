"""What is typed is saved, and survives what goes wrong."""

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone
from playwright.sync_api import expect

from tests.course import PASSWORD

from .conftest import open_tab
from .working import entry


def stage(visit, course, key="loads", **options):
    return visit(course.student, course.url("stage", key), figures=False, **options)


def stored(course):
    return {entry.key: entry.text for entry in course.variant.entries.all()}


def test_entries_save_as_they_are_typed_and_enter_checks(visit, course):
    page = stage(visit, course)
    page.fill("#f-wheel-T", "675,0")
    expect(page.locator("#saving")).to_have_text("Saved")
    assert stored(course) == {"wheel.T": "675,0"}
    page.keyboard.press("Enter")
    expect(page.locator("#f-wheel-T-verdict")).to_have_text("Correct")
    expect(page.locator("#f-wheel-T")).to_be_focused()
    expect(page.locator("#score")).to_contain_text("1 /")
    page.keyboard.type("1")
    expect(page.locator("#f-wheel-T-verdict")).to_have_text("Not checked yet")


def ten_fields(visit, course):
    """A stage, and ten different texts for its first fields."""
    page = stage(visit, course, "moments")
    names = page.eval_on_selector_all("input[name^='entry:']", "all => all.map((f) => f.name)")
    return page, {names[n].removeprefix("entry:"): f"{n + 1} 250,5" for n in range(10)}


def fill(page, texts):
    for key, text in texts.items():
        entry(page, key).fill(text)


def assert_all_are_back(page, course, texts):
    expect(page.locator("#saving")).to_have_text("Saved", timeout=10000)
    assert {key: entry(page, key).input_value() for key in texts} == stored(course) == texts


@pytest.mark.parametrize("tab_is_closed", [False, True])
def test_entries_typed_offline_are_sent_later(visit, course, tab_is_closed):
    page, texts = ten_fields(visit, course)
    page.context.set_offline(True)
    fill(page, texts)
    expect(page.locator("#saving")).to_contain_text("Not saved: no connection")
    if tab_is_closed:
        page.close()
    assert not stored(course)
    page.context.set_offline(False)
    if tab_is_closed:
        page = open_tab(page.context, course.url("stage", "moments"), figures=False)
    assert_all_are_back(page, course, texts)


def test_entries_typed_after_the_sign_in_expired_come_back(visit, course):
    page, texts = ten_fields(visit, course)
    Session.objects.update(expire_date=timezone.now())
    fill(page, texts)
    expect(page.locator("#saving")).to_contain_text("signed out")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    assert not stored(course)
    page.fill("[name=username]", course.student.username)
    page.fill("[name=password]", PASSWORD)
    page.keyboard.press("Enter")
    assert_all_are_back(page, course, texts)


def test_a_stale_tab_leaves_other_fields_alone(visit, course):
    page = stage(visit, course)
    course.save("loads", {"wheel.T": "675"})
    page.fill("#f-wheel-Cx", "135")
    page.click("#check")
    expect(page.locator("#fault")).to_contain_text("nothing was checked")
    expect(page.locator("#f-wheel-T")).to_have_value("675")
    page.click("#check")
    expect(page.locator(".v-correct")).to_have_count(2)


@pytest.mark.parametrize(("button", "kept"), [("Keep mine", "600"), ("Take the saved one", "675")])
def test_a_stale_tab_overwrites_nothing_and_shows_the_conflict(visit, course, button, kept):
    page = stage(visit, course)
    course.save("loads", {"wheel.T": "675"})
    page.fill("#f-wheel-T", "600")
    expect(page.locator("#saving")).to_contain_text("another tab")
    page.fill("#f-wheel-Cx", "135")
    page.click("#check")
    expect(page.locator("#f-wheel-Cx-verdict")).to_have_text("Not checked yet")
    expect(page.locator("#f-wheel-T-verdict")).to_contain_text("“675” was saved from another tab")
    assert stored(course) == {"wheel.T": "675", "wheel.Cx": "135"}

    page.get_by_role("button", name=button).click()
    expect(page.locator("#saving")).to_have_text("Saved")
    expect(page.locator("#f-wheel-T")).to_have_value(kept)
    assert stored(course)["wheel.T"] == kept


def test_a_stale_tab_cannot_change_a_hand_in(visit, course):
    page = stage(visit, course)
    course.hand_in({"wheel.T": "675"})
    page.fill("#f-wheel-T", "600")
    expect(page.locator("#saving")).to_contain_text("This work is closed")
    assert stored(course) == course.variant.hand_in.answers == {"wheel.T": "675"}


def test_without_scripts_moving_on_saves(visit, course):
    page = stage(visit, course, java_script_enabled=False)
    page.fill("#f-wheel-T", "675")
    page.get_by_role("button", name="Static strength").click()
    page.wait_for_url("**/static/")
    assert stored(course) == {"wheel.T": "675"}
