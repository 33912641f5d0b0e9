import pytest

from tests.course import PASSWORD

PHONE = {"viewport": {"width": 360, "height": 640}, "reduced_motion": "reduce"}


@pytest.fixture
def visit(browser, live_server, course):
    """Opens a browser of their own for a person, and fails the test on any script error."""
    contexts, errors = [], []

    def visit(user=None, **options):
        contexts.append(browser.new_context(base_url=live_server.url, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.goto("/")
        if user is not None:
            sign_in(page, user)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not errors


def sign_in(page, user):
    page.fill("[name=username]", user.username)
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def without_figures(page):
    """Drawing them takes longer than all else. `page.route` would switch the cache off too."""
    browser = page.context.new_cdp_session(page)
    browser.send("Network.enable")
    browser.send("Network.setBlockedURLs", {"urls": ["*/figures/*"]})
    return page
