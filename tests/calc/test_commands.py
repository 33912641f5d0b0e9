import json
import os
import subprocess
import sys

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from tests.cases import EXAMPLES, example
from tests.course import pdf_text

EXAMPLE = EXAMPLES / "shaft-manual-4-1-unpinned.json"


@pytest.fixture
def write(tmp_path):
    def write(content=None, encoding="utf-8", **members):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.json"
        path.write_text(content or json.dumps(example() | members, ensure_ascii=False), encoding)
        return str(path)

    return write


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = 0
        try:
            call_command(*arguments)
        except SystemExit as stop:
            status = stop.code
        return status, [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


def test_solve_needs_no_database_and_goes_on_after_a_refusal(write, tmp_path):
    files = [write("{"), EXAMPLE, write(sequence="axle"), tmp_path / "absent.json"]
    data = tmp_path / "data"
    environment = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
    result = subprocess.run(
        [sys.executable, settings.BASE_DIR / "manage.py", "solve", *files],
        capture_output=True,
        text=True,
        env=environment | {"SHAFTWEB_DATA": str(data)},
    )
    broken, solved, unknown, absent = map(json.loads, result.stdout.splitlines())
    assert (result.returncode, result.stderr) == (2, "")
    assert solved["values"]["left.Rx"] == pytest.approx(4105.77, abs=0.01)
    assert solved["checks"]["A.fatigue"] is True
    assert "not valid JSON" in broken["error"]
    assert unknown["error"].startswith("sequence:")
    assert absent["error"].startswith("absent.json:")
    assert not list(data.glob("*.sqlite3"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_solve_reads_files_as_windows_saves_them(run, write, encoding):
    status, [line] = run("solve", write(encoding=encoding))
    assert (status, line["values"]["span"]) == (0, 140)


def test_solve_warns_of_what_it_does_not_use(run, write):
    given = example()["given"] | {"overlaod": 3}
    _, [line] = run("solve", write(given=given, choices={"A.Kd_sgima": 0.8, "A.W": 1}, choises={}))
    named = {warning.partition(":")[0] for warning in line["warnings"]}
    assert named == {"overlaod", "A.Kd_sgima", "A.W", "choises"}


def test_mark_prints_verdicts_numbers_and_slips(run, write):
    answers = {
        "wheel.Cx": "0,27 кН·м",
        "right.Ry": "2 829",
        "A.W": "много",
        "A.Wk": "",
        "A.static": "да",
    }
    status, [line] = run("mark", write(answers=answers))
    assert status == 0
    assert list(line["verdicts"].values()) == ["wrong", "carried", "unreadable", "blank", "blocked"]
    assert line["read"] == {"wheel.Cx": 270, "right.Ry": 2829}
    assert list(line["slips"]) == ["wheel.Cx"]
    assert "radius" in line["slips"]["wheel.Cx"]
    assert line["causes"] == {"right.Ry": ["wheel.Cx"], "A.static": ["A.W"]}


def test_mark_tells_a_check_from_the_value_of_the_same_name(run, write):
    _, lines = run("mark", *(write(answers={"twist": text}) for text in ("0.00115", "holds", "no")))
    assert [line["verdicts"]["twist"] for line in lines] == ["correct", "correct", "wrong"]


def test_mark_takes_its_rules_from_the_case(run, write):
    _, [line] = run("mark", write(answers={"wheel.T": "700"}, marking={"tolerance": 0.05}))
    assert line["verdicts"] == {"wheel.T": "correct"}


@pytest.mark.parametrize(
    ("members", "field"),
    [
        ({}, "answers"),
        ({"answers": {"A.Sigma": "1"}}, "answers.A.Sigma"),
        ({"answers": {"A.S": [1]}}, "answers.A.S"),
        ({"answers": {}, "marking": {"tolerance": 5}}, "marking.tolerance"),
        ({"answers": {}, "marking": {"tolerence": 0.1}}, "marking.tolerence"),
    ],
)
def test_mark_refuses_by_name(run, write, members, field):
    status, [line] = run("mark", write(**members))
    assert (status, line["error"].partition(":")[0]) == (2, field)


def test_make_variants_are_different_repeatable_and_solvable(run, write):
    _, cases = run("make_variants", "shaft", "--count", "6", "--seed", "7")
    assert len({json.dumps(case) for case in cases}) == 6
    assert run("make_variants", "shaft", "--count", "2", "--seed", "7")[1] == cases[:2]
    assert run("make_variants", "shaft", "--seed", "8")[1] != cases[:1]
    status, lines = run("solve", *(write(json.dumps(case)) for case in cases))
    assert status == 0
    assert all(1.2 <= line["values"]["S_min"] <= 8 for line in lines)


def test_make_variants_follow_a_book(run, write):
    book = {"rules": [{"in": ["spur-gear"], "step": "S_F", "fixed": 1.6}]}
    _, (case,) = run("make_variants", "spur-gear", "--book", str(write(json.dumps(book))))
    assert run("solve", write(json.dumps(case)))[1][0]["values"]["S_F"] == 1.6
    assert run("make_variants", "v-belt", "--book", "gost-1284")[1][0]["book"] == "gost-1284"


@pytest.mark.parametrize("arguments", [["axle"], ["shaft", "--count", "0"], ["key", "--book", "x"]])
def test_make_variants_refuses(arguments):
    with pytest.raises(CommandError) as refusal:
        call_command("make_variants", *arguments)
    assert refusal.value.returncode == 2


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("ru", ["Реакции опор", "Проверка расчёта", "315,6", "делительный радиус", "Разраб."]),
        ("uk", ["Реакції опор", "Перевірка розрахунку", "315,6", "ділильний радіус", "Розроб."]),
    ],
)
def test_report_with_answers(write, tmp_path, language, words):
    given = example()["given"]
    sections = given["sections"][: 1 if language == "uk" else 0]  # their pages are slow to set
    case = write(given=given | {"sections": sections}, answers={"wheel.Cx": "270"})
    call_command("report", case, "-o", tmp_path / "out.pdf", "--lang", language)
    text = pdf_text((tmp_path / "out.pdf").read_bytes())
    assert [word for word in words if word not in text] == []


def test_plain_report_without_answers(tmp_path):
    call_command(
        "report", EXAMPLES / "shaft-manual-5-9.json", "-o", tmp_path / "a.pdf", "--style", "plain"
    )
    text = pdf_text((tmp_path / "a.pdf").read_bytes())
    assert "Support reactions" in text
    assert "4343" in text
    assert "Doc. No." not in text
    assert "Checked calculation" not in text


def test_report_refuses_and_writes_nothing(write, tmp_path):
    with pytest.raises(CommandError, match="segments") as refusal:
        call_command("report", write(given={}), "-o", tmp_path / "out.pdf")
    assert refusal.value.returncode == 2
    assert not (tmp_path / "out.pdf").exists()
