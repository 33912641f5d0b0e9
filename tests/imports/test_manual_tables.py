"""The manuals' own tables, what a table lacks, and values as people write them."""

import math

import pytest
from django.core.management import CommandError
from django.urls import reverse

from calc.common import Common
from calc.importing.rows import Refused
from calc.importing.table import read_table
from calc.registry import solve
from calc.usual_inputs import INCLINE
from shaftweb.assignments.ready_made import draft
from tests.cases import example

from .acting import send
from .saving import FILES, FORMS, sample
from .test_commands import lines
from .test_variant_tables import DOWN, read

SHAFT, FATIGUE = sample("shaft-manual-task"), sample("fatigue-manual-task")
OUTPUT = {"scheme": "cylindrical-output", "gear.kind": "helical", "gear.hand": "left"}
MANUAL = example("project-manual-task")["given"] | {"overhang": {"F": 3248}}
GEAR = "scheme;T;gear.kind;gear.d;gear.beta;{}\ncylindrical-output;500;helical;260;12;{}"


def answered(content, sequence, answers=None, common=None):
    content = content.encode() if isinstance(content, str) else content
    return read_table(sequence, content, common, answers=answers)


def lacking(table):
    return [question.place.key for question in table.open_questions]


def test_the_shaft_manuals_table_however_it_is_saved_and_completed():
    cells = [line.split(";") for line in SHAFT.decode().splitlines()]
    for form, save in FORMS.items():
        table = answered(save(cells), "reducer-shaft", OUTPUT)
        assert table.cases[1].given == MANUAL, form
    assert read(SHAFT, "reducer-shaft", Common(OUTPUT)) == {1: MANUAL}
    on_lines = "".join(f"{key} = {value}\n" for key, value in OUTPUT.items())
    assert read(on_lines + SHAFT.decode(), "reducer-shaft") == {1: MANUAL}


@pytest.mark.parametrize(
    "header",
    [
        "Вариант;Т, Н·м;Ft, Н;Fr, Н;Fа, Н;Fм, Н;l₁, мм;l₃, мм;lк, мм;d, мм",
        "VARIANT;T;FT;FR;FA;FМ;L1;L3;LК;D",
        "Variant;T;F_t;F_r;F_a;Fm;l_1;l_3;lk;d",
        "№;Момент T;Окружная сила;Радиальная сила;Осевая сила;Сила Fм;Расстояние l1;Расстояние l3;"
        "Длина консоли lк;Делительный диаметр",
    ],
)
def test_its_headings_in_either_alphabet(header):
    text = f"{header}\n{SHAFT.decode().splitlines()[1]}"
    assert answered(text, "reducer-shaft", OUTPUT).cases[1].given == MANUAL


@pytest.mark.parametrize(
    ("sequence", "text", "answers", "keys"),
    [
        ("reducer-shaft", SHAFT, {}, ["scheme", "gear.kind"]),
        ("reducer-shaft", SHAFT, OUTPUT | {"scheme": "cylindrical-input"}, ["gear.m"]),
        ("reducer-shaft", SHAFT, OUTPUT | {"gear.kind": "bevel"}, ["gear.kind"]),
        ("reducer-shaft", "T;d;n\n500;260;100", OUTPUT, ["life", "gear.beta"]),
        ("shaft-layout", "T;B;hub_length;l1;l3\n400;20;70;60;130", {}, ["scheme"]),
        ("fatigue-shaft", FATIGUE, {}, ["layout"]),
        ("fatigue-shaft", FATIGUE, {"layout": "pulley"}, ["layout.driver.d"]),
        ("fatigue-shaft", "N;n;D\n25;735;90", {"layout": "coupling"}, ["span", "material.grade"]),
        ("v-belt", "Variant;P1\n1;4", {}, ["omega1", "i"]),
        ("v-belt", "Variant;P1\n1;4", {"n1": "fast", "i": "2"}, ["n1"]),
        ("v-belt", "Variant;P1\n1;4", {"n1": "-5", "i": "2"}, ["n1"]),
        ("v-belt", DOWN, {"i": "3"}, ["i"]),
        ("spur-gear", "P1;omega1;u\n3;100;4", {}, ["life"]),
        ("key", "T;d\n400;45", {}, ["hub_length"]),
        ("drive", "P_out;n_out\n4;60", {}, ["stages.0"]),
        ("course-project", "P_out;n_out;life\n4;60;9000", {}, ["stages.0"]),
    ],
)
def test_what_a_table_lacks_is_asked(sequence, text, answers, keys):
    table = answered(text, sequence, answers)
    assert sorted(lacking(table)) == sorted(keys)
    assert (len(table.problems), table.cases) == (len(keys), {})


