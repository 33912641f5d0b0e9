"""A book's tables on their way to a spreadsheet and back."""

import csv
import io
from datetime import date

import pytest
from django.utils import translation
from openpyxl import Workbook, load_workbook

from calc.books import SHIPPED, read_book
from calc.i18n import LANGUAGES
from calc.importing.book_tables.changes import every_table, propose, table_in
from calc.importing.book_tables.columns import columns_of, shown_rows
from calc.importing.book_tables.new_tables import read_new_table
from calc.importing.book_tables.reading import read_lines
from calc.importing.book_tables.spreadsheet import HEADINGS_ROW, workbook_of
from calc.importing.rows import Refused
from calc.registry import TABLES
from calc.sheet import Table
from calc.sheet.book_tables import read_by

OURS = read_book({})
BEARINGS = "bearing-catalogue"
EVERY = [
    *((OURS, name) for name in Table.known),
    *((read_book({"based_on": b}), name) for b in SHIPPED for name in SHIPPED[b].tables),
]
DYNAMIC = [
    {"grade": 8, "v": 1, "K": 1.02},
    {"grade": 8, "v": 5, "K": 1.1},
    {"grade": 9, "v": 1, "K": 1.03},
    {"grade": 9, "v": 5, "K": 1.12},
]


def sent(name, content, book=OURS):
    content = content.encode() if isinstance(content, str) else content
    return propose(book, name, read_lines(table_in(book, name), content, "", every_table(book)))


def entry(name, content, book=OURS, **how):
    proposal = sent(name, content, book)
    assert list(map(str, proposal.problems)) == []
    return proposal.data("p. 1", **how).get("tables", {}).get(name)


def problems(name, content):
    try:
        return " ".join(map(str, sent(name, content).problems))
    except Refused as refusal:
        return str(refusal)


