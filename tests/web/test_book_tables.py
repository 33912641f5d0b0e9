"""The pages of a book's tables."""

import json

import pytest
from django.urls import reverse

from calc.registry import solve
from shaftweb.assignments.ready_made import draft
from shaftweb.books.drafts import change_draft, new_textbook
from tests.cases import example
from tests.course import client_of
from tests.imports.acting import send

BEARINGS, HEAT = "bearing-catalogue", "bearing-temperature"
GRID = "grade \\ v\t1\t5\n8\t1,02\t1,1\n9\t1,03\t1,12"
READING = {
    "in": ["helical-gear"],
    "step": "K_Hv",
    "read": {"table": "table-1", "column": "K", "by": {"grade": "grade", "v": "v"}},
}


class Desk:
    def __init__(self, course):
        self.course, self.client = course, course.teacher
        self.textbook = new_textbook(course.course, course.instructor, {}, is_main=True)

    def url(self, route, *more):
        return reverse(route, args=[self.textbook.pk, *more])

    @property
    def data(self):
        self.textbook.refresh_from_db()
        return json.loads(self.textbook.draft)

    def change(self, **members):
        data = self.data | members
        change_draft(self.textbook, self.textbook.revision, data)

    def save(self):
        self.textbook.refresh_from_db()
        self.textbook.editions.create(number=2, text=self.textbook.draft, by=self.course.instructor)

    def preview(self, name, source):
        return send(self.client, self.url("book-table", name), source)

    def apply(self, page, **more):
        data = {"upload": page.context["upload"].pk, "apply": page.context["proposal"].fingerprint}
        data |= {"source": "Catalogue 2024", "missing": "keep"}
        return self.client.post(page.request["PATH_INFO"], data | more)

    def add(self, text=GRID, **more):
        page = send(self.client, self.url("book-new-table"), text)
        data = {"upload": page.context["upload"].pk, "apply": "", "column": ["grade", "v", "K"]}
        data |= {"title": "Dynamic factor", "source": "table 3.6"}
        return self.client.post(page.request["PATH_INFO"], data | more)

    def fields(self, name):
        form = self.client.get(self.url("book-table-cells", name)).context["cells"]
        return {"seen": form.seen_text} | {f.name: f.text for r in form.rows for f in r.fields}

    def type_in(self, name, fields):
        address = self.url("book-table-cells", name)
        shown = self.client.post(address, fields).context["proposal"].fingerprint
        return self.client.post(address, fields | {"apply": shown, "source": "p. 7"})

    def put_back(self, name, **more):
        state = self.client.get(self.url("book-table", name)).context["state"]
        return self.client.post(
            self.url("book-table-back", name), {"state": state} | more, follow=True
        )


@pytest.fixture
def desk(course):
    return Desk(course)


def test_a_table_is_previewed_applied_and_shown_with_its_changes_marked(desk):
    page = desk.preview(BEARINGS, "Bearing;C, kN\n208;32")
    assert "<del>25\u00a0600</del> <ins>32\u00a0000</ins>" in page.text
    assert desk.data == {}
    assert desk.apply(page).status_code == 302
    rows = [{"bearing": "208", "C_N": 32000}]
    assert desk.data == {"tables": {BEARINGS: {"source": "Catalogue 2024", "rows": rows}}}
    shown = desk.client.get(desk.url("book-table", BEARINGS)).text
    assert shown.count("<ins>") == 1
    assert "Catalogue 2024" in shown
    assert "‡</td>" in shown


def test_a_shipped_books_table_shows_the_rows_that_it_adds_and_drops(desk):
    desk.change(based_on="chernavsky")
    page = desk.client.get(desk.url("book-table", "gear-materials")).text
    assert all(text in page for text in ('<td class="new', "‡</td>", "Rows that this book drops"))


def test_a_download_comes_back_with_nothing_to_apply(desk):
    content = desk.client.get(desk.url("book-table-xlsx", HEAT)).getvalue()
    page = desk.preview(HEAT, content)
    assert "Nothing differs" in page.text
    assert 'name="apply"' not in page.text


