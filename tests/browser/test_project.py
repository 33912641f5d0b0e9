"""A student's own gear sizes reach the loads on their shaft."""

import math

from playwright.sync_api import expect

from calc.cases import Case
from calc.registry import solve
from shaftweb.assignments.models import Variant

from .working import entry, work

GIVEN = {"stages": ["coupling", "helical", "coupling"], "P_out": 6, "n_out": 360, "life": 20000}
CASE = Case("course-project", GIVEN, {"drive.n_sync": 1000, "drive.stage2.eta": 0.97})
STAGES = ["pair1.sizing", "pair1.mesh", "output.loads"]
AW, M, Z1, Z2 = 140, 2, 37, 100


def typed(prefix, **values):
    return {prefix + key: f"{value:.4g}" for key, value in values.items()}


def test_own_gear_sizes_load_the_shaft_and_the_chapter_is_accepted_alone(visit, course):
    course.set(sequence="course-project", stages=STAGES)
    Variant.objects.filter(pk=course.pk).update(data=CASE.to_json())
    usual = solve(CASE).sheet.values
    assert usual["pair1.aw"] != AW
    beta = math.acos(M * (Z1 + Z2) / (2 * AW))
    d1, d2 = (M * z / math.cos(beta) for z in (Z1, Z2))
    T1 = usual["pair1.T1"]
    Ft, T2 = 2000 * T1 / d1, T1 * Z2 / Z1 * 0.97
    Fa = Ft * math.tan(beta)
    sizing, mesh, shaft = (course.url("stage", key) for key in STAGES)
    page = visit(course.student, sizing, figures=False)

    sizes = typed("pair1.", aw=AW, m=M, z_sum=Z1 + Z2, z1=Z1, beta=math.degrees(beta))
    work(page, sizing, sizes)
    work(page, mesh, typed("pair1.", d1=d1, d2=d2, Ft1=Ft, Fa1=Fa))
    couple = math.copysign(Fa * d2 / 2000, usual["output.shaft.gear.Cy"])
    loads = typed("output.shaft.gear.", T=T2, Ft=2000 * T2 / d2, Cy=couple)
    work(page, shaft, loads)
    expect(page.locator(".earlier")).to_contain_text(f"{d2:.4g}")
    entry(page, "output.shaft.gear.Ft").fill(f"{usual['output.shaft.gear.Ft']:.4g}")
    page.locator("#check").click()
    expect(page.locator("#f-output-shaft-gear-Ft-verdict")).to_contain_text("Wrong")

    page.on("dialog", lambda dialog: dialog.accept())
    page.locator("#next").click()
    page.get_by_role("button", name="Hand in the chapter").first.click()
    expect(page.get_by_text("Handed in: Reducer stage 1.")).to_be_visible()
    teacher = visit(course.instructor, course.url("review"), figures=False)
    teacher.get_by_label("Comment: Reducer stage 1").fill("Go on to the shaft.")
    teacher.get_by_role("button", name="Accept").first.click()
    expect(teacher.locator(".status-accepted")).to_have_count(1)

    page.goto(mesh)
    expect(page.get_by_text("Go on to the shaft.")).to_be_visible()
    expect(entry(page, "pair1.d2")).not_to_be_editable()
    page.goto(shaft)
    expect(entry(page, "output.shaft.gear.Ft")).to_be_editable()
