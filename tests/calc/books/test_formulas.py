import math

import pytest

from calc.sheet import Datum, Working
from calc.sheet.formulas import DEEPEST_FORMULA, LONGEST_FORMULA, FormulaError, parse
from calc.sheet.typeset import formula_html

NAMES = {"a": 3.0, "b": 4.0, "left.Fr": 10.0, "σ": 2.0}


def built(text):
    return parse(text).build(lambda name: Datum(NAMES[name], name))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * a ^ 2", 19),
        ("-a ^ 2", -9),
        ("2 ^ 3 ^ 2", 512),
        ("2 ^ -1", 0.5),
        ("12 / a / b", 1),
        ("a - b - 1", -2),
        ("a - (b - 1)", 0),
        ("sqrt(a^2 + b^2) + cbrt(-8) + abs(-1)", 4),
        ("min(a, b, 2) + max(a; b)", 6),
        ("exp(ln(a)) + lg(1000)", 6),
        ("sin(30) + cos(60) + tan(45) + atan(1)", 47),
        ("round(2.5) + round(-2.5) + floor(2.9) + ceil(2.1)", 6),
        ("floor(0.1 * 3 * 10 / 3) + ceil(0.1 * 3 * 10)", 4),
        ("if(a <= 3, 1, 2) + if(a < 3, 10, 20) + if(a = 3, 100, 200)", 121),
        ("if(2 <= a <= 2.5, 1, 0)", 0),
        ("if(a > 5, 1 / 0, 7)", 7),
        ("2·π × σ − .5e1", 4 * math.pi - 5),
        ("left.Fr / 2", 5),
    ],
)
def test_a_formula_has_its_schoolbook_value(text, value):
    assert built(text).value == pytest.approx(value)
    assert formula_html(built(text))
    assert Working({}).of(built(text)) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "ends too soon"),
        ("a +", "ends too soon"),
        ("(a + b", "not closed"),
        ("a + b)", "cannot stand here"),
        ("1,75 * a", "decimals with a point"),
        ("sqrt(1,75)", "decimals with a point"),
        ("2 a", "is missing before “a”"),
        ("a ** 2", "cannot stand here"),
        ("sqr(a)", "nearest known name is “sqrt”"),
        ("sin a", "in brackets"),
        ("if(a, 1, 2)", "begins with a comparison"),
        ("(a < b) * 2", "only at the start of “if”"),
        ("1e999", "too large"),
        ("__import__('os').getcwd()", "There is no function"),
        ("a.__class__()", "There is no function"),
        ("[a for a in b]", "cannot stand here"),
        ("1+" * LONGEST_FORMULA + "1", "at most 500 characters"),
        ("(" * 200 + "a" + ")" * 200, "operations deep"),
        ("-" * 400 + "a", "operations deep"),
        ("*".join("a" * (DEEPEST_FORMULA + 2)), "operations deep"),
        ("^".join("a" * 200), "operations deep"),
    ],
)
def test_anything_else_is_refused_in_words(text, words):
    with pytest.raises(FormulaError) as refusal:
        parse(text)
    assert words in str(refusal.value.message)


@pytest.mark.parametrize("text", ["10 ^ 10 ^ 10", "exp(1000)", "sqrt(-a)", "round(1e308 * 10)"])
def test_an_impossible_value_is_no_number(text):
    assert not math.isfinite(built(text).value)
