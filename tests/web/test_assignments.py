import json
from datetime import UTC, datetime

import pytest
from django.urls import reverse

from shaftweb import issuing
from shaftweb.assignments import forms
from shaftweb.assignments.models import Assignment
from shaftweb.assignments.ready_made import ready_made
from tests.course import account


def submit(course, address, **changes):
    """Send the form as the browser would, with some fields changed."""
    data = {}
    for field in course.teacher.get(address).context["form"]:
        value = field.value()
        if field.name.startswith("recipe_") and isinstance(value, list):
            data |= {f"{field.name}_{end}": text for end, text in enumerate(value)}
        elif isinstance(value, datetime):
            data[field.name] = f"{value:%Y-%m-%dT%H:%M}"
        elif value is not None:
            data[field.name] = value
    return course.teacher.post(address, data | changes)


def new(course, source="shaft", **changes):
    return submit(course, reverse("new_assignment", args=(course.course.pk, source)), **changes)


def act(course, name, assignment=None):
    return course.teacher.post(
        reverse(name, args=[(assignment or course.assignment).pk]), follow=True
    )


@pytest.mark.parametrize("slug", ready_made())
def test_a_ready_made_assignment_is_saved_and_issued_as_it_stands(course, slug, monkeypatch):
    monkeypatch.setattr(forms, "SAMPLES", 2)  # each is slow to draw
    course.classmate.enrolments.all().delete()
    assert new(course, slug).status_code == 302
    assignment = Assignment.objects.latest("pk")
    assert assignment.recipe.items() >= ready_made()[slug].settings["recipe"].items()
    assert "1 variant issued" in act(course, "issue", assignment).text
    variant = assignment.variants.get(student=course.student)
    pages = course.learner.get(reverse("task", args=[variant.pk])).context["worksheet"].pages
    # A course project has some fifty.
    for page in pages[:: 8 if slug == "course-project" else 1]:
        assert course.learner.get(reverse("stage", args=(variant.pk, page.key))).status_code == 200
    assert sum(page.asked for page in pages) == variant.asked


def test_an_assignment_from_ranges(course):
    new(
        course,
        recipe_T_0="100,5",
        recipe_T_1="120",
        recipe_method="gost-25504",
        stages=["reactions"],
        every_step="True",
        tolerance_percent="2,5",
        deadline="2027-07-01T18:00",
    )
    assignment = Assignment.objects.latest("pk")
    assert assignment.deadline == datetime(2027, 7, 1, 15, tzinfo=UTC)
    assert (assignment.rules.tolerance, assignment.every_step) == (0.025, True)
    assert "1 Jul 2027, 18:00 (Europe/Kyiv)" in act(course, "issue", assignment).text
    for variant in assignment.variants.all():
        (torque,) = [
            abs(load["T"]) for load in variant.case.given["loads"] if load["T"] != "balance"
        ]
        assert (100.5 <= torque <= 120, variant.case.given["method"]) == (True, "gost-25504")


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"recipe_T_0": "5000"}, "recipe_T"),
        ({"recipe_span_1": "wide"}, "recipe_span"),
        ({"recipe_T_1": "1 20"}, "recipe_T"),
        ({"tolerance_percent": "50"}, "tolerance_percent"),
        ({"tries": "0"}, "tries"),
        ({"stages": []}, "stages"),
        ({"stages": ["material"]}, "stages"),
        ({"stages": ["material", "reactions"], "weight_reactions": "0"}, "stages"),
    ],
)
def test_a_bad_setting_is_named_and_the_rest_is_kept(course, changes, field):
    response = new(course, title="My title", **changes)
    errors = response.context["form"].errors
    assert list(errors) == [field]
    assert errors[field][0] in response.text
    assert 'value="My title"' in response.text


def test_each_student_gets_one_different_variant_and_a_latecomer_gets_theirs(course):
    before = course.variant.data
    for number in range(3, 9):
        course.course.enrolments.create(
            group=course.group, student=account(f"s{number}", f"Student 0{number}")
        )
    assert "6 variants issued" in act(course, "issue").text
    assert "0 variants issued" in act(course, "issue").text
    variants = course.assignment.variants.all()
    assert sorted(variant.number for variant in variants) == list(range(1, 9))
    assert len({json.dumps(variant.data) for variant in variants}) == 8
    assert course.variant.data == before


def test_a_second_press_while_variants_are_drawn_issues_nothing_twice(course, monkeypatch):
    course.course.enrolments.create(group=course.group, student=account("third", "Student 03"))
    page = course.teacher.get(reverse("issue", args=[course.assignment.pk])).text
    assert "may take a few minutes" in page
    count_asked = issuing.count_asked

    def press_again(*args):
        monkeypatch.setattr(issuing, "count_asked", count_asked)
        assert issuing.issue(course.assignment) == 1
        return count_asked(*args)

    monkeypatch.setattr(issuing, "count_asked", press_again)
    assert issuing.issue(course.assignment) == 0
    assert sorted(course.assignment.variants.values_list("number", flat=True)) == [1, 2, 3]


def test_an_assignment_for_one_group(course):
    other = course.course.groups.create(name="ME-2")
    course.course.enrolments.create(group=other, student=account("third", "Student 03"))
    new(course, groups=[other.pk])
    assignment = Assignment.objects.latest("pk")
    act(course, "issue", assignment)
    assert assignment.variants.get().student.username == "third"


def test_a_preview_has_the_key_and_counts_for_nothing(course):
    act(course, "preview")
    preview = act(course, "preview").context["variant"]
    assert course.instructor.variants.get() == preview
    assert "Answer: " in course.teacher.get(reverse("stage", args=(preview.pk, "static"))).text
    assert "Section modulus" in course.teacher.get(reverse("answer_key", args=[preview.pk])).text
    course.teacher.post(reverse("hand_in", args=[preview.pk]))
    assert (
        "Handed in: 0 of 2" in course.teacher.get(reverse("course", args=[course.course.pk])).text
    )


def test_the_overview_shows_how_far_each_has_got(course):
    course.check("loads", {"wheel.T": "675", "wheel.Cx": "135"})
    page = course.teacher.get(reverse("assignment", args=[course.assignment.pk]))
    rows = [(e.student.name, v.status, v.right) for e, v in page.context["rows"]]
    assert rows == [("Student 01", "started", 2), ("Student 02", "new", 0)]


def test_a_new_tolerance_reaches_work_in_progress(course):
    course.check("loads", {"wheel.T": "700"})
    submit(course, reverse("edit_assignment", args=[course.assignment.pk]), tolerance_percent="5")
    assert course.variant.right == 1


def test_only_an_assignment_never_issued_is_deleted_by_a_bare_post(course):
    new(course)
    act(course, "delete_assignment", Assignment.objects.latest("pk"))
    assert "deleted for good" in act(course, "delete_assignment").text
    assert Assignment.objects.get() == course.assignment
