import math

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from calc.i18n import LANGUAGES
from calc.marking.reading import Unreadable, is_blank, read_number
from calc.sheet import units
from calc.sheet.numbers import format_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *(
            (text, 12.5)
            for text in ("12.5", "12,5", " 12,5\t", "+12,5", "= 12,5", "０12.5", "12,50")
        ),
        ("1,250", 1.25),
        *((f"1{space}250,5", 1250.5) for space in " \u00a0\u2009\u202f"),
        ("1 234 567", 1234567),
        ("0,000 072", 0.000072),
        *((f"{dash}64,3", -64.3) for dash in "-−–—‑‐‒―－﹣"),
        ("− 5", -5),
        ("\ufeff1\u200b2,\u20605\u200e\u00ad", 12.5),
        (",5", 0.5),
        ("5.", 5),
        *((text, 2.1e5) for text in ("2,1e5", "2.1E+5", "2,1е5", "2,1Е5", "2,1·10^5", "2,1×10⁵")),
        *((text, 2.1e5) for text in ("2,1 * 10**5", "2,1х10^5", "2.1x10^(5)", "210 · 10³")),
        *(
            (text, 7.2e-5)
            for text in ("7,2e−5", "7,2·10⁻⁵", "7,2·10^-5", "7,2·10^(−5)", "7,2·10−5")
        ),
        ("10^3", 1000),
        ("−10⁻³", -0.001),
        ("0", 0),
    ],
)
def test_numbers_as_people_type_them(text, number):
    assert read_number(text) == pytest.approx(number, rel=1e-12)


@pytest.mark.parametrize(
    "text",
    [
        *("1.234,5", "1,234.5", "1,234,567", "1..2", "12 5", "1 2345", "1234 567", "1_000", "0x10"),
        *(
            "nan",
            "inf",
            "-Infinity",
            "1e999",
            "1e-999",
            "9" * 400,
            "2e",
            "e5",
            "--5",
            "5-",
            "-",
            ",",
        ),
        *(
            "1/2",
            "2+3",
            "5²",
            "2·3",
            "2,1·105",
            "½",
            "١٢",
            "12,5 13",
            "five",
            "5 %",
            "5 mm",
            "1e5.5",
        ),
    ],
)
def test_what_is_not_one_number_is_unreadable(text):
    with pytest.raises(Unreadable):
        read_number(text)


@pytest.mark.parametrize(
    ("unit", "spellings", "number"),
    [
        (units.NM, "125 N·m|125Nm|125 N*m|125 N-m|125 Н·м|125 нм|125 H·м|125 Н м|125 Н.м", 125),
        (units.NM, "0,125 кН·м|0.125 kN m|125 000 Н·мм|1,25e5 N·mm", 125),
        (units.N, "4500 Н|4500 H|4,5 кН|4.5kN", 4500),
        (units.MPA, "14,7 МПа|14.7 mpa|14,7 Н/мм²|14.7 N/mm^2|14,7e6 Па", 14.7),
        (units.MM3, "21400 мм³|21400 mm3|21,4 см^3|21,4·10³ мм³", 21400),
        (units.MM, "60 мм|6 cm|0,06 м", 60),
        (units.RPM, "750 rpm|750 об/мин|750 об/хв|750 мин⁻¹", 750),
        (units.RAD, "180°|180 град", math.pi),
    ],
)
def test_a_unit_is_read_and_converted(unit, spellings, number):
    for text in spellings.split("|"):
        assert read_number(text, unit) == pytest.approx(number), text


@pytest.mark.parametrize("text", ["125 Н", "125 кгс·м", "125 MPa", "125 kN", "125 k"])
def test_another_unit_is_never_dropped(text):
    with pytest.raises(Unreadable) as problem:
        read_number(text, units.NM)
    assert "N·m" in str(problem.value.advice)


def test_invisible_characters_are_blank():
    assert is_blank(" \u200b\u00a0\ufeff")


@pytest.mark.parametrize("language", LANGUAGES)
@given(value=st.floats(1e-20, 1e20), sign=st.sampled_from((1, -1)))
def test_whatever_we_print_reads_back(language, value, sign):
    with translation.override(language):
        for unit in (unit for unit in vars(units).values() if isinstance(unit, units.Unit)):
            printed = f"{format_number(sign * value)}\u00a0{unit}"
            assert read_number(printed, unit) == pytest.approx(sign * value, rel=5.01e-4)


@settings(max_examples=500)
@given(st.text() | st.text("0123456789.,eе-−+ ·×^*()⁵⁻Нм"))
def test_any_text_is_a_finite_number_or_unreadable(text):
    try:
        assert math.isfinite(read_number(text, units.NM))
    except Unreadable as problem:
        advice = str(problem.advice)
        assert advice.startswith("Write")
