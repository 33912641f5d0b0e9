"""A table's columns as people read and type them: headings, units and words."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from calc.entering.draft import number_text
from calc.i18n import Label, Text, _, in_every_language
from calc.importing.rows import damage_of, tidy
from calc.importing.words import symbol, words
from calc.marking.reading import Unreadable, clean, read_number
from calc.sheet import Table, units
from calc.sheet.book_tables import PROVENANCE
from calc.sheet.given import checked_number
from calc.sheet.symbols import markup_text
from calc.sheet.tables import RESTORED, UNVERIFIED, Row

INFINITY = "∞"
DASHES = ("—", "–", "-", "−", "--")
LEAST_WIDTH, LARGEST_WIDTH = 4, 40

_INFINITIES = (INFINITY, "+∞", "inf", "+inf", "infinity")
_MARKS = str.maketrans("", "", RESTORED + UNVERIFIED)
_WHOLE_NUMBER = re.compile(r"(\d+|\d{1,3}(?: \d{3})+)(?:[.,]0+)?")
_UNIT_AFTER = re.compile(r"(.+?) ?(?:,([^,]+)|\(([^()]+)\)|\[([^][]+)\])")
_UNITS = {
    "_mm": units.MM,
    "_mm2": units.MM2,
    "_um": units.MICRON,
    "_N": units.N,
    "_kN": units.Unit(_("kN"), {"kN кН": 1, "N Н": 1e-3}),
    "_Nm": units.NM,
    "_MPa": units.MPA,
    "_kW": units.KW,
    "_rpm": units.RPM,
    "_m_s": units.M_PER_S,
    "_deg": units.DEGREE,
    "_degC": units.CELSIUS,
}
# No calculation reads these. They record what else the source prints.
_REMARKS = re.compile(r"listed_.*|use|.*_upper_MPa|bearing_only_mm")
# The reference section leaves these columns out, or parts its tables by them.
_UNHEADED: Mapping[str, Label] = {
    **dict.fromkeys(("type", "kind", "table", "joint", "variant"), _("Type")),
    **dict.fromkeys(("series", "ratio_series"), _("Series")),
    **dict.fromkeys(("K_default", "eta_default"), _("Usual")),
    **dict.fromkeys(("size_mm", "value_um"), _("Size")),
    "id": _("Code"),
    "name_ru": _("Cyrillic name"),
    "alpha_deg": "α",
    "belt_class": _("Class of the belt"),
    "bevel_length_mm": _("Length of the lead-in"),
    "d_pin_mm": _("Diameter of the pin"),
    "factor": _("Factor"),
    "field": _("Tolerance field"),
    "fit_class": _("Fit"),
    "group": _("Group"),
    "hardening": _("Hardening"),
    "hole_depth_mm": _("Depth of the hole"),
    "hole_thread_d_mm": _("Thread of the hole"),
    "hole_thread_depth_mm": _("Depth of the hole’s thread"),
    "method": _("Method"),
    "pinion": _("Pinion"),
    "pitch_over_mm": _("Pitch diameter over"),
    "r1_mm": "r_{1}",
    "r_max_mm": "r_{max}",
    "r_min_mm": "r_{min}",
    "raiser": _("Stress raiser"),
    "rows": _("Number of rows"),
    "scale": _("Hardness scale"),
    "section": _("Belt section"),
    "start_load_up_to_percent": _("Starting load up to, %"),
    "t_alternative_mm": _("t, by another source"),
    "thread_pitch_mm": _("Pitch of the thread"),
    "treatment": _("Heat treatment"),
    "wheel": _("Gear wheel"),
}
_UNLABELLED: Mapping[str, Label] = {
    "steel": _("steel"),
    "gear": _("that of gears"),
    "none": _("none"),
    "free": _("any ratio"),
    "quenched and low-tempered": _("quenched and low-tempered"),
}
# What catalogues call them.
_SYNONYMS = {
    "bearing": "Designation;Обозначение;Условное обозначение;Позначення;Умовне позначення",
    "motor": "Designation;Type;Обозначение;Тип;Тип двигателя;Марка;Позначення;Тип двигуна",
    "grade": "Grade;Марка;Марка стали;Марка сталі",
    "C_N": "Cr",
    "C0_N": "C0r;Co;Cor",
    "P_kW": "Power;Мощность;Потужність",
}


class Spellings:
    """Finds a thing by any way of writing it. A spelling that fits several things finds none."""

    def __init__(self, names: Mapping[str, Iterable[str]]) -> None:
        self.levels: list[dict[str, list[str]]] = [{}, {}, {}]
        for thing, spellings in names.items():
            for spelling in spellings:
                # Excel's plain CSV has a ? for each letter that Windows-1251 lacks, such as σ.
                lossy = spelling.encode("cp1251", "replace").decode("cp1251")
                for written in {spelling, lossy}:
                    for level, form in zip(self.levels, self.forms(written), strict=True):
                        if thing not in level.setdefault(form, []):
                            level[form].append(thing)

    @staticmethod
    @lru_cache(maxsize=4096)
    def forms(text: str) -> tuple[str, str, str]:
        """From the strictest to the loosest. The case of d and D, or of h7 and H7, matters."""
        text = clean(tidy(text)).replace("ё", "е")
        is_a_letter = len(text) == 1 and text in "ВСЕ"  # the belt section В is C, and not B
        is_a_word = len(text) > (2 if text.isalpha() else 3)
        alike = text if is_a_letter else symbol(text).replace(",", ".")
        return text, alike, symbol(text.upper()).replace(",", ".") if is_a_word else alike

    def fitting(self, text: str) -> list[str]:
        found = (level.get(form) for level, form in zip(self.levels, self.forms(text), strict=True))
        return next(filter(None, found), [])


@dataclass(frozen=True, eq=False)
class Column:
    table: Table
    key: str
    name: Label  # may hold symbol markup
    unit: units.Unit = units.NONE

    @cached_property
    def heading(self) -> Label:
        """With its unit, which the reference section may leave to the table's title."""
        parts = map(split_unit, in_every_language(self.name))
        has_unit = any(self.unit.factor(unit or name) for name, unit in parts)
        if self.unit is units.NONE or has_unit:
            return self.name
        return Text("%(name)s, %(unit)s", {"name": self.name, "unit": self.unit})

    @property
    def title(self) -> str:
        return markup_text(self.heading)

    @cached_property
    def values(self) -> list[Any]:
        cells = (row[self.key] for row in self.table.all_rows)
        return list(dict.fromkeys(cell for cell in cells if not is_empty(cell)))

    @cached_property
    def is_numeric(self) -> bool:
        return not isinstance(self.table.all_rows[0][self.key], str)

    @property
    def identifies(self) -> bool:
        return self.key in self.table.key_columns

    @property
    def allowed(self) -> Sequence[str] | None:
        """None if the column takes any word."""
        allowed = self.table.words.get(self.key)
        return None if allowed is None else list(allowed)

    @property
    def lists_sizes(self) -> bool:
        return not self.is_numeric and self.unit is units.MM

    def without_unit(self, heading: str) -> str:
        name, unit = split_unit(heading)
        return name if self.unit.factor(unit) else heading

    def spellings(self) -> set[str]:
        names = {markup_text(text) for text in in_every_language(self.name)}
        headings = map(markup_text, in_every_language(self.heading))
        return {self.key, *names, *map(self.without_unit, names), *headings}

    def other_spellings(self) -> set[str]:
        """Tried only on a heading that is no column's own."""
        stem = self.key if self.unit is units.NONE else _stem(self.key)
        return {stem, *filter(None, _SYNONYMS.get(self.key, "").split(";"))}

    def label(self, word: str) -> Label:
        return self.table.labels.get(word) or _UNLABELLED.get(word, word)

    @cached_property
    def _words(self) -> Spellings:
        def names(word: str) -> set[str]:
            labels = {markup_text(text) for text in in_every_language(self.label(word))}
            return {word, *labels}

        return Spellings({word: names(word) for word in (*self.values, *(self.allowed or ()))})

    def text(self, cell: Any) -> str:
        """As it is typed. A word stands as its label, if that reads back."""
        if is_empty(cell):
            return ""
        if not isinstance(cell, str):
            return INFINITY if math.isinf(cell) else number_text(cell)
        if self.lists_sizes:
            return "; ".join(cell.split())
        label = markup_text(self.label(cell))
        return label if self._words.fitting(label) == [cell] else cell

    @cached_property
    def offered(self) -> list[str]:
        return [self.text(word) for word in self.allowed or self.values]

    @cached_property
    def width(self) -> int:
        """In characters."""
        return min(max([LEAST_WIDTH, *map(len, self.offered)]) + 1, LARGEST_WIDTH)

    def read(self, text: str, factor: float = 1) -> Any:
        """Raises Unreadable or CaseError. A dash is an empty cell."""
        if text in self.values:
            return text
        if damage := damage_of(text):
            raise Unreadable(damage)
        text = text.translate(_MARKS).strip()
        if not text or (text in DASHES and (self.is_numeric or not self._words.fitting(text))):
            return None if self.is_numeric else ""
        if self.lists_sizes:
            sizes = filter(None, re.split(r"[;\s]+|,\s+", text))
            return " ".join(f"{size:g}" for size in sorted(map(read_number, sizes)))
        return self._number(text, factor) if self.is_numeric else self._word(text)

    def _number(self, text: str, factor: float) -> float:
        if text.casefold() in _INFINITIES or (text == "?" and math.inf in self.values):
            return math.inf
        try:
            number = float(f"{read_number(text) * factor:.15g}")
        except Unreadable:
            number = read_number(text, self.unit)  # the cell's own unit overrides the heading's
        return checked_number(self.key, number)

    def _word(self, text: str) -> str:
        if whole := _WHOLE_NUMBER.fullmatch(text):  # a designation that was taken for a number
            text = whole[1].replace(" ", "")
        labels = ((word, str(self.label(word))) for word in self.values)
        bracketed = [word for word, label in labels if label.endswith(f" ({text})")]
        fitting = bracketed or self._words.fitting(text) or self._named_in_part(text)
        if len(fitting) == 1:
            return fitting[0]
        if fitting or self.allowed is not None:
            options = "; ".join(map(self.text, fitting or self.allowed or ()))
            raise Unreadable(_("Choose one of: %(options)s.") % {"options": options})
        return text

    def _named_in_part(self, text: str) -> list[str]:
        """“Light” is the “light series”. Where no new word can be meant, any order will do."""
        said = words(text)
        known = self.allowed or (self.values if self.has_few_words else [])
        labels = [(w, words(one)) for w in known for one in in_every_language(self.label(w))]
        begun = [word for word, label in labels if label[:-1] == said]
        within = [word for word, label in labels if self.allowed and set(said) <= set(label)]
        return list(dict.fromkeys(begun or within)) if said else []

    @cached_property
    def has_few_words(self) -> bool:
        """Such as a bearing's series: a further one is allowed, but is more often a slip."""
        repeats = 2 * len(self.values) < len(self.table.all_rows)
        return repeats and all(word in self.table.labels for word in self.values)


