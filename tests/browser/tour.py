"""One page of each kind, with data on it. Each tour sets the scene as it goes."""

from dataclasses import dataclass

from django.contrib.auth.tokens import default_token_generator
from django.core.files.base import ContentFile
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django_tasks_db.models import DBTaskResult

from calc.cases import Case
from shaftweb.books.drafts import change_draft, new_textbook
from shaftweb.courses.removing import enrol, remove
from shaftweb.grading import actions as grading
from shaftweb.submissions import handing_in
from shaftweb.workbench.models import Design
from tests.cases import example
from tests.course import account, run_jobs
from tests.imports.acting import belt_assignment
from tests.web.workbench.bench import open_example
from tests.web.workbench.test_lightest import GIVEN

# Files, fragments and addresses that only act and lead elsewhere.
NOT_PAGES = {
    *("set_language", "health", "logout", "change_code", "remove_student", "remove_instructor"),
    *("put_back_assignment", "restore_assignment"),
    *("preview", "release_all", "collect", "queue", "remove_table"),
    *("withdraw_extension", "review_chapter", "hand_in_chapter", "review_hint", "variant_template"),
    *("report", "report_pdf", "review_report", "review_report_pdf", "archive", "archive_zip"),
    *("grades_xlsx", "grades_moodle", "grades_canvas", "upload", "review_upload"),
    *("follow-book", "follow-no-book", "delete-book", "book-file", "edition-file"),
    *("figure", "key_figure", "review_figure", "review_key_figure"),
    *("archive_course", "restore_course", "delete_course"),
    *("restore_student", "merge_group", "delete_group"),
    *("drawing_sheet", "review_drawing_sheet"),
    *("book-table-xlsx", "book-table-back", "book-draft", "book-example-delete"),
    *(f"workbench:{name}" for name in ("new", "example", "import", "from_work", "as_shaft")),
    *(f"workbench:{name}" for name in ("rename", "copy", "delete", "export", "figure", "drawing")),
    *("workbench:report", "workbench:report_pdf"),
}
# Each has the template of a page that is on the tour.
ALIKE = {"withhold_all", "group_slips", "review_key", "task_sheets", "new_assignment"}
ALIKE |= {"redraw", "withdraw_assignment", "archive_assignment", "delete_assignment"}
ALIKE |= {"sign_in_cards"}
SLIP = {"wheel.T": "600", "wheel.Cx": "twelve"}
TABLE = "variant;P1;n1;i\n1;4;960;2\n2;5;960;2"


@dataclass
class Stop:
    role: str
    address: str
    post: dict | None = None
    status: int = 200


def at(role, route, *args, **options):
    return Stop(role, reverse(route, args=args), **options)


def outside(course):
    for route in ("login", "claim", "password_reset"):
        yield at("visitor", route)
    user = urlsafe_base64_encode(str(course.classmate.pk).encode())
    token = default_token_generator.make_token(course.classmate)
    yield at("visitor", "password_reset_confirm", user, token)
    yield at("visitor", "join", post={"code": "none"})
    yield at("visitor", "login", post={"csrfmiddlewaretoken": "stale"}, status=403)
    yield at("visitor", "too_large", status=413)
    yield Stop("student", "/nowhere/", status=404)


def working(course):
    course.set(stages=["loads"])
    course.check("loads", SLIP)
    for route in ("home", "password_change", "own_email", "reference"):
        yield at("student", route)
    yield at("student", "reference_table", "key-parallel")
    yield at("student", "task", course.pk)
    yield at("student", "stage", course.pk, "loads")
    yield at("student", "workbench:index")
    design = Design.objects.start(course.student, "Mine", course.variant.case)
    yield at("student", "workbench:design", design.pk, status=403)

    first = course.hand_in(SLIP)
    grading.note_step(first, course.instructor, "wheel.T", "correct", "Near enough.")
    grading.return_for_rework(first, course.instructor, "Finish it.")
    yield at("instructor", "review_version", course.pk, first.pk)
    course.hand_in(SLIP)
    course.grade(comment="Mind the units.", release=True)
    course.extend(days=1)
    course.set(tolerance_percent=2)
    for route in ("result", "answer_key"):
        yield at("student", route, course.pk)
    yield at("instructor", "review", course.pk)
    yield at("instructor", "withhold", course.pk)
    yield at("instructor", "review_step", course.pk, "wheel.T")
    for route in ("assignment", "remark", "extensions", "grade_changes", "archives"):
        yield at("instructor", route, course.assignment.pk)
    for route in ("class_picture", "class_hints", "answer_keys"):
        yield at("instructor", route, course.assignment.pk)
    for route in ("gradebook", "export_grades"):
        yield at("instructor", route, course.course.pk)