def as_csv(rows, separator=";"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def saved(workbook):
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def is_unchanged(proposal):
    differences = proposal.problems, proposal.altered, proposal.missing, proposal.notes
    return differences == ([], [], [], []) and proposal.unchanged == len(shown_rows(proposal.table))


def test_every_table_comes_back_from_its_workbook_unchanged():
    assert set(TABLES) <= {name for _book, name in EVERY}
    for turn, (book, name) in enumerate(EVERY):
        with translation.override(LANGUAGES[turn % 3]):
            content = workbook_of(book.table(name))
        assert is_unchanged(sent(name, content, book)), name


@pytest.mark.parametrize("shift", [1, 2])
def test_every_table_comes_back_as_text_with_its_columns_reversed(shift):
    """In the two languages that its workbook was not in."""
    for turn, (book, name) in enumerate(EVERY, shift):
        columns = columns_of(book.table(name))[::-1]
        with translation.override(LANGUAGES[turn % 3]):
            rows = [[c.text(row[c.key]) for c in columns] for row in shown_rows(book.table(name))]
            text = as_csv([[column.title for column in columns], *rows], "\t")
        assert is_unchanged(sent(name, text, book)), name


def test_headings_and_words_are_in_the_users_language():
    with translation.override("ru"):
        table, notes = load_workbook(io.BytesIO(workbook_of(OURS.table("gear-materials"))))
    headings = [cell.value for cell in table[HEADINGS_ROW]]
    assert headings[1:3] == ["Сталь", "Термообработка"]
    assert table.cell(HEADINGS_ROW + 1, 3).value == "нормализация"
    assert "нормализация; улучшение" in " ".join(cell.value for cell in notes["A"])


def test_only_the_cells_that_differ_are_written():
    workbook = load_workbook(io.BytesIO(workbook_of(OURS.table(BEARINGS))))
    sheet = workbook.worksheets[0]
    column = [cell.value for cell in sheet[HEADINGS_ROW]].index("C, N")
    row = next(row for row in sheet.iter_rows() if row[0].value == "208")
    row[0].value, row[column].value = 208, 32000
    assert entry(BEARINGS, saved(workbook)) == {
        "source": "p. 1",
        "rows": [{"bearing": "208", "C_N": 32000}],
    }


@pytest.mark.parametrize(
    "text",
    [
        "bearing,C_N,C0_N\n208,32000,17850",
        "Подшипник;C, кН;C0, кН\n208;32,0;17,85",
        "Каталог 2024\n\nC0r (kN)\tПозначення\tСr [кН]\n17.85\t208.0\t32\n",
        "ПОДШИПНИК;СЕРИЯ;C;C0\n;;кН;Н\n208;легкая;32;17850",
        "Bearing|C|C0\n'208|32 kN|17 850‡",
    ],
)
def test_a_short_list_is_read_however_it_is_written(text):
    assert entry(BEARINGS, text)["rows"] == [{"bearing": "208", "C_N": 32000, "C0_N": 17850}]


def test_excels_plain_csv_has_lost_its_greek_letters_and_its_infinity():
    with translation.override("ru"):
        columns = columns_of(table := OURS.table("bearing-type"))
        rows = [[c.text(row[c.key]) for c in columns] for row in table.rows]
        text = as_csv([[c.title for c in columns], *rows])
    assert "∞" in text
    assert is_unchanged(sent("bearing-type", text.encode("cp1251", "replace")))
    assert "fits several columns" in problems("steel-grades", "Сталь;?y, МПа\n45;300")


def test_missing_rows_stay_unless_they_are_dropped():
    text = "t, °C;KT\n100;1\n125;1,07\n300;1,6"
    changed = [{"t_degC": 125, "K_T": 1.07}, {"t_degC": 300, "K_T": 1.6}]
    assert entry("bearing-temperature", text) == {"source": "p. 1", "rows": changed}
    assert entry("bearing-temperature", text, drops=True) == {
        "source": "p. 1",
        "only": True,
        "rows": [{"t_degC": 100}, *changed],
    }


def test_a_later_upload_adds_to_the_earlier_and_can_undo_it():
    book = read_book(sent(BEARINGS, "Bearing;C\n208;32000").data("p. 1"))
    assert entry(BEARINGS, "Bearing;C\n207;25500", book)["rows"] == [
        {"bearing": "207", "C_N": 25500},
        {"bearing": "208", "C_N": 32000},
    ]
    assert entry(BEARINGS, workbook_of(OURS.table(BEARINGS)), book) is None


def test_a_change_to_a_shipped_books_table_holds_only_what_differs_from_that_book():
    book = read_book({"based_on": "current-catalogues"})
    assert entry(BEARINGS, "Bearing;C\n208;33333", book)["rows"] == [
        {"bearing": "208", "C_N": 33333}
    ]


def test_an_empty_cell_keeps_its_value_and_a_dash_clears_it():
    proposal = sent("steel-grades", "grade;HB;τy\n45-HB240;;—")
    assert proposal.data("x")["tables"]["steel-grades"]["rows"] == [
        {"grade": "45-HB240", "tau_y_MPa": None}
    ]
    assert "B2" in str(proposal.notes[0])


def test_a_steel_needs_no_code():
    headings = "Сталь;Термообработка;Hardness scale;From;Up to;σu;σy\n"
    text = f"{headings}Сталь 40ХН;улучшение;НВ;269;302;920;750\n"
    text += "сталь 35;Нормализация;HB;140;187;540;270"
    known, new = entry("gear-materials", text)["rows"]
    assert known == {"id": "35-normalised", "sigma_B_MPa": 540}
    assert (new["grade"], new["treatment"], new["hardness_scale"]) == (
        "Сталь 40ХН",
        "improved",
        "HB",
    )


def test_a_cyrillic_belt_section_is_not_taken_for_the_latin_one_that_looks_like_it():
    ((row,),) = [entry("belt-v-k0", "section;d1_mm;k0_at_1.18_MPa\nВ;200;1,5")["rows"]]
    assert row["section"] == "C"


def test_one_of_our_two_way_tables_may_come_as_a_grid():
    rows = entry("chain-safety", "t, мм \\ n1;50;100\n12,7;7,1;7,9\n15,875;—;7,7")["rows"]
    assert [tuple(row.values()) for row in rows] == [(12.7, 100, 7.9), (15.875, 100, 7.7)]


def test_a_series_needs_no_heading():
    rows = entry("worm-diameter-factors", "8\t10\t12,5\n16\t20\t25", drops=True)["rows"]
    assert [row["q"] for row in rows] == [8, 10, 12.5, 16, 20, 25]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (BEARINGS, "Title\n\nC;Bearing\nmuch;208", "Row 4, column A (C, N): Write one number"),
        (
            BEARINGS,
            "Bearing;C\n208;1\n207;2\n208;3",
            "Row 4, column A (Bearing): Row 2 is the same",
        ),
        (BEARINGS, "Bearing;C\n208;-32000", "Row 2, column B (C, N): This must not be less than 0"),
        (BEARINGS, "Bearing;C\n208;32,000", "column B (C, N): If these are thousands"),
        (BEARINGS, "Bearing;C\n208;1e300", "column B (C, N): This number is too large"),
        (BEARINGS, "Bearing;C\n208;—", "Row 2, column B (C, N): This is required"),
        (BEARINGS, "Bearing;C\n;32000", "Row 2, column A (Bearing): This cell tells which row"),
        (BEARINGS, "Bearing;C\n6208;32000", "no row “6208”, and a new row needs “Type”"),
        (BEARINGS, "Bearing;C, kgf\n208;3200", "column B (C, kgf): Write this heading as “C, N”"),
        (BEARINGS, "Bearing;C;C_N\n208;1;2", "column C (C_N): This column is given twice"),
        (BEARINGS, "d;C\n40;32000", "cannot be told apart without the column “Bearing”"),
        (BEARINGS, "Bearing,r\n208,2,5", "Row 2, column C: This cell has no heading"),
        (BEARINGS, "Bearing;C", "no rows under the headings"),
        (BEARINGS, "name;e-mail\nAnn;a@example.org", "No row holds the headings of this table"),
        ("gear-materials", "id;treatment\n35-normalised;boiled", "Choose one of: normalised;"),
    ],
)
def test_a_fault_is_named_by_its_place_in_the_spreadsheet(name, text, message):
    assert message in problems(name, text)


