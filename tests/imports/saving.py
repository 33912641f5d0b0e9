"""The sample files, and the ways in which people save them again."""

import csv
import io
from pathlib import Path

from openpyxl import Workbook

FILES = Path(__file__).parent / "files"


def sample(name):
    return (FILES / f"{name}.csv").read_bytes()


def cells_of(name):
    encoding, separator = ("cp1251", ";") if "cp1251" in name else ("utf-8-sig", ",")
    return list(csv.reader(sample(name).decode(encoding).splitlines(), delimiter=separator))


def as_text(rows, separator=",", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **dialect).writerows(rows)
    return text.getvalue()


def as_xlsx(rows, change=None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    if change:
        change(book.active)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


FORMS = {
    "utf-8": lambda rows: as_text(rows).encode(),
    "bom and semicolons": lambda rows: as_text(rows, ";").encode("utf-8-sig"),
    "cp1251": lambda rows: as_text(rows, ";").encode("cp1251"),
    "unicode text": lambda rows: as_text(rows, "\t").encode("utf-16"),
    "utf-16 unmarked": lambda rows: as_text(rows, "\t").encode("utf-16-be"),
    "bars": lambda rows: as_text(rows, "|", lineterminator="\r").encode(),
    "declared": lambda rows: ("sep=^\r\n" + as_text(rows, "^")).encode(),
    "all quoted": lambda rows: as_text(rows, quoting=csv.QUOTE_ALL).encode(),
    "titled": lambda rows: as_text([["Machine design, autumn"], [], *rows], ";").encode(),
    "gaps": lambda rows: as_text(r for row in rows for r in (["", *row, ""], [""] * 3)).encode(),
    "padded": lambda rows: as_text([f"\u00a0{c} " for c in row] for row in rows).encode(),
    "xlsx": as_xlsx,
}
