from datetime import date
from itertools import islice
from random import Random

import pytest
from django.utils import translation

from calc.common import Common
from calc.importing.rows import Refused
from calc.importing.table import read_table
from calc.importing.template import SAMPLES, as_workbook, sample_rows
from calc.registry import SEQUENCES
from calc.variants import variants

from .saving import FORMS, as_text, as_xlsx, cells_of, sample

BELTS = {
    1: {"P1": 4.5, "n1": 960, "i": 2},
    2: {"P1": 5.5, "n1": 1440, "i": 2.5},
    3: {"P1": 7, "n1": 720, "i": 3.15},
    10: {"P1": 8, "n1": 1450, "i": 4},
}
TWO = {1: BELTS[1], 2: BELTS[2]}
DOWN = "Variant;P1;n1;i\n1;4,5;960;2\n2;5,5;1440;2,5\n"
ACROSS = "Вариант;1;2;3\nP1;4,5;5,5;7\nn1;960;1440;720\ni;2;2,5;3,15\n"


def read(content, sequence="v-belt", common=None):
    table = read_table(sequence, content.encode() if isinstance(content, str) else content, common)
    if table.problems:
        raise Refused(*table.problems)
    return {number: case.given for number, case in table.cases.items()}


@pytest.mark.parametrize("name", ["variants-in-rows", "variants-in-columns-cp1251"])
def test_the_samples_however_they_are_saved(name):
    assert read(sample(name)) == BELTS
    for form, save in FORMS.items():
        assert read(save(cells_of(name))) == BELTS, form
    for case in (str.upper, str.lower):
        assert read(as_text(map(case, row) for row in cells_of(name))) == BELTS


@pytest.mark.parametrize(
    "header",
    [
        "№ варианта;Мощность, кВт;Частота вращения, об/мин;Передаточное число",
        "Варіант;Потужність на ведучому шківі Р₁, кВт;Частота обертання n_1 (хв⁻¹);u",
        "No.;Power [kW];Rotational speed of the small pulley in rpm;Ratio",
        "Вар.;N1, кВт;n, мин-1;i, -",
        "#;P1 kW;n1 / rpm;Speed ratio i",
        ";p1;N1;I",
        "Variant;P1, kW;n1, rpm;i\n;kW;-;-",
        "Вариант;Исходные данные;;\n;P1;n1;i",
        "Вариант;Мощность;Частота вращения;Передаточное отношение\n;P1;n1;i\n;кВт;об/мин;-",
    ],
)
def test_headings(header):
    assert read(DOWN.replace("Variant;P1;n1;i", header)) == TWO


@pytest.mark.parametrize(
    "text",
    [
        "Variant;P1, W;n1, тыс. об/мин;i\n1;4500;0,96;2\n2;5,5 kW;1,44;2,5",
        "P1\tn1\ti\tNote\n4.5\t960\t2\tok\n5.5\t1440\t2.5",
        "Variant;1,0;2E+00\nP1;4,5;5,5\nn1;9,6E+02;1440\ni;2;2,5",
        "Variant P1 n1 i\n1 4.5 960 2\n2 5.5 1440 2.5",
        "№;Величина;Обозначение;Ед. изм.;Вариант 1;Вариант 2\n1;Мощность;P1;Вт;4500;5500\n"
        "2;Частота вращения;n1;об/мин;960;1440\n3;Передаточное число;i;-;2;2,5",
        "Variant;1\nP1;4,5\nn1;960\ni;2\n\nVariant;2\nP1;5,5\nn1;1440\ni;2,5",
        "Variant;P1\n1;4,5\n2;5,5\nVariant;n1;i\n2;1440;2,5\n1;960;2",
        "Variant;P1;n1;i;incline\n№1;4,5;960;2;—\n№2;5,5;1440;2,5;\nCompiled by the department",
    ],
)
def test_layouts(text):
    assert read(text) == TWO


