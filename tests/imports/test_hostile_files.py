import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc.importing.rows import LARGEST_FILE, LARGEST_UNPACKED, MOST_COLUMNS, MOST_ROWS, Refused
from calc.importing.table import read_table
from shaftweb.imports.roster.reading import read_roster

from .saving import FILES, as_text, as_xlsx

BOOK = as_xlsx([["Name", "ID"], ["A Sample", 1]])
SHEET = "xl/worksheets/sheet1.xml"
WORDS = ["", "Name", "ID", "№", "Group", "Variant", "all", "P1", "n1", "i", "load", "kW", "a@b.cd"]
WORDS += ["0", "1", "2", "960", "1,440", "1e300", "²", "=", "i = 2", "[[1]]", "A Sample", "-", '"']


def spliced(content, at, piece):
    at %= len(content)
    return content[:at] + piece + content[at + len(piece) :]


cells = st.sampled_from(WORDS) | st.text(max_size=5)
contents = st.one_of(
    st.binary(),
    st.text().map(str.encode),
    st.lists(st.lists(cells, max_size=5), max_size=5).map(lambda rows: as_text(rows).encode()),
    st.builds(
        spliced,
        st.sampled_from([BOOK, *(path.read_bytes() for path in sorted(FILES.glob("*.csv")))]),
        st.integers(0, 5000),
        st.binary(max_size=4),
    ),
)


@given(contents)
def test_any_file_is_read_or_refused(content):
    with suppress(Refused):
        roster = read_roster(content)
        assert roster.problems or all(student.name for student in roster.students)
    with suppress(Refused):
        table = read_table("v-belt", content)
        assert table.problems or table.cases.keys() == table.values.keys()


def with_sheet(old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOOK)) as source, zipfile.ZipFile(file, "w", 8) as target:
        for name in source.namelist():
            part = source.read(name)
            assert name != SHEET or old in part
            target.writestr(name, part.replace(old, new) if name == SHEET else part)
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"x" * (LARGEST_FILE + 1), "at most 5 MB"),
        (lambda: b"A Sample\n" * (MOST_ROWS + 1), "at most 5000 rows"),
        (lambda: b"x;" * (MOST_COLUMNS + 1), "at most 600 columns"),
        (lambda: with_sheet(b"<sheetData>", b" " * LARGEST_UNPACKED), "20 MB when it is unpacked"),
        (lambda: with_sheet(b'r="B2"', b'r="XFD2"'), "at most 600 columns"),
        (lambda: with_sheet(b'<row r="2"', b'<row r="99999999999"'), "too many"),
        (lambda: with_sheet(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'), "damaged"),
    ],
)
def test_limits(make, cause):
    with pytest.raises(Refused, match=cause):
        read_roster(make())


def test_vast_declared_dimensions_cost_nothing():
    book = with_sheet(b'ref="A1:B2"', b'ref="A1:XFD1048576"')
    assert [student.student_id for student in read_roster(book).students] == ["1"]
