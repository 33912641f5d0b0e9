"""What the books' chapters on gears have in common."""

from collections.abc import Mapping, Sequence
from typing import Any

from calc.i18n import Designation, Label, _

from .csv_rows import rows_of

SPUR, HELICAL, BEVEL = ("spur-gear",), ("helical-gear",), ("bevel-gear",)
CYLINDRICAL = (*SPUR, *HELICAL)
CLOSED = (*CYLINDRICAL, *BEVEL)
EVERY_PAIR = (*CLOSED, "open-gear")

OVERHUNG = ("overhung-ball", "overhung-roller")
WORDS: Mapping[str, Label] = {
    "spur": _("straight teeth"),
    "helical": _("helical teeth"),
    "soft": _("soft teeth"),
    "hard": _("hard teeth"),
    "symmetric": _("midway between the bearings"),
    "asymmetric": _("nearer to one bearing"),
    "overhung-ball": _("overhung, on ball bearings"),
    "overhung-roller": _("overhung, on roller bearings"),
}

Json = dict[str, Any]


def rule(sequences: Sequence[str], step: str, source: Label, **members: Any) -> Json:
    return {"in": sequences, "step": step, "source": source, **members}


def cite(sequences: Sequence[str], steps: str, source: Label) -> list[Json]:
    """For steps that the book finds as we do. Their keys are parted by spaces."""
    return [rule(sequences, step, source) for step in steps.split()]


def reading(table: str, column: str, **by: str) -> Json:
    return {"table": table, "column": column, "by": by}


def for_each(
    sequences: Sequence[str], step: str, source: Label, name: Label, **members: Any
) -> list[Json]:
    """A new step of the pinion and of the wheel. Its key ends in #."""
    names = {"1": _("%(quantity)s (pinion)"), "2": _("%(quantity)s (wheel)")}
    return [
        rule(sequences, step, source, name=name, **members),
        *(
            {"in": sequences, "step": step.replace("#", number), "name": words % {"quantity": name}}
            for number, words in names.items()
        ),
    ]


def steels(name: str, usual: tuple[str, str], recalled: str = "") -> Json:
    """The table of steels, with the `usual` pinion's and wheel's, and the `recalled` columns."""
    members = {steel: number for number, steel in enumerate(usual, 1)}
    rows = [
        row | {"usual_member": members.get(row["id"]), "flag": row["flag"] and recalled}
        for row in rows_of(name)
    ]
    return {
        "only": True,
        "rows": rows,
        "headings": {
            "blank_d_max_mm": _("Largest blank, mm"),
            "usual_member": _("Usual pinion (1) and wheel (2)"),
        },
        "labels": {"Сталь 40ХН": _("steel %(grade)s") % {"grade": Designation("40KhN", "40ХН")}},
    }


def recalled_cells(rows: Sequence[Json], *columns: str) -> list[Json]:
    """A recalled row has its mark on these cells, and not on those that it is read by."""
    return [row | {"flag": row["flag"] and " ".join(columns)} for row in rows]
