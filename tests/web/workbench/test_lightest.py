from calc.books import read_book
from calc.cases import Case
from calc.registry import solve
from shaftweb.workbench.models import Design, Search
from tests.calc.lightest.cases import TWISTED
from tests.course import client_of, run_jobs

from .bench import url

GIVEN = {
    "scheme": "cylindrical-output",
    "T": 675,
    "n": 80,
    "life": 10000,
    "gear": {"kind": "helical", "d": 280, "b": 60, "beta": 12},
}


def searched(course, pins, given=GIVEN, **options):
    case = Case("reducer-shaft", given, pins)
    address = url("lightest", Design.objects.start(course.instructor, "Output", case).pk)
    assert "Searching…" in course.teacher.post(address, options, follow=True).text
    run_jobs()
    return address


def test_the_lightest_design_keeps_the_pins_passes_and_can_be_saved(course):
    address = searched(course, {"layout.d_end": 60})
    page = course.teacher.get(address).text
    assert "It is pinned." in page
    assert "pinned" not in course.teacher.get(address, headers={"Accept-Language": "uk"}).text
    course.teacher.post(address, {"keep": ""})

    after, before = (solve(design.case).sheet.values for design in Design.objects.all())
    assert (after["failed"], after["layout.d_end"]) == (0, 60)
    assert after["shaft.shaft_mass"] == before["shaft.shaft_mass"]  # the thick end sets the rest
    assert "give a lighter shaft while your pins stay" in page


def test_what_the_first_design_passed_is_kept_unless_it_is_freed(course):
    def twist_holds(**options):
        address = searched(course, {}, TWISTED, **options)
        assert ("no longer hold" in course.teacher.get(address).text) == bool(options)
        return solve(Case.from_json(Search.objects.latest("pk").after)).sheet.checks["shaft.twist"]

    assert solve(Case("reducer-shaft", TWISTED)).sheet.checks["shaft.twist"]
    assert twist_holds()
    assert not twist_holds(free_advice="on")


def test_it_says_so_when_every_size_is_pinned(course):
    searched(course, {})
    page = course.teacher.get(searched(course, Search.objects.get().after["choices"])).text
    assert "Every size is pinned" in page
    assert "No other standard sizes" not in page


def test_pins_that_leave_no_design_are_explained(course):
    assert (
        "No design of standard" in course.teacher.get(searched(course, {"layout.d_end": 20})).text
    )


def test_it_is_its_owners_alone_and_closes_with_the_workbench(course):
    pk = Design.objects.start(course.student, "A", Case("reducer-shaft", GIVEN)).pk

    def statuses(user):
        client, page = client_of(user), url("lightest", pk)
        answers = (
            client.get(page),
            client.post(page),
            client.get(url("drawing", pk, "shaft", "svg")),
        )
        return [answer.status_code for answer in answers]

    assert statuses(course.student) == [403] * 3
    assert statuses(course.classmate) == statuses(course.instructor) == [404] * 3
    course.set(workbench="always")
    assert statuses(course.student) == [200, 302, 200]


def test_the_lightest_design_obeys_and_keeps_the_book(course):
    book = read_book({"rules": [{"in": ["shaft"], "step": "S_allow", "fixed": 4.5}]})
    case = Case("reducer-shaft", GIVEN, book=book)
    address = url("lightest", Design.objects.start(course.instructor, "Output", case).pk)
    course.teacher.post(address)
    run_jobs()
    course.teacher.post(address, {"keep": ""})
    lightest = Design.objects.get(name="Output, lightest")
    assert lightest.book == book
    assert solve(lightest.case).sheet.values["shaft.S_min"] >= 4.5
