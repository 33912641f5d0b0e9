"""Retake the pictures in docs/pictures, from a demo course of its own, in Chromium.

.venv/bin/python scripts/pictures.py [--port PORT]
"""

import io
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from environment import ROOT, find_chromium
from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

FOLDER = ROOT / "docs" / "pictures"
LARGEST = 60_000  # bytes
DESK, PHONE, GAP = 1100, 360, 16
TO_THE_MIDDLE = "one => one.scrollIntoView({behavior: 'instant', block: 'center'})"
CLASS_LIST = "No;Full name;Student ID;Group\n" + "".join(
    f"{n};Student {n + 6:02};00{120 + n};ME-3\n" for n in (1, 2, 3)
)
EXAMPLE_DATA = {"P1": "7", "omega1": "78.5", "u": "2.5", "life": "20000"}
EXAMPLE_STEELS = {"material1": "45-improved-660", "material2": "35-normalised"}
EXAMPLE_VALUES = {
    **{"omega2": "31.4", "T1": "89.2", "hardness1": "186", "hardness2": "163", "S_F": "1.7"},
    **{"sigma_F01": "326", "sigma_FP1": "191", "sigma_F02": "285", "sigma_FP2": "168"},
}


class Site:
    def __init__(self, browser: Browser, announcement: str) -> None:
        self.browser = browser
        self.address = re.findall(r"http://\S+", announcement)[0]
        self.passwords = dict(re.findall(r"demo-(\S+)\s+(\w{12})", announcement))

    def visit(self, who: str, width: int) -> Page:
        page = self.browser.new_page(
            base_url=self.address, locale="en-GB", viewport={"width": width, "height": 720}
        )
        page.set_default_timeout(120_000)  # reports, and issuing a project, take a while
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto("/")
        page.fill("[name=username]", f"demo-{who}")
        page.fill("[name=password]", self.passwords[who])
        press(page, "Sign in")
        return page


@contextmanager
def demo() -> Iterator[str]:
    """Gives what the demo prints as it starts: its address and its sign-ins."""
    with tempfile.TemporaryDirectory() as data:
        environment = os.environ | {"SHAFTWEB_DATA": data, "DATABASE_URL": ""}
        command = [sys.executable, str(ROOT / "scripts" / "run.py"), *sys.argv[1:]]
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as run:
            try:
                announcement = ""
                for line in run.stdout or ():
                    announcement += line
                    if "Ctrl+C" in line:
                        break
                yield announcement
            finally:
                run.terminate()


def press(page: Page, name: str) -> None:
    with page.expect_navigation():
        page.locator("main").locator("a, button").filter(has_text=name).first.click()


def view(page: Page, height: int = 720) -> Image.Image:
    page.set_viewport_size({"width": page.evaluate("innerWidth"), "height": height})
    page.mouse.move(0, 0)
    page.wait_for_function("() => [...document.images].every(i => i.complete || !i.width)")
    page.wait_for_timeout(1500)  # for lazy figures, and the end of a transition
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def keep(name: str, *views: Image.Image) -> None:
    """Side by side, with as many colours as the size allows."""
    width = sum(one.width + GAP for one in views) - GAP
    picture = Image.new("RGB", (width, views[0].height), "white")
    for index, one in enumerate(views):
        picture.paste(one, (index * (one.width + GAP), 0))
    path = FOLDER / f"{name}.png"
    for colours in (128, 64, 32, 16):
        picture.quantize(colours, Image.Quantize.FASTOCTREE).save(path, optimize=True)
        if path.stat().st_size < LARGEST:
            return
    sys.exit(f"{path} is over {LARGEST} bytes.")


