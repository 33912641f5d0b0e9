"""A shaft's steel as a table names it. One grade may have several rows in the table of steels."""

import re
from contextlib import suppress

from calc.i18n import Label, Text, _
from calc.marking.reading import Unreadable, read_option
from calc.shafts.material import GRADE_LABELS as LABELS
from calc.shafts.material import GRADES
from calc.sheet.inputs import Group, Input, Select

from .rows import quoted

_HARDNESS = re.compile(
    r"[,;( -]*(?:(?:HB|НВ) ?[=≥]? ?(\d{3})(?:[.…-]+\d{3})?|(\d{3})(?:[.…-]+\d{3})? ?(?:HB|НВ))\)?",
    re.IGNORECASE,
)


def names_a_steel(one: Input) -> bool:
    first = one.inputs[0] if isinstance(one, Group) else one
    return isinstance(first, Select) and first.options.keys() == LABELS.keys()


def _rows_of(text: str) -> list[str]:
    """Those of its grade: the one that states no hardness, then from the softest."""
    rows = []
    for key, label in LABELS.items():
        with suppress(Unreadable):
            read_option(_HARDNESS.sub("", text), {key.partition("-HB")[0]: label})
            rows.append(key)
    return sorted(rows, key=lambda key: GRADES[key]["HB_min"] or 0)


def read_steel(text: str) -> str:
    rows, hardness = _rows_of(text), _HARDNESS.search(text)
    if hardness is None:
        return rows[0] if rows else str(read_option(text, LABELS))
    for key in rows:
        if GRADES[key]["HB_min"] == int(hardness[1] or hardness[2]):
            return key
    listed = "; ".join(str(LABELS[key]) for key in rows or LABELS)
    raise Unreadable(_("Choose one of: %(options)s.") % {"options": listed})


def row_taken(text: str) -> Label:
    """Says which row is taken, where the text leaves several open."""
    if _HARDNESS.search(text) or len(rows := _rows_of(text)) < 2:
        return ""
    taken, *others = (
        Text("%(name)s (%(strength)s)", {"name": LABELS[key], "strength": _strength(key)})
        for key in rows
    )
    message = _(
        "%(text)s is taken as this row of the table of steels: %(row)s. "
        "Add the hardness to take another: %(others)s."
    )
    return message % {"text": quoted(text), "row": taken, "others": "; ".join(map(str, others))}


def _strength(key: str) -> Label:
    return _("ultimate strength %(value)s MPa") % {"value": GRADES[key]["sigma_u_MPa"]}
