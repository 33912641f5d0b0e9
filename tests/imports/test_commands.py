import json

import pytest
from django.core.management import CommandError, call_command

from shaftweb.courses.slips import holder_of

from .saving import FILES

ROSTER, TABLE = FILES / "roster-canvas.csv", FILES / "variants-in-rows.csv"


def lines(capsys, *args):
    call_command(*map(str, args))
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_dry_runs_need_no_database(capsys):
    first = {"name": "First Sample", "email": "s1@example.org", "student_id": "00123"}
    assert lines(capsys, "import_roster", ROSTER, "--dry-run")[0] == first | {"group": "ME-1"}
    assert lines(capsys, "import_roster", ROSTER, "--dry-run", "--column=5=skip")[0]["group"] == ""
    cases = lines(capsys, "import_variants", TABLE, "--sequence=v-belt", "--dry-run")
    given = {"P1": 5.5, "n1": 1440, "i": 2.5}
    assert cases[1] == {"sequence": "v-belt", "given": given, "choices": {}}


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (("import_roster", FILES / "missing.csv", "--dry-run"), "missing.csv"),
        (("import_roster", ROSTER), "--course"),
        (("import_roster", ROSTER, "--dry-run", "--column=x"), "--column"),
        (("import_variants", TABLE, "--dry-run"), "sequence"),
        (("import_variants", TABLE, "--dry-run", "--sequence=key"), "Row 1"),
        (("import_variants", TABLE, "--sequence=v-belt"), "--assignment"),
    ],
)
def test_a_refusal_ends_with_status_2_and_prints_nothing(capsys, args, cause):
    with pytest.raises(CommandError, match=cause) as refusal:
        lines(capsys, *args)
    assert (refusal.value.returncode, capsys.readouterr().out) == (2, "")


def test_importing(course, capsys):
    into = f"--course={course.course.pk}"
    lines(capsys, "import_roster", ROSTER, into, "--dry-run")
    assert course.course.enrolments.count() == 2
    added = lines(capsys, "import_roster", ROSTER, into)
    assert [holder_of(line["code"]).name for line in added] == ["First Sample", "Second Sample"]
    course.set(sequence="v-belt", stages=[])
    into = f"--assignment={course.assignment.pk}"
    with pytest.raises(CommandError, match="Variant 1: These stages leave nothing to ask"):
        lines(capsys, "import_variants", TABLE, into)
    course.set(stages=[stage.key for stage in course.assignment.calculation.stages])
    lines(capsys, "import_variants", TABLE, into, "--rule=digit")
    table = course.assignment.variant_table
    assert (table.numbers, table.rule) == ([1, 2, 3, 10], "digit")


def test_a_code_is_printed_on_its_own_students_line(course, capsys, tmp_path):
    """The first is back, but is in another course too, and so gets no code."""
    course.student.enrolments.all().delete()
    other = course.outsider.courses_taught.get()
    other.enrolments.create(group=other.groups.create(name="X"), student=course.student)
    (tmp_path / "list.csv").write_text("Name,Group\nStudent 01,G\nNew Sample,G")
    back, new = lines(capsys, "import_roster", tmp_path / "list.csv", "--course", course.course.pk)
    assert "code" not in back
    assert holder_of(new["code"]).name == "New Sample"
