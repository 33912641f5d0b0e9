import html
import re

import pytest
from django.utils import translation

from calc.sheet import Datum, Number, Sheet, Term, Working, cbrt, units
from calc.sheet.numbers import format_fixed, format_number
from calc.sheet.symbols import markup_html
from calc.sheet.typeset import formula_html, line_html

a, b, c = Datum(2, "a"), Datum(-3, "b"), Datum(4, "c")


def plain(markup):
    markup = re.sub(r'<span class="n">(.*?)</span>', r"\1 over ", markup).replace("<sup>", "^")
    return html.unescape(re.sub(r"<[^>]*>", "", markup)).replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("expression", "symbols", "numbers"),
    [
        (a - (b + c), "a − (b + c)", "2 − (−3 + 4)"),
        (a - (b - c), "a − (b − c)", "2 − (−3 − 4)"),
        ((a + c) * b, "(a + c)·b", "(2 + 4)·(−3)"),
        (b**2 + b, "b^2 + b", "(−3)^2 + (−3)"),
        ((a * c) ** 3, "(a·c)^3", "(2·4)^3"),
        (-(a + c), "−(a + c)", "−(2 + 4)"),
        ((a + b) / c, "a + b over c", "2 + (−3) over 4"),
        (a + Datum(0, "z") * c + c, "a + c", "2 + 4"),
    ],
)
def test_brackets_keep_the_meaning(expression, symbols, numbers):
    sheet = Sheet()
    step = sheet.formula(Term("x", "x", ""), expression)
    assert plain(line_html(step, Working.answer_key(sheet))).split(" = ")[1:3] == [symbols, numbers]


def test_a_line_has_its_unit_and_shows_only_what_is_known():
    sheet = Sheet()
    T = sheet.lookup(Term("T", "T", ""), 1000.0)
    d = sheet.formula(Term("d", "d", "", units.MM), 5 * T)
    assert plain(line_html(d, Working.answer_key(sheet))) == "d = 5·T = 5·1000 = 5000 mm"
    assert plain(line_html(d, Working({}))) == "d = 5·T"
    assert plain(line_html(T, Working({T: 900}))) == "T = 900"


def test_a_root_has_its_index():
    assert '<span class="x">3</span>' in formula_html(cbrt(Number(8)))


def test_markup_escapes_its_text():
    assert markup_html("<b>_{<i>}") == "&lt;b&gt;<sub>&lt;i&gt;</sub>"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (2.1345, "2.135"),
        (1.0005, "1.001"),
        (-1234.5, "−1235"),
        (9999.5, "10 000"),
        (21412.3, "21 412"),
        (0.00007232, "0.00007232"),
        (2.5e-12, "2.5e−12"),
        (-0.0, "0"),
    ],
)
def test_halves_round_up(value, text):
    assert format_number(value).replace("\u00a0", " ") == text


def test_russian_has_a_decimal_comma():
    with translation.override("ru"):
        assert (format_number(12.5), format_fixed(0.25, 1)) == ("12,5", "0,3")
