"""The pages' HTML, made to print the same with fewer boxes: WeasyPrint's time goes by the box."""

import re

from calc.figures.typeface import has_letters_of

_FORMULA = re.compile(r'<(td|span) class="math( nowrap)?">(.*?)(?=</\1>)', re.DOTALL)
_PIECE = re.compile(
    r"(?P<kept><sub>.*?</sub>|&#?\w+;)|<i>(?P<slanted>[A-Za-z])</i>|(?P<tag><[^>]*>)"
    r"|(?P<upright>[A-Za-z](?:[A-Za-z ·/]*[A-Za-z])?)"
)
# Each run of spaces is tried once, however long a user's text makes it.
_NOT_PRINTED = re.compile(
    r'(?<!\s)\s++(?=</?t(?:[rdh]|body|head)\b)|(?<=") data-label="[^"<>]*"(?=>)'
)
_PLAIN_VERDICT = re.compile(r'<span class="verdict v-correct">([^<]*)</span>')


def with_fewer_boxes(html: str) -> str:
    """It needs the rules for `slanted` and `upright` in report.css."""
    html = _PLAIN_VERDICT.sub(r"\1", _NOT_PRINTED.sub("", html))
    return _FORMULA.sub(_slanted_by_font, html)


def _slanted_by_font(formula: re.Match[str]) -> str:
    """Most Latin letters of a formula are italic, so the font does that and the rest are marked."""
    tag, more_classes, content = formula.groups("")
    if "<i>" not in content or not has_letters_of(content):  # that font has no fallback
        return formula[0]
    return f'<{tag} class="math slanted{more_classes}">{_PIECE.sub(_piece, content)}'


def _piece(piece: re.Match[str]) -> str:
    if piece["upright"]:
        return f'<span class="upright">{piece[0]}</span>'
    return piece["slanted"] or piece[0]
