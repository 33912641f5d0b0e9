"""The shaft manual's own task in Chromium, from its table of variants to the graded PDF."""

import re

from django.urls import reverse
from playwright.sync_api import expect

from calc.marking.simulation import work_through
from calc.registry import solve
from shaftweb.assignments.models import Variant
from shaftweb.reports.models import Report

from .test_term import follow, press, upload
from .test_whole_way import download
from .working import work

# As the manual prints them, and as its distances give them with a hub of 85 and bearings 213.
BY_HAND = {
    "shaft.left.Rx": "4106",
    "shaft.left.R": "4106",
    "shaft.right.R": "3408",
    "layout.gap_left": "16",
    "layout.l_seal": "50,5",
}


def import_and_issue(teacher):
    press(teacher, "Save")
    follow(teacher, "Table of variants")
    upload(teacher, "shaft-manual-task.csv")
    expect(teacher.get_by_role("button", name="Use this table")).to_have_count(0)
    expect(teacher.get_by_label(re.compile(r"^Shaft\s\*"))).to_have_value("cylindrical-output")
    teacher.get_by_label("Gear on the shaft. Type").select_option("helical")
    teacher.get_by_label("Hand of the helix").select_option(label="left hand")
    teacher.get_by_label("On the shaft end. Type").select_option(label="coupling")
    press(teacher, "Preview with these values")
    press(teacher, "Use this table")
    press(teacher, "Save and issue")


def test_import_issue_solve_hand_in_grade_and_read(visit, course):
    start = reverse("new_assignment", args=[course.course.pk, "reducer-distances"])
    teacher = visit(course.instructor, start, figures=False)
    import_and_issue(teacher)

    variant = Variant.objects.get(student=course.student, assignment__sequence="reducer-shaft")
    student = visit(course.student, reverse("task", args=[variant.pk]), figures=False)
    for distance in (r"l1\s=\s70", r"l3\s=\s140", r"lk\s=\s80"):
        expect(student.locator("main")).to_contain_text(re.compile(distance))
    sheet = solve(variant.case).sheet
    asked = variant.assignment.questions.on(sheet)
    answers = work_through(sheet, asked, figures=5)
    assert BY_HAND.keys() <= answers.keys()
    for stage in dict.fromkeys(step.stage for step in asked):
        own = {s.key: (answers | BY_HAND)[s.key] for s in asked if s.stage == stage}
        work(student, reverse("stage", args=[variant.pk, stage]), own)
    student.goto(reverse("hand_in", args=[variant.pk]))
    press(student, "Hand in")
    expect(student.locator("#final-score")).to_contain_text("100")

    Report.objects.all().delete()  # the ungraded copies are slow to make, and are not read here
    teacher.goto(reverse("review", args=[variant.pk]))
    teacher.fill("#id_points", "97")
    with teacher.expect_navigation():
        teacher.locator("button[name=release]").first.click()
    student.reload()
    expect(student.locator("#grade")).to_contain_text("97")
    report = download(student)
    for words in ("Student 01", "Between the reactions", "by their size alone", "97 / 100"):
        assert words in report
    assert all(force in report.replace(" ", "") for force in ("4106", "3408"))
