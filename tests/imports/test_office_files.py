"""Workbooks and documents. LibreOffice saved the `resaved-` files, each name from one source."""

import io
import struct
import zipfile
from contextlib import suppress
from random import Random

import pytest
from openpyxl.styles import Font

from calc.books import read_book
from calc.importing.book_tables.changes import table_in
from calc.importing.book_tables.new_tables import read_new_table
from calc.importing.book_tables.reading import read_lines
from calc.importing.rows import Refused
from calc.importing.table import read_table
from shaftweb.imports.roster.reading import read_roster

from .saving import FILES, as_xlsx

KINDS = ("xlsx", "xls", "ods", "docx")
BELTS = [["Variant", "P1, kW", "n1, rpm", "i"], [1, 4, 960, 2], [2, 5.5, 1440, 3], [3, 7, 720, 3]]


def resaved(name, kind):
    return (FILES / f"resaved-{name}.{kind}").read_bytes()


def said(notes):
    return "\n".join(map(str, notes))


def changed(content, name, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w", 8) as target:
        assert old in source.read(name)
        for one in source.namelist():
            part = source.read(one)
            target.writestr(one, part.replace(old, new, 1) if one == name else part)
    return file.getvalue()


def hide_third_row(sheet):
    sheet.row_dimensions[3].hidden = True


def strike_third_row(sheet):
    for cell in sheet[3]:
        cell.font = Font(strike=True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_list_with_a_sheet_for_each_group(kind):
    roster = read_roster(resaved("groups", kind))
    assert roster.problems == []
    assert [(s.group, s.list_number, s.name, s.student_id) for s in roster.students] == [
        ("ТМ-21", 1, "Первый Тест", "00123"),
        ("ТМ-21", 4, "Ґудзь-Друга Проба", "21-14"),
        ("ТМ-22", 1, "Третий Тест", "01-140"),
        ("ТМ-22", 2, "Пятая Проба", "2021000301"),
    ]
    assert "“3 Ушедший Тест 00125” is struck out" in said(roster.notes)
    hidden = "ТМ-21. Row 4: “2 Скрытый Тест 00124” is hidden"
    assert ("text outside" if kind == "docx" else hidden) in said(roster.notes)


@pytest.mark.parametrize("kind", KINDS)
def test_variants_that_run_across(kind):
    table = read_table("v-belt", resaved("belts", kind))
    assert {number: case.given for number, case in table.cases.items()} == {
        1: {"P1": 4.25, "n1": 1440, "i": 2},
        3: {"P1": 7, "n1": 1440, "i": 3},
    }
    assert "Variant 2 is hidden or struck out" in said(table.notes)
    (problem,) = map(str, table.problems)
    assert problem.startswith("Variant 4: P1")
    assert "into a date" in problem


@pytest.mark.parametrize(
    ("change", "remark"), [(hide_third_row, "is hidden"), (strike_third_row, "is struck out")]
)
def test_an_unseen_row_is_left_out_of_any_table(change, remark):
    variants = read_table("v-belt", as_xlsx(BELTS, change))
    assert list(variants.cases) == [1, 3]
    own = read_new_table(as_xlsx([["v", "K"], [1, 1.1], [2, 1.2], [3, 1.3]], change))
    assert own.columns[0].values == [1, 3]
    series = table_in(read_book({}), "belt-pulleys")
    lines = read_lines(series, as_xlsx([[63], [71], [80], [90]], change))
    assert [line.number for line in lines.lines] == [1, 2, 4]
    for notes in (variants.notes, own.notes, lines.notes):
        assert any(note.startswith("Row 3") and remark in note for note in map(str, notes))


def test_what_is_unseen_but_read_is_pointed_out():
    def change(sheet):
        sheet.column_dimensions["D"].hidden = True
        sheet["B2"].font = Font(strike=True)
        sheet.parent.create_sheet("More").append([4, 9, 960, 2])

    notes = said(read_table("v-belt", as_xlsx(BELTS[:2], change)).notes)
    assert "The column “i” is hidden, but is read." in notes
    assert "Row 2: “4” is struck out, but is read." in notes
    assert "The sheet “More” is left out." in notes


def test_a_long_filter_takes_one_remark_and_hides_no_group():
    def change(sheet):
        for number in (*range(3, 11), 12):
            sheet.row_dimensions[number].hidden = True

    rows = [["Name", "ID"], *([f"{letter} Sample", ord(letter)] for letter in "ABCDEFGHIJK")]
    rows[1], rows[9] = ["Group A-1"], ["Group A-2"]
    roster = read_roster(as_xlsx(rows, change))
    assert [(s.name, s.group) for s in roster.students] == [("J Sample", "A-2")]
    assert roster.notes == ["These rows are hidden or filtered out, and are left out: 3–10, 12."]


def test_a_summary_and_notes_beside_the_groups_are_named_and_left_out():
    def change(sheet):
        sheet.title = "Everybody"
        for title, rows in {
            "A-1": [["Name", "ID"], ["A Sample", 101]],
            "Group A-2": [["ID", "Name"], [102, "B Sample"]],
            "Notes": [["Bring calculators"]],
        }.items():
            other = sheet.parent.create_sheet(title)
            for row in rows:
                other.append(row)

    roster = read_roster(as_xlsx([["Name"], ["A Sample"], ["B Sample"]], change))
    assert [(s.student_id, s.group) for s in roster.students] == [("101", "A-1"), ("102", "A-2")]
    assert roster.notes == ["The sheet “Everybody” is left out.", "The sheet “Notes” is left out."]


def test_a_sheet_of_those_who_have_left_is_no_group():
    def change(sheet):
        other = sheet.parent.create_sheet("Отчисленные")
        other["A1"], other["A2"] = "Name", "B Sample"

    roster = read_roster(as_xlsx([["Name"], ["A Sample"]], change))
    assert [student.name for student in roster.students] == ["A Sample"]
    assert roster.notes == ["The sheet “Отчисленные” is left out."]


def test_a_group_keeps_its_sheet_s_name_beside_one_that_is_still_empty():
    def change(sheet):
        sheet.title = "A-1"
        sheet.parent.create_sheet("A-2").append(["Name", "ID"])

    roster = read_roster(as_xlsx([["Name", "ID"], ["A Sample", 101]], change))
    assert [student.group for student in roster.students] == ["A-1"]


def test_heaps_of_styles_never_reach_the_parser(monkeypatch):
    book = as_xlsx([["Name"], ["A Sample"]])
    named = changed(
        book, "xl/styles.xml", b"</cellStyleXfs>", b"<xf/>" * 60_000 + b"</cellStyleXfs>"
    )
    assert len(read_roster(named).students) == 1
    monkeypatch.delattr("openpyxl.load_workbook")
    for count in (60_000, 3_800_000):
        heap = changed(book, "xl/styles.xml", b"</cellXfs>", b"<xf/>" * count + b"</cellXfs>")
        with pytest.raises(Refused, match="too many"):
            read_roster(heap)


@pytest.mark.parametrize(
    ("tag", "repeated", "cause"),
    [(b"table-row", b"rows", "too many|at most"), (b"table-cell", b"columns", "600 columns")],
)
def test_an_ods_cannot_repeat_itself_without_end(tag, repeated, cause):
    start = b"<table:%s " % tag
    many = start + b'table:number-%s-repeated="999999999" ' % repeated
    with pytest.raises(Refused, match=cause):
        read_roster(changed(resaved("belts", "ods"), "content.xml", start, many))


def test_an_xls_whose_sectors_run_in_a_circle():
    content = bytearray(resaved("belts", "xls"))
    (first,) = struct.unpack_from("<i", content, 60)  # the table of the short sectors
    struct.pack_into("<i", content, 512 * (first + 1) + 4, 0)
    with pytest.raises(Refused, match="damaged"):
        read_roster(bytes(content))


def test_a_spoilt_xls_is_read_or_refused():
    whole, random = resaved("groups", "xls"), Random(0)
    for _ in range(30):
        content = bytearray(whole)
        content[random.randrange(len(whole))] = random.randrange(256)
        with suppress(Refused):
            roster = read_roster(bytes(content))
            assert roster.problems or all(student.name for student in roster.students)
