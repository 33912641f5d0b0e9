"""Where a step comes from: a book, and the formula or the table in it."""

from calc.i18n import Label, Text, _


def formula_of(book: Label, number: str) -> Label:
    return _("%(book)s, formula %(number)s") % {"book": book, "number": number}


def table_of(book: Label, number: str) -> Label:
    return _("%(book)s, table %(number)s") % {"book": book, "number": number}


class Recalled(Text):
    """A source that a language model recalled, and that nobody has read in the book."""

    __slots__ = ()


def recalled(source: Label) -> Label:
    words = _("%(source)s ‡ (recalled, not checked against the book)")
    return Recalled(words.message, {"source": source})


def partly_recalled(source: Label) -> Label:
    """For a table of which some cells were read, and the `unverified` ones were recalled."""
    words = _("%(source)s ‡ (partly recalled, not checked against the book)")
    return Recalled(words.message, {"source": source})


def is_recalled(source: object) -> bool:
    """Also where it is one of several that a text names."""
    parts = source.params.values() if isinstance(source, Text) and source.params else ()
    return isinstance(source, Recalled) or any(map(is_recalled, parts))