def student_pictures(site: Site) -> None:
    page = site.visit("02", DESK)
    press(page, "Design of a reducer")
    task = page.url
    page.goto(f"{task}stages/moments/")
    keep("worksheet", view(page, 860))

    page.set_viewport_size({"width": PHONE, "height": 720})
    page.goto("/")
    home = view(page)
    page.goto(f"{task}stages/diameters/")
    page.locator(".v-wrong").evaluate(TO_THE_MIDDLE)
    stage = view(page)
    graded = site.visit("05", PHONE)
    press(graded, "Design of a reducer")
    graded.locator("a#report").wait_for()
    keep("phone", home, stage, view(graded))

    tabs = page, site.visit("02", PHONE)
    tabs[1].goto(page.url)
    for tab, text, state in zip(tabs, ("20", "22"), ("Saved", "Not saved"), strict=True):
        tab.locator("input[name^='entry:']").first.fill(text)
        tab.locator("#saving").filter(has_text=re.compile(f"^{state}")).wait_for()
    tab.set_viewport_size({"width": PHONE, "height": 400})
    tab.locator(".v-blocked").evaluate(TO_THE_MIDDLE)
    keep("two-tabs", view(tab, 400))


def grading_pictures(page: Page) -> None:
    page.goto("/assignments/1/")
    keep("assignment", view(page, 760))
    press(page, "Grade 2 hand-ins")
    keep("review", view(page, 760))
    page.locator(".note-link").first.click()
    page.locator("dialog textarea").fill("Derive it from the torque again.")
    keep("step", view(page, 560).crop((200, 70, DESK - 200, 490)))

    page.goto("/assignments/1/extensions/")
    page.select_option("[name=holder]", label="ME-2")
    page.fill("[name=days]", "7")
    page.fill("[name=reason]", "Away on practical training")
    press(page, "Grant it")
    page.reload()
    keep("extensions", view(page, 480))

    page.goto("/assignments/1/")
    press(page, "Settings")
    page.fill("[name=carried_percent]", "50")
    press(page, "Save")
    press(page, "Re-marking")
    keep("re-marking", view(page, 560))


def course_pictures(page: Page) -> None:
    page.goto("/courses/1/")
    press(page, "New assignment")
    press(page, "Course project")
    press(page, "Save")
    press(page, "Issue")
    press(page, "Issue")  # on the page that asks first
    press(page, "Student 01")
    page.locator(".chapter-form [name=comment]").first.fill("The motor is well chosen.")
    press(page, "Accept")
    press(page, "Accept")  # the chapter is empty, so the page asks
    keep("chapters", view(page, 640))

    page.goto("/courses/1/roster/")
    page.fill("[name=text]", CLASS_LIST)
    press(page, "Read and preview")
    keep("class-list", view(page, 620))


def book_pictures(page: Page) -> None:
    page.goto("/courses/1/books/")
    page.fill("[name=title]", "Our textbook")
    press(page, "Add the book")
    press(page, "Our textbook")
    press(page, "Check against my textbook")
    press(page, "Closed spur")
    page.fill("#title", "Example 3.1")
    for key, text in EXAMPLE_DATA.items():
        page.fill(f"[name='given/{key}']", text)
    press(page, "On to the printed values")
    for key, steel in EXAMPLE_STEELS.items():
        page.select_option(f"[name='printed:{key}']", steel)
    for key, text in EXAMPLE_VALUES.items():
        page.fill(f"[name='printed:{key}']", text)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    keep("disagreements", view(page, 900))

    page.locator("#root-sigma_F01 .btn-primary").click()
    page.fill("#formula", "1.75 * hardness#")
    page.locator(".effects .v-correct").first.wait_for()
    keep("formula", view(page, 860))
    press(page, "Save")
    press(page, "Closed spur")
    page.locator(".own").evaluate(TO_THE_MIDDLE)
    keep("outline", view(page, 560))


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with demo() as announcement, sync_playwright() as playwright:
        site = Site(playwright.chromium.launch(executable_path=find_chromium()), announcement)
        instructor = site.visit("instructor", DESK)
        student_pictures(site)
        grading_pictures(instructor)
        course_pictures(instructor)
        book_pictures(instructor)


if __name__ == "__main__":
    main()
