"""Who reaches what on the workbench, and what an assignment closes."""

import pytest
from django.urls import reverse
from django.utils.html import escape

from shaftweb.assignments.forms import RangeField
from shaftweb.assignments.ready_made import draft
from shaftweb.workbench.access import closed_to
from shaftweb.workbench.models import Design
from shaftweb.workbench.urls import urlpatterns
from tests.cases import changed, example
from tests.course import client_of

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


def test_it_closes_what_holds_the_sequence_and_what_is_inside(course):
    assert set(closed_to(course.student)) == {"shaft", "reducer-shaft", "course-project"}
    draft(course.course, "reducer-output").save()  # due, though no variant is issued yet
    assert set(closed_to(course.student)) == {
        *("shaft", "reducer-shaft", "course-project"),
        *("shaft-layout", "key", "bearing", "shaft-tolerances"),
    }
    assert course.learner.post(url("new", "key")).status_code == 403
    assert course.learner.post(url("new", "drive")).status_code == 302


@pytest.mark.parametrize("order", [("never", "after-hand-in"), ("after-hand-in", "never")])
def test_the_strictest_assignment_wins(course, order):
    course.set(workbench="always")
    for access in order:
        course.course.assignments.create(title=access, sequence="shaft", workbench=access)
    assert closed_to(course.student)["shaft"].title == "never"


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
    assert '<option value="after-hand-in" selected>' in page.text
    form = page.context["form"]
    data = {field.name: field.value() for field in form if field.value() is not None}
    for name in [name for name in data if isinstance(form.fields[name], RangeField)]:
        data[f"{name}_0"], data[f"{name}_1"] = data.pop(name)
    course.teacher.post(page.request["PATH_INFO"], data | {"workbench": "always"})
    assert not closed_to(course.student)


def test_one_click_brings_the_students_own_design(course):
    course.hand_in({"S_allow": "2", "A.Kd_sigma": "99"})
    course.learner.post(url("from_work", course.pk))
    case = course.student.designs.get().case
    assert case.given == course.variant.case.given
    assert case.choices == {"S_allow": 2}
