#!/usr/bin/env python3
"""Write each sequence's table of inputs into docs/, from the inputs themselves.

A page marks the place with `<!-- inputs: NAME -->`, and the table follows that line.
"""

import json
import os
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import django

ROOT = Path(__file__).resolve().parent.parent
PLACE = re.compile(r"(<!-- inputs: ([a-z0-9 -]+) -->\n)(?:\|.*\n)*")
MOST_OPTIONS = 12


def table_of(name: str) -> str:
    from calc.registry import SEQUENCES

    rows = dict.fromkeys(_rows(SEQUENCES[name].inputs, ""))
    return "".join(["| key | meaning | values | default |\n", "|---|---|---|---|\n", *rows])


def _rows(inputs: Sequence[Any], path: str, among: Sequence[Any] = ()) -> Iterator[str]:
    """`among` are the inputs of which exactly one is given."""
    from calc.sheet.inputs import Group, Rows

    for one in inputs:
        key = f"{path}{one.key}".removesuffix(".")
        if isinstance(one, Rows):
            yield _row(f"{key}[]", one, "a list", among)
            yield from _rows(one.inputs, f"{key}[].")
        elif isinstance(one, Group):
            yield from [_row(key, one, "an object", among)] if one.key else ()
            inside = f"{key}." if one.key else path
            yield from _rows(one.inputs, inside, one.inputs if one.is_either else ())
        else:
            yield _row(key, one, _values(one), among)


def _row(key: str, one: Any, values: str, among: Sequence[Any]) -> str:
    from calc.sheet.inputs import REQUIRED

    meaning = str(one.label)
    if one.when is not None:
        kinds = list(one.when[1])
        listed = ", ".join(f"`{kind}`" for kind in kinds) if len(kinds) <= 4 else "one that has it"
        meaning += f", where `{one.when[0]}` is {listed}"
    if among:
        default = "one of " + ", ".join(f"`{other.key}`" for other in among)
    elif one.default is REQUIRED:
        default = "required"
    else:
        default = "optional" if one.default in (None, ()) else _literal(one.default)
    return f"| `{key}` | {meaning} | {values} | {default} |\n"


def _values(one: Any) -> str:
    from calc.sheet.inputs import Amount, Select

    if isinstance(one, Select):
        options = list(map(_literal, one.options))
        more = f" and {len(options) - 3} more" if len(options) > MOST_OPTIONS else ""
        return ", ".join(options[:3] if more else options) + more
    if not isinstance(one, Amount):
        return "text"
    signs = {"above": ">", "at_least": "≥", "at_most": "≤"}
    bounds = [f"{signs[name]} {bound:g}" for name, bound in one.bounds.items()]
    parts = (str(one.unit), *bounds, *(f"or `{word}`" for word in one.words))
    return ", ".join(filter(None, parts)) or "a number"


def _literal(value: Any) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:g}"
    return f"`{value if isinstance(value, str) else json.dumps(value)}`"


def brought_up_to_date(page: str) -> str:
    """Sequences with the same inputs share a table: their names are split by spaces."""
    return PLACE.sub(lambda place: place[1] + table_of(place[2].split()[0]), page)


def main() -> None:
    sys.path.insert(0, str(ROOT))
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "shaftweb.settings")
    django.setup()
    for path in sorted((ROOT / "docs").glob("*.md")):
        page = path.read_text(encoding="utf-8")
        path.write_text(brought_up_to_date(page), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
