"""A book as a file: alone, in the format of a case's `book`, or together with worked examples."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

from calc.books.reading import read_text, refuse_unknown_members
from calc.cases import DEEPEST_NESTING, is_deeper
from calc.i18n import Label, _
from calc.registry import SEQUENCES
from calc.sheet import Book, CaseError, Fields
from calc.sheet.expression import is_number

LARGEST_FILE = 10 * 2**20
MOST_EXAMPLES = 200
LONGEST_EXAMPLE = 100_000  # characters of JSON
LONGEST_TITLE = 200
# The fields of a worked example. Its first four make a case.
EXAMPLE_MEMBERS = ("title", "sequence", "given", "choices", "printed", "misprints")

Example = dict[str, Any]


def book_file(book: Book, examples: Sequence[Example] = ()) -> bytes:
    """The format of a book has no place for examples, so they stand beside it."""
    data = {"book": book.to_json(), "examples": examples} if examples else book.to_json()
    return json.dumps(data, ensure_ascii=False, indent=1).encode() + b"\n"


def read_file(content: bytes) -> tuple[Any, list[Example]]:
    """The book's JSON, still to be read, and its examples. A case file gives its own book."""
    data = _parsed(content)
    if not isinstance(data, Mapping):
        _refuse(_("This file holds no book."))
    if "book" not in data:
        if "sequence" in data or not data:
            _refuse(_("This file holds no book."))
        return data, []
    if "sequence" not in data:
        refuse_unknown_members(data, ("book", "examples"))
    examples = data.get("examples", [])
    if not isinstance(examples, list) or len(examples) > MOST_EXAMPLES:
        message = _("Give a list of at most %(limit)s items.") % {"limit": MOST_EXAMPLES}
        raise CaseError("examples", message)
    return data["book"], [_example(number, one) for number, one in enumerate(examples, 1)]


def _refuse(message: Label) -> NoReturn:
    raise CaseError("", message)


def _parsed(content: bytes) -> Any:
    if len(content) > LARGEST_FILE:
        _refuse(_("The book is too large."))
    if content.startswith((b"PK\x03\x04", b"%PDF", b"\xd0\xcf\x11\xe0")):
        _refuse(
            _("This is not a book’s file, which is JSON. A spreadsheet goes to a table’s page.")
        )
    try:
        data = json.loads(content, object_pairs_hook=_members)  # detects UTF-8, a BOM and UTF-16
    except UnicodeDecodeError:
        _refuse(_("Save the file in the UTF-8 encoding."))
    except json.JSONDecodeError as error:
        message = _("The file is not valid JSON: see line %(line)s, column %(column)s.")
        _refuse(message % {"line": error.lineno, "column": error.colno})
    except CaseError:
        raise
    except (RecursionError, ValueError):  # brackets or digits by the thousand
        _refuse(_("This file holds no book."))
    if is_deeper(data, DEEPEST_NESTING):
        _refuse(_("This file holds no book."))
    return data


def _members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON would keep the last of two namesakes, in silence."""
    members: dict[str, Any] = {}
    for name, value in pairs:
        if name in members:
            _refuse(_("“%(name)s” is given twice in one place.") % {"name": name[:60]})
        members[name] = value
    return members


def _example(number: int, data: Any) -> Example:
    try:
        if not isinstance(data, Mapping):
            _refuse(_("This must be an object with named fields."))
        refuse_unknown_members(data, EXAMPLE_MEMBERS)
        _require_storable(data)
        fields = Fields(data)
        example = {
            "title": str(read_text("title", fields.raw("title", ""), LONGEST_TITLE)),
            "sequence": fields.option("sequence", SEQUENCES),
        }
        for member in ("given", "choices", "printed"):
            if not isinstance(value := fields.raw(member, {}), Mapping):
                fields.refuse(member, _("This must be an object with named fields."))
            example[member] = value
        if not all(isinstance(t, str) or is_number(t) for t in example["printed"].values()):
            fields.refuse("printed", _("This must be text."))
        if not isinstance(misprints := fields.raw("misprints", []), list):
            fields.refuse("misprints", _("This must be a list."))
        example["misprints"] = [key for key in example["printed"] if key in misprints]
    except CaseError as error:
        parts = {"number": number, "cause": str(error) if error.field else error.message}
        _refuse(_("Worked example %(number)s: %(cause)s") % parts)
    return example | {"printed": {key: str(text) for key, text in example["printed"].items()}}


def _require_storable(data: Any) -> None:
    """No database takes NaN or half of a surrogate pair in JSON, and PostgreSQL takes no NUL."""
    try:
        text = json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
    except ValueError:
        text = b"\\u0000"
    if b"\\u0000" in text or len(text) > LONGEST_EXAMPLE:
        _refuse(_("It is too long, or holds something that is neither text nor a number."))