def test_a_value_in_another_unit_is_doubted():
    (doubt,) = sent(BEARINGS, "Bearing;C\n208;32").doubts
    assert str(doubt).startswith("Row 2, column B (C, N): 32 is far from the other cells")
    assert "is a new word" in str(*sent(BEARINGS, "Bearing;Series\n208;lite").doubts)


def test_a_date_that_excel_made_is_refused():
    workbook = Workbook()
    for row in (["Bearing", "r"], [208, date(2026, 5, 1)]):
        workbook.active.append(row)
    assert "Row 2, column B (r, mm): The spreadsheet has turned" in problems(
        BEARINGS, saved(workbook)
    )
    assert "Row 2, column B (r, mm)" in problems(BEARINGS, "Bearing;r\n208;01.май")


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("belt-v-lengths", "belt-flat-lengths"),
        ("gear-k-hbeta", "gear-k-fbeta"),
        (BEARINGS, "drive-motors"),
    ],
)
def test_the_file_of_another_table_is_refused(name, other):
    with translation.override("uk"):
        content = workbook_of(OURS.table(other))
    assert "This file holds another table" in problems(name, content)


def test_users_text_stays_text_and_comes_back():
    words = ["=1+1", "+7", "@SUM(A1)", "#N/A", "<b>", "007", "'5", "1-2", "—"]
    rows = [{"=A1": word, "K": number} for number, word in enumerate(words)]
    book = read_book({"tables": {"own": {"title": "=NOW()", "source": "=B2", "rows": rows}}})
    content = workbook_of(book.table("own"), is_own=True)
    sheets = load_workbook(io.BytesIO(content))
    assert {c.data_type for sheet in sheets for c in sheet["A"] if c.value} == {"s"}
    assert is_unchanged(sent("own", content, book))


def test_a_books_own_table_takes_changes_and_rows_that_need_a_further_column_to_tell_apart():
    book = read_book({"tables": {"own": {"title": "Own", "rows": DYNAMIC[::2]}}})
    changed = entry("own", "grade \\ v;1;5\n8;1,02;1,1\n9;1,03;1,12", book)
    assert changed["title"] == "Own"
    assert sorted(changed["rows"], key=lambda row: (row["grade"], row["v"])) == DYNAMIC


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("grade,v,K\n8,1,1.02\n8,5,1.1\n9,1,1.03\n9,5,1.12", ()),
        ("Table 3.6\ngrade\tv\tK\n8\t1\t1,02\n\t5\t1,1\n9\t1\t1,03\n\t5\t1,12\nNote: none", ()),
        ("grade \\ v;1;5\n8;1,02;1,1\n9;1,03;1,12", ("", "", "K")),
        ("grade\tv\t\n\t1\t5\n8\t1,02\t1,1\n9\t1,03\t1,12", ("", "", "K")),
        ("\t1\t5\t10\n8\t1,02\t1,1\t—\n9\t1,03\t1,12", ("grade", "v", "K")),
        ("grade 1 5\n8 1,02 1,1\n9 1,03 1,12", ("", "v", "K")),
        ("8;1;1,02\n8;5;1,1\n9;1;1,03\n9;5;1,12", ("grade", "v", "K")),
    ],
)
def test_a_new_table_is_a_list_or_a_grid(text, names):
    found = read_new_table(text.encode(), names=names)
    assert (found.problems, found.named_rows()) == ([], DYNAMIC)


def test_limits_in_a_new_table_are_read_in_steps():
    text = "Зубья \\ v;до 5;св. 5 до 10;свыше 10\nпрямые;1,05;1,1;1,2\nкосые;1;1,01;1,05"
    rows = read_new_table(text.encode(), names=("", "", "K")).named_rows()
    table = read_book({"tables": {"own": {"rows": rows}}}).table("own")
    readings = [read_by(table, "K", {"Зубья": "прямые", "v_up_to": v}).value for v in (5, 6, 40)]
    assert readings == [1.05, 1.1, 1.2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("z;Y\n20;4,1\n30;3,8\n40;3,7x", "Row 4, column B (Y): Write one number"),
        ("z;Y\n20;4,1\n20;3,8", "Row 3, column B: Row 2 is the same row"),
        ("a;b\nc;d", "The table holds no numbers"),
    ],
)
def test_a_fault_in_a_new_table_is_named(text, message):
    assert message in str(*read_new_table(text.encode()).problems)
