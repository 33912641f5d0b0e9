"""What a browser holds unsent: any page sends it, and no hand-in misses it."""

import json
from datetime import timedelta

import pytest
from django.conf import settings
from django.utils import timezone
from playwright.sync_api import expect

from tests.course import client_of

from .conftest import open_tab
from .test_typing import fill, stage, stored
from .working import entry

TYPED = {"wheel.T": "675", "wheel.Cx": "13,5", "coupling.F": "3 250"}


def tab(page, address):
    return open_tab(page.context, address, figures=False)


def type_offline(page, texts):
    page.context.set_offline(True)
    fill(page, texts)
    expect(page.locator("#saving")).to_contain_text("Not saved: no connection")


def type_offline_and_close(page, texts):
    type_offline(page, texts)
    page.close()
    page.context.set_offline(False)


def wait_until_all_is_sent(page):
    page.wait_for_function("() => localStorage.length === 0")


def plant(page, course, texts):
    """As the script of 632380f stored them. The page is not told, so it does not send them."""
    work = f"{course.pk}-{int(course.variant.issued_at.timestamp())}"
    for key, text in texts.items():
        draft = [f"draft:{work}:entry:{key}", json.dumps({"text": text, "replaces": [""]})]
        page.evaluate("([name, draft]) => localStorage.setItem(name, draft)", draft)


def hand_in(page, course):
    page.click("#hand-in")
    page.wait_for_url("**/result/")
    return course.variant.hand_in.answers


@pytest.mark.parametrize("route", [("task",), ("stage", "moments"), ("hand_in",)])
def test_any_page_sends_what_a_closed_tab_left(visit, course, route):
    page = stage(visit, course)
    type_offline_and_close(page, TYPED)
    assert not stored(course)
    page = tab(page, course.url(*route))
    wait_until_all_is_sent(page)
    assert stored(course) == TYPED
    if route == ("hand_in",):
        expect(page.locator("[data-label='Not checked yet']").first).to_have_text(str(len(TYPED)))
        assert hand_in(page, course) == TYPED


def test_the_drawing_page_sends_the_drafts_of_the_last_release(visit, course):
    course.make_reducer_shaft()
    course.set(drawing="own")
    page = visit(course.student)
    plant(page, course, {"layout.L": "300"})
    page.goto(course.url("drawing", "shaft"))
    wait_until_all_is_sent(page)
    assert stored(course) == {"layout.L": "300"}


def test_a_hand_in_page_that_was_open_all_along_waits_for_the_network_and_takes_all(visit, course):
    page = visit(course.student, course.url("hand_in"))
    page.context.set_offline(True)
    page.click("#hand-in")
    expect(page.locator("#not-handed-in")).to_be_visible()
    page.context.set_offline(False)
    expect(page.locator("#not-handed-in")).to_be_hidden()
    assert course.variant.hand_in is None
    plant(page, course, TYPED)
    assert hand_in(page, course) == TYPED
    wait_until_all_is_sent(page)


def test_two_tabs_keep_both_texts_and_the_hand_in_waits_for_the_choice(visit, course):
    first = stage(visit, course)
    second = tab(first, course.url("stage", "loads"))
    type_offline(first, {"wheel.T": "600", "wheel.Cx": "135"})
    type_offline(second, {"wheel.T": "675", "coupling.F": "7"})
    first.close()
    second.close()
    first.context.set_offline(False)

    page = tab(first, course.url("hand_in"))
    page.click("#hand-in")
    expect(page.get_by_text("Nothing was handed in")).to_be_visible()
    assert course.variant.hand_in is None
    (mine,) = {"600", "675"} - {stored(course)["wheel.T"]}
    expect(page.locator("#unsent li")).to_contain_text(f"You typed “{mine}”")
    page.get_by_role("button", name="Keep mine").click()
    assert hand_in(page, course) == {"wheel.T": mine, "wheel.Cx": "135", "coupling.F": "7"}


def test_a_locked_chapter_neither_swallows_nor_blocks_the_next(visit, course):
    course.make_project()
    later = next(key for key in course.right_answers() if key.startswith("pair1."))
    page = visit(course.student, course.url("hand_in"))
    course.learner.post(course.url("hand_in_chapter", "drive"))
    plant(page, course, {"drive.P_req": "7,7", later: "5"})
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Hand in the chapter").last.click()

    expect(page.locator("#unsent li")).to_contain_text("“7,7”")
    expect(page.locator("#unsent li")).to_contain_text("Its chapter was closed")
    assert course.variant.chapter_events.last().answers[later] == "5"
    assert stored(course) == {later: "5"}
    page.get_by_role("button", name="Discard").click()
    expect(page.locator("#unsent-values")).to_be_hidden()
    wait_until_all_is_sent(page)