def test_a_warning_names_its_step_in_words():
    notes = [str(note) for note in answered(SHAFT, "reducer-shaft", OUTPUT).notes]
    assert notes
    assert all(note.startswith("Variant 1: Section") and "_" not in note for note in notes)


def test_either_of_two_inputs_may_be_answered():
    offered = answered("P1;i\n4;2", "v-belt").questions
    assert [question.place.key for question in offered if question.is_alternative] == ["n1"]
    assert answered("P1;i\n4;2", "v-belt", {"n1": "960"}).cases[1].given["n1"] == 960


def test_a_list_of_stages_is_answered_one_by_one():
    table = answered("P_out;n_out\n4;60", "drive", {"stages.0": "v-belt", "stages.2": "helical"})
    assert table.cases[1].given["stages"] == ["v-belt", "helical"]
    assert "stages.3" in [question.place.key for question in table.questions]


def test_an_answer_that_does_not_apply_is_left_out():
    table = answered("T;d\n500;260", "reducer-shaft", OUTPUT | {"gear.kind": "spur"})
    assert (table.problems, table.cases[1].given["gear"]) == ([], {"kind": "spur", "d": 260})


def test_the_fatigue_manuals_table_gives_its_example():
    (case,) = answered(FATIGUE, "fatigue-shaft", {"layout": "coupling"}).cases.values()
    wanted = example("fatigue-manual-unpinned")["given"]
    assert case.given | {"sigma_max_factor": 1.5} == wanted
    own = Common(
        {"parts": [dict(part) for part in wanted["parts"]], "raisers": [{"type": "groove"}]}
    )
    del own.given["parts"][0]["d"]
    given = read(FATIGUE, "fatigue-shaft", own)[1]
    assert given["parts"] == wanted["parts"]
    assert given["raisers"] == [{"type": "groove", "r_d": 0.02}]


def test_a_layout_keeps_its_proportions_in_every_variant():
    text = "N;n;D;l;Материал\n25;735;90;200;40\n20;900;100;300;45"
    answers = {"layout": "pulley", "layout.gear.at": "0,4", "layout.driver.at": "-0,25"}
    cases = answered(text, "fatigue-shaft", answers | {"layout.driver.d": "250"}).cases.values()
    assert [[part["z"] for part in c.given["parts"]] for c in cases] == [[80, -50], [120, -75]]


def test_the_command_says_what_to_set_and_takes_it(capsys):
    command = ("import_variants", FILES / "shaft-manual-task.csv", "--sequence=reducer-shaft")
    with pytest.raises(CommandError, match=r"(?s)--set scheme=.*--set gear.kind=.*gear.hand"):
        lines(capsys, *command, "--dry-run")
    for setting in ("scheme", "colour=red"):
        with pytest.raises(CommandError, match=setting[:6]):
            lines(capsys, *command, "--dry-run", "--set", setting)
    (case,) = lines(capsys, *command, "--dry-run", *(f"--set={k}={v}" for k, v in OUTPUT.items()))
    assert case["given"] == MANUAL


def test_the_page_imports_nothing_until_it_is_answered(course):
    assignment = draft(course.course, "cyclic-stress")
    assignment.save()
    address = reverse("variant_table", args=[assignment.pk])
    page = send(course.teacher, address, FATIGUE)
    assert 'name="answer:layout"' in page.text
    assert "Use this table" not in page.text
    again = {"upload": page.context["upload"].pk, "confirm": "", "answer:layout": "pulley"}
    page = course.teacher.post(address, again | {"answer:layout.driver.d": "<b>wide"})
    assert "Write one number" in page.text
    assert 'value="&lt;b&gt;wide"' in page.text
    assert (
        course.teacher.post(address, again | {"answer:layout.driver.d": "250"}).status_code == 302
    )
    assert solve(assignment.variant_table.case(1)).sheet.values["pulley.T"] == pytest.approx(
        25000 / (735 * math.pi / 30)
    )


def test_angles_in_minutes():
    cases = read(sample("variants-angle-in-minutes"), "reducer-shaft").values()
    assert [given["gear"]["beta"] for given in cases] == pytest.approx([12.8386, 10.25], abs=1e-4)


