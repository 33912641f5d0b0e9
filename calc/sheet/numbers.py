"""Numbers in print. Halves round up, and whatever is printed reads back."""

from decimal import ROUND_HALF_UP, Decimal

from calc.i18n import decimal_sign

MINUS = "−"
NO_BREAK_SPACE = "\u00a0"
RESULT_FIGURES = 4
# Enough to print a given or typed number unchanged.
ALL_FIGURES = 10


def _rounded(value: float, figures: int) -> Decimal:
    exact = Decimal(f"{value:.13g}")  # 2.135 is meant, whatever the binary fraction is
    return exact.quantize(Decimal(1).scaleb(exact.adjusted() - figures + 1), ROUND_HALF_UP)


def round_to(value: float, figures: int) -> float:
    return float(_rounded(value, figures))


def format_number(value: float, figures: int = RESULT_FIGURES) -> str:
    if value == 0:
        return "0"
    whole_digits = len(str(int(abs(value)))) if abs(value) < 1e9 else 0
    number = abs(_rounded(value, max(figures, whole_digits))).normalize()
    sign = MINUS if value < 0 else ""
    exponent = number.adjusted()
    if not -9 <= exponent < 13:
        mantissa = f"{number.scaleb(-exponent):f}".replace(".", decimal_sign())
        return f"{sign}{mantissa}e{exponent}".replace("-", MINUS)
    digits = f"{number:,f}" if exponent >= 4 else f"{number:f}"
    return sign + digits.replace(",", NO_BREAK_SPACE).replace(".", decimal_sign())


def format_exact(value: float) -> str:
    return format_number(value, ALL_FIGURES)


def format_fixed(value: float, places: int) -> str:
    number = Decimal(f"{value:.13g}").scaleb(places).to_integral_value(ROUND_HALF_UP)
    digits = f"{abs(number).scaleb(-places):.{places}f}".replace(".", decimal_sign())
    return (MINUS if number < 0 else "") + digits
