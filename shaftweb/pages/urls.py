"""The routes of these pages, in the order of a term."""

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from . import (
    account_merges,
    assignments,
    book,
    book_examples,
    book_steps,
    book_tables,
    class_lists,
    course_books,
    course_history,
    courses,
    drawings,
    extensions,
    grade_history,
    group_changes,
    marked_work,
    people,
    pins,
    remarking,
    removed_students,
    reports,
    review,
    sign_in_cards,
    signing_in,
    task_sheets,
    variant_tables,
    worksheet,
)

urlpatterns = [
    # Signing in
    path("sign-in/", signing_in.SignInView.as_view(), name="login"),
    path("sign-out/", login_not_required(LogoutView.as_view()), name="logout"),
    path("password/", signing_in.PasswordChangeView.as_view(), name="password_change"),
    path(
        "password/forgotten/",
        login_not_required(signing_in.ResetView.as_view()),
        name="password_reset",
    ),
    path(
        "password/reset/<uidb64>/<token>/",
        signing_in.NewPasswordView.as_view(),
        name="password_reset_confirm",
    ),
    path("e-mail/", signing_in.EmailView.as_view(), name="own_email"),
    # Courses and their people
    path("", courses.home, name="home"),
    path("join/", courses.join, name="join"),
    path("courses/new/", courses.new_course, name="new_course"),
    path("courses/<int:pk>/", courses.course, name="course"),
    path("courses/<int:pk>/edit/", courses.edit_course, name="edit_course"),
    path("courses/<int:pk>/history/", course_history.history, name="course_history"),
    path("groups/<int:pk>/", courses.group, name="group"),
    path("groups/<int:pk>/code/", courses.change_code, name="change_code"),
    path("groups/<int:pk>/edit/", group_changes.edit, name="edit_group"),
    path("groups/<int:pk>/merge/", group_changes.merge, name="merge_group"),
    path("groups/<int:pk>/delete/", group_changes.delete, name="delete_group"),
    path("enrolments/<int:pk>/merge/", account_merges.merge, name="merge_accounts"),
    path("enrolments/<int:pk>/remove/", removed_students.remove, name="remove_student"),
    path("courses/<int:pk>/removed/", removed_students.removed, name="removed_students"),
    path("courses/<int:pk>/removed/restore/", removed_students.restore, name="restore_student"),
    path("courses/<int:pk>/copy/", courses.copy, name="copy_course"),
    path("courses/<int:pk>/instructors/", people.instructors, name="instructors"),
    path(
        "courses/<int:pk>/instructors/<int:instructor>/remove/",
        people.remove_instructor,
        name="remove_instructor",
    ),
    path("enrolments/<int:pk>/", people.student, name="enrolment"),
    path("enrolments/<int:pk>/slip/", sign_in_cards.reset_password, name="student_slip"),
    path("groups/<int:pk>/slips/", sign_in_cards.group_slips, name="group_slips"),
    path("start/", sign_in_cards.claim, name="claim"),
    # A course’s books, their editions and files
    path("courses/<int:pk>/books/", course_books.shelf, name="course-books"),
    path("courses/<int:pk>/books/none/", course_books.follow_no_book, name="follow-no-book"),
    path("books/<int:pk>/follow/", course_books.follow, name="follow-book"),
    path("books/<int:pk>/delete/", course_books.delete, name="delete-book"),
    path("books/<int:pk>/editions/", course_books.editions, name="book-editions"),
    path("books/<int:pk>/editions/draft.json", course_books.file, name="book-file"),
    path("books/<int:pk>/editions/<int:number>.json", course_books.file, name="edition-file"),
    # A book's tables
    path("books/<int:pk>/new-table/", book_tables.new_table, name="book-new-table"),
    path("books/<int:pk>/tables/<str:name>/", book_tables.table, name="book-table"),
    path("books/<int:pk>/tables/<str:name>/cells/", book_tables.cells, name="book-table-cells"),
    path("books/<int:pk>/tables/<str:name>/xlsx/", book_tables.workbook, name="book-table-xlsx"),
    path("books/<int:pk>/tables/<str:name>/back/", book_tables.put_back, name="book-table-back"),
    # A book’s steps, and its worked examples
    path("books/<int:pk>/", book.contents, name="book"),
    path("books/<int:pk>/draft/", book.settle_draft, name="book-draft"),
    path("books/<int:pk>/differences/", book.all_differences, name="book-differences"),
    path("books/<int:pk>/changes/", book.changes, name="book-changes"),
    path("books/<int:pk>/changes/<int:number>/", book.changes, name="edition-changes"),
    path("books/<int:pk>/steps/<slug:name>/", book.sequence, name="book-sequence"),
    path("books/<int:pk>/steps/<slug:name>/<path:key>/", book_steps.step, name="book-step"),
    path("books/<int:pk>/add/<slug:name>/<path:key>/", book_steps.new_step, name="book-new-step"),
    path("books/<int:pk>/examples/", book_examples.examples, name="book-examples"),
    path("books/<int:pk>/examples/<slug:name>/", book_examples.new, name="book-new-example"),
    path("worked-examples/<int:pk>/", book_examples.example, name="book-example"),
    path("worked-examples/<int:pk>/data/", book_examples.data, name="book-example-data"),
    path("worked-examples/<int:pk>/delete/", book_examples.delete, name="book-example-delete"),
    # Assignments
    path("courses/<int:pk>/assignments/new/", assignments.choose, name="choose_assignment"),
    path("courses/<int:pk>/assignments/new/<slug:source>/", assignments.new, name="new_assignment"),
    path("assignments/<int:pk>/", assignments.overview, name="assignment"),
    path("assignments/<int:pk>/edit/", assignments.edit, name="edit_assignment"),
    path("assignments/<int:pk>/pins/", pins.pins, name="assignment-pins"),
    path("assignments/<int:pk>/issue/", assignments.issue, name="issue"),
    path("assignments/<int:pk>/preview/", assignments.preview, name="preview"),
    path("assignments/<int:pk>/delete/", assignments.delete, name="delete_assignment"),
    path(
        "assignments/<int:pk>/sheets/", task_sheets.papers, {"with_key": False}, name="task_sheets"
    ),
    path("assignments/<int:pk>/keys/", task_sheets.papers, {"with_key": True}, name="answer_keys"),
    # Importing
    path("courses/<int:pk>/roster/", class_lists.import_roster, name="import_roster"),
    path("assignments/<int:pk>/table/", variant_tables.variant_table, name="variant_table"),
    path("assignments/<int:pk>/table/template/", variant_tables.template, name="variant_template"),
    path("assignments/<int:pk>/table/remove/", variant_tables.remove_table, name="remove_table"),
    path("assignments/<int:pk>/table/issue/", variant_tables.allot_variants, name="allot_variants"),
    # A student’s work
    path("work/<int:pk>/", worksheet.task, name="task"),
    path("work/<int:pk>/stages/<str:key>/", worksheet.stage, name="stage"),
    path("work/<int:pk>/figures/<str:key>.svg", marked_work.figure, name="figure"),
    path("work/<int:pk>/hand-in/", worksheet.hand_in, name="hand_in"),
    path("work/<int:pk>/chapters/<str:key>/", worksheet.hand_in_chapter, name="hand_in_chapter"),
    path("work/<int:pk>/result/", marked_work.result, name="result"),
    path("work/<int:pk>/key/", marked_work.answer_key, name="answer_key"),
    path("work/<int:pk>/key/<str:key>.svg", marked_work.key_figure, name="key_figure"),
    # Grading
    path("review/<int:pk>/", review.review, name="review"),
    path("review/<int:pk>/collect/", review.collect, name="collect"),
    path(
        "review/<int:pk>/figures/<str:key>.svg",
        review.figure,
        {"reference": False},
        "review_figure",
    ),
    path("review/<int:pk>/steps/<str:key>/", review.step, name="review_step"),
    path("review/<int:pk>/versions/<int:version>/", review.version, name="review_version"),
    path("review/<int:pk>/chapters/<str:key>/", review.chapter, name="review_chapter"),
    path("review/<int:pk>/key/", review.answer_key, name="review_key"),
    path(
        "review/<int:pk>/key/<str:key>.svg", review.figure, {"reference": True}, "review_key_figure"
    ),
    path("assignments/<int:pk>/queue/", review.queue, name="queue"),
    path("assignments/<int:pk>/re-mark/", remarking.remark, name="remark"),
    path("assignments/<int:pk>/extensions/", extensions.extensions, name="extensions"),
    path("extensions/<int:pk>/withdraw/", extensions.withdraw, name="withdraw_extension"),
    path("assignments/<int:pk>/changes/", grade_history.changes, name="grade_changes"),
    path("assignments/<int:pk>/release/", review.release_all, name="release_all"),
    path("assignments/<int:pk>/withhold/", review.withhold_all, name="withhold_all"),
    path("review/<int:pk>/withhold/", review.withhold, name="withhold"),
    # Reports
    path("work/<int:pk>/report/", reports.state, {"reviewing": False}, "report"),
    path("work/<int:pk>/report.pdf", reports.download, {"reviewing": False}, "report_pdf"),
    path("review/<int:pk>/report/", reports.state, {"reviewing": True}, "review_report"),
    path("review/<int:pk>/report.pdf", reports.download, {"reviewing": True}, "review_report_pdf"),
    # Drawings
    *(
        path(f"{role}/<int:pk>/{route}", view, {"reviewing": bool(prefix)}, prefix + name)
        for role, prefix in (("work", ""), ("review", "review_"))
        for route, view, name in (
            ("drawings/<slug:key>/", drawings.page, "drawing"),
            ("drawings/<slug:key>.<slug:form>", drawings.sheet, "drawing_sheet"),
            ("uploads/<int:upload>/", drawings.upload, "upload"),
        )
    ),
]