def test_the_source_is_required_and_what_was_chosen_stays(desk):
    again = desk.apply(desk.preview(HEAT, "t;KT\n100;1"), source="", missing="drop")
    assert desk.data == {}
    assert again.context["citing"]["missing"].value() == "drop"
    desk.apply(again, missing="drop")
    assert desk.data["tables"][HEAT]["only"] is True
    assert "Rows that this book drops (4)" in desk.client.get(desk.url("book-table", HEAT)).text


def test_pasted_text_with_a_fault_is_kept_and_cannot_be_applied(desk):
    page = desk.preview(BEARINGS, "Bearing;C\n207;25500\n208;<much>")
    assert "Row 3, column B (C, N)" in page.text
    assert "208;&lt;much&gt;</textarea>" in page.text
    assert desk.apply(page).status_code == 200
    assert desk.data == {}


def test_a_second_press_changes_nothing(desk):
    page = desk.preview(HEAT, "t;KT\n100;1\n300;1,6")
    for _press in range(2):
        assert desk.apply(page, missing="drop").status_code == 302
        assert desk.add().status_code == 302
    assert list(desk.data["tables"]) == [HEAT, "table-1"]
    assert desk.textbook.revision == 2


def test_a_stale_preview_is_shown_again_only_if_its_own_table_has_changed(desk):
    first, second = (desk.preview(BEARINGS, f"Bearing;C\n208;{C}") for C in (32000, 33000))
    desk.change(title="Our guide")
    assert desk.apply(first).status_code == 302
    again = desk.apply(second)
    assert "have changed since the preview" in again.text
    assert "<del>32\u00a0000</del>" in again.text
    assert (desk.data["title"], desk.data["tables"][BEARINGS]["rows"][0]["C_N"]) == (
        "Our guide",
        32000,
    )


def test_cells_are_changed_added_and_dropped_on_the_page(desk):
    typed = {"cell2.1": "1,07", "drop3": "on", "cell4.0": "210", "cell6.0": "300", "cell6.1": "1.6"}
    assert desk.type_in(HEAT, desk.fields(HEAT) | typed).status_code == 302
    rows = desk.data and desk.textbook.draft_book.table(HEAT).rows
    assert [(row["t_degC"], row["K_T"]) for row in rows] == [
        *((100, 1), (150, 1.07), (210, 1.25), (250, 1.4), (300, 1.6))
    ]


def test_a_stale_page_of_cells_does_not_undo_what_another_has_changed(desk):
    stale = desk.fields(HEAT)
    desk.type_in(HEAT, desk.fields(HEAT) | {"cell2.1": "1.07"})
    desk.type_in(HEAT, stale | {"cell3.1": "1.12"})
    assert [row["K_T"] for row in desk.data["tables"][HEAT]["rows"]] == [1.07, 1.12]


def test_a_faulty_cell_is_marked_and_all_that_was_typed_stays(desk):
    page = desk.type_in(HEAT, desk.fields(HEAT) | {"cell2.1": "1.07", "cell3.1": "high"})
    assert desk.data == {}
    assert 'value="1.07"' in page.text
    assert [f.text for r in page.context["cells"].rows for f in r.fields if f.is_faulty] == ["high"]


def test_a_table_is_put_back_as_it_was_saved_or_as_we_have_it(desk):
    desk.apply(desk.preview(HEAT, "t;KT\n150;1,07"))
    saved = desk.data
    desk.save()
    desk.apply(desk.preview(HEAT, "t;KT\n150;1,08"))
    assert "changed in another tab" in desk.put_back(HEAT, state="earlier").text
    desk.put_back(HEAT, saved="")
    assert desk.data == saved
    desk.put_back(HEAT)
    assert desk.data == {}


