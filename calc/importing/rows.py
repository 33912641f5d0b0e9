"""A file's cells as text, the limits on its size, and its refusal."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from calc.i18n import Label, _

MEGABYTE = 2**20
LARGEST_FILE = 5 * MEGABYTE
LARGEST_UNPACKED = 20 * MEGABYTE
MOST_ROWS = 5000
MOST_COLUMNS = 600
LONGEST_QUOTE = 60

# What stands for a workbook's cell that holds no usable value.
UNCALCULATED = "#FORMULA!"
DATE = "#DATE!"

_ERROR_VALUE = re.compile(r"#(?:[^\W\d_][\w/]*[!?]|N/A|Н/Д|#+)")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"|\'([\d=+@-].*)')

# How a spreadsheet writes into CSV what it took for a date.
_MONTH = (
    r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sept?|Oct|Nov|Dec|(?i:янв|февр?|мар|апр|ма[йя]|июн|июл|авг"
    r"|сент?|окт|нояб?|дек|січ|лют|бер|квіт?|трав?|черв?|лип|серп?|вер|жовт?|лист?|груд?))\.?"
)
_YEAR = r"(?:19|20)\d\d"
_DAY = r"(?:[0-2]?\d|3[01])"
WORDED_DATE = re.compile(
    rf"{_DAY}[-./ ]{_MONTH}(?:[-./ ](?:\d\d|{_YEAR}))?|{_MONTH}[-./ ](?:\d\d?|{_YEAR})"
)
FIGURED_DATE = re.compile(
    rf"(?:{_DAY}[-./]{_DAY}[-./]{_YEAR}|{_YEAR}-[01]\d-[0-3]\d)(?:[ T]\d\d?:[\d:]+)?"
)

IsHeading = Callable[[str], bool]


class Refused(Exception):
    """A file that cannot be imported as it stands, with every cause that was found."""

    def __init__(self, *problems: Label) -> None:
        self.problems = list(dict.fromkeys(map(str, problems)))
        super().__init__("\n".join(self.problems))


@dataclass(frozen=True)
class Row:
    number: int  # as a spreadsheet shows it
    cells: tuple[str, ...]
    is_hidden: bool = field(default=False, compare=False)
    struck: frozenset[int] = field(default=frozenset(), compare=False)  # columns

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> dict[int, str]:
        return {column: cell for column, cell in enumerate(self.cells) if cell}

    @property
    def quote(self) -> Label:
        return quoted(" ".join(self.filled.values()))


@dataclass(frozen=True)
class Page:
    """A text file, or one sheet of a workbook, without its empty rows."""

    rows: list[Row]
    title: str = ""
    separator: str = ""
    hidden_columns: frozenset[int] = frozenset()
    omitted: list[Row] = field(default_factory=list)  # hidden or struck out
    notes: list[Label] = field(default_factory=list)

    @property
    def width(self) -> int:
        return max((max(row.filled) + 1 for row in self.rows), default=0)


def tidy(text: str) -> str:
    """With single spaces, nothing invisible, and no guard against a spreadsheet's conversions."""
    text = " ".join(text.split())
    if not text.isprintable():
        kept = (c for c in text if unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
        text = " ".join("".join(kept).split())
    if guarded := _KEPT_AS_TEXT.fullmatch(text):
        text = (guarded[1] or guarded[2] or "").strip()
    return unicodedata.normalize("NFC", text)


def collect(records: Iterable[tuple[int, Iterable[str]]]) -> list[Row]:
    rows = []
    for number, texts in records:
        cells = tuple(text and tidy(text) for text in texts)
        if any(cells[MOST_COLUMNS:]):
            message = _("A table may have at most %(limit)s columns.") % {"limit": MOST_COLUMNS}
            raise Refused(in_row(number, message))
        if any(cells):
            rows.append(Row(number, cells[:MOST_COLUMNS]))
        if len(rows) > MOST_ROWS:
            raise too_many_rows()
    return rows


def too_many_rows() -> Refused:
    return Refused(_("A table may have at most %(limit)s rows.") % {"limit": MOST_ROWS})


def damage_of(cell: str) -> Label | None:
    """What a spreadsheet has done to a cell, if it has spoilt it."""
    if cell == UNCALCULATED:
        return _("A formula has no value yet. Open the file in a spreadsheet and save it.")
    if cell.startswith(DATE):
        return became_a_date()
    if _ERROR_VALUE.fullmatch(cell) or "\ufffd" in cell:
        return _("%(text)s is an error, and no value.") % {"text": quoted(cell)}
    return None


def became_a_date() -> Label:
    return _("The spreadsheet has turned a value into a date. Type it again as text.")


def in_row(number: int | str, problem: Label) -> Label:
    return _("Row %(number)s: %(problem)s") % {"number": number, "problem": problem}


def quoted(text: str) -> Label:
    short = text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…"
    return _("“%(label)s”") % {"label": short}


def left_out(row: Row) -> Label:
    return in_row(row.number, _("%(text)s is left out.") % {"text": row.quote})
