"""An instructor's term in Chromium, from the class list to the export."""

import csv
import html
import io
from datetime import timedelta
from pathlib import Path

from django.test import Client
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook
from playwright.sync_api import expect

from calc.marking.simulation import work_through
from calc.registry import solve
from shaftweb.assignments.models import Variant
from shaftweb.submissions import handing_in, saving
from tests.course import PASSWORD, client_of

FILES = Path(__file__).parents[1] / "imports" / "files"
MARKUP = '<img src=x onerror="fail()">'
# The small pulley's torque, 9550·P/n, in the table's first three variants.
TORQUES = {1: 9550 * 4.5 / 960, 2: 9550 * 5.5 / 1440, 3: 9550 * 7 / 720}


def press(page, name, tag="main button"):
    with page.expect_navigation():
        page.locator(tag, has_text=name).first.click()


def follow(page, name):
    press(page, name, "main a")


def key(page, name):
    with page.expect_navigation():
        page.keyboard.press(name)


def upload(page, name):
    page.set_input_files("[type=file]", FILES / name)
    press(page, "Read and preview")


def downloaded(page, name):
    with page.expect_download() as saved:
        page.locator("a, button", has_text=name).click()
    return saved.value.path().read_bytes()


def issue_variants(teacher, course):
    """Starts at the import of a class list, and returns the code on the first slip."""
    upload(teacher, "roster-excel-cp1251.csv")
    press(teacher, "Import")
    code = teacher.locator(".slip", has_text="Первый").locator(".code").inner_text()

    teacher.goto(reverse("new_assignment", args=[course.pk, "v-belt"]))
    stages = teacher.locator("[name=stages]")
    stages.evaluate_all("boxes => boxes.slice(1).forEach(box => box.checked = false)")
    teacher.fill("[name=deadline]", f"{timezone.now() - timedelta(hours=30):%Y-%m-%dT%H:%M}")
    teacher.fill("[name=late_percent]", "10")
    press(teacher, "Save")
    follow(teacher, "Table of variants")
    upload(teacher, "variants-in-columns-cp1251.csv")
    press(teacher, "Use this table")
    with teacher.expect_navigation():
        teacher.click("button[value=list]")
    press(teacher, "Save and issue")
    return code


def test_a_term_from_the_class_list_to_the_export(visit, course):
    empty = course.outsider.courses_taught.create(title="Детали машин", scale="five")
    start = reverse("import_roster", args=[empty.pk])
    teacher = visit(course.outsider, start, figures=False, viewport={"width": 800, "height": 500})
    code = issue_variants(teacher, empty)

    student, chosen = Client(), {"new_password1": PASSWORD, "new_password2": PASSWORD}
    assert "Variant 1" in student.post("/start/", {"code": code} | chosen, follow=True).text

    variants = {v.number: v for v in Variant.objects.filter(assignment__sequence="v-belt")}
    for number, factor in {1: 1, 2: 1.5, 3: 1.02}.items():
        variant = variants[number]
        sheet = solve(variant.case).sheet
        right = work_through(sheet, variant.assignment.questions.on(sheet))
        saving.save(variant, right | {"T1": f"{factor * TORQUES[number]:.2f}"})
        handing_in.hand_in(variant, variant.student)

    teacher.goto(reverse("queue", args=[variant.assignment_id]))
    name, points = teacher.locator("h1"), teacher.locator("#id_points")
    key(teacher, "n")
    expect(name).to_contain_text("Первый")
    key(teacher, "p")
    expect(name).to_contain_text("Вторая")

    # The dialog takes the queue's letters as text, and leaves the comment that is being written.
    teacher.fill("#id_comment", f"={MARKUP}")
    expect(points).to_have_value(f"{80 * (len(right) - 1) / len(right):.1f}")
    teacher.locator(".note-link").first.click()
    dialog = teacher.locator("dialog")
    expect(dialog.locator("textarea")).to_be_focused()
    teacher.keyboard.type("npg <b>")
    dialog.get_by_label("Verdict").select_option("correct")
    dialog.get_by_role("button", name="Save").click()
    expect(teacher.locator(".checked")).to_contain_text("npg <b>")
    expect(teacher.locator("#final-score")).to_contain_text("100")
    expect(points).to_have_value("80")  # two days begun, at 10 % each
    teacher.keyboard.press("g")
    key(teacher, "Enter")

    expect(name).to_contain_text("Первый")
    teacher.keyboard.press("g")
    teacher.keyboard.type("73,5")
    key(teacher, "Enter")
    expect(name).to_contain_text("Третий")

    # Plain forms are cheaper without the browser. The third grade follows both of these changes.
    desk, pk = client_of(course.outsider), variant.assignment_id
    desk.post(teacher.url, {"points": points.input_value()})
    extension = {"holder": f"student-{variant.student_id}", "days": 1, "reason": "Illness"}
    desk.post(reverse("extensions", args=[pk]), extension)
    empty.assignments.update(tolerance_percent=3)
    remark = reverse("remark", args=[pk])
    desk.post(remark, {"basis": desk.get(remark).context["basis"]})
    desk.post(reverse("release_all", args=[pk]))
    teacher.goto(reverse("assignment", args=[pk]))

    expected = {"00140": (80, "4"), "00123": (73.5, "3"), "00207": (90, "5")}
    shown = [f"{points} / 100 ({grade})" for points, grade in expected.values()]
    expect(teacher.locator("td[data-label=Grade]")).to_have_text(shown)
    assert shown[1] in " ".join(student.get("/").text.split())
    follow(teacher, "Gradebook")
    expect(teacher.locator(".book td a > strong")).to_have_text(shown)

    follow(teacher, "Export the grades")
    teacher.locator("#maxima input").fill("100")
    _header, *rows = csv.reader(io.StringIO(downloaded(teacher, "for Moodle").decode("utf-8-sig")))
    assert {row[0]: float(row[3]) for row in rows} == {k: v[0] for k, v in expected.items()}
    assert html.unescape(rows[0][4]) == f"={MARKUP}"
    sheet = load_workbook(io.BytesIO(downloaded(teacher, "xlsx"))).worksheets[0]
    for row, (number, (points, _grade)) in zip([*sheet.values][1:], expected.items(), strict=True):
        assert {number, points} <= set(row)