def test_values_that_came_too_late_are_named_and_kept_for_an_extension(visit, course):
    page = stage(visit, course)
    type_offline_and_close(page, {"wheel.T": "<b>675"})
    course.set(deadline=timezone.now() - timedelta(hours=1), accept_late=False)
    page = tab(page, course.url("task"))
    expect(page.locator("#unsent li")).to_contain_text("You typed “<b>675”")
    expect(page.locator("#unsent li")).to_contain_text("Applied torque")
    assert not stored(course)
    course.extend(days=1)
    page.reload()
    wait_until_all_is_sent(page)
    assert stored(course) == {"wheel.T": "<b>675"}


def test_drafts_wait_for_their_owner_while_another_is_signed_in(visit, course):
    page = stage(visit, course)

    def sign_in(user):
        session = client_of(user).cookies[settings.SESSION_COOKIE_NAME]
        page.context.add_cookies([{"name": session.key, "value": session.value, "url": home}])

    home = page.evaluate("location.origin")
    sign_in(course.classmate)
    fill(page, {"wheel.T": "675"})
    expect(page.locator("#saving")).to_contain_text("another account is signed in")
    page.close()
    theirs = course.classmate.variants.get()
    page = tab(page, f"/work/{theirs.pk}/hand-in/")
    page.click("#hand-in")
    page.wait_for_url("**/result/")
    assert theirs.hand_in.answers == stored(course) == {}
    sign_in(course.student)
    page.goto(course.url("task"))
    wait_until_all_is_sent(page)
    assert stored(course) == {"wheel.T": "675"}


def test_a_check_pressed_offline_is_sent_when_the_network_is_back(visit, course):
    course.save("loads", {"wheel.T": "675"})
    page = stage(visit, course)
    page.context.set_offline(True)
    page.click("#check")
    expect(page.locator("#saving")).to_contain_text("Not checked yet: no connection")
    fill(page, {"wheel.Cx": "1"})  # begun after Check, so it must cost no try
    expect(page.locator("#saving")).to_contain_text("will be sent. So will your check.")
    page.context.set_offline(False)
    expect(page.locator("#f-wheel-T-verdict")).to_have_text("Correct")
    expect(page.locator("#saving")).to_have_text("Saved")
    expect(page.locator("#f-wheel-Cx-verdict")).to_have_text("Not checked yet")
    assert course.variant.checks.get().answers == {"wheel.T": "675"}
    assert stored(course) == {"wheel.T": "675", "wheel.Cx": "1"}


def test_a_check_outlives_its_tab(visit, course):
    page = stage(visit, course)
    type_offline(page, {"wheel.T": "600"})
    page.click("#check")
    type_offline_and_close(page, {"wheel.T": "675"})
    page = tab(page, course.url("stage", "loads"))
    expect(page.locator("#saving")).to_have_text("Saved")
    expect(entry(page, "wheel.T")).to_have_value("675")
    assert course.variant.checks.get().verdicts == {"wheel.T": "wrong"}
    assert stored(course) == {"wheel.T": "675"}


def test_a_tab_learns_that_another_has_sent_its_value_and_its_check(visit, course):
    page = stage(visit, course)
    page.route("**/stages/*/", lambda route: route.abort())
    fill(page, {"wheel.T": "675"})
    page.click("#check")
    expect(page.locator("#saving")).to_contain_text("no connection")
    wait_until_all_is_sent(tab(page, course.url("task")))
    expect(page.locator("#saving")).to_have_text("Saved")
    page.unroute("**/stages/*/")
    fill(page, {"wheel.Cx": "135"})
    expect(page.locator("#f-wheel-T-verdict")).to_have_text("Correct")
    fill(page, {"wheel.T": "676"})
    wait_until_all_is_sent(page)
    assert stored(course) == {"wheel.T": "676", "wheel.Cx": "135"}


def test_a_check_that_keeps_failing_is_given_up_so_that_saves_go_on(visit, course):
    def fail_checks(route):
        is_check = "check=" in (route.request.post_data or "")
        route.fulfill(status=500) if is_check else route.continue_()

    page = stage(visit, course)
    page.route("**/stages/*/", fail_checks)
    fill(page, {"wheel.T": "675"})
    page.click("#check")
    expect(page.locator("#saving")).to_contain_text("through a fault of ours")
    for _retry in range(2):
        page.evaluate("dispatchEvent(new Event('online'))")
    expect(page.locator("#saving")).to_contain_text("Press Check again later")
    assert stored(course) == {"wheel.T": "675"}
    page.unroute("**/stages/*/")
    page.click("#check")
    expect(page.locator("#saving")).to_have_text("Saved")
    expect(page.locator("#f-wheel-T-verdict")).to_have_text("Correct")


def test_without_storage_a_tab_still_saves_and_checks(visit, course):
    page = visit(course.student, figures=False)
    page.add_init_script("Object.defineProperty(window, 'localStorage', {get() { throw 0; }})")
    page.goto(course.url("stage", "loads"))
    type_offline(page, {"wheel.T": "675"})
    page.click("#check")
    page.context.set_offline(False)
    expect(page.locator("#f-wheel-T-verdict")).to_have_text("Correct")
