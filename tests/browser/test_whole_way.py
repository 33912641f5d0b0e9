"""From a join code to a graded PDF, on a phone and through the real worker."""

import re

from django.core.management import call_command
from playwright.sync_api import expect

from calc.marking.simulation import slipped, work_through
from calc.registry import solve
from shaftweb.assignments.models import Variant
from shaftweb.reports.models import Report
from tests.course import PASSWORD, pdf_text

from .conftest import PHONE


def download(page):
    expect(page.locator("#report progress")).to_be_visible()
    call_command("db_worker", "--batch", "--no-startup-delay", "--no-reload", verbosity=0)
    with page.expect_download() as saved:
        page.locator("a#report").click()
    return pdf_text(saved.value.path().read_bytes())


def test_join_solve_hand_in_grade_and_download(visit, course):
    course.set(stages=["loads", "reactions"])
    code = course.course.groups.create(name="МТ-21").join_code
    student = visit(figures=False, locale="ru-RU", **PHONE)
    student.get_by_role("link", name="Запишитесь по коду").click()
    for name, text in {"code": code, "name": "Студент 07", "username": "seventh"}.items():
        student.fill(f"[name={name}]", text)
    for name in ("password1", "password2"):
        student.fill(f"[name={name}]", PASSWORD)
    student.get_by_role("button", name="Записаться").click()
    student.locator(".item-title").click()

    variant = Variant.objects.get(student__username="seventh")
    sheet = solve(variant.case).sheet
    asked, Ft = variant.assignment.questions.on(sheet), sheet.steps["wheel.Ft"]
    answers = work_through(sheet, asked, instead={Ft: slipped(Ft, "diameter-for-radius")})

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
        assert student.evaluate("window.samePage && document.documentElement.scrollWidth <= 360")
        if stage == "loads":
            expect(student.locator("#f-wheel-Ft-verdict")).to_contain_text(
                re.compile("Неверно.*радиус", re.S)
            )
        student.locator("#next").click()

    student.get_by_role("button", name="Сдать работу").click()
    score = f"{100 * (len(asked) - 1) / len(asked):.1f}".replace(".", ",")
    expect(student.locator("#final-score")).to_contain_text(score)
    expect(student.locator("#grade")).to_have_count(0)

    Report.objects.all().delete()  # the ungraded copies are slow to make, and are not read here
    course.teacher.post(
        f"/review/{variant.pk}/",
        {"points": "93,5", "comment": "Mind the radius.", "release": ""},
        headers={"Accept-Language": "ru"},
    )
    student.reload()
    expect(student.locator("#grade")).to_contain_text("93,5")
    report, reference = download(student), f"{abs(Ft.value):.0f}"
    for words in (
        *("Студент 07", "МТ-21", "Проверка расчёта", "делительный радиус", "Откл"),
        *(f"{score} %", "93,5 / 100", "Mind the radius."),
    ):
        assert words in report
    assert reference in report.replace(" ", "")

    student.get_by_role("link", name="Эталонное решение").click()
    expect(student.locator("main")).to_contain_text(re.compile(r"\s?".join(reference)))
