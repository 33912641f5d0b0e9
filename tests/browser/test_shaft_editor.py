import pytest
from playwright.sync_api import expect

from calc.cases import Case
from calc.registry import solve
from shaftweb.workbench.models import Design
from tests.course import run_jobs
from tests.web.workbench.bench import SHAFT, url
from tests.web.workbench.test_lightest import GIVEN


def control(page, name):
    return page.locator(f'[id="given/{name}"]')


def open_editor(page):
    page.goto(url("index"))
    page.locator(".subject", has_text="stiffness of a shaft").locator("summary").click()
    page.click(f'[formaction="{url("example", SHAFT)}"]')
    page.wait_for_selector("#undo:visible")


def way_of_a_drag(page, name, millimetres):
    """The example's shaft is 275 mm long."""
    grip = page.locator(f"#handle-{name} .grip").bounding_box()
    x, y = grip["x"] + grip["width"] / 2, grip["y"] + grip["height"] / 2
    return x, x + millimetres * page.locator(".shaft").bounding_box()["width"] / 275, y


def test_editing_dragging_undoing_saving_and_reopening(visit, course):
    page = visit(course.instructor)
    open_editor(page)
    critical = page.locator(".critical-section h2")
    expect(critical).to_contain_text("z = 234 mm")

    control(page, "segments/3/d").fill("55")
    expect(critical).to_contain_text("z = 154 mm")
    expect(page.locator(".shaft")).to_contain_text("Ø55")

    start, end, y = way_of_a_drag(page, "wheel", 20)
    page.mouse.move(start, y)
    page.mouse.down()
    page.mouse.move(end, y)
    page.mouse.up()
    expect(control(page, "loads/0/z")).to_have_value("104")
    expect(page.locator(".notch-table tr", has_text="Section A")).to_contain_text("104")

    page.click("#undo")
    expect(control(page, "loads/0/z")).to_have_value("84")
    page.keyboard.press("Control+z")
    expect(critical).to_contain_text("z = 234 mm")
    page.click("#redo")
    expect(critical).to_contain_text("z = 154 mm")

    control(page, "segments/0/length").fill("-")
    expect(control(page, "segments/0/length!")).to_contain_text("Write one number")
    expect(page.locator("#results")).not_to_have_css("opacity", "1")
    control(page, "segments/0/length").fill("60")
    expect(control(page, "sections/1/z")).to_have_value("120")  # it has stayed on its shoulder

    page.get_by_label("Add: Segment").click()
    expect(control(page, "segments/5/d")).to_have_value("50")
    page.locator("#handle-left").focus()
    page.keyboard.press("Shift+ArrowRight")
    page.keyboard.press("ArrowLeft")
    page.fill("#design-name", "Thin journal")
    page.click("#save")
    expect(page.locator("h1")).to_have_text("Thin journal")

    page.goto(url("index"))
    page.get_by_role("link", name="Thin journal").click()
    expect(control(page, "supports/0/z")).to_have_value("23")
    expect(control(page, "sections/1/z")).to_have_value("120")
    expect(page.locator("#state .chip")).to_have_count(0)


def test_a_finger_drags_on_a_phone(visit, course):
    page = visit(course.instructor, viewport={"width": 360, "height": 740}, has_touch=True)
    open_editor(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    unlabelled = "all => all.filter(c => !c.labels.length && !c.ariaLabel).map(c => c.name)"
    assert not page.eval_on_selector_all("input:not([type=hidden]), select", unlabelled)

    screen = page.context.new_cdp_session(page)
    start, end, y = way_of_a_drag(page, "coupling", 30)

    def touch(kind, *places):
        points = [{"x": x, "y": y} for x in places]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch("touchStart", start)
    touch("touchMove", start + 0.7 * (end - start))
    expect(page.locator("#state")).to_contain_text("Not saved")
    expect(page.locator(".notch-table")).to_contain_text("255")  # redrawn under the finger
    touch("touchMove", end)
    touch("touchEnd")
    expect(control(page, "loads/1/z")).to_have_value("264")


def test_a_reducer_shaft_is_edited_optimised_saved_and_reopened(visit, course):
    design = Design.objects.start(course.instructor, "Output", Case("reducer-shaft", GIVEN))
    page = visit(course.instructor)
    page.goto(url("design", design.pk))
    page.wait_for_selector("#undo:visible")
    control(page, "T").fill("500")
    page.get_by_role("button", name="Optimise").click()
    page.click("#optimise")
    expect(page.locator("progress")).to_be_visible()
    run_jobs()
    expect(page.locator("#limits")).to_contain_text("this fails")
    before, after = map(float, page.locator(".big").inner_text().split("→"))
    assert after < before
    expect(page.locator("#found")).not_to_contain_text("No other standard sizes")

    page.get_by_role("button", name="Save as a new design").click()
    page.goto(url("index"))
    page.get_by_role("link", name="Output, lightest").click()
    expect(control(page, "T")).to_have_value("500")
    mass = solve(Design.objects.first().case).sheet.values["shaft.shaft_mass"]
    assert mass == pytest.approx(after, rel=1e-3)