@pytest.mark.parametrize(
    "text",
    [
        "load = heavy\nincline = 30°\n" + DOWN,
        DOWN + "Для всех вариантов: нагрузка = значительные колебания, θ = 30",
        "Характер навантаження;значні коливання\nincline;30;deg\n" + DOWN,
        DOWN + "Load: heavy\nIncline 30°",
        DOWN.replace(";i", ";i;load;incline") + "all;;;;heavy;30",
        ACROSS + "load;heavy;;\nУгол наклона, град;30",
        ACROSS.replace(";3\n", ";3;Усі\n") + "load;;;;heavy\nincline;;;;30",
        as_xlsx(
            [row.split(";") for row in (ACROSS + "load;heavy\nincline;30;;30").splitlines()],
            lambda sheet: [sheet.merge_cells(cells) for cells in ("B5:D5", "B6:C6")],
        ),
    ],
)
def test_values_common_to_all(text):
    cases = read(text)
    assert len(cases) > 1
    assert cases == {n: BELTS[n] | {"load": "heavy", "incline": 30} for n in cases}


def test_the_assignment_s_common_data_fill_in_but_never_override():
    assert read("Variant;P1;i\n1;4,5;2", common=Common({"n1": 960})) == {1: BELTS[1]}
    with pytest.raises(Refused, match=r"^Variant 2: n1: This has two different values"):
        read(DOWN, common=Common({"n1": 960}))


def test_nested_data_lists_and_pins():
    text = "Вариант;Ступени привода;F, кН;v, м/с;D, м\n1;v-belt + helical + coupling;3;1,2;0,3"
    stages = ["v-belt", "helical", "coupling"]
    assert read(text, "drive") == {1: {"stages": stages, "F": 3000, "v": 1.2, "D_drum": 300}}
    text = (
        "Variant;1\nP;13\nn;1200\nspan, cm;18\nМатериал;Сталь 45\nRz;10\nraisers[0].type;keyway\n"
        "parts[in].type;coupling\nparts[in].z;-50\nparts[in].share;1\nparts.1.name;out\n"
        "parts.1.type;gear\nparts.1.z;70\nparts.out.share;-1\nparts.1.d, m;0,2\nparts.1.angle;0"
    )
    given = read(text, "fatigue-shaft")[1]
    assert (given["span"], given["material"]) == (180, {"grade": "45"})
    assert given["parts"] == [
        {"name": "out", "type": "gear", "z": 70, "d": 200, "angle": 0, "share": -1},
        {"name": "in", "type": "coupling", "z": -50, "share": 1},
    ]
    table = read_table("v-belt", (DOWN + "choices.d1, cm = 22,4\nchoices.section = В").encode())
    assert table.cases[2].choices == {"d1": 224, "section": "C"}


def test_words_in_three_languages():
    text = "Вариант;P1;ω1;u;Срок службы, тыс. ч;Реверс;Расположение шестерни\n"
    text += "1;3;100;4;15;нереверсивная;симметричное\n2;3;100;4;20;так;ASYMMETRIC"
    read_back = [(g["life"], g["reversing"], g["layout"]) for g in read(text, "spur-gear").values()]
    assert read_back == [(15000, False, "symmetric"), (20000, True, "asymmetric")]


GEARS = "life = 9000\nVariant;P1;{};u\n1;3;{};4"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("n1, rpm", "960"),
        ("N1, ОБ/МИН", "960"),
        ("omega1, rpm", "960"),
        ("Частота вращения, мин⁻¹", "960"),
        ("Частота обертання шестерні n₁ (тис. об/хв)", "0,96"),
        ("ω1", "960 об/мин"),
        ("n1, rpm", "100,53 rad/s"),
    ],
)
def test_rpm_become_radians_a_second(heading, cell):
    assert read(GEARS.format(heading, cell), "spur-gear")[1]["omega1"] == 100.53  # 32π


def test_radians_a_second_become_rpm_and_a_unit_may_stand_under_its_symbol():
    assert read("Variant;P1;n1, rad/s;i\n1;4;100;2")[1]["n1"] == 954.93  # 3000/π
    assert (
        read(GEARS.format("n1", 960).replace(";u", ";u\n;kW;rpm;-"), "spur-gear")[1]["omega1"]
        == 100.53
    )


