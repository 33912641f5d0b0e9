"""A conclusion counts every notch, and a refusal points at an input."""

import pytest
from django.core.management import call_command

from calc.cases import Case
from shaftweb.workbench.examples import starting_case
from shaftweb.workbench.models import Design
from tests.course import pdf_text, run_jobs

from .bench import submit, url

# At the shoulder M = 4000 N · 90 mm, so σ = 57 MPa: enough for the plain shaft, not for a fillet.
STEPPED = {
    "segments": [{"length": 90, "d": 40}, {"length": 110, "d": 70}],
    "supports": [{"name": "A", "z": 0}, {"name": "B", "z": 200}],
    "loads": [{"name": "p", "type": "force", "z": 100, "Fy": -8000}],
    "material": {"sigma_u": 560, "sigma_y": 280, "sigma_end": 250},
}


def test_an_assumed_notch_that_fails_is_in_every_conclusion(course, tmp_path):
    client, case = course.teacher, Case("shaft", STEPPED, {"S_allow": 2.5})
    design = Design.objects.start(course.instructor, "Stepped", case)
    for page in ("design", "solution", "choices"):
        text = client.get(url(page, design.pk)).text
        assert "Every condition holds" not in text
        assert page == "choices" or "segments 1 and 2 (assumed, z = 90 mm)" in text
    client.post(url("report", design.pk))
    run_jobs()
    printed = pdf_text(client.get(url("report_pdf", design.pk)).getvalue())
    (tmp_path / "case.json").write_bytes(client.get(url("export", design.pk)).content)
    call_command("report", tmp_path / "case.json", "-o", tmp_path / "out.pdf")
    for text in (printed, pdf_text((tmp_path / "out.pdf").read_bytes())):
        assert "meets all" not in text
        assert "shoulder1" not in text
        assert "does not meet these conditions: Shoulder between segments 1 and 2" in text

    assert "Every condition holds" in submit(client, design, {"given/loads/0/Fy": "-3000"}).text


def refused(course, sequence, changes, action="run"):
    design = Design.objects.start(course.instructor, "A", starting_case(sequence))
    texts = {f"given/{name}": text for name, text in changes.items()}
    page = submit(course.teacher, design, texts, action)
    return (page if action == "run" else course.teacher.get(page.url)).context["run"]


@pytest.mark.parametrize("action", ["run", "save"])
@pytest.mark.parametrize(
    ("sequence", "changes"),
    [
        ("v-belt", {"omega1": "1450", "omega2": "", "n2": "", "n1": "", "i": "2"}),
        ("flat-belt", {"P1": "5500"}),
        ("spur-gear", {"P1": "7500", "life": "12345"}),
        ("key", {"hub_length": "6"}),
        ("reducer-shaft", {"T": "67500", "life": "12345"}),
        ("reducer-shaft", {"n": "0.08"}),
        ("course-project", {"n_out": "0.06"}),
        ("shaft-layout", {"hub_length": "0.08"}),
        ("fatigue-shaft", {"material/sigma_y": "100"}),
    ],
)
def test_a_refused_step_marks_the_input_that_it_comes_from(course, sequence, changes, action):
    run = refused(course, sequence, changes, action)
    marked = [control.name for control in run.form.refused]
    assert f"given/{next(iter(changes))}" in marked
    assert "given/life" not in marked
    for remark in run.refusals:
        assert remark.control
        assert run.error.field not in f"{remark.about} {remark.message}".replace(":", " ").split()
        assert "own_bearing" not in remark.message


def test_a_comparison_shows_no_key_either(course):
    case = Case("v-belt", {"P1": 5, "omega1": 1450, "i": 2})
    designs = [Design.objects.start(course.instructor, name, case).pk for name in "AB"]
    page = course.teacher.get(url("compare"), {"design": designs}).text
    assert "faster than" in page
    assert ".d1" not in page


def test_a_modulus_in_pascals_is_pointed_out_by_its_label(course):
    (remark,) = (
        r for r in refused(course, "shaft", {"E": "2.1e11"}).warnings if "unit" in r.message
    )
    assert remark.about.startswith("Young's modulus")
