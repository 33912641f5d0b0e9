from collections import Counter

import pytest
from django.urls import reverse

from calc.usual_inputs import INCLINE
from shaftweb.imports.models import VariantTable
from tests.course import account, client_of

from .acting import belt_assignment, enrol, send
from .saving import sample


def table_of(count):
    return "n1 = 960\ni = 2\nVariant;P1\n" + "".join(f"{n};{n + 1}\n" for n in range(1, count + 1))


def issue(course, assignment, rule, **typed):
    address = reverse("allot_variants", args=[assignment.pk])
    return course.teacher.post(address, {"rule": rule} | typed, follow=True)


def numbers(assignment):
    return dict(assignment.variants.values_list("student__name", "number"))


@pytest.mark.parametrize(
    ("rule", "count", "wanted"),
    [("list", 3, [1, 2, 3, 1]), ("digit", 10, [7, 10, 6, 3]), ("digits", 26, [1, 22, 26, 3])],
)
def test_rules_and_latecomers(course, rule, count, wanted):
    course.course.enrolments.all().delete()
    enrol(course, "Name,ID\nZ Sample,00127\nY Sample,00100\nX Sample,21-026", group="G")
    assignment = belt_assignment(course, table_of(count))
    issue(course, assignment, rule)
    (slip,) = enrol(course, "Name,ID\nLate Sample,3", group="G").context["slips"]
    assert f"Variant {wanted[3]}<" in client_of(slip.enrolment.student).get("/").text
    issued = assignment.variants.order_by("student")
    assert [(v.number, v.case.given["P1"]) for v in issued] == [(n, n + 1) for n in wanted]


def test_at_random_spreads_the_variants_evenly(course):
    enrol(course, "\n".join(f"Student {n}" for n in range(10, 16)), group="ME-1")
    assignment = belt_assignment(course, sample("variants-in-rows"), client_of(course.colleague))
    course.teacher.post(reverse("issue", args=[assignment.pk]))
    assert Counter(numbers(assignment).values()) == {1: 2, 2: 2, 3: 2, 10: 2}
    course.teacher.post(reverse("preview", args=[assignment.pk]))
    assert course.instructor.variants.get().case.given["P1"] in (4.5, 5.5, 7, 8)


def test_by_hand_but_never_over_begun_work(course):
    assignment = belt_assignment(course, sample("variants-in-rows"))
    first, second = (f"variant{one.pk}" for one in course.group.enrolments.all())
    assert "The student has no ID." in issue(course, assignment, "digit").text
    assert "no variant 4" in issue(course, assignment, "hand", **{first: 4, second: 1}).text
    assert not numbers(assignment)
    issue(course, assignment, "hand", **{first: 0, second: 1})
    assert numbers(assignment) == {"Student 01": 10, "Student 02": 1}
    assignment.variants.get(student=course.student).entries.create(key="T1", text="5")
    issue(course, assignment, "hand", **{first: 2, second: 3})
    assert numbers(assignment) == {"Student 01": 10, "Student 02": 3}
    late = account("late", "Student 03")
    course.group.enrolments.create(course=course.course, student=late)
    client_of(late).get("/")
    assert not assignment.variants.filter(student=late)


def test_a_bad_variant_is_named_at_import_and_at_issue(course):
    assignment = belt_assignment(course, table_of(2) + "3;-1")
    assert VariantTable.of(assignment) is None
    assignment = belt_assignment(course, table_of(2))
    assignment.common_given = "incline = 200"
    assignment.save()
    refusal = f"Variant 1: {INCLINE.label}: This must not exceed 90."
    assert refusal in issue(course, assignment, "list").text
    assert not numbers(assignment)
    course.teacher.post(reverse("remove_table", args=[assignment.pk]))
    assert VariantTable.of(assignment) is None


def test_the_template_of_an_assignment_is_accepted(course):
    course.set(common_given="overload = 2")
    args = [course.assignment.pk]
    template = course.teacher.get(reverse("variant_template", args=args)).getvalue()
    page = send(course.teacher, reverse("variant_table", args=args), template)
    assert (page.context["problems"], len(page.context["grid"]["rows"])) == ([], 3)
    assert "overload" not in [place.key for place in page.context["grid"]["places"]]


def test_only_the_key_has_the_answers(course):
    assignment = belt_assignment(course, sample("variants-in-rows"))
    issue(course, assignment, "list")
    sheets, keys = (
        course.teacher.get(reverse(route, args=[assignment.pk])).text
        for route in ("task_sheets", "answer_keys")
    )
    assert sheets.count("<article") == keys.count("<article") == 2
    assert "4.5" in sheets
    torque = "44.76"  # 4500 W / (960 rpm · π/30)
    assert (torque in sheets, torque in keys) == (False, True)
