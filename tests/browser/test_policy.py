from playwright.sync_api import expect

from .working import entry

WATCH = """window.refused = [];
addEventListener("securitypolicyviolation", (event) => refused.push(event.violatedDirective));"""


def test_a_worksheet_and_its_figures_break_no_policy(visit, course):
    page = visit(course.student)
    page.add_init_script(WATCH)
    page.goto(course.url("stage", "moments"))
    field = page.locator("[name^='entry:']").first.get_attribute("name").removeprefix("entry:")
    entry(page, field).fill("1")
    page.locator("#check").click()
    expect(page.locator(".v-wrong").first).to_be_visible()
    page.wait_for_function("() => document.querySelector('img[data-live]').naturalWidth > 0")
    assert page.evaluate("refused") == []

    page.evaluate("""() => {
        const script = Object.assign(document.createElement("script"), { text: "window.ran = 1" });
        document.body.append(script);
        document.body.setAttribute("style", "color: red");
    }""")
    page.wait_for_function("() => refused.length === 2 && !window.ran")

    page.goto(course.url("figure", "moments"))
    strokes = "[...document.querySelectorAll('path')].map((p) => getComputedStyle(p).stroke)"
    assert set(page.evaluate(strokes)) > {"none"}
    assert page.evaluate("refused") == []
