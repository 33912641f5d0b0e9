"""Case files: one calculation as JSON."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calc.books import read_book
from calc.i18n import _
from calc.sheet import Book, CaseError, Fields

LARGEST_FILE = 2_000_000
DEEPEST_NESTING = 20
MEMBERS = ("sequence", "given", "choices", "answers", "marking", "book")
# The notes of a worked example.
IGNORED_MEMBERS = ("title", "expect", "expect_checks")


@dataclass(frozen=True)
class Case:
    sequence: str
    given: Mapping[str, Any]
    choices: Mapping[str, Any] = field(default_factory=dict)
    answers: Mapping[str, str] | None = None
    marking: Mapping[str, Any] = field(default_factory=dict)
    unknown_members: tuple[str, ...] = ()
    book: Book | None = None

    @classmethod
    def from_json(cls, data: Any) -> "Case":
        if not isinstance(data, Mapping):
            raise CaseError("sequence", _("A case is a JSON object with a sequence and its data."))
        fields = Fields(data)
        if not isinstance(fields.raw("sequence"), str):
            fields.refuse("sequence", _("This must be text."))
        fields.child("given")
        for member in ("choices", "answers", "marking"):
            if member in fields:
                fields.child(member)
        answers = data.get("answers")
        return cls(
            data["sequence"],
            data["given"],
            data.get("choices") or {},
            None if answers is None else {key: _typed(key, text) for key, text in answers.items()},
            data.get("marking") or {},
            tuple(name for name in data if name not in MEMBERS + IGNORED_MEMBERS),
            read_book(data["book"]) if "book" in fields else None,
        )

    @classmethod
    def load(cls, path: Path) -> "Case":
        try:
            with path.open("rb") as file:
                content = file.read(LARGEST_FILE + 1)
        except OSError as error:
            message = _("The file cannot be read (%(cause)s).") % {"cause": error.strerror}
            raise CaseError(path.name, message) from error
        return cls.from_bytes(content, path.name)

    @classmethod
    def from_bytes(cls, content: bytes, name: str) -> "Case":
        if len(content) > LARGEST_FILE:
            raise CaseError(name, _("The file is too large for a case."))
        try:
            data = json.loads(content)  # detects UTF-8, a BOM, UTF-16 and UTF-32
        except UnicodeDecodeError as error:
            raise CaseError(name, _("Save the file in the UTF-8 encoding.")) from error
        except RecursionError as error:
            raise _too_deep(name) from error
        except ValueError as error:
            message = _("The file is not valid JSON (%(cause)s).") % {"cause": error}
            raise CaseError(name, message) from error
        if is_deeper(data, DEEPEST_NESTING):
            raise _too_deep(name)
        return cls.from_json(data)

    def to_json(self) -> dict[str, Any]:
        data = {"sequence": self.sequence, "given": self.given, "choices": self.choices}
        if self.answers is not None:
            data["answers"] = self.answers
        if self.marking:
            data["marking"] = self.marking
        if self.book is not None:
            data["book"] = self.book.to_json()
        return data


def is_deeper(data: Any, levels: int) -> bool:
    if not isinstance(data, dict | list):
        return False
    items = data.values() if isinstance(data, dict) else data
    return not levels or any(is_deeper(item, levels - 1) for item in items)


def _too_deep(name: str) -> CaseError:
    message = _("The case is nested more than %(limit)s levels deep.")
    return CaseError(name, message % {"limit": DEEPEST_NESTING})


def _typed(key: str, answer: Any) -> str:
    if isinstance(answer, list | dict):
        raise CaseError(f"answers.{key}", _("This must be text."))
    return "" if answer is None else str(answer)
