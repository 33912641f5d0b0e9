"""Every route, as each kind of person. A new route fails here until it is listed."""

import pytest
from django.core.files.base import ContentFile
from django.urls import get_resolver, reverse

from shaftweb.books.drafts import new_textbook
from tests.course import client_of

PUBLIC = {"login", "join", "set_language", "health", "too_large"}
PUBLIC |= {"claim", "password_reset", "password_reset_confirm"}
SIGNED_IN = {
    "home",
    "logout",
    "password_change",
    "own_email",
    "reference",
    "reference_table",
    "reference_rules",
}
ANY_INSTRUCTOR = {"new_course"}
# Route: the object that its first argument names, and its other arguments.
INSTRUCTORS = {
    "course": ("course",),
    "edit_course": ("course",),
    "course_history": ("course",),
    "choose_assignment": ("course",),
    "new_assignment": ("course", "shaft"),
    "group": ("group",),
    "change_code": ("group",),
    **dict.fromkeys(("archive_course", "restore_course", "delete_course"), ("course",)),
    **dict.fromkeys(("edit_group", "merge_group", "delete_group"), ("group",)),
    **dict.fromkeys(("remove_student", "merge_accounts"), ("enrolment",)),
    **dict.fromkeys(("removed_students", "restore_student"), ("course",)),
    **dict.fromkeys(
        ("assignment", "edit_assignment", "issue", "preview", "delete_assignment", "release_all"),
        ("assignment",),
    ),
    **dict.fromkeys(
        ("review", "collect", "review_key", "review_report", "review_report_pdf"), ("variant",)
    ),
    **dict.fromkeys(("queue", "remark", "extensions", "grade_changes"), ("assignment",)),
    **dict.fromkeys(("import_roster", "copy_course", "instructors"), ("course",)),
    "remove_instructor": ("course", "instructor"),
    "group_slips": ("group",),
    **dict.fromkeys(("sign_in_cards", "invitations"), ("course",)),
    **dict.fromkeys(("enrolment", "student_slip"), ("enrolment",)),
    **dict.fromkeys(
        ("variant_table", "variant_template", "remove_table", "allot_variants"), ("assignment",)
    ),
    **dict.fromkeys(("task_sheets", "answer_keys"), ("assignment",)),
    **dict.fromkeys(("gradebook", "export_grades", "grades_xlsx"), ("course",)),
    **dict.fromkeys(("grades_moodle", "grades_canvas"), ("course",)),
    **dict.fromkeys(("archives", "class_picture", "class_hints"), ("assignment",)),
    **dict.fromkeys(("archive", "archive_zip"), ("assignment", "group")),
    **dict.fromkeys(("redraw", "give_anew"), ("assignment",)),
    **dict.fromkeys(("withdraw_assignment", "put_back_assignment"), ("assignment",)),
    **dict.fromkeys(("archive_assignment", "restore_assignment"), ("assignment",)),
    "review_hint": ("variant",),
    "assignment-pins": ("assignment",),
    **dict.fromkeys(("course-books", "follow-no-book"), ("course",)),
    **dict.fromkeys(("follow-book", "delete-book", "book-editions", "book-file"), ("textbook",)),
    "book-new-table": ("textbook",),
    **dict.fromkeys(
        ("book-table", "book-table-cells", "book-table-xlsx", "book-table-back"),
        ("textbook", "bearing-temperature"),
    ),
    "edition-file": ("textbook", 1),
    **dict.fromkeys(("edition-file", "edition-changes"), ("textbook", 1)),
    **dict.fromkeys(("book", "book-draft", "book-differences", "book-changes"), ("textbook",)),
    "book-examples": ("textbook",),
    **dict.fromkeys(("book-sequence", "book-new-example"), ("textbook", "key")),
    **dict.fromkeys(("book-step", "book-new-step"), ("textbook", "key", "t1")),
    **dict.fromkeys(("book-example", "book-example-data", "book-example-delete"), ("example",)),
    "withhold": ("variant",),
    "withhold_all": ("assignment",),
    "withdraw_extension": ("extension",),
    "review_step": ("variant", "wheel.T"),
    "review_version": ("variant", "version"),
    "review_drawing": ("variant", "shaft"),
    "review_drawing_sheet": ("variant", "shaft", "svg"),
    "review_upload": ("variant", "upload"),
    "review_chapter": ("variant", "drive"),
    **dict.fromkeys(("review_figure", "review_key_figure"), ("variant", "moments")),
}
OWN_STUDENT = {
    **dict.fromkeys(
        ("task", "hand_in", "result", "answer_key", "report", "report_pdf"), ("variant",)
    ),
    **dict.fromkeys(("stage", "figure", "key_figure"), ("variant", "moments")),
    "hand_in_chapter": ("variant", "drive"),
    "drawing": ("variant", "shaft"),
    "drawing_sheet": ("variant", "shaft", "svg"),
    "upload": ("variant", "upload"),
}


def url(course, name):
    owner, *rest = (INSTRUCTORS | OWN_STUDENT)[name]
    if "drive" in rest:
        course.make_project()
    if "drawing" in name:
        course.make_reducer_shaft()
        course.variant.hand_ins.all().delete()
    if "upload" in rest:
        rest = [course.variant.uploads.create(kind="png", file=ContentFile(b"", "a.png")).pk]
    made = {
        "enrolment": course.group.enrolments.first,
        "textbook": lambda: new_textbook(course.course, course.instructor, {}),
        "example": lambda: made["textbook"]().examples.create(sequence="key"),
        "extension": lambda: course.extend(days=1),
    }
    target = made[owner]() if owner in made else getattr(course, owner)
    rest = [course.variant.hand_in.pk if arg == "version" else arg for arg in rest]
    rest = [course.instructor.pk if arg == "instructor" else arg for arg in rest]
    rest = [course.group.pk if arg == "group" else arg for arg in rest]
    return reverse(name, args=(target.pk, *rest))


def statuses(user, address):
    client = client_of(user)
    return {client.get(address).status_code, client.post(address).status_code} - {405}


def test_every_route_is_listed():
    names = {name for name in get_resolver().reverse_dict if isinstance(name, str)}
    assert names == PUBLIC | SIGNED_IN | ANY_INSTRUCTOR | INSTRUCTORS.keys() | OWN_STUDENT.keys()
    assert get_resolver().namespace_dict.keys() == {"workbench"}  # walked in workbench/


@pytest.mark.parametrize("name", INSTRUCTORS | OWN_STUDENT)
def test_only_the_right_people_reach_it(course, name):
    course.hand_in({})
    course.grade(release=True)
    address = url(course, name)
    insider = course.colleague if name in INSTRUCTORS else course.student
    other_role = course.student if name in INSTRUCTORS else course.instructor
    for stranger in (course.outsider, course.classmate, other_role):
        assert statuses(stranger, address) == {404}, stranger
    assert client_of(None).post(address).url.startswith(reverse("login"))
    assert statuses(insider, address) <= {200, 302}


def test_a_student_cannot_make_a_course(course):
    assert statuses(course.student, reverse("new_course")) == {404}


def test_home_lists_only_ones_own(course):
    assert "Machine design" in course.teacher.get("/").text
    assert "Machine design" not in client_of(course.outsider).get("/").text
    classmates = course.classmate.variants.get()
    assert reverse("task", args=[classmates.pk]) not in course.learner.get("/").text
