"""Data and pins that are the same in every variant, typed as lines of `key = value`."""

import json
from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from calc.cases import Case
from calc.i18n import _
from calc.marking.reading import Unreadable, read_number
from calc.sheet import Book, CaseError


def read_lines(text: str) -> dict[str, Any]:
    values = {}
    for number, line in enumerate(text.splitlines(), 1):
        key, _equals, value = (part.strip() for part in line.partition("="))
        if not key and not value:
            continue
        if not key or not value or key in values:
            field = str(_("Line %(number)s") % {"number": number})
            raise CaseError(field, _("Write one key = value on a line, and each key once."))
        values[key] = _read_value(value)
    return values


def _read_value(text: str) -> Any:
    """A number as people type it, JSON such as true or a list, or else a word."""
    with suppress(Unreadable):
        return read_number(text)
    with suppress(ValueError, RecursionError):
        return json.loads(text, parse_constant=str)
    return text


def line_of(key: str, value: Any) -> str:
    """It reads back as the same value: the steel "45" keeps its quotes."""
    is_plain = isinstance(value, str) and value.isprintable() and value.strip() == value != ""
    if is_plain and _read_value(value) == value:
        return f"{key} = {value}"
    text = json.dumps(value, ensure_ascii=False)
    return f"{key} = {text if text.isprintable() else json.dumps(value)}"


def lines_by_key(text: str) -> dict[str, str]:
    """Each as it was typed."""
    return {line.partition("=")[0].strip(): line for line in text.splitlines() if line.strip()}


def with_lines(text: str, changes: Mapping[str, str | None]) -> str:
    """A changed line keeps its place, and None takes one out."""
    return "\n".join(filter(None, {**lines_by_key(text), **changes}.values())) if changes else text


def merged_lines(seen: str, typed: str, stored: str) -> tuple[str, list[str]]:
    """`stored`, with what was changed between `seen` and `typed`.

    Also the keys that somebody else has changed in another way meanwhile. They are as typed.
    """
    before, mine, theirs = map(lines_by_key, (seen, typed, stored))
    if before == theirs:
        return typed, []
    changes = {key: mine.get(key) for key in before | mine if mine.get(key) != before.get(key)}
    clashes = [key for key in changes if theirs.get(key) not in (before.get(key), changes[key])]
    return with_lines(stored, changes), clashes


@dataclass(frozen=True)
class Common:
    given: Mapping[str, Any] = field(default_factory=dict)  # a key may be a path: `gear.b`
    choices: Mapping[str, Any] = field(default_factory=dict)
    book: Book | None = None

    def case(self, sequence: str, drawn: Mapping[str, Any]) -> Case:
        given = deepcopy(dict(drawn))
        for path, value in self.given.items():
            _put(given, path, deepcopy(value))
        return Case(sequence, given, dict(self.choices), book=self.book)


def _put(given: dict[str, Any], path: str, value: Any) -> None:
    *parents, last = [path] if path in given else path.split(".")
    target: Any = given
    try:
        for parent in parents:
            target = (
                target[int(parent)] if isinstance(target, list) else target.setdefault(parent, {})
            )
        target[int(last) if isinstance(target, list) else last] = value
    except (LookupError, ValueError, TypeError, AttributeError) as error:
        raise CaseError(path, _("The variants have no such place in their data.")) from error
