"""A case as it is typed: the shape of `given`, with text in place of every value."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from calc.cases import Case
from calc.i18n import decimal_sign
from calc.marking.reading import LONGEST_ENTRY
from calc.registry import sequence_named
from calc.sheet import Book, CaseError
from calc.sheet.expression import is_number
from calc.sheet.given import LONGEST_LIST, checked_option
from calc.sheet.inputs import Amount, Group, Input, Rows, Select

Typed = dict[str, Any]
ROOT = "given"
NOTE = "~"  # what a row carries through the page besides its inputs


@dataclass
class Draft:
    sequence: str
    typed: Typed
    choices: dict[str, Any] = field(default_factory=dict)
    book: Book | None = None

    @classmethod
    def of(cls, case: Case) -> "Draft":
        typed = typed_from(inputs_of(case.sequence, case.book), case.given)
        return cls(case.sequence, typed, dict(case.choices), case.book)

    @classmethod
    def posted(
        cls,
        sequence: str,
        texts: Mapping[str, Any],
        choices: dict[str, Any],
        book: Book | None = None,
    ) -> "Draft":
        """`texts` go by the controls' names, such as given/loads/0/z. A list's holds its length."""
        return cls(sequence, _gathered(inputs_of(sequence, book), texts, ROOT), choices, book)

    def unpin(self, key: str) -> None:
        """All of them, if `key` is empty."""
        self.choices = {own: pin for own, pin in self.choices.items() if key not in ("", own)}


def inputs_of(sequence: str, book: Book | None) -> Sequence[Input]:
    """With the book's own options, such as its steels and bearings."""
    return sequence_named(sequence).by(book).inputs


def unfolded(inputs: Sequence[Input]) -> Iterator[Input]:
    """The members of one object, without the headings over them."""
    for one in inputs:
        if isinstance(one, Group) and not one.key:
            yield from unfolded(one.inputs)
        else:
            yield one


def number_text(value: float) -> str:
    """With every figure, so that it reads back as the same number."""
    return str(value).removesuffix(".0").replace(".", decimal_sign())


def option_text(option: Any) -> str:
    if isinstance(option, str):
        return option
    return f"{option:g}" if is_number(option) else json.dumps(option)


def typed_from(inputs: Sequence[Input], given: Any) -> Typed:
    data = given if isinstance(given, Mapping) else {"": given}
    typed: Typed = {}
    for one in unfolded(inputs):
        value = data.get(one.key)
        if isinstance(one, Rows):
            items = value if isinstance(value, list | tuple) else ()
            typed[one.key] = [typed_from(one.inputs, item) for item in items]
        elif isinstance(one, Group):
            typed[one.key] = typed_from(one.inputs, value)
        else:
            typed[one.key] = text_of(one, value)
    return typed


def text_of(one: Input, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(one, Select):
        with suppress(CaseError):
            return option_text(checked_option(one.key, value, one.options))
    if is_number(value):
        return number_text(value)
    return str(one.words.get(str(value), value) if isinstance(one, Amount) else value)


def _gathered(inputs: Sequence[Input], texts: Mapping[str, Any], path: str) -> Typed:
    typed: Typed = {}
    for one in unfolded(inputs):
        name = f"{path}/{one.key}"
        text = _text(texts.get(name, ""))
        if isinstance(one, Rows):
            length = min(int(text), LONGEST_LIST) if text.isdecimal() else 0
            # A row that sent nothing was never on the page.
            paths = [f"{name}/{index}" for index in range(length)]
            typed[one.key] = [
                _gathered(one.inputs, texts, row) | {NOTE: _text(texts[row])}
                for row in paths
                if row in texts
            ]
        elif isinstance(one, Group):
            typed[one.key] = _gathered(one.inputs, texts, name)
        else:
            typed[one.key] = text
    return typed


def _text(posted: Any) -> str:
    """Cut so that what was too long to be a number still is."""
    return str(posted).replace("\0", "")[: LONGEST_ENTRY + 1]


def unused_name(stem: str, taken: set[str]) -> str:
    return next(name for number in count(1) if (name := f"{stem}{number}") not in taken)
