"""Cards that are reloaded, mail that fails, a wrong time zone, and a sign-in that ends."""

from datetime import UTC, datetime

from django.conf import settings
from django.urls import reverse
from playwright.sync_api import expect

from shaftweb.assignments.ready_made import draft
from shaftweb.courses.slips import holder_of
from tests.course import run_jobs
from tests.mail_server import mail_server


def make_and_mend(term, page, visit):
    keep_cards_and_invite_again(term, page)
    correct_the_time_zone(term, page)
    outlive_the_sign_in(term, page)


def press(page, name):
    page.get_by_role("button", name=name).click()


def keep_cards_and_invite_again(term, page):
    group = term.course.groups.create(name="Invited")
    page.goto(reverse("group", args=[group.pk]))
    page.locator("[name=students]").fill("Яковенко Ян\nЄвтух Ія\nАбрамов Лев")
    press(page, "Add students")
    expect(page.locator(".slip h2")).to_have_text(["Абрамов Лев", "Євтух Ія", "Яковенко Ян"])
    codes = page.locator(".slip .code").all_inner_texts()
    page.reload()
    for language, code in (("Українська", "uk"), ("English", "en")):
        press(page, language)
        expect(page.locator("html")).to_have_attribute("lang", code)
        expect(page.locator(".slip .code")).to_have_text(codes)
    assert holder_of(codes[0]).name == "Абрамов Лев"

    addresses = [f"{letter}@example.org" for letter in "abc"]
    for enrolment, address in zip(group.enrolments.all(), addresses, strict=True):
        group.enrolments.filter(pk=enrolment.pk).update(email=address)
    with mail_server() as server:
        server.letters_a_call, server.unknown = 1, {addresses[2]}
        term.teacher.post(reverse("group_slips", args=[group.pk]))
        run_jobs()
        assert server.recipients == addresses[:2]
        page.goto(reverse("course", args=[term.course.pk]))
        page.get_by_role("link", name="Invitations that could not be sent: 1").click()
        expect(page.locator(".items li").first).to_contain_text("550 No such")
        server.unknown = set()
        press(page, "Send the failed ones again")
        expect(page.locator(".items")).to_contain_text("Waiting to be sent")
        run_jobs()
        assert server.recipients == addresses
    group.delete()


def correct_the_time_zone(term, page):
    browser = page.context.new_cdp_session(page)
    browser.send("Emulation.setTimezoneOverride", {"timezoneId": "Europe/Kyiv"})
    page.goto(reverse("new_course"))
    expect(page.get_by_label("Time zone")).to_have_value("Europe/Kyiv")
    browser.detach()

    dated = draft(term.course, "v-belt")
    dated.deadline = datetime(2030, 6, 10, 15, tzinfo=UTC)  # 18:00 in Kyiv
    dated.save()
    for zone, hour in (("UTC", 18), ("Europe/Kyiv", 15)):
        page.goto(reverse("edit_course", args=[term.course.pk]))
        page.get_by_label("Time zone").select_option(zone)
        press(page, "Save")
        expect(page.locator("#hour")).to_contain_text("10 Jun 2030, 18:00")
        press(page, "Keep the hour")
        expect(page.locator("h1")).to_have_text(term.course.title)
        dated.refresh_from_db()
        assert dated.deadline.hour == hour
    dated.delete()


def outlive_the_sign_in(term, page):
    page.goto(reverse("export_grades", args=[term.course.pk]))
    maximum, notice = page.locator("#maxima input").first, page.locator("#failed-request")
    maximum.fill("20")
    cookies = page.context.cookies()
    page.context.clear_cookies(name=settings.SESSION_COOKIE_NAME)
    page.locator("select[name=by]").select_option("email")
    expect(notice.get_by_text("Your sign-in has ended")).to_be_visible()
    expect(page.locator("[type=password]")).to_have_count(0)
    page.context.add_cookies(cookies)
    page.locator("select[name=by]").select_option("id")
    expect(page.locator("#moodle")).to_contain_text("“ID number”")
    expect(notice).to_be_hidden()
    expect(maximum).to_have_value("20")

    gone = term.course.groups.create(name="Gone")
    page.reload()
    gone.delete()
    page.locator("select[name=group]").select_option(label="Gone")
    expect(notice.get_by_text("This is no longer there")).to_be_visible()