def test_a_steel_of_several_rows_says_which_is_taken():
    table = answered(sample("variants-steel-spelling"), "reducer-shaft")
    assert [case.given["material"] for case in table.cases.values()] == [{"grade": "45"}] * 3
    assert sum("610 MPa" in str(note) and "240 HB" in str(note) for note in table.notes) == 3


@pytest.mark.parametrize(
    ("heading", "cell", "path", "value"),
    [
        ("material", "Сталь 45 ГОСТ 1050-2013, 270 HB", "material", {"grade": "45-HB270"}),
        ("material", "ст. 40Х НВ 240", "material", {"grade": "40Kh-HB240"}),
        ("material", "Ст.20Х", "material", {"grade": "20Kh-HB197"}),
        ("material", "45-HB240", "material", {"grade": "45-HB240"}),
        ("material", "Ст5", "material", {"grade": "St5"}),
        ("d_mate", "Ø55", "d_mate", 55),
        ("d_mate, cm", "Ø5,5", "d_mate", 55),
        ("Fм, kN", "R = 3,5", "overhang", {"F": 3500}),
        ("overhang.angle", "10°15'00\"", "overhang", {"angle": 10.25}),
        ("choices.bearing.bearing", "212†", "bearing.bearing", "212"),
        ("choices.tolerances.end.field", "Ø45k6", "tolerances.end.field", "k6"),
        ("choices.tolerances.end.Ra", "Ra 0,8", "tolerances.end.Ra", 0.8),
    ],
)
def test_values_as_people_write_them(heading, cell, path, value):
    (case,) = answered(GEAR.format(heading, cell), "reducer-shaft").cases.values()
    assert {**case.given, **case.choices}[path] == value


@pytest.mark.parametrize(
    ("sequence", "text", "cause"),
    [
        ("reducer-shaft", GEAR.format("material", "45 HB 300"), "Choose one of: 45; 45, 240 HB"),
        ("reducer-shaft", GEAR.format("d_mate", "n = 55"), "another input"),
        ("fatigue-shaft", FATIGUE.decode().replace(";6", ";Ra 0,8"), "Write the value as Rz"),
    ],
)
def test_a_value_of_another_kind_is_refused(sequence, text, cause):
    with pytest.raises(Refused, match=cause):
        read(text, sequence)


def test_lines_of_common_values_are_not_taken_for_variants():
    assert read("n1 = 960;i = 2\nVariant;P1\n1;4,5") == {1: {"P1": 4.5, "n1": 960, "i": 2}}


@pytest.mark.parametrize(("angle", "factor"), [("270", 1.05), ("180", 1.15)])
def test_the_fatigue_manuals_shaft_may_carry_a_sprocket(angle, factor):
    answers = {"layout": "sprocket", "layout.driver.angle": angle}
    assert lacking(answered(FATIGUE, "fatigue-shaft", answers)) == ["layout.driver.d"]
    table = answered(FATIGUE, "fatigue-shaft", answers | {"layout.driver.d": "250"})
    part = table.cases[1].given["parts"][1]
    assert (part["type"], part["z"], part["d"], part["K_shaft"]) == ("sprocket", 260, 250, factor)


@pytest.mark.parametrize("word", ["sprocket", "Sprocket", "звёздочка", "Звездочка", "зірочка"])
def test_a_part_written_as_a_sprocket_is_one(word):
    parts = [dict(part) for part in example("fatigue-manual-unpinned")["given"]["parts"]]
    parts[1] = {key: parts[1][key] for key in ("name", "z", "share")} | {"d": 250, "angle": 0}
    text = f"N;n;l;material.grade;Rz;parts.1.type\n25;735;200;40;6;{word}"
    assert (
        read(text, "fatigue-shaft", Common({"parts": parts}))[1]["parts"][1]["type"] == "sprocket"
    )


def test_a_refusal_names_the_column_or_else_the_forms_field():
    heading, row = SHAFT.decode().splitlines()[:2]
    cells = dict(zip(heading.split(";"), row.split(";"), strict=True))
    (column,) = (
        c.heading
        for c in answered(SHAFT, "reducer-shaft", OUTPUT).columns
        if c.place.key == "arm_end"
    )
    short = f"{heading}\n{';'.join((cells | {column: '10'}).values())}"
    (problem,) = answered(short, "reducer-shaft", OUTPUT).problems
    assert str(problem).startswith(f"Variant 1: {column}: The bearing")
    (problem,) = answered(DOWN, "v-belt", common=Common({"incline": 95})).problems[:1]
    assert "incline:" not in str(problem)
    assert str(problem).startswith(f"Variant 1: {INCLINE.label}: ")
