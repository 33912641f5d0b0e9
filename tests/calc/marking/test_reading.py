import math

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from calc.cases import Case
from calc.i18n import LANGUAGES, Designation
from calc.marking.reading import Unreadable, is_blank, read_entry, read_number, read_option
from calc.registry import solve
from calc.sheet import units
from calc.sheet.numbers import format_number
from tests.cases import example

FIELD = "project-output-shaft", "tolerances.bearing_left.field"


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


def test_the_one_of_a_unit_is_no_group_of_digits():
    assert read_number("1,855 1/с", units.PER_SECOND) == 1.855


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


@pytest.mark.parametrize(
    ("unit", "symbol", "spellings", "number"),
    [
        (units.MM, "d", "Ø55|⌀55|ø 55 мм|Ф55|∅55|d = Ø55|55†|55‡ mm|d_end=55|d ≈ 55", 55),
        (units.MM, "d", "Ø55k6|55 k6|55м6|⌀55k6(+0,021 +0,002)|Ø55H7/k6|55(±0,1)|55±0,1", 55),
        (units.MM, "d", "M55×1,5-8g|М55х2-6g", 55),
        (units.MM, "r", "R1,6|R 1.6|1,6×45°|r = 1,6", 1.6),
        (units.N, "R", "R = 3500|R=3,5 кН|R_A = 3 500 Н|Fм = 3500|R2 ≈ 3500|[F] = 3500", 3500),
        (units.MPA, "σ_{−1}", "σ−1 = 410|σ-1=410 МПа|410†", 410),
        (units.MICRON, "Ra", "Ra 0,8|Ra0.8|√Ra 0,8|Ra = 0,8 мкм|ra 0,8", 0.8),
        (units.MICRON, "", "Rz 20|Rz20", 20),
        (units.NONE, "HB_{#}", "229 HB|HB 229|229НВ|HB1 = 229", 229),
        (units.NONE, "", "8-B|8-В", 8),
        (units.DEGREE, "β", "10°15'47\"|10°15′47″|10° 15' 47''|β = 10º15’47”", 10.263056),
        (units.DEGREE, "β", "10°15'|10 град 15 мин|10°15,0′|10°15´", 10.25),
        (units.DEGREE, "θ", "−0°30′|-30'", -0.5),
        (units.DEGREE, "2δ", "2δ = 86,58°", 86.58),
        (units.RAD, "θ", "0°06′", math.radians(0.1)),
    ],
)
def test_values_as_drawings_and_notes_write_them(unit, symbol, spellings, number):
    for text in spellings.split("|"):
        assert read_number(text, unit, symbol) == pytest.approx(number), text


@pytest.mark.parametrize(
    ("unit", "symbol", "text"),
    [
        (units.MICRON, "Ra", "Rz 3,2"),
        (units.MICRON, "Ra", "Rz = 3,2"),
        (units.NONE, "HB_{#}", "45 HRC"),
        (units.N, "R", "Ø55"),
        (units.N, "R", "Rx = 100, Ry = 200"),
        (units.N, "R", "R > 100"),
        (units.N, "R", "10°15'"),
        (units.MM, "d", "55 m2"),
        (units.MM, "d", "55x60"),
        (units.DEGREE, "β", "10°75'"),
    ],
)
def test_what_would_change_the_meaning_is_never_dropped(unit, symbol, text):
    with pytest.raises(Unreadable):
        read_number(text, unit, symbol)


def step_of(name, key):
    return solve(Case.from_json(example(name))).sheet.steps[key]


@pytest.mark.parametrize(
    ("name", "key", "spellings", "value"),
    [
        (*FIELD, "Ø45k6|45k6|к6|⌀45 k6 (+0,018 +0,002)|k6‡", "k6"),
        (*FIELD, "м6|Ø45м6", "m6"),
        (*FIELD, "п6", "n6"),
        (*FIELD, "Ø45Н7/к6", "H7/k6"),
        ("project-output-shaft", "tolerances.wheel.slot_field", "18P9|Р9|18 P9", "P9"),
        (
            "key-wheel",
            "size",
            "14X9X63|14 × 9 × 63|14х9х63|Шпонка 14×9×63 ГОСТ 23360-78",
            "14x9x63",
        ),
        ("bearing-example-9", "bearing", "207†|№ 207|Подшипник 207 ГОСТ 8338-75", "207"),
        ("gear-spur", "material1", "Ст.35|сталь35|Сталь 35 ГОСТ 1050-2013", "35-normalised"),
        ("belt-v-example-2", "section", "В|C", "C"),
        ("belt-v-example-2", "section", "Б|B", "B"),
        ("drive-crank", "motor", "4А90L4|4А90L4У3", "4A90L4"),
    ],
)
def test_designations_as_people_write_them(name, key, spellings, value):
    step = step_of(name, key)
    for text in spellings.split("|"):
        assert read_entry(step, text) == value, text


@pytest.mark.parametrize(
    ("name", "key", "texts"),
    [(*FIELD, "hello|45|k|q6|н6|k66|?"), ("key-wheel", "size", "14|14x9|key|1,2,3x4x5")],
)
def test_text_that_is_no_designation_is_unreadable(name, key, texts):
    step = step_of(name, key)
    for text in texts.split("|"):
        with pytest.raises(Unreadable):
            read_entry(step, text)


def test_a_grade_with_several_rows_is_not_guessed_at():
    with pytest.raises(Unreadable) as problem:
        read_entry(step_of("gear-spur", "material1"), "Ст.45")
    advice = str(problem.value.advice)
    assert "194…222 HB" in advice
    assert "steel 35" not in advice


@pytest.mark.parametrize(
    "text",
    ["ПВ-12,7-9", "пв 12.7-9", "PV-12,7-9", "Цепь ПВ-12,7-9", "Цепь ПВ-12,7-9 ГОСТ 13568-97"],
)
def test_a_designation_is_read_in_each_form_that_its_subject_lists(text):
    options = {
        "other": Designation("PV-12.7-19", "ПВ-12,7-19"),
        "meant": Designation("PV-12.7-9", "ПВ-12,7-9", also=["Цепь ПВ-12,7-9 ГОСТ 13568-97"]),
    }
    assert read_option(text, options) == "meant"
