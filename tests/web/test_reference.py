import html
import re

import pytest
from django.urls import reverse
from django.utils import translation

from calc.books import SHIPPED
from calc.registry import TABLES
from tests.course import account, client_of


@pytest.fixture
def reader(db):
    return client_of(account("reader", "Student 01"))


def page(reader, name, language="en", **query):
    address = reverse("reference_table", args=[name])
    response = reader.get(address, query, headers={"Accept-Language": language})
    assert response.status_code == 200, name
    return html.unescape(response.text)


def rows_of(text):
    rows = (re.findall(r"<td>(.*?)</td>", row) for row in re.findall(r"<tr>(.*?)</tr>", text))
    return [row for row in rows if row]


def found(reader, query, language="en"):
    return [
        row[0].rstrip("†") for row in rows_of(page(reader, "bearing-catalogue", language, q=query))
    ]


def test_the_index_links_every_table_once(reader):
    text = reader.get(reverse("reference")).text
    assert sorted(re.findall(r'href="/reference/([\w-]+)/"', text)) == sorted(TABLES)


@pytest.mark.parametrize(
    ("language", "word"), [("en", "Source"), ("ru", "Источник"), ("uk", "Джерело")]
)
def test_every_table_opens_with_its_source_and_its_flags(reader, language, word):
    for name, table in TABLES.items():
        text = page(reader, name, language)
        with translation.override(language):
            source = str(table.source)
        assert source, name
        assert f"{word}: {source}" in text, name
        cells = " ".join(cell for row in rows_of(text) for cell in row)
        assert cells, name
        assert not re.findall(r"None|_\{", cells), name
        if language != "en":
            assert not re.findall(r"\b[a-z]{5,}\b", re.sub("<.*?>", "", cells)), name
        signs = {cell[-1] for row in rows_of(text) for cell in row if cell.endswith(("†", "‡"))}
        assert signs == {flag.sign for flag in table.flags}, name
        if language == "en":
            assert ("† Restored" in text) == bool(signs), name


@pytest.mark.parametrize(
    ("name", "first", "marked"),
    [
        ("bearing-temperature", "100", ["1†"]),
        ("bearing-temperature", "150", []),
        ("bearing-catalogue", "7203", ["40†"]),
        ("bearing-catalogue", "7516", ["33†", "35.5†"]),
        ("bearing-catalogue", "7311", []),
        ("bearing-xy", "26", ["0.68‡", "0.41‡", "0.87‡"]),
    ],
)
def test_just_the_repaired_or_added_cells_of_a_row_are_marked(reader, name, first, marked):
    (row,) = [row for row in rows_of(page(reader, name)) if row[0] == first]
    assert [cell for cell in row if cell.endswith(("†", "‡"))] == marked


def test_the_catalogue_is_searched_by_designation_or_size(reader):
    assert len(found(reader, "")) == 156
    assert found(reader, "7311") == ["7311"]
    assert found(reader, " 207 ") == ["207"]
    assert {"207", "307", "36207", "7207"} <= set(found(reader, "35"))
    assert "208" not in found(reader, "35")
    assert "7516" in found(reader, "35,5")
    assert "7516" in found(reader, "35.5", "uk")


def test_a_search_that_finds_nothing_says_so_and_keeps_the_query(reader):
    text = page(reader, "bearing-catalogue", q="6207")
    assert rows_of(text) == []
    assert "There is no such entry" in text
    assert 'value="6207"' in text


@pytest.mark.parametrize(("language", "gost"), [("en", "GOST"), ("ru", "ГОСТ"), ("uk", "ГОСТ")])
def test_the_catalogue_says_that_its_numbers_are_gosts(reader, language, gost):
    assert re.search(f"{gost}[^<]*7311[^<]*ISO", page(reader, "bearing-catalogue", language))


def test_an_unknown_table_is_not_found(reader):
    assert reader.get(reverse("reference_table", args=["no-such-table"])).status_code == 404


def test_a_size_finds_the_rows_whose_range_holds_it_and_no_others(reader):
    for size in ("45", "Ø45", "50", "40,5 мм"):
        rows = rows_of(page(reader, "tolerance-deviations", q=size))
        assert len(rows) == len(set(TABLES["tolerance-deviations"].column("field")))
        assert all(float(over.strip("†‡")) < 45 <= float(to.strip("†‡")) for over, to, *_ in rows)
    (row,) = rows_of(page(reader, "tolerance-deviations", q="45k6"))
    assert [cell.strip("†‡") for cell in row] == ["30", "50", "18", "2"]
    assert len(rows_of(page(reader, "tolerance-deviations", q="k6"))) > 5


@pytest.mark.parametrize(
    ("name", "size", "column", "cells"),
    [
        ("key-parallel", "45", 0, ["44"]),
        ("key-parallel", "44", 0, ["38"]),  # "over" leaves its bound out
        ("key-parallel", "900", 0, []),
        ("layout-fillets", "30", 0, ["30"]),  # "from" takes it in
        ("fatigue-size-simplified", "45", 0, ["40"]),
        ("tolerance-perpendicularity", "45", 1, ["40"]),
        ("tolerance-wheel-coaxiality-degrees", "200", 1, ["280"] * 4),
        ("belt-incline", "70", 0, ["80"]),
        ("layout-bearing-shoulders", "1,2", 0, ["1.5"]),
        ("worm-efficiency", "0.72", 0, ["1"]),
    ],
)
def test_so_it_does_in_every_kind_of_table_with_ranges(reader, name, size, column, cells):
    text = page(reader, name, q=size)
    assert [row[column].strip("†‡") for row in rows_of(text) if any(row)] == cells


@pytest.mark.parametrize("book", SHIPPED)
def test_every_table_of_a_shipped_book_opens_in_words_and_can_be_searched(reader, book):
    index = reader.get(reverse("reference"), {"book": book}).text
    listed = re.findall(rf'href="/reference/([\w-]+)/\?book={book}"', index)
    assert set(SHIPPED[book].tables) <= set(listed)
    assert len(listed) == len(set(listed))
    for name in set(listed) - set(TABLES) | set(SHIPPED[book].tables):
        text = page(reader, name, "ru", book=book)
        shown = " ".join(re.findall(r"<(?:td|th|caption)\b[^>]*>(.*?)</", text))
        assert not re.findall(r"None|_\{|\b[a-z_]{6,}\b", re.sub("<.*?>", " ", shown)), name
        page(reader, name, book=book, q="5")
