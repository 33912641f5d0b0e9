"""Who reaches what on the workbench, and what an assignment closes."""

from itertools import permutations

import pytest
from django.urls import reverse
from django.utils.html import escape

from shaftweb.assignments.forms import RangeField
from shaftweb.assignments.ready_made import draft
from shaftweb.grading.actions import return_for_rework
from shaftweb.workbench.access import closed_to
from shaftweb.workbench.models import Design
from shaftweb.workbench.urls import urlpatterns
from tests.cases import changed, example
from tests.course import account, client_of

from .bench import SHAFT, upload, url

OF_A_DESIGN = {
    **dict.fromkeys(("design", "choices", "solution", "methods", "export", "report_pdf"), "get"),
    **dict.fromkeys(("as_shaft", "rename", "copy", "report"), "post"),
    "figure": "get",
    "delete": "post",
}
OF_A_REDUCER = {"lightest", "drawing"}  # in test_lightest.py
OTHERS = {"new", "example", "import", "from_work", "compare"}


def requests(course, designs):
    """Each route, by each method that it takes."""
    pk = designs[0].pk
    yield "compare", "get", url("compare"), {"design": [design.pk for design in designs]}
    yield "from_work", "post", url("from_work", course.pk), {}
    yield "new", "post", url("new", "shaft"), {}
    yield "example", "post", url("example", SHAFT), {}
    yield "import", "post", url("import"), upload(example())
    yield "design", "post", url("design", pk), {"action": "discard"}
    yield "choices", "post", url("choices", pk), {"action": "solution"}
    for name, method in OF_A_DESIGN.items():
        yield name, method, url(name, pk, *(["scheme"] if name == "figure" else [])), {}


def answers(course, user, designs):
    client = client_of(user)
    return [
        (name, getattr(client, method)(address, data))
        for name, method, address, data in requests(course, designs)
    ]


def saved_by(user):
    return [
        Design.objects.start(user, name, changed({"sections": []}), is_saved=True) for name in "AB"
    ]


def test_every_route_is_tried():
    assert {pattern.name for pattern in urlpatterns} == {
        "index",
        *OF_A_REDUCER,
        *OF_A_DESIGN,
        *OTHERS,
    }


def test_a_design_is_its_owners_alone(course):
    course.set(workbench="always")
    designs = saved_by(course.student)
    for stranger in (course.classmate, course.instructor):
        for name, response in answers(course, stranger, designs):
            is_anyones = name in ("new", "example", "import")
            assert response.status_code == (302 if is_anyones else 404), name
        assert url("design", designs[0].pk) not in client_of(stranger).get(url("index")).text
    index = ("index", client_of(None).get(url("index")))
    for name, response in [index, *answers(course, None, designs)]:
        assert response.url.startswith(reverse("login")), name
    for name, response in answers(course, course.student, designs):
        assert response.status_code in (200, 302), name
        assert not response.get("Location", "").startswith(reverse("login"))


def test_every_route_is_closed_until_the_hand_in(course):
    course.set(workbench="after-hand-in")
    designs = saved_by(course.student)
    for name, response in answers(course, course.student, designs):
        assert response.status_code == 403, name
        assert escape(course.assignment.title) in response.text
        assert "when you have handed that assignment in" in response.text
    assert Design.objects.count() == 2
    assert url("from_work", course.pk) not in course.learner.get(course.url("task")).text
    assert url("new", "shaft") not in course.learner.get(url("index")).text

    course.hand_in({})
    assert course.learner.get(url("export", designs[0].pk)).status_code == 200
    assert url("from_work", course.pk) in course.learner.get(course.url("result")).text
    assert "shaft" in closed_to(course.classmate)

    course.set(workbench="never")
    response = course.learner.get(url("design", designs[0].pk))
    assert response.status_code == 403
    assert "until your instructor opens it" in response.text


def test_a_closed_import_does_not_even_say_what_is_wrong(course):
    unbalanced = changed({"loads.1.T": 0.001}).to_json()
    assert course.learner.post(url("import"), upload(unbalanced)).status_code == 403


def test_by_default_every_route_is_closed_until_the_release(course):
    designs = saved_by(course.student)
    course.hand_in({})  # a blank sheet, as from a second account
    course.grade("0")
    for name, response in answers(course, course.student, designs):
        assert response.status_code == 403, name
        assert "when your grade for that assignment is released" in response.text
    assert url("from_work", course.pk) not in course.learner.get(course.url("result")).text

    course.grade("0", release=True)
    assert not closed_to(course.student)
    assert url("from_work", course.pk) in course.learner.get(course.url("result")).text
    assert "shaft" in closed_to(course.classmate)

    return_for_rework(course.variant.hand_in, course.instructor, "Again")
    assert "shaft" in closed_to(course.student)
    course.hand_in({})
    assert "shaft" in closed_to(course.student)
    course.grade(release=True)
    assert not closed_to(course.student)