def test_a_new_table_is_read_by_a_rule_and_then_kept_fit_for_it(desk):
    assert "Give each column a name" in desk.add(column=["grade", "v", ""]).text
    assert desk.add().url == desk.url("book-table", "table-1")
    assert "already has a table with this title" in desk.add(GRID.replace("1,02", "1,01")).text
    desk.change(rules=[READING])
    assert "A rule reads this table" in desk.put_back("table-1").text
    desk.apply(desk.preview("table-1", "grade;v;K\n8;3;1,05"), title="K_{Hv}")
    table = desk.data["tables"]["table-1"]
    assert (table["title"], table["rows"][-1]) == ("K_{Hv}", {"grade": 8, "v": 3, "K": 1.05})


def test_one_who_came_from_a_worked_example_is_led_back_to_it(desk):
    worked = desk.textbook.examples.create(sequence="bearing")
    page = desk.client.get(f"{desk.url('book-table', HEAT)}?example={worked.pk}")
    address = f"{desk.url('book-table-cells', HEAT)}?example={worked.pk}"
    assert address in page.text
    fields = desk.fields(HEAT) | {"cell2.1": "1.07", "source": "p. 7"}
    shown = desk.client.post(address, fields).context["proposal"].fingerprint
    answer = desk.client.post(address, fields | {"apply": shown})
    assert answer.url == reverse("book-example", args=[worked.pk])


def test_users_text_is_escaped(desk):
    desk.add("x\tK\n<script>\t1\n<u>\t2", column=["<i>", "K"], title="</title><b>", source="<s>")
    for route in ("book-table", "book-table-cells"):
        page = desk.client.get(desk.url(route, "table-1")).text
        assert "&lt;script&gt;" in page
        assert not any(tag in page for tag in ("<script>", "<i>", "<b>", "<s>"))


def test_only_the_courses_instructors_reach_a_table(desk, course):
    page = desk.preview(HEAT, "t;KT\n150;1,07")
    desk.client = client_of(course.outsider)
    assert desk.apply(page).status_code == 404
    desk.client = client_of(course.colleague)
    assert desk.apply(desk.preview(HEAT, "t;KT\n150;1,07")).status_code == 302
    assert desk.client.get(desk.url("book-table", "no-such-table")).status_code == 404


OWN_LISTS = {
    "drive-motors": (
        "Тип двигателя;nс, об/мин;Pдв, кВт;nдв, об/мин;dдв;lдв;Высота оси\n"
        "5АМХ132S4;1500;7,5;1450;38;80;132"
    ),
    BEARINGS: (
        "Обозначение;Тип;Серия;d;D;B;r;C, кН;C0, кН\n"
        "6308;шариковый радиальный;средняя;40;90;23;2,5;42,3;24"
    ),
    "gear-materials": (
        "Steel;Heat treatment;Hardness scale;From;Up to;σu;σy\n"
        "Сталь 35ХМ;quenched and tempered;HB;235;262;800;670"
    ),
    "steel-grades": "Сталь;Клас;HB;σв;σт;τт;σ-1;τ-1\n35ХМ;легована;250;850;670;400;380;220",
}


def test_a_departments_motor_bearing_and_steels_are_used_in_a_project(desk, course):
    for name, text in OWN_LISTS.items():
        page = desk.preview(name, text)
        assert (page.context["problems"], page.context["new_rows"]) == ([], 1)
        assert desk.apply(page).status_code == 302
    pinion = desk.data["tables"]["gear-materials"]["rows"][0]["id"]
    desk.save()
    assignment = draft(course.course, "course-project")
    assignment.common_given = "material.grade = 35ХМ"
    assignment.common_choices = (
        f"drive.motor = 5АМХ132S4\npair1.material1 = {pinion}\ninput.bearing.bearing = 6308"
    )
    case = assignment.common.case("course-project", example("project-helical-reducer")["given"])
    values = solve(case).sheet.values
    assert (values["drive.n_motor"], values["pair1.hardness1"]) == (1450, (235 + 262) / 2)
    assert (values["input.bearing.C"], values["output.shaft.sigma_u"]) == (42300, 850)
