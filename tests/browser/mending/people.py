"""The last part of the term: a second account, a wrong removal, stray groups, and the end."""

from django.urls import reverse
from playwright.sync_api import expect

from shaftweb.courses.models import Course
from tests.course import PASSWORD


def press(within, name):
    with getattr(within, "page", within).expect_navigation():
        within.get_by_role("button", name=name, exact=True).click()


def make_and_mend(term, page, visit):
    misspelt = term.course.groups.create(name="ME-l")
    second_account(term, page, visit, misspelt)
    wrong_removal(term, page)
    stray_groups(term, page, misspelt)
    end_of_the_course(term, page)


def second_account(term, page, visit, group):
    term.student.refresh_from_db()
    work = set(term.student.variants.all())
    student = visit(at=f"{reverse('join')}?code={group.join_code}", figures=False)
    student.fill("[name=name]", term.student.name)
    student.fill("[name=username]", "second")
    for is_warned in (False, True):
        if is_warned:
            expect(student.get_by_role("alert")).to_contain_text("already on the course’s list")
            student.get_by_label("Join anyway").check()
        for name in ("password1", "password2"):
            student.fill(f"[name={name}]", PASSWORD)
        press(student, "Join")
    student.close()

    page.goto(reverse("enrolment", args=[group.enrolments.get().pk]))
    page.get_by_role("link", name="Merge two accounts").click()
    page.select_option("#other", str(term.student.pk))
    press(page, "Continue")
    page.check(f"[name=kept][value='{term.student.pk}']")
    press(page, "Continue")
    expect(page.locator("main")).to_contain_text("(second) is deleted")
    press(page, "Merge")
    assert term.course.enrolments.filter(student__name=term.student.name).count() == 1
    assert work <= set(term.student.variants.all())


def wrong_removal(term, page):
    place = term.course.enrolments.get(student=term.student)
    numbers = term.course.list_numbers()
    page.goto(reverse("group", args=[place.group_id]))
    page.evaluate("window.confirm = () => true")
    press(page.locator(f"form[action='{reverse('remove_student', args=[place.pk])}']"), "Remove")
    assert term.learner.get(term.url("task")).status_code == 403
    page.get_by_role("link", name="Removed students").click()
    press(page.locator(f"form:has([name=student][value='{term.student.pk}'])"), "Restore")
    assert term.course.list_numbers() == numbers


def stray_groups(term, page, misspelt):
    page.goto(reverse("enrolment", args=[term.course.enrolments.get(student=term.student).pk]))
    page.select_option("[name=group]", str(misspelt.pk))
    press(page, "Save")
    page.get_by_role("link", name="Rename, merge or delete").click()
    page.fill("[name=name]", "ME-1 b")
    press(page, "Rename")
    expect(page.locator("h1")).to_have_text("Group ME-1 b")
    page.get_by_role("link", name="Rename, merge or delete").click()
    page.select_option("#into", str(term.group.pk))
    press(page, "Merge…")
    press(page, "Merge")
    in_list = term.course.list_numbers()
    numbers = {one.student: in_list[one.pk] for one in term.group.enrolments.all()}
    assert list(numbers.values()).count(numbers[term.student]) == 1

    needless = term.course.groups.create(name="Needless")
    page.goto(reverse("edit_group", args=[needless.pk]))
    press(page, "Delete the group…")
    press(page, "Delete")
    assert not term.course.groups.filter(pk__in=[misspelt.pk, needless.pk]).exists()


def end_of_the_course(term, page):
    press(page, "Archive the course…")
    press(page, "Archive the course")
    assert not term.variant.is_open
    press(page, "Restore the course")
    assert not Course.objects.get(pk=term.course.pk).is_archived
    press(page, "Archive the course…")
    press(page, "Archive the course")
    press(page, "Delete the course…")
    expect(page.locator("main")).to_contain_text("Stored PDFs")
    press(page, "Delete the course")
    assert not Course.objects.filter(pk=term.course.pk).exists()
