"""The members of a rule as an instructor types them: written out for a form, and read back."""

import math
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from calc.books.reading import LONGEST_SYMBOL, LONGEST_TEXT
from calc.entering.draft import number_text, option_text
from calc.entering.form import whole_if_it_is
from calc.i18n import LANGUAGES, Label, _
from calc.marking.reading import Unreadable, read_number
from calc.sheet import Book, Interval, Kind, OneOf, Origin, Step, Table
from calc.sheet.book import Bounds, Fixed, Lookup, Series
from calc.sheet.book_tables import PROVENANCE
from calc.sheet.book_wording import method_of
from calc.sheet.expression import is_number
from calc.sheet.formulas import FUNCTIONS, MEMBER, FormulaError, parse
from calc.sheet.symbols import markup_text
from calc.sheet.units import NONE, Unit

from .outline import Place
from .rules import Members

Texts = dict[str, str]

OURS = "ours"  # a way that only our code has, such as a search or a chart
METHOD_LABELS = {
    OURS: _("As it is now"),
    "formula": _("Formula"),
    "between": _("Chosen within bounds"),
    "one_of": _("Chosen from a list"),
    "read": _("Read from a table"),
    "fixed": _("Told to students"),
}
NAME_FIELDS = {code: f"name_{code}" for code in LANGUAGES}
_FIELDS = {
    "formula": ("formula",),
    "between": ("low", "high", "default"),
    "one_of": ("values", "default"),
    "fixed": ("fixed",),
}
_REQUIRED = _("This is required.")
_OF_A_CHECK = _("This is a check, so its formula is a comparison, such as S >= 2.")
_OF_A_NUMBER = _("A comparison may stand only at the start of “if”.")
_GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθκλμνξπρστφχψω"
}
_GREEK |= {name.title(): letter.upper() for name, letter in _GREEK.items()}
_GREEK_NAME = re.compile("|".join(sorted(_GREEK, key=len, reverse=True)))
_NAMES_OF_LETTERS = str.maketrans({letter: name for name, letter in _GREEK.items()})


class Refused(Exception):
    """By the name of the field; what belongs to no field is under the empty name."""

    def __init__(self, messages: Mapping[str, Label]) -> None:
        super().__init__(messages)
        self.messages = messages


def is_a_word(step: Step) -> bool:
    return step.kind is not Kind.CHECK and (step.options is not None or isinstance(step.value, str))


def methods_for(step: Step) -> list[str]:
    if step.origin is Origin.GIVEN:
        return []
    if step.kind is Kind.CHECK:
        return ["formula"]
    return ["fixed"] if is_a_word(step) else [name for name in METHOD_LABELS if name != OURS]


def fields_of(method: str, texts: Mapping[str, str]) -> list[str]:
    """Those of a reading are named after its table, so another table starts afresh."""
    if method != "read":
        return list(_FIELDS.get(method, ()))
    table = texts.get("table", "")
    return ["table", f"column:{table}", *(n for n in texts if n.startswith(f"by:{table}:"))]


def columns_of(table: Table) -> dict[str, bool]:
    """With whether each holds numbers."""
    cells = table.all_rows[0].items()
    return {column: not isinstance(cell, str) for column, cell in cells if column not in PROVENANCE}


def method_texts(place: Place) -> Texts:
    """The step's present way to its value."""
    step, method = place.step, method_of(place.step)
    if step.origin is Origin.GIVEN:
        return {"method": OURS}
    if isinstance(method, Fixed) or step.kind is Kind.CONVENTION:
        value = method.value if isinstance(method, Fixed) else step.value
        return {
            "method": "fixed",
            "fixed": option_text(value) if is_a_word(step) else _typed(value),
        }
    if is_a_word(step):
        return {"method": OURS, "fixed": option_text(step.value)}
    formulas = place.formulas
    if isinstance(method, Lookup):
        by = {f"by:{method.table}:{c}": text for c, text in zip(method.by, formulas, strict=True)}
        return {
            "method": "read",
            "table": method.table,
            f"column:{method.table}": method.column,
        } | by
    if isinstance(method, Series):
        return {"method": "one_of", "values": _listed(method.values), "default": _last(formulas, 0)}
    if isinstance(method, Bounds):
        low, high = map(_localised, formulas[:2])
        return {"method": "between", "low": low, "high": high, "default": _last(formulas, 2)}
    if step.kind is not Kind.CHOICE:
        return {"method": "formula" if formulas[0] else OURS, "formula": formulas[0]}
    allowed = None if step.domain is None else step.domain.value
    if isinstance(allowed, OneOf):
        return {"method": "one_of", "values": _listed(allowed.options)}
    if not isinstance(allowed, Interval) or math.isinf(allowed.high):
        return {"method": OURS}
    ends = zip(formulas, (allowed.low, allowed.high), strict=True)
    low, high = (_localised(text) or _typed(end) for text, end in ends)
    return {"method": "between", "low": low, "high": high}


def _typed(value: Any) -> str:
    return number_text(float(f"{value:.10g}")) if is_number(value) else str(value)


def _listed(values: Any) -> str:
    return "; ".join(map(_typed, values))


