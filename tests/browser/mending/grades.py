"""Mistakes of grading: a wrong collection, a stale page, an ended sign-in, an early release, a
withdrawn extension, a misprinted cover and an empty chapter. They have assignments of their own."""

from datetime import timedelta
from random import Random
from unittest.mock import patch

from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from calc.marking.simulation import work_through
from calc.registry import solve
from shaftweb.assignments.models import Variant
from shaftweb.assignments.ready_made import draft
from shaftweb.issuing import issue
from shaftweb.reports import jobs
from shaftweb.submissions import handing_in, saving
from tests.cases import example


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def make_and_mend(term, page, visit):
    assignment = draft(term.course, "shaft-strength")
    assignment.title, assignment.stages, assignment.late_percent = "Loads", ["loads"], 10
    assignment.deadline = timezone.now() - timedelta(hours=1)
    assignment.save()
    issue(assignment, Random(0))
    own = Variant.objects.filter(assignment=assignment, student=term.student)
    review = reverse("review", args=[own.get().pk])

    collect_and_return(page, review, own)
    grade_beside_a_colleague(page, visit(term.colleague, review, figures=False), own)
    release_too_early(page, own)
    withdraw_an_extension(term, page, assignment, own)
    correct_a_cover(page, review, own)
    accept_an_empty_chapter(term, page)


def collect_and_return(page, review, own):
    page.goto(review)
    press(page, "Collect it for grading")
    expect(page.get_by_role("heading", name="Collect this work?")).to_be_visible()
    press(page, "Collect it for grading")
    page.get_by_label("Comment", exact=True).fill("Collected by mistake")
    press(page, "Return for rework")
    expect(page.get_by_text("the deadline still counts")).to_be_visible()
    press(page, "Return for rework")
    expect(page.get_by_text("The work is returned")).to_be_visible()
    variant = own.get()
    sheet = solve(variant.case).sheet
    saving.save(variant, work_through(sheet, variant.questions.on(sheet)))
    assert handing_in.hand_in(own.get(), variant.student).earned == 90
    page.reload()
    expect(page.get_by_label("Comment", exact=True)).to_have_value("")


def grade_beside_a_colleague(page, colleague, own):
    comment = page.get_by_label("Comment", exact=True)
    comment.fill("Mine")
    for tab, note in ((page, "My note"), (colleague, "Their note")):
        tab.locator(".checked .note-link").first.click()
        tab.get_by_label("Comment on this step").fill(note)
    press(colleague, "Save")
    expect(colleague.locator("#marks")).to_contain_text("Their note")
    press(page, "Save")
    expect(page.locator("#newer-note")).to_contain_text("Their note")
    press(page, "Save")
    expect(page.locator("#marks")).to_contain_text("My note")
    colleague.get_by_label("Comment", exact=True).fill("Theirs")
    press(colleague, "Accept")
    expect(colleague.get_by_text("The grade is saved")).to_be_visible()

    # The sign-in ends, and takes the form's token with it.
    review, cookies = page.url, page.context.cookies()
    page.context.clear_cookies()
    press(page, "Accept")
    expect(page.get_by_role("heading", name="This form has expired")).to_be_visible()
    page.context.add_cookies(cookies)
    page.goto(review)
    expect(comment).to_have_value("Mine")

    press(page, "Accept")
    expect(page.locator("#newer-grade")).to_contain_text("Theirs")
    expect(comment).to_have_value("Mine")
    assert own.get().hand_in.grade.comment == "Theirs"


def release_too_early(page, own):
    press(page, "Accept and release")
    page.get_by_role("link", name="Take the release back").click()
    expect(page.get_by_text("They may have seen")).to_be_visible()
    press(page, "Take the release back")
    expect(page.get_by_text("Releases taken back: 1.")).to_be_visible()
    expect(page.locator(".restored")).to_have_count(0)
    variant = own.get()
    assert (variant.key_is_open, variant.hand_in.grade.comment) == (False, "Mine")
    page.goto(reverse("assignment", args=[variant.assignment_id]))
    press(page, "Release 1 grade")
    press(page, "Release them")
    expect(page.get_by_text("1 grade released.")).to_be_visible()


def withdraw_an_extension(term, page, assignment, own):
    page.goto(f"{reverse('extensions', args=[assignment.pk])}?holder=student-{term.student.pk}")
    page.get_by_label("More days").fill("1")
    page.get_by_label("Reason").fill("Illness")
    press(page, "Grant it")
    press(page, "Withdraw")
    expect(page.get_by_text("the released grade is cut by 10")).to_be_visible()
    page.get_by_role("link", name="Cancel").click()
    expect(page.get_by_role("heading", name="Extensions")).to_be_visible()
    assert own.get().hand_in.grade.points == 100


def correct_a_cover(page, review, own):
    def printed_title():
        page.goto(review)
        press(page, "Make the PDF")
        expect(page.get_by_text("The PDF is waiting its turn")).to_be_visible()
        # Typesetting is slow, and tested elsewhere.
        with patch.object(jobs, "render_pdf", lambda document, *_: document.cover.title.encode()):
            jobs.render_report.call(jobs.current_report(own.get().hand_in, with_reference=True).pk)
        return page.request.get(reverse("review_report_pdf", args=[own.get().pk])).text()

    assert printed_title() == "Loads"
    page.goto(reverse("edit_assignment", args=[own.get().assignment_id]))
    page.locator("[name=title]").fill("Loads on a shaft")
    press(page, "Save")
    expect(page.get_by_role("heading", name="Loads on a shaft")).to_be_visible()
    assert printed_title() == "Loads on a shaft"


def accept_an_empty_chapter(term, page):
    project = draft(term.course, "shaft-strength")
    project.title, project.sequence, project.stages = "Drive", "course-project", ["drive.power"]
    project.save()
    data = {key: example("project-helical-reducer")[key] for key in ("sequence", "given")}
    variant = project.variants.create(student=term.student, number=1, data=data)
    page.goto(reverse("review", args=[variant.pk]))
    page.get_by_label("Comment: Kinematics").fill("Good")
    press(page, "Accept")
    expect(page.get_by_role("heading", name="Accept a nearly empty chapter?")).to_be_visible()
    page.get_by_role("link", name="Cancel").click()
    expect(page.get_by_label("Comment: Kinematics")).to_have_value("Good")
    press(page, "Discard it")
    expect(page.get_by_label("Comment: Kinematics")).to_have_value("")
    assert not variant.chapter_events.exists()
    project.delete()