@pytest.mark.parametrize("heading", ["n1", "n1, с⁻¹", "Частота вращения"])
def test_turns_are_never_taken_for_radians(heading):
    with pytest.raises(Refused, match=r"Row 2: Give the unit of .*rpm or rad/s"):
        read(GEARS.format(heading, "16"), "spur-gear")


@pytest.mark.parametrize(
    "heading",
    ["P1, hp", "P1 (л.с.)", "P1 hp", "Мощность в л.с. P1", "P1, rpm", "P1·10", "Power, W P1"],
)
def test_a_unit_is_never_dropped(heading):
    with pytest.raises(Refused, match=r"Row 1: .*P1"):
        read(DOWN.replace("P1", heading))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (DOWN.replace("5,5", "five"), "^Variant 2: P1 = “five”. Write one number"),
        (DOWN.replace("5,5", "-1"), "^Variant 2: P1: This must be greater than 0"),
        ("Variant;P1;n1, rad/s;i\n1;4;1e308;2", "^Variant 1: n1"),
        (DOWN.replace("5,5", ""), "^Variant 2: P1: This is required"),
        (DOWN.replace("1440", "1.440"), "Variant 2: .* thousands"),
        ('Variant,P1,n1,i\n1,4.5,"1,440",2', "Variant 1: .* thousands"),
        ("Variant,P1,n1,i,incline\n1,4,960,2,\n2,5,1440,2,5,", "Row 3: A value has no heading"),
        (DOWN.replace("\n1;", "\n10;").replace("\n2;", "\n0;"), "Row 3: Variant 10 stands twice"),
        (DOWN.replace("\n2;", "\nx;"), "Row 3: “x” is not the number"),
        (DOWN.replace(";i", ";colour"), "Row 1: “colour” is no input"),
        (DOWN.replace(";i", ";Rotational speed").replace("n1", "Speed"), "several inputs"),
        (DOWN + "load = gentle", "Row 4: load = “gentle”. Choose one of"),
        (DOWN + "colour = red", "Row 4: “colour” is no input"),
        (DOWN + "i = 2", "another value too"),
        (DOWN + "choices.d9 = 2", "d9 is not used"),
        ("Data (power in W)\n" + DOWN, "Row 1: A unit stands outside"),
        ("Variant;P1;n1;i;load\n1;4;960;2;heavy\n2;5;960;2\n3;6;960;2", "first variant alone"),
        (as_xlsx([["P1", "n1", "i"], [4, 960, date(2026, 5, 2)]]), "Variant 1: .* into a date"),
        ("Variant;P1;n1;i", "no variants"),
        ("1;4,5;960;2\n2;5,5;1440;2,5", "No table of variants"),
    ],
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(Refused, match=cause):
        read(content)


def test_a_key_that_fails_the_marker_is_refused(monkeypatch):
    def fail(case, solution):
        raise RuntimeError

    monkeypatch.setattr("calc.importing.assembly.self_test", fail)
    with pytest.raises(Refused, match=r"Variant 7: .* reliable answer key"):
        read("Variant;P1;n1;i\n7;4,321;960;2")


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_a_template_imports_back_unchanged(sequence, monkeypatch):
    for module in ("calc.variants", "calc.importing.assembly"):  # slow, and tested elsewhere
        monkeypatch.setattr(f"{module}.self_test", lambda case, solution: None)
    cases = list(islice(variants(sequence, {}, Random(0)), 1 if "project" in sequence else SAMPLES))
    monkeypatch.setattr("calc.importing.template.variants", lambda *_args: cases)
    wanted = [{key: value for key, value in c.given.items() if value != []} for c in cases]
    for language, save in (("en", as_workbook), ("ru", as_text), ("uk", as_text)):
        with translation.override(language):
            assert list(read(save(sample_rows(sequence)), sequence).values()) == wanted


@pytest.mark.parametrize("cell", ["04.май", "4-May", "04.05.2026", "46147"])
def test_a_number_that_became_a_date_is_named(cell):
    text = f"Variant;P1, kW;n1, rpm;i\n1;4;960;2\n2;{cell};1440;3"
    (problem,) = map(str, read_table("v-belt", text.encode()).problems)
    assert problem.startswith(f"Variant 2: P1, kW = “{cell}”. The spreadsheet has turned")
