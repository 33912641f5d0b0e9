"""From an empty course to a graded PDF, in Chromium and through the real worker."""

import re

from django.core.management import call_command
from playwright.sync_api import expect

from calc.marking.simulation import slipped, work_through
from calc.registry import solve
from shaftweb.assignments.models import Variant
from tests.course import PASSWORD, pdf_text


def download(page):
    expect(page.locator("#report progress")).to_be_visible()
    call_command("db_worker", "--batch", "--no-startup-delay", "--no-reload", verbosity=0)
    with page.expect_download() as saved:
        page.locator("a#report").click()
    return pdf_text(saved.value.path().read_bytes())


def test_issue_solve_hand_in_grade_and_download(visit, course):
    teacher = visit(course.outsider)
    teacher.get_by_role("link", name="New course").click()
    teacher.get_by_label("Title").fill("Детали машин")
    teacher.get_by_role("button", name="Save").click()
    teacher.get_by_label("Name of the group").fill("МТ-21")
    teacher.get_by_role("button", name="Add a group").click()
    code = teacher.locator("#join-code").inner_text()

    student = visit(locale="ru-RU", viewport={"width": 380, "height": 800})
    student.get_by_role("link", name="Запишитесь по коду").click()
    for name, text in {"code": code, "name": "Студент 07", "username": "seventh"}.items():
        student.fill(f"[name={name}]", text)
    for name in ("password1", "password2"):
        student.fill(f"[name={name}]", PASSWORD)
    student.get_by_role("button", name="Записаться").click()
    expect(student.get_by_text("Вам ещё не выдан вариант")).to_be_visible()

    teacher.get_by_role("link", name="Детали машин").click()
    teacher.get_by_role("link", name="New assignment").click()
    teacher.get_by_role("link", name="Strength of a reducer").click()
    teacher.get_by_role("button", name="Save").click()
    teacher.get_by_role("button", name="Issue 1 variant").click()
    expect(teacher.get_by_text("1 variant issued.")).to_be_visible()

    variant = Variant.objects.get(student__username="seventh")
    sheet = solve(variant.case).sheet
    asked, Ft = variant.assignment.questions.on(sheet), sheet.steps["wheel.Ft"]
    answers = work_through(sheet, asked, instead={Ft: slipped(Ft, "diameter-for-radius")})

    student.reload()
    student.locator(".item-title").click()
    student.get_by_role("link", name="Перейти к расчёту").click()
    for stage in dict.fromkeys(step.stage for step in asked):
        student.wait_for_url(f"**/{stage}/")
        student.evaluate("window.samePage = true")
        steps = [step for step in asked if step.stage == stage]
        for step in steps:
            field = student.locator(f'[name="entry:{step.key}"]')
            if step.options:
                field.select_option(answers[step.key])
            else:
                field.fill(answers[step.key].replace(".", ","))
        student.locator("#check").click()
        expect(student.locator(".v-correct, .v-carried")).to_have_count(
            len(steps) - (stage == "loads")
        )
        assert student.evaluate("window.samePage && document.documentElement.scrollWidth <= 380")
        if stage == "loads":
            expect(student.locator("#f-wheel-Ft-verdict")).to_contain_text(
                re.compile("Неверно.*радиус", re.S)
            )
        student.locator("#next").click()

    student.get_by_role("button", name="Сдать работу").click()
    score = f"{100 * (len(asked) - 1) / len(asked):.1f}"
    expect(student.locator("#final-score")).to_contain_text(score.replace(".", ","))
    reference = f"{abs(Ft.value):.0f}"
    own_copy = download(student)
    assert all(
        words in own_copy
        for words in ("Студент 07", "МТ-21", "Проверка расчёта", "делительный радиус")
    )
    assert "Откл" not in own_copy

    teacher.reload()
    teacher.get_by_role("link", name="Студент 07").click()
    teacher.get_by_label("Grade, out of 100").fill("93,5")
    teacher.get_by_label("Comment", exact=True).fill("Mind the radius.")
    teacher.get_by_role("button", name="Accept and release").click()
    report = download(teacher)
    for words in (
        f"Score: {score} %",
        "93.5 / 100",
        "Mind the radius.",
        "Carried",
        "pitch radius",
        "Deviation",
    ):
        assert words in report
    assert reference in report.replace(" ", "")

    student.reload()
    expect(student.locator("#grade")).to_contain_text("93,5")
    student.get_by_role("link", name="Эталонное решение").click()
    assert reference in re.sub(r"\s", "", student.locator("main").inner_text())
