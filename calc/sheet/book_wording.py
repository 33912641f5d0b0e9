"""What a book says of a step, as a student reads it. Nothing here holds a number of an answer."""

import re
from collections.abc import Iterator
from html import escape

from calc.i18n import Label, _

from .book import Bounds, Lookup, Method, Series
from .expression import Call, Datum, Quantity
from .formulas import Formula
from .numbers import format_exact
from .rounding import WholeNumbers
from .steps import Origin, Step, steps_in
from .symbols import markup_html, markup_of, markup_text, symbol_html
from .tables import Table
from .typeset import formula_html, has_formula


def method_of(step: Step) -> Method | None:
    """None unless the book finds the step in a way of its own."""
    rule = step.amendment.rule if step.is_replaced and step.amendment else None
    return None if rule is None else rule.method


def is_a_constant_of_the_book(step: Step) -> bool:
    method = method_of(step)
    if not isinstance(method, Formula) or method.names or method.is_a_condition:
        return False
    return not has_formula(step)


def sentence(words: Label, **html: str) -> str:
    """The words are escaped, and what is put into them is HTML already."""
    return escape(str(words)) % html


def named_html(step: Step) -> str:
    return symbol_html(step) or _quoted(step.term.name)


def _quoted(name: Label) -> str:
    return sentence(_("“%(name)s”"), name=markup_html(name))


def allowed_html(step: Step) -> str:
    """The bounds or the list of a book's choice, as a phrase. Empty for any other step."""
    method = method_of(step)
    if isinstance(method, Series):
        return sentence(_("one of %(values)s"), values="; ".join(map(format_exact, method.values)))
    if not isinstance(method, Bounds) or not isinstance(domain := step.domain, Call):
        return ""
    if steps_in(domain):
        low, high = (f'<span class="math">{formula_html(end)}</span>' for end in domain.args)
    else:
        low, high = (format_exact(float(f"{end.value:.6g}")) for end in domain.args)
    if isinstance(domain.value, WholeNumbers):
        return sentence(_("a whole number from %(low)s to %(high)s"), low=low, high=high)
    return sentence(_("from %(low)s to %(high)s"), low=low, high=high)


def default_html(step: Step) -> str:
    """What a book's choice that is not asked is taken nearest to, if that has a formula."""
    if not allowed_html(step) or not isinstance(step.expression, Call):
        return ""
    return formula_html(step.expression.args[0])


def reading_html(step: Step) -> str:
    """Which table a book's reading is from, and what it is read by."""
    lookup, table, cells = method_of(step), step.table, step.domain
    if not isinstance(lookup, Lookup) or table is None or not isinstance(cells, Call):
        return ""
    parts = {
        "table": markup_html(table.title),
        "column": markup_html(table.headings.get(lookup.column, lookup.column)),
    }
    arguments = zip(lookup.by, cells.args, strict=True)
    by = {at: _argument(table, column, at) for column, at in arguments}  # two columns may share one
    if not by:
        return sentence(_("From the table “%(table)s”, column “%(column)s”."), **parts)
    words = _("From the table “%(table)s”, column “%(column)s”. Read it by: %(arguments)s.")
    return sentence(words, arguments="; ".join(by.values()), **parts)


def _argument(table: Table, column: str, at: Quantity) -> str:
    """With the column's heading, unless that begins with its symbol."""
    heading = table.headings.get(column, column)
    if isinstance(at, Step) and (isinstance(at.value, str) or not markup_of(at)):
        return _quoted(at.term.name)
    if isinstance(at.value, str):  # a word of the task
        return f"{_quoted(heading)} — {markup_html(table.labels.get(at.value, at.value))}"
    html = f'<span class="math">{formula_html(at)}</span>'
    symbol = markup_text(markup_of(at)) if isinstance(at, Step | Datum) else None
    is_plain = symbol == re.split("[ ,]", markup_text(heading))[0]
    return html if is_plain else f"{_quoted(heading)} — {html}"


def data_in(step: Step) -> Iterator[Datum]:
    """The numbers of the task that a book's rule for this step names."""
    pending = [step.expression, step.domain] if step.is_replaced else []
    while pending:
        node = pending.pop()
        if isinstance(node, Call):
            pending += node.args
        elif isinstance(node, Datum):
            yield node


def cited(step: Step) -> str:
    """Its source. An instructor writes “p. 44”, which needs the book's title before it."""
    source, how = str(step.source), step.amendment
    if how is None or how.source is None or step.origin is Origin.GIVEN:
        return source
    rule = next(r for r in reversed(how.rules) if r.source is not None or r.method is not None)
    if rule.is_shipped or str(rule.book) in source:
        return source
    return f"{rule.book}, {source}"
