"""A fragment that is polled, while the sign-in ends or the network goes."""

from django.conf import settings
from playwright.sync_api import expect

from shaftweb.reports.models import Report


def test_a_polled_fragment_says_why_it_waits_and_recovers(course, visit):
    course.set(stages=["loads"])
    course.hand_in({})
    course.learner.post(course.url("report"))
    page = visit(course.student, course.url("result"), figures=False)
    notice, cookies = page.locator("#failed-request"), page.context.cookies()
    page.context.clear_cookies(name=settings.SESSION_COOKIE_NAME)
    expect(notice.get_by_text("Your sign-in has ended")).to_be_visible()
    expect(page.locator("div#report")).to_be_visible()
    expect(page.locator("[type=password]")).to_have_count(0)
    page.context.set_offline(True)
    expect(notice.get_by_text("cannot be reached")).to_be_visible()
    Report.objects.update(state=Report.State.FAILED)
    page.context.add_cookies(cookies)
    page.context.set_offline(False)
    expect(page.locator("form#report")).to_be_visible()
    expect(notice).to_be_hidden()
