"""What a sheet hides or strikes out. Nothing of it is taken or left out without a remark."""

from dataclasses import replace
from itertools import groupby

from calc.i18n import Label, _

from .rows import Page, Row, in_row, quoted

MOST_NAMED = 6  # a filter may hide hundreds of rows


def as_seen(page: Page) -> Page:
    hidden = [row for row in page.rows if row.is_hidden]
    shown = [row for row in page.rows if not row.is_hidden]
    struck = [row for row in shown if 2 * len(row.struck) > len(row.filled)]
    notes = [*page.notes, *_about_hidden(hidden), *map(struck_out, struck)]
    gone = {row.number for row in struck}
    rows = [row for row in shown if row.number not in gone]
    return replace(page, rows=rows, omitted=hidden + struck, notes=notes)


def struck_out(row: Row) -> Label:
    return in_row(row.number, _("%(text)s is struck out, and is left out.") % {"text": row.quote})


def _about_hidden(rows: list[Row]) -> list[Label]:
    if len(rows) <= MOST_NAMED:
        message = _("%(text)s is hidden or filtered out, and is left out.")
        return [in_row(row.number, message % {"text": row.quote}) for row in rows]
    spans = []
    for _step, run in groupby(enumerate(rows), lambda pair: pair[1].number - pair[0]):
        first, *others = (row.number for _index, row in run)
        spans.append(f"{first}–{others[-1]}" if others else str(first))
    message = _("These rows are hidden or filtered out, and are left out: %(rows)s.")
    return [message % {"rows": ", ".join(spans)}]


def read_all_the_same(rows: list[Row], hidden_columns: frozenset[int]) -> list[Label]:
    """Remarks on the hidden columns and the lone struck-out cells of rows that are taken."""
    notes: list[Label] = []
    for column in sorted(hidden_columns):
        if top := next((row[column] for row in rows if row[column]), ""):
            message = _("The column %(text)s is hidden, but is read.")
            notes.append(message % {"text": quoted(top)})
    for row in rows:
        for column in sorted(row.struck):
            message = _("%(text)s is struck out, but is read.")
            notes.append(in_row(row.number, message % {"text": quoted(row[column])}))
    return notes