def _last(formulas: list[str], index: int) -> str:
    return _localised(formulas[index]) if index < len(formulas) else ""


def _localised(formula: str) -> str:
    """A bare number gets the reader's decimal sign."""
    return _typed(float(formula)) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", formula) else formula


class Reader:
    """Reads typed fields, and gathers all their refusals. `member` replaces a # in formulas."""

    def __init__(self, texts: Mapping[str, str], unit: Unit = NONE, member: str = MEMBER) -> None:
        self.texts, self.unit, self.member = texts, unit, member
        self.refusals: dict[str, Label] = {}

    def text(self, field: str, longest: int = LONGEST_TEXT) -> str:
        text = " ".join(self.texts.get(field, "").split())
        if len(text) > longest:
            message = _("This must be text of at most %(most)s characters.")
            self.refusals[field] = message % {"most": longest}
        return text

    def method(self, method: str, step: Step | None, book: Book) -> Members:
        """`step` is None for a new one."""
        if method == "formula":
            is_a_check = step is not None and step.kind is Kind.CHECK
            return {method: self.formula("formula", compares=is_a_check)}
        if method == "read":
            return {method: self.reading(book)}
        if method == "fixed":
            is_words = step is not None and is_a_word(step)
            return {method: self.word(step) if step is not None and is_words else self.number()}
        default = {"default": self.amount("default")} if self.text("default", 10**6) else {}
        if method == "between":
            return {method: [self.amount("low"), self.amount("high")]} | default
        return {method: self.series()} | default

    def formula(self, field: str, *, compares: bool = False) -> str:
        text = " ".join(self.texts.get(field, "").split()).replace(MEMBER, self.member)
        # Commas can part arguments only in min, max and if, and there a semicolon settles it.
        if ";" in text or not re.search(r"\b(min|max|if) ?\(", text):
            text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text)
        try:
            if parse(text).is_a_condition != compares:
                self.refusals[field] = _OF_A_CHECK if compares else _OF_A_NUMBER
        except FormulaError as error:
            self.refusals[field] = error.message if text else _REQUIRED
        return text

    def amount(self, field: str) -> float | str:
        """A number as people type it, or else a formula."""
        text = self.texts.get(field, "")
        with suppress(Unreadable):
            if not re.search(r"[(*/+]", text) or self.unit.factor(text.split()[-1]):
                return whole_if_it_is(read_number(text, self.unit))
        return self.formula(field)

    def number(self, field: str = "fixed", text: str | None = None) -> float:
        try:
            return whole_if_it_is(read_number(text or self.texts.get(field, ""), self.unit))
        except Unreadable as problem:
            self.refusals[field] = problem.advice
            return 0

    def word(self, step: Step) -> Any:
        text = self.text("fixed")
        by_text = {option_text(option): option for option in step.options or ()}
        if not text or (step.options is not None and text not in by_text):
            self.refusals["fixed"] = _REQUIRED
        return by_text.get(text, text)

    def series(self) -> list[float]:
        text = self.texts.get("values", "")
        pieces = re.split(r";|\n" if ";" in text else r",?\s+", text)
        numbers = [self.number("values", piece) for piece in pieces if piece.strip()]
        if not numbers or "values" in self.refusals:
            self.refusals["values"] = _("List numbers with semicolons between them: 1; 1.25; 1.5.")
        return numbers

    def reading(self, book: Book) -> Members:
        name = self.texts.get("table", "")
        if name not in book.tables and name not in Table.known:
            self.refusals["table"] = _REQUIRED
            return {}
        columns, column = columns_of(book.table(name)), self.texts.get(f"column:{name}", "")
        if column not in columns:
            self.refusals[f"column:{name}"] = _REQUIRED
        fields = {other: f"by:{name}:{other}" for other in columns if other != column}
        by = {c: self.formula(f) for c, f in fields.items() if self.texts.get(f, "").strip()}
        return {"table": name, "column": column, "by": by}

    def symbol(self) -> str:
        """`sigma_H` and `σ_H` both become σ with a subscript."""
        text = self.text("symbol", LONGEST_SYMBOL)
        text = re.sub(r"([_^])(?!\{)([\w#′]+)", r"\1{\2}", text)
        return re.sub(r"[A-Za-z]+", lambda word: _in_greek(word[0]), text)

    def names(self) -> dict[str, str]:
        return {code: text for code, field in NAME_FIELDS.items() if (text := self.text(field))}


def _in_greek(word: str) -> str:
    """A capital may stand before the letter's name, as in K_Hbeta."""
    for start in (0, 1) if word[0].isupper() else (0,):
        if _GREEK_NAME.fullmatch(word[start:]):
            return word[:start] + _GREEK[word[start:]]
    return word


def key_for(symbol: str) -> str:
    """What formulas call a step with this symbol: Y_beta for Y with a subscript β."""
    plain = markup_text(symbol.replace("_{", "__{")).translate(_NAMES_OF_LETTERS)
    key = re.sub(r"^[\d_]+", "", re.sub(r"\W", "", plain))[:50]
    return f"{key}_" if key in (*FUNCTIONS, "pi") else key
