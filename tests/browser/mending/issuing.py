"""Variants go out by the wrong rule and from a wrong table, and to the wrong group.

All of it is mended on an assignment of its own, which is then withdrawn, archived and deleted.
"""

from django.urls import reverse
from playwright.sync_api import expect

from shaftweb.assignments.models import Assignment, Variant
from tests.imports.acting import belt_assignment

TABLE = "n1 = 960\ni = 2\nVariant;P1\n1;2\n2;3\n3;4\n"


def press(page, *names):
    for name in names:
        with page.expect_navigation():
            page.locator("main").locator("a, button").filter(has_text=name).first.click()


def make_and_mend(term, page, visit):
    belts = belt_assignment(term, TABLE)
    belts.groups.set([term.group])
    home = reverse("assignment", args=[belts.pk])
    seat = term.student.enrolments.get(course=term.course)
    number = (term.course.list_numbers()[seat.pk] - 1) % 3 + 1

    def own():
        return Variant.objects.get(assignment=belts, student=term.student)

    # The rule is chosen, and the page is left without "Save and issue".
    page.goto(reverse("allot_variants", args=[belts.pk]))
    press(page, "By the number in the class list")
    page.goto(home)
    press(page, "Issue")
    expect(page.locator("main")).to_contain_text("The rule: “By the number in the class list”")
    press(page, "Issue")
    assert (own().number, own().case.given["P1"]) == (number, number + 1)

    # The table is corrected while a student types with no connection.
    student = visit(term.student, reverse("stage", args=[own().pk, belts.stages[0]]), figures=False)
    field = student.locator("input[name^='entry:']").first
    student.context.set_offline(True)
    field.fill("12,34")
    press(page, "Table of variants")
    page.locator("textarea").fill("n1 = 960\ni = 2\nVariant;P1\n1;5\n2;6\n3;7\n")
    with page.expect_navigation():
        page.locator("form:has(textarea) button").last.click()
    press(page, "Use this table", "Update from the table", "Redraw")
    assert (own().number, own().case.given["P1"]) == (number, number + 4)
    student.context.set_offline(False)
    student.on("dialog", lambda dialog: dialog.accept())
    student.reload()
    expect(student.locator("#new-variant")).to_be_visible()
    expect(student.locator("#earlier-drafts li")).to_contain_text("12,34")
    student.get_by_role("button", name="Discard them").click()
    assert not own().entries.exists()

    # It is withdrawn under an open tab.
    student.goto(reverse("stage", args=[own().pk, belts.stages[0]]))
    press(page, "Withdraw the assignment", "Withdraw the assignment")
    field.fill("56,7")
    expect(student.locator("main")).to_contain_text("has withdrawn this assignment")
    press(page, "Put the assignment back")
    assert own().entries.get().text == "56,7"

    # The last group is unticked, which would give it to everybody.
    press(page, "Settings")
    page.get_by_label(term.group.name, exact=True).uncheck()
    with page.expect_navigation():
        page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("main")).to_contain_text("it is for the whole course")
    page.goto(home)
    assert list(belts.groups.all()) == [term.group]

    press(page, "A new variant for one student")
    page.get_by_label("Student").select_option(str(term.student.pk))
    press(page, "Continue")
    expect(page.locator("main")).to_contain_text("Values entered: 1.")
    press(page, "Delete the work and give a new variant")
    assert not own().entries.exists()

    press(page, "Archive the assignment", "Archive the assignment")
    assert not own().is_open
    press(page, "Restore the assignment")
    assert own().is_open
    press(page, "Delete the assignment", "Delete the assignment")
    assert not Assignment.objects.filter(pk=belts.pk).exists()
    student.close()