@pytest.mark.parametrize("access", ["after-release", "never"])
def test_an_account_without_a_variant_gets_no_earlier_look(course, access):
    course.set(workbench=access)
    course.assignment.groups.add(course.group)
    late, aside = account("late", "Student 03"), account("aside", "Student 04")
    course.course.enrolments.create(group=course.group, student=late)
    course.course.enrolments.create(group=course.course.groups.create(name="ME-2"), student=aside)
    course.hand_in({})
    assert "shaft" in closed_to(late)
    page = client_of(aside).post(url("new", "shaft"))
    assert page.status_code == 403
    assert "which other groups" in page.text
    assert "when the first grade" in page.text

    course.grade(release=True)
    assert "shaft" in closed_to(late)
    assert not closed_to(aside)


def test_it_closes_what_shares_the_asked_steps(course):
    course.set(sequence="helical-gear", stages=draft(course.course, "helical-gear").stages)
    assert set(closed_to(course.student)) == {
        *("helical-gear", "spur-gear", "bevel-gear", "open-gear", "course-project")
    }
    kept = Design.objects.start(course.student, "Earlier", changed(name="gear-spur"))
    for response in (
        course.learner.post(url("new", "spur-gear")),
        course.learner.post(url("example", "gear-spur")),
        course.learner.post(url("import"), upload(example("gear-spur"))),
        *(course.learner.get(url(name, kept.pk)) for name in ("design", "export", "report_pdf")),
    ):
        assert response.status_code == 403
    assert course.learner.post(url("new", "shaft")).status_code == 302

    draft(course.course, "cyclic-stress").save()  # due, though no variant is issued yet
    assert course.learner.post(url("new", "shaft")).status_code == 403


def test_an_open_design_does_not_lead_into_a_closed_one(course):
    course.set(sequence="worm-gear", stages=draft(course.course, "worm-gear").stages)
    shaft, worm = (
        Design.objects.start(course.student, name, changed(name=name))
        for name in (SHAFT, "worm-reducer")
    )
    assert course.learner.get(url("compare"), {"design": [shaft.pk, worm.pk]}).status_code == 403
    course.learner.post(url("design", shaft.pk), {"sequence": "worm-gear", "action": "run"})
    shaft.refresh_from_db()
    assert shaft.draft.sequence == "shaft"


def test_the_strictest_assignment_wins(course):
    course.set(workbench="always")
    assignments = course.course.assignments
    for order in permutations(("never", "after-release", "after-hand-in")):
        made = {a: assignments.create(title=a, sequence="shaft", workbench=a) for a in order}
        for strictest in ("never", "after-release", "after-hand-in"):
            assert closed_to(course.student)["shaft"].title == strictest
            made[strictest].delete()


def test_whom_an_assignment_concerns(course):
    other = course.course.assignments.create(title="Keys", sequence="key")
    other.groups.add(course.course.groups.create(name="ME-2"))
    assert "key" not in closed_to(course.student)
    other.groups.add(course.group)
    assert "key" in closed_to(course.student)

    course.course.enrolments.filter(student=course.classmate).delete()
    assert {"shaft", "key"} & set(closed_to(course.classmate)) == {"shaft"}  # the variant stays

    for instructor in (course.instructor, course.outsider):
        course.course.enrolments.create(group=course.group, student=instructor)
    assert not closed_to(course.instructor)
    assert "shaft" in closed_to(course.outsider)


def test_the_instructor_sets_it_with_the_assignment(course):
    page = course.teacher.get(reverse("edit_assignment", args=[course.assignment.pk]))
    assert '<option value="after-release" selected>' in page.text
    form = page.context["form"]
    data = {field.name: field.value() for field in form if field.value() is not None}
    for name in [name for name in data if isinstance(form.fields[name], RangeField)]:
        data[f"{name}_0"], data[f"{name}_1"] = data.pop(name)
    course.teacher.post(page.request["PATH_INFO"], data | {"workbench": "always"})
    assert not closed_to(course.student)


def test_one_click_brings_the_students_own_design(course):
    course.set(workbench="after-hand-in")
    course.hand_in({"S_allow": "2", "A.Kd_sigma": "99"})
    course.learner.post(url("from_work", course.pk))
    case = course.student.designs.get().case
    assert case.given == course.variant.case.given
    assert case.choices == {"S_allow": 2}
