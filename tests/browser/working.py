"""Filling in and checking a stage."""

from playwright.sync_api import expect

SHAPE = "document.querySelector('[data-shape]').dataset.shape"
SAVED = "document.getElementById('saving').textContent === 'Saved'"


def entry(page, key):
    return page.locator(f'[name="entry:{key}"]')


def work(page, address, answers):
    if not page.url.endswith(address):
        page.goto(address)
    # All at once, since typing them one by one is slow.
    page.evaluate(
        """answers => Object.entries(answers).forEach(([key, text]) => {
            const field = document.getElementsByName(`entry:${key}`)[0];
            field.value = text;
            field.dispatchEvent(new Event("input", { bubbles: true }));
        })""",
        answers,
    )
    page.evaluate(f"window.shape = {SHAPE}")
    with page.expect_response(lambda response: "check=" in (response.request.post_data or "")):
        page.locator("#check").click()
    expect(page.locator(".v-correct")).to_have_count(len(answers))
    # A choice that changes the fields makes the page load itself again.
    page.wait_for_function(f"() => !window.shape || (window.shape === {SHAPE} && {SAVED})")
    page.wait_for_load_state()
