"""The quick queries give what the ORM gives."""

from datetime import timedelta

from django.contrib.sessions.models import Session
from django.urls import reverse
from django.utils import timezone

from shaftweb.assignments.models import Assignment, Variant
from shaftweb.quick_queries import insert, row_with, rows_with, update
from shaftweb.submissions.models import Entry


def columns(row):
    return {field.attname: getattr(row, field.attname) for field in row._meta.concrete_fields}


def test_a_row_is_read_whole(course):
    for model, pk in ((Variant, course.variant.pk), (Assignment, course.assignment.pk)):
        assert columns(row_with(model, id=pk)) == columns(model.objects.get(pk=pk))
        assert rows_with(model, id=0) == rows_with(model, id=10**30) == []


def test_related_rows_come_in_the_same_query(course, django_assert_num_queries):
    def read():
        with django_assert_num_queries(1):
            variant = row_with(Variant, "assignment", "stored_outline", id=course.pk)
            return variant.assignment, getattr(variant, "stored_outline", None)

    assert read()[1] is None
    course.check("loads", {"wheel.T": "675"})
    variant = course.variant
    assert list(map(columns, read())) == [
        columns(variant.assignment),
        columns(variant.stored_outline),
    ]


def test_more_rows_are_stored_than_one_statement_takes(course):
    variant = course.variant
    insert([Entry(variant=variant, key=str(number)) for number in range(250)])
    assert variant.entries.count() == 250


def test_a_row_is_replaced_by_its_unique_fields(course):
    variant, now, text = course.variant, timezone.now(), "'; -- %s ?"
    kept = variant.entries.create(key="a", text="old", tries_used=2)
    rows = [Entry(variant=variant, key=key, text=text, changed_at=now) for key in "ab"]
    insert(rows, replacing=["variant", "key"])
    stored = variant.entries.order_by("key").values_list("key", "text", "tries_used", "changed_at")
    assert list(stored) == [("a", text, 0, now), ("b", text, 0, now)]
    assert variant.entries.get(key="a").pk == kept.pk


def test_an_update_needs_all_its_conditions(course):
    variant, now = course.variant, timezone.now()
    for revision, found in ((variant.revision + 1, 0), (variant.revision, 1)):
        where = {"id": variant.pk, "revision": revision}
        assert update(Variant, where, {"worked_at": now}) == found
        assert Variant.objects.filter(worked_at=now).count() == found


def test_a_session_ends_when_it_expires(course, client):
    client.force_login(course.student)
    address = reverse("task", args=(course.variant.pk,))
    assert client.get(address).status_code == 200
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    assert client.get(address).url.startswith(reverse("login"))
