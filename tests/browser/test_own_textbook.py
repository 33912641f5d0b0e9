"""An instructor makes a book agree with a worked example, through the pages alone."""

from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.urls import reverse
from playwright.sync_api import expect

from shaftweb.assignments.models import Variant
from shaftweb.books.drafts import new_textbook
from shaftweb.books.models import Textbook
from tests.course import PASSWORD
from tests.textbook import GIVEN, NUMBERS, PRINTED, ROOTS, STEELS

from .working import entry


def press(page, name, within="main"):
    with page.expect_navigation():
        page.locator(within).locator("a, button").filter(has_text=name).first.click()


def assert_accessible(page):
    found = Axe().run(page)
    assert not found.violations_count, found.generate_report()


def roots(page):
    return [one.get_attribute("id").removeprefix("root-") for one in page.locator(".root").all()]


def enter_the_example(page):
    press(page, "Check against my textbook")
    press(page, "spur")
    page.fill("#title", "Example 3.1")
    for key, value in GIVEN.items():
        page.fill(f"[name='given/{key}']", str(value).replace(".", ","))
    press(page, "On to the printed values")
    for key, steel in STEELS.items():
        page.select_option(f"[name='printed:{key}']", steel)
    for key, text in NUMBERS.items():
        page.fill(f"[name='printed:{key}']", text)
    press(page, "Compare", ".bar .actions")


def save_once_it_agrees(page):
    expect(page.locator(".effects .v-wrong")).to_have_count(0)
    press(page, "Save", ".bar")


def reach_agreement(page):
    assert roots(page) == ROOTS
    assert_accessible(page)
    press(page, "Change the step", "#root-S_F")
    expect(page.locator(".effects .v-wrong")).to_have_text("1.7")
    page.fill("#low", "1,5")
    save_once_it_agrees(page)

    press(page, "Change the step", "#root-sigma_F01")
    expect(page.locator("#formula")).to_have_value("1.8 * hardness#")
    assert_accessible(page)
    page.fill("#formula", "1,75 * hardness#")
    expect(page.locator(".effects tbody tr").first).to_contain_text("334.8 MPa325.5 MPa")
    save_once_it_agrees(page)

    press(page, "Change the step", "#root-K_Fv")
    page.fill("#formula", "1 + 0.1 * speed")
    expect(page.locator("[data-refusal=formula]")).to_contain_text("no earlier step")
    page.fill("#formula", "1 + 0.1")
    page.locator(".names button", has_text="Pitch-line speed").click()
    expect(page.locator("#formula")).to_have_value("1 + 0.1 * v")
    expect(page.locator("#preview .math").first).to_contain_text("1 + 0.1·v")
    save_once_it_agrees(page)

    assert roots(page) == ["Y_F2"]
    press(page, "Change the table", "#root-Y_F2")
    page.locator("tr:has(input[value='80']) input").nth(1).fill("3,73")
    press(page, "Preview the changes")
    page.fill("[name=source]", "Table 3.6")
    press(page, "Apply to the draft")
    expect(page.locator(".agreed")).to_contain_text(f"rules: {len(PRINTED)}.")


def issue_the_example(page, course):
    page.goto(reverse("new_assignment", args=[course.course.pk, "spur-gear"]))
    stages = page.locator("[name=stages]")
    stages.evaluate_all("boxes => boxes.slice(2).forEach(box => box.checked = false)")
    with page.expect_navigation():
        page.get_by_role("button", name="Save", exact=True).click()
    for _question_and_answer in range(2):
        press(page, "Issue")
    variant = Variant.objects.get(student=course.student, assignment__sequence="spur-gear")
    variant.data["given"] = GIVEN
    Variant.objects.filter(pk=variant.pk).update(data=variant.data)
    return Variant.objects.filter(pk=variant.pk)


def test_from_a_disagreeing_example_to_a_marked_student(course, visit):
    page = visit(course.instructor, reverse("course-books", args=[course.course.pk]))
    page.on("dialog", lambda dialog: dialog.accept())
    page.fill("[name=title]", "Our textbook")
    press(page, "Add")
    press(page, "Follow")
    press(page, "Our textbook")
    enter_the_example(page)
    reach_agreement(page)
    press(page, "Save as an edition")
    expect(page.locator(".items", has_text="Example 3.1")).to_contain_text("All agree")
    book = page.url

    variant = issue_the_example(page, course)
    assignment, pk = page.url, variant.get().pk
    student = visit(course.student, reverse("stage", args=[pk, "materials"]), figures=False)
    for key, steel in STEELS.items():
        entry(student, key).select_option(steel)
    answered = ("hardness1", "hardness2", "S_F", "sigma_FP1", "sigma_FP2")
    for key in answered:
        entry(student, key).fill(NUMBERS[key])
    student.locator("#check").click()
    expect(student.locator(".v-correct")).to_have_count(len(STEELS) + len(answered))
    student.on("dialog", lambda dialog: dialog.accept())
    student.goto(reverse("hand_in", args=[pk]))
    press(student, "Hand in", "main form[method=post]")

    def wrong_answers():
        student.goto(reverse("result", args=[pk]))
        return student.locator(".checked .v-wrong").count()

    assert wrong_answers() == 0
    page.goto(book)
    press(page, "spur")
    assert_accessible(page)
    press(page, "Safety factor for tooth bending")
    press(page, "Put it back as it was")
    expect(page.locator("aside .items")).to_contain_text("Disagreements: 1")
    press(page, "Save as an edition")
    assert wrong_answers() == 0

    page.goto(assignment)
    press(page, "Re-marking")
    assert wrong_answers() == 0
    press(page, "Re-mark", "main form .actions")
    assert wrong_answers() == 1


def test_a_typed_formula_outlives_a_cut_network_an_ended_sign_in_and_back(course, visit):
    textbook = new_textbook(course.course, course.instructor, {})
    page = visit(course.instructor, reverse("book-sequence", args=[textbook.pk, "spur-gear"]))
    press(page, "Dynamic factor for bending")
    page.context.set_offline(True)
    page.fill("#formula", "1 + v / 9")
    page.check("[name='also:helical-gear']")
    page.locator(".bar .btn-primary").click()
    expect(page.locator("[data-says=offline]")).to_be_visible()
    page.context.set_offline(False)

    page.go_back()
    press(page, "Dynamic factor for bending")
    expect(page.locator("#formula")).to_have_value("1 + v / 9")

    page.context.clear_cookies(name=settings.SESSION_COOKIE_NAME)
    page.locator(".bar .btn-primary").click()
    press(page, "Sign in", "[data-says=expired]")
    page.fill("[name=username]", course.instructor.username)
    page.fill("[name=password]", PASSWORD)
    press(page, "Sign in")
    expect(page.locator("[data-says=restored]")).to_be_visible()
    press(page, "Save", ".bar")
    rule = {"in": ["spur-gear", "helical-gear"], "step": "K_Fv", "formula": "1 + v / 9"}
    assert Textbook.objects.get().draft_book.to_json() == {"rules": [rule]}
    assert page.evaluate("localStorage.length") == 0