def teaching(course):
    yield at("instructor", "home")
    yield at("instructor", "new_course")
    shipped = new_textbook(course.course, course.instructor, "gost-1284")
    yield Stop("instructor", f"{reverse('reference_rules', args=['v-belt'])}?book=gost-1284")
    yield at("instructor", "course-books", course.course.pk)
    yield at("instructor", "book-editions", shipped.pk)
    for route in (
        "course",
        "edit_course",
        "copy_course",
        "instructors",
        "choose_assignment",
        "course_history",
    ):
        yield at("instructor", route, course.course.pk)
    yield at("instructor", "group", course.group.pk)
    remove(enrol(account("gone", "Student 09"), course.group))
    yield at("instructor", "removed_students", course.course.pk)
    seat = course.course.enrolments.get(student=course.classmate)
    yield at("instructor", "edit_group", course.group.pk)
    yield at("instructor", "enrolment", seat.pk)
    yield at("instructor", "merge_accounts", seat.pk)
    yield at("instructor", "student_slip", seat.pk, post={})
    yield at("instructor", "invitations", course.course.pk)
    yield at("instructor", "import_roster", course.course.pk)
    roster = "Name;Group\nStudent Three;ME-2"
    yield at("instructor", "import_roster", course.course.pk, post={"text": roster})
    belts = belt_assignment(course, TABLE)
    yield at("instructor", "variant_table", belts.pk)
    yield at("instructor", "variant_table", belts.pk, post={"text": TABLE})
    yield at("instructor", "allot_variants", belts.pk)
    yield at("instructor", "issue", belts.pk)
    yield at("instructor", "give_anew", course.assignment.pk)
    yield at("instructor", "assignment-pins", belts.pk)
    heat = new_textbook(course.course, course.instructor, {}).pk, "bearing-temperature"
    yield at("instructor", "book-table", *heat)
    yield at("instructor", "book-table", *heat, post={"text": "t;KT\n150;1,1\n300;1,6"})
    yield at("instructor", "book-table-cells", *heat)
    yield at("instructor", "book-new-table", heat[0], post={"text": "z \\ v;1;5\n8;1,02;1,1"})
    yield from writing_a_book(course)


def writing_a_book(course):
    rule = {"in": ["key"], "step": "sigma_allow", "between": [90, 130]}
    textbook = new_textbook(course.course, course.instructor, {})
    change_draft(textbook, 0, {"rules": [rule]})
    given = example("key-wheel")["given"]
    worked = textbook.examples.create(sequence="key", given=given, printed={"sigma_crush": "1"})
    for route in ("book", "book-differences", "book-changes", "book-examples"):
        yield at("instructor", route, textbook.pk)
    yield at("instructor", "edition-changes", textbook.pk, 1)
    for route in ("book-sequence", "book-new-example"):
        yield at("instructor", route, textbook.pk, "key")
    for route in ("book-step", "book-new-step"):
        yield at("instructor", route, textbook.pk, "key", "sigma_crush")
    for route in ("book-example", "book-example-data"):
        yield at("instructor", route, worked.pk)


def designing(course):
    grading.return_for_rework(course.variant.hand_in, course.instructor, "Draw it.")
    course.make_reducer_shaft()
    yield at("student", "drawing", course.pk, "shaft")
    course.set(drawing="own")
    course.variant.uploads.create(kind="png", name="shaft.png", file=ContentFile(b"", "a.png"))
    yield at("instructor", "review_drawing", course.pk, "shaft")
    course.make_project()
    handing_in.accept_chapter(course.variant, "drive", course.instructor, "Go on.")
    yield at("student", "hand_in", course.pk)
    yield at("instructor", "review", course.pk)
    yield at("instructor", "edit_assignment", course.assignment.pk)


def exploring(course):
    shaft, key = (
        open_example(course.teacher, slug) for slug in ("shaft-manual-4-1-unpinned", "key-wheel")
    )
    yield at("instructor", "workbench:design", shaft.pk)
    yield at("instructor", "workbench:methods", shaft.pk)
    for route in ("workbench:choices", "workbench:solution"):
        yield at("instructor", route, key.pk)
    other = open_example(course.teacher, "key-end")
    yield Stop("instructor", f"{reverse('workbench:compare')}?design={key.pk}&design={other.pk}")
    case = Case("reducer-shaft", GIVEN, {"layout.d_end": 60})
    design = Design.objects.start(course.instructor, "Output", case)
    DBTaskResult.objects.all().delete()  # reports, which take long
    course.teacher.post(reverse("workbench:lightest", args=[design.pk]))
    run_jobs()
    yield at("instructor", "workbench:lightest", design.pk)


def tour(course):
    for part in (outside, working, teaching, designing, exploring):
        yield from part(course)
