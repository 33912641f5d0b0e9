"""Adding, removing and moving the rows of a draft."""

from copy import deepcopy

from calc.sheet.given import LONGEST_LIST
from calc.sheet.inputs import Rows

from .draft import Draft, typed_from, unused_name
from .form import Form

VERBS = ("add", "remove", "up")


def change_rows(draft: Draft, verb: str, name: str) -> None:
    """`name` is the control of a list to add to, or of a row to remove or move up."""
    form = Form(draft)
    for control in form.all:
        if not isinstance(rows := control.input, Rows):
            continue
        items, names = control.typed, [row.name for row in control.children]
        if verb == "add" and control.name == name and len(items) < LONGEST_LIST:
            # In a chain, such as the segments, the last row is the best start for the next.
            repeats = rows.is_ordered and items
            row = deepcopy(items[-1]) if repeats else typed_from(rows.inputs, rows.fresh)
            if "name" in row:
                taken = {c.typed for c in form.all if c.input.key == "name"}
                row["name"] = unused_name(row["name"], taken)
            items.append(row)
        elif name in names:
            index = names.index(name)
            row = items.pop(index)
            if verb != "remove":
                items.insert(max(index - 1, 0), row)
