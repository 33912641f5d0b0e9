"""Pieces of a formula as HTML, each knowing its size in em. The classes are in formula.css."""

import re
from dataclasses import dataclass
from enum import IntEnum
from html import unescape

ASCENT, DESCENT = 0.99, 0.31
# Fractions and tall brackets cannot break across lines, so wider ones are set in line.
WIDEST_UNBROKEN = 27.0
DEEPEST_DROP = 30


class Binding(IntEnum):
    """How tightly a piece holds together, which decides where brackets go."""

    RELATION = 0
    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


@dataclass(frozen=True)
class Box:
    html: str
    width: float
    binding: Binding = Binding.ATOM
    ascent: float = ASCENT
    descent: float = DESCENT

    @property
    def negative(self) -> bool:
        return self.html.startswith("−")


def text(html: str, binding: Binding = Binding.ATOM) -> Box:
    return Box(html, 0.47 * len(unescape(re.sub(r"<[^>]*>", "", html))), binding)


def row(binding: Binding, *parts: Box | str) -> Box:
    boxes = [text(part) if isinstance(part, str) else part for part in parts]
    return Box(
        "".join(box.html for box in boxes),
        sum(box.width for box in boxes),
        binding,
        max(box.ascent for box in boxes),
        max(box.descent for box in boxes),
    )


def joined(binding: Binding, separator: str, boxes: list[Box]) -> Box:
    parts: list[Box | str] = [part for box in boxes for part in (separator, box)]
    return row(binding, *parts[1:])


def brackets(box: Box) -> Box:
    if box.ascent + box.descent < 2 or box.width > WIDEST_UNBROKEN:
        return row(Binding.ATOM, "(", box, ")")
    return Box(
        f'<span class="b">{box.html}</span>', box.width + 0.6, Binding.ATOM, box.ascent, box.descent
    )


def bound(box: Box, binding: Binding, *, leading: bool = False) -> Box:
    """In brackets if it holds less tightly than `binding`, or its minus would follow a sign."""
    return brackets(box) if box.binding < binding or (box.negative and not leading) else box


def fraction(top: Box, bottom: Box) -> Box:
    if max(top.width, bottom.width) > WIDEST_UNBROKEN:
        numerator = bound(top, Binding.PRODUCT, leading=True)
        return row(Binding.PRODUCT, numerator, " / ", bound(bottom, Binding.POWER))
    # A class, not a style: a strict content security policy drops inline styles.
    drop = min(round(10 * (bottom.ascent - 0.25)), DEEPEST_DROP)
    return Box(
        f'<span class="f v{drop}"><span class="n">{top.html}</span>{bottom.html}</span>',
        max(top.width, bottom.width) + 0.4,
        Binding.PRODUCT,
        0.27 + top.ascent + top.descent,
        bottom.ascent + bottom.descent - 0.25,
    )


def cases(lines: list[Box]) -> Box:
    """One under another, behind a brace."""
    html = " ".join(f'<span class="w">{line.html}</span>' for line in lines)
    half = sum(line.ascent + line.descent for line in lines) / 2
    width = max(line.width for line in lines) + 0.7
    return Box(f'<span class="k">{html}</span>', width, Binding.RELATION, half + 0.25, half - 0.25)


def root(box: Box, index: str = "") -> Box:
    html = (
        f'<span class="x">{index}</span>' if index else ""
    ) + f'<span class="r">{box.html}</span>'
    return Box(html, box.width + 0.85, Binding.POWER, box.ascent + 0.15, box.descent)


def power(base: Box, exponent: Box) -> Box:
    base = bound(base, Binding.ATOM)
    stem, _tag, subscript = base.html.rpartition("<sub>")
    if base.html.endswith("</sub>") and exponent.width < 0.5:
        html = f'{stem}<sup class="z">{exponent.html}</sup><sub>{subscript}'
    else:
        tall = ' class="t"' if base.ascent > 1.4 else ""
        html = f"{base.html}<sup{tall}>{exponent.html}</sup>"
    return Box(html, base.width + 0.7 * exponent.width, Binding.POWER, base.ascent, base.descent)
