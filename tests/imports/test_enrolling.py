from django.urls import reverse
from hypothesis import HealthCheck, given, settings

from shaftweb.accounts.models import User
from shaftweb.courses.removing import remove
from shaftweb.imports.models import Upload
from tests.course import client_of

from .acting import enrol, preview, send
from .saving import sample
from .test_hostile_files import contents


def listed(course, group):
    enrolments = course.course.enrolments.filter(group__name=group).order_by("list_number")
    return list(enrolments.values_list("list_number", "student__name"))


def test_a_preview_saves_nothing_and_a_second_import_adds_nobody(course):
    colleague = client_of(course.colleague)
    for roster in (sample("roster-moodle"), sample("roster-excel-cp1251")):
        before = User.objects.count()
        assert len(preview(course, roster).context["plan"].newcomers) == 3
        assert User.objects.count() == before
        assert len(enrol(course, roster, colleague).context["slips"]) == 3
        assert enrol(course, roster).status_code == 302
        assert User.objects.count() == before + 3
        course.course.enrolments.all().delete()


def test_what_the_list_said_is_kept(course):
    enrol(course, sample("roster-canvas"))
    enrol(course, "Name,ID\nFirst Sample,123")
    one = course.group.enrolments.get(student__name="First Sample")
    assert (one.student_number, one.email, one.lms_id) == ("00123", "s1@example.org", "11")
    assert not one.student.has_usable_password()


def test_all_or_nothing_until_the_bad_row_is_left_out(course):
    text = "Name,Email,Group\n<b>A</b> Sample,a@example.org,G\nB Sample,b@,G"
    page = enrol(course, text).text
    assert "Row 3: “b@” is not an e-mail address." in page
    assert "<b>A" not in page
    assert (User.objects.count(), course.course.groups.count()) == (5, 1)
    enrol(course, text, without="3")
    assert listed(course, "G") == [(1, "<b>A</b> Sample")]


def test_only_what_was_previewed_is_imported(course):
    page = preview(course, "Name,ID\nA Sample,7", group="G")
    data = {"upload": page.context["upload"].pk, "confirm": page.context["plan"].fingerprint}
    address = page.request["PATH_INFO"]
    again = course.teacher.post(address, data | {"group": "G", "role1": "skip"})
    assert again.context["plan"].live[0].student.student_id == ""
    assert "plan" not in client_of(course.colleague).post(address, data).context
    assert User.objects.count() == 5
    course.teacher.post(address, data | {"group": "G"})
    assert (User.objects.count(), Upload.objects.count()) == (6, 0)


def test_the_order_of_the_list_is_kept(course):
    assert "names no group" in enrol(course, "Z Sample\nA Sample").text
    enrol(course, "Z Sample\nA Sample", group="G")
    enrol(course, "M Sample", group="g")
    assert listed(course, "G") == [(1, "Z Sample"), (2, "A Sample"), (3, "M Sample")]
    enrol(course, "1. A Sample\n2. M Sample\n4. Z Sample")
    assert listed(course, "G") == [(1, "A Sample"), (2, "M Sample"), (4, "Z Sample")]


def test_those_who_joined_or_were_taken_out_are_recognised(course):
    remove(course.classmate.enrolments.get())
    enrol(course, "Name,ID,Group\nStudent 01,11,ME-1\nStudent 02,12,ME-1")
    assert User.objects.count() == 5
    assert course.classmate.enrolments.get().student_number == "12"
    enrol(course, "Name,ID,Group\nStudent 01,11,ME-2\nStudent 01,13,ME-2")
    assert course.student.enrolments.get().group.name == "ME-2"
    assert User.objects.filter(name="Student 01").count() == 2
    assert "Student 01 has this ID" in enrol(course, "Name,ID\nOther Sample,11").text
    assert "fits several" in enrol(course, "Name,Group\nStudent 01,ME-2").text


def test_no_file_breaks_a_page(course):
    table = reverse("variant_table", args=[course.assignment.pk])

    @settings(max_examples=8, suppress_health_check=list(HealthCheck))
    @given(contents)
    def check(content):
        assert preview(course, content).status_code == 200
        assert send(course.teacher, table, content.decode("latin-1")).status_code == 200

    check()
