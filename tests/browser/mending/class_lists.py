"""Part of the term in test_mended_term.py: a workbook with a wrong row and a misspelt name."""

from django.urls import reverse
from playwright.sync_api import expect

from tests.imports.saving import as_xlsx

HEADER = ["№", "ФИО", "Шифр"]


def workbook(surname):
    def finish(sheet):
        sheet.title = "ЗВ-31"
        sheet.row_dimensions[3].hidden = True
        other = sheet.parent.create_sheet("ЗВ-32")
        for row in ([1, "Лишний Тест", "70004"], [2, "Пятая Проба", "70005"]):
            other.append(row)

    rows = [HEADER, [1, f"{surname} Тест", "70001"], [2, "Скрытый Тест", "70002"]]
    return as_xlsx([*rows, [None, "Общее среднее"]], finish)


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def send(term, page, content):
    page.goto(reverse("import_roster", args=[term.course.pk]))
    file = {"name": "list.xlsx", "mimeType": "application/octet-stream", "buffer": content}
    page.set_input_files("[type=file]", file)
    press(page, "Read and preview")
    page.get_by_label("Leave out: 1 (ЗВ-32)").check()


def make_and_mend(term, page, visit):
    listed = term.course.enrolments.filter(group__name__startswith="ЗВ-")
    send(term, page, workbook("Превый"))
    expect(page.get_by_text("is hidden or filtered out")).to_be_visible()
    press(page, "Import")
    assert [one.student.name for one in listed.all()] == ["Превый Тест", "Пятая Проба"]
    account = listed.first().student

    send(term, page, workbook("Первый"))
    page.get_by_label("This is Превый Тест: correct the name").check()
    press(page, "Read again")
    press(page, "Import")
    account.refresh_from_db()
    assert (account.name, listed.count()) == ("Первый Тест", 2)
    assert any("Превый Тест" in str(event) for event in term.course.events.all())
    # The later parts expect only the students that they know.
    term.course.groups.filter(name__startswith="ЗВ-").delete()
