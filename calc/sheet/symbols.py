"""Symbol markup: `σ_{a}` has a subscript, `d^{3}` a superscript, and # is a scope's mark."""

import re
from html import escape

from calc.i18n import Label

from .expression import Datum
from .steps import Step

_SCRIPT = re.compile(r"([_^]\{[^}]*\})")
_TAGS = {"_{": "sub", "^{": "sup"}
_LONE_LATIN_LETTER = re.compile(r"(?<![^\W\d])[A-Za-z](?![^\W\d])")


def markup_of(quantity: Step | Datum) -> str:
    if isinstance(quantity, Datum):
        return str(quantity.symbol).replace("#", str(quantity.mark))
    mark = f"{quantity.scope.mark}{quantity.term.suffix}"
    return str(quantity.term.symbol).replace("#", mark)


def split_markup(markup: str) -> list[tuple[str, str]]:
    """Runs of text, each with its level: "", "sub" or "sup"."""
    return [
        (part[2:-1].strip(), _TAGS[part[:2]]) if index % 2 else (part, "")
        for index, part in enumerate(_SCRIPT.split(markup))
        if part
    ]


def markup_html(markup: Label, *, italic: bool = False) -> str:
    """`italic` slants lone Latin letters, as in a formula."""

    def run(text: str, level: str) -> str:
        text = escape(text).replace(" = ", "\u00a0=\u00a0").replace(" − ", "\u00a0−\u00a0")
        if level:
            return f"<{level}>{text}</{level}>"
        return _LONE_LATIN_LETTER.sub(r"<i>\g<0></i>", text) if italic else text

    return "".join(run(*part) for part in split_markup(str(markup)))


def symbol_html(quantity: Step | Datum) -> str:
    return markup_html(markup_of(quantity), italic=True)


def markup_text(markup: Label) -> str:
    return "".join(text for text, _level in split_markup(str(markup)))
