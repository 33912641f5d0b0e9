"""A table of sample variants to fill in, which imports back unchanged."""

import io
from collections.abc import Mapping
from itertools import islice
from random import Random
from typing import Any

from calc.common import Common
from calc.i18n import Label, _
from calc.marking.reading import Unreadable
from calc.sheet import following
from calc.sheet.expression import is_number
from calc.sheet.inputs import Amount, Input, Rows, Select
from calc.variants import variants

from .assembly import common_values, leaves
from .places import GIVEN, Path, at_key, key_of, places_of
from .values import read_value

SAMPLES = 3
ABSENT = "—"
LEAST_WIDTH, LARGEST_WIDTH = 10, 60

Cell = str | float


def sample_rows(
    sequence: str, recipe: Mapping[str, Any] | None = None, common: Common | None = None
) -> list[list[Cell]]:
    """An input on a row, a variant in a column. What the assignment fixes is left out."""
    cases = islice(variants(sequence, recipe or {}, Random(0), (), common), SAMPLES)
    samples = [dict(leaves((GIVEN,), case.given)) for case in cases]
    fixed = {
        leaf
        for path, value in common_values(sequence, common or Common())
        for leaf, _value in leaves(path, value)
    }
    paths = dict.fromkeys(path for sample in samples for path in sample if path not in fixed)
    header = (_("Quantity"), _("Key in a case file"), _("Unit"))
    rows: list[list[Cell]] = [[*map(str, header), *(_variant(n + 1) for n in range(len(samples)))]]
    with following(common.book if common else None):
        for path in sorted(paths, key=lambda path: _order(sequence, path)):
            place = at_key(sequence, key_of(path))[0]
            cells = [cell_of(place.input, sample.get(path)) for sample in samples]
            rows.append([place.title, place.key, str(place.unit), *cells])
    return rows


def _variant(number: int) -> str:
    return str(_("Variant %(number)s") % {"number": number})


def _order(sequence: str, path: Path) -> list[int]:
    """That of the workbench's form, with the values of a list's item together."""
    known = places_of(sequence)
    order = []
    for length in range(2, len(path) + 1):
        if path[length - 1].isdecimal():
            order.append(int(path[length - 1]))
        else:
            one = at_key(sequence, key_of(path[:length]))[0].input
            order.append(next(i for i, place in enumerate(known) if place.input is one))
    return order


def cell_of(one: Input, value: Any) -> Cell:
    """An option stands as its name in the reader's language, if that reads back."""
    if value is None:
        return ABSENT
    if isinstance(one, Rows) and not one.inputs[0].key:
        return " + ".join(str(cell_of(one.inputs[0], item)) for item in value)
    labels: Mapping[Any, Label] = one.words if isinstance(one, Amount) else {}
    if isinstance(one, Select):
        labels = one.options
    if isinstance(value, str | bool) and value in labels:
        name = str(labels[value]).partition(":")[0]
        try:
            return name if read_value(one, name) == value else str(value)
        except Unreadable:
            return str(value)
    return value if is_number(value) else str(value)


def as_workbook(rows: list[list[Cell]]) -> bytes:
    from openpyxl import Workbook  # slow to import, and seldom needed
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    for row in rows:
        sheet.append(row)
    for index, cells in enumerate(sheet.columns, 1):
        longest = max(len(str(cell.value)) for cell in cells) + 2
        width = min(max(longest, LEAST_WIDTH), LARGEST_WIDTH)
        sheet.column_dimensions[get_column_letter(index)].width = width
        cells[0].font = Font(bold=True)
        for cell in cells:
            cell.alignment = Alignment(horizontal="left")
    sheet.freeze_panes = "D2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
