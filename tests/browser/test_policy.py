from playwright.sync_api import expect

WATCH = """window.refused = [];
addEventListener("securitypolicyviolation", (event) => refused.push(event.violatedDirective));"""


def test_the_diagram_follows_the_ordinates_and_breaks_no_policy(visit, course):
    page = visit(course.student, "about:blank")
    page.add_init_script(WATCH)
    page.goto(course.url("stage", "moments"))
    with page.expect_response(lambda response: "moments.svg?" in response.url) as redrawn:
        page.fill("#f-wheel-Mx_right", "77,7")
    assert "77.7" in redrawn.value.text()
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
