import pytest
from django.conf import settings

from tests.course import client_of

PHONE = {"viewport": {"width": 360, "height": 640}}


@pytest.fixture
def visit(browser, live_server, course):
    """Opens a browser of their own for a person, and fails the test on any script error."""
    contexts, errors = [], []

    def visit(user=None, at="/", figures=True, **options):
        options = {"base_url": live_server.url, "reduced_motion": "reduce"} | options
        contexts.append(context := browser.new_context(**options))
        context.on("weberror", lambda fault: errors.append(fault.error))
        if user is not None:
            session = client_of(user).cookies[settings.SESSION_COOKIE_NAME]
            cookie = {"name": session.key, "value": session.value, "url": live_server.url}
            context.add_cookies([cookie])
        return open_tab(context, at, figures)

    yield visit
    for context in contexts:
        context.close()
    assert not errors


def open_tab(context, at, figures):
    """Figures take longer than all else. To block them, `page.route` would switch the cache off."""
    page = context.new_page()
    if not figures:
        session = context.new_cdp_session(page)
        session.send("Network.enable")
        session.send("Network.setBlockedURLs", {"urls": ["*/figures/*"]})
    page.goto(at)
    return page
