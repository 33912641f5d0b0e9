from typing import Any
from zoneinfo import ZoneInfo

from django.db import migrations, models


def note_covers(apps: Any, schema_editor: Any) -> None:
    """Stored PDFs stay in use, until something on their covers changes from what it is today."""
    reports = apps.get_model("reports", "Report").objects
    grades = apps.get_model("grading", "Grade").objects
    enrolments = apps.get_model("courses", "Enrolment").objects
    for pk in list(reports.filter(state="ready").values_list("pk", flat=True)):
        report = reports.select_related("hand_in__variant__assignment__course", "hand_in__variant__student").get(pk=pk)
        hand_in = report.hand_in
        variant = hand_in.variant
        assignment = variant.assignment
        course = assignment.course
        enrolment = enrolments.filter(course=course, student=variant.student).first()
        grade = grades.filter(hand_in=hand_in).first() if report.with_reference else None
        instructor = grade.by if grade else course.instructors.order_by("pk").first()
        printed = {
            "title": assignment.title,
            "instructions": assignment.instructions,
            "show_formulas": assignment.show_help,
            "institution": course.institution,
            "department": course.department,
            "course": course.title,
            "variant": variant.number,
            "student": variant.student.name,
            "group": enrolment.group.name if enrolment else "",
            "instructor": instructor.name if instructor else "",
            "handed_in": hand_in.created_at.astimezone(ZoneInfo(course.time_zone)).date().isoformat(),
        }
        reports.filter(pk=pk).update(printed=printed)


class Migration(migrations.Migration):

    dependencies = [
        ("accounts", "0002_user_email"),
        ("assignments", "0007_moves"),
        ("courses", "0002_course_scale_course_scale_floors_enrolment_email_and_more"),
        ("grading", "0003_moves"),
        ("reports", "0001_initial"),
    ]

    operations = [
        migrations.AddField(model_name="report", name="printed", field=models.JSONField(default=dict)),
        migrations.RunPython(note_covers, migrations.RunPython.noop),
    ]
