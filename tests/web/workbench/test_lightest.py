import pytest

from calc.cases import Case
from calc.registry import solve
from shaftweb.workbench.models import Design
from tests.course import client_of, run_jobs

from .bench import url

GIVEN = {
    "scheme": "cylindrical-output",
    "T": 675,
    "n": 80,
    "life": 10000,
    "gear": {"kind": "helical", "d": 280, "b": 60, "beta": 12},
}


def searched(course, pins):
    case = Case("reducer-shaft", GIVEN, pins)
    address = url("lightest", Design.objects.start(course.instructor, "Output", case).pk)
    assert "Searching…" in course.teacher.post(address, follow=True).text
    run_jobs()
    return address


def test_the_lightest_design_keeps_the_pins_passes_and_can_be_saved(course):
    address = searched(course, {"layout.d_end": 60})
    assert "It is pinned." in course.teacher.get(address).text
    assert "pinned" not in course.teacher.get(address, headers={"Accept-Language": "uk"}).text
    course.teacher.post(address, {"keep": ""})

    after, before = (solve(design.case).sheet.values for design in Design.objects.all())
    assert (after["failed"], after["layout.d_end"]) == (0, 60)
    assert after["shaft.shaft_mass"] <= before["shaft.shaft_mass"]


def test_pins_that_leave_no_design_are_explained(course):
    assert (
        "No design of standard" in course.teacher.get(searched(course, {"layout.d_end": 20})).text
    )


@pytest.mark.parametrize(
    ("method", "route"),
    [("get", ["lightest"]), ("post", ["lightest"]), ("get", ["drawing", "shaft", "svg"])],
)
def test_it_is_its_owners_alone_and_closes_with_the_workbench(course, method, route):
    design = Design.objects.start(course.student, "A", Case("reducer-shaft", GIVEN))
    address = url(route[0], design.pk, *route[1:])
    for user, status in ((course.student, 403), (course.classmate, 404), (course.instructor, 404)):
        assert getattr(client_of(user), method)(address).status_code == status
    course.set(workbench="always")
    assert getattr(course.learner, method)(address).status_code in (200, 302)