def split_unit(heading: str) -> tuple[str, str]:
    """“C, kN”, “C (kN)” or “C [kN]”."""
    parts = _UNIT_AFTER.fullmatch(heading)
    return (parts[1], parts[2] or parts[3] or parts[4]) if parts else (heading, "")


def is_empty(cell: Any) -> bool:
    return cell is None or cell == ""


def is_same(one: Any, other: Any) -> bool:
    """A spreadsheet keeps 15 figures."""
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-13)
    return bool(one == other) or (is_empty(one) and is_empty(other))


def shown_rows(table: Table) -> list[Row]:
    """A table may have rows that no calculation reads, such as those of other materials."""
    return [row for row in table.all_rows if all(row[c] == v for c, v in table.only.items())]


@lru_cache(maxsize=256)
def columns_of(table: Table) -> tuple[Column, ...]:
    idle = (*PROVENANCE, *table.unread)
    keys = [
        key
        for key in table.all_rows[0]
        if key in table.headings or not (key in idle or _REMARKS.fullmatch(key))
    ]
    names = {key: table.headings.get(key) or _UNHEADED.get(key) or _stem(key) for key in keys}
    # A heading that repeats the key is a user's own, and already says all that they meant.
    columns = [
        Column(table, key, name, units.NONE if table.headings.get(key) == key else _unit_of(key))
        for key, name in names.items()
    ]
    repeats = Counter(text for one in columns for text in in_every_language(one.heading))
    return tuple(
        Column(table, one.key, Text("%(name)s · %(key)s", {"name": one.name, "key": one.key}))
        if any(repeats[text] > 1 for text in in_every_language(one.heading))
        else one
        for one in columns
    )


def _unit_of(key: str) -> units.Unit:
    is_a_limit = re.search(r"_[\d.]+_", key)  # the unit in k0_at_1.18_MPa is not that of the cells
    found = (unit for ending, unit in _UNITS.items() if key.endswith(ending))
    return units.NONE if is_a_limit else next(found, units.NONE)


def _stem(key: str) -> str:
    return next((key.removesuffix(ending) for ending in _UNITS if key.endswith(ending)), key)
