"""Where a step comes from: a book, and the formula or the table in it."""

from calc.i18n import Label, _


def formula_of(book: Label, number: str) -> Label:
    return _("%(book)s, formula %(number)s") % {"book": book, "number": number}


def table_of(book: Label, number: str) -> Label:
    return _("%(book)s, table %(number)s") % {"book": book, "number": number}


def recalled(source: Label) -> Label:
    """For a rule that a language model recalled, and that nobody has read in the book."""
    return _("%(source)s ‡ (recalled, not checked against the book)") % {"source": source}
