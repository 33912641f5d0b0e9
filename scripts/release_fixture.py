#!/usr/bin/env python3
"""Keep a small site made by this version in tests/data, for later versions to open.

    .venv/bin/python scripts/release_fixture.py NAME [--checkout FOLDER]

It uses only what every release has, so that --checkout can name an earlier one.
"""

import argparse
import hashlib
import json
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from random import Random
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import django
from django.core.management import call_command
from django.db import connection
from django.test import Client

ROOT = Path(__file__).resolve().parent.parent
DATABASE, FACTS = "shaftweb.sqlite3", "facts.json"


def client_of(user: Any) -> Client:
    client = Client()
    client.force_login(user)
    return client


def fill() -> None:
    """One student is half-way, and the other is graded. Each has a wrong value."""
    from calc.marking.simulation import work_through
    from calc.registry import solve
    from shaftweb.accounts.models import User
    from shaftweb.assignments.ready_made import draft
    from shaftweb.courses.models import Course

    instructor = User.objects.create(
        username="instructor", name="Instructor 01", is_instructor=True
    )
    course = Course.objects.create(title="Детали машин", time_zone="Europe/Kyiv")
    course.instructors.add(instructor)
    group = course.groups.create(name="ME-1")
    for number in (1, 2):
        student = User.objects.create(username=f"s{number}", name=f"Студент 0{number}")
        course.enrolments.create(group=group, student=student)
    assignment = draft(course, "shaft-diagrams")
    assert assignment is not None
    assignment.tries = 3
    assignment.save()
    import_module("shaftweb.assignments.issuing").issue(assignment, Random(0))  # its old name
    for variant in assignment.variants.order_by("number"):
        sheet, client = solve(variant.case).sheet, client_of(variant.student)
        asked = assignment.questions.on(sheet)
        answers = work_through(sheet, asked) | {asked[1].key: "1 250,5"}
        stages = list(dict.fromkeys(step.stage for step in asked))
        for stage in stages[: 2 if variant.number == 1 else None]:
            form = {f"entry:{s.key}": answers[s.key] for s in asked if s.stage == stage}
            client.post(f"/work/{variant.pk}/stages/{stage}/", form | {"check": ""})
    client.post(f"/work/{variant.pk}/hand-in/")
    grade = {"points": "88,5", "comment": "Перевірте реакції.", "release": ""}
    client_of(instructor).post(f"/review/{variant.pk}/", grade)
    call_command("db_worker", "--batch", "--no-reload", "--no-startup-delay", "-v0")


def facts() -> Any:
    """What its people would notice the loss of."""
    from shaftweb.assignments.models import Variant
    from shaftweb.submissions.worksheet import Worksheet

    found: dict[str, Any] = {}
    for variant in Variant.objects.order_by("number"):
        client, worksheet = client_of(variant.student), Worksheet(variant)
        found[variant.student.name] = work = {
            "entries": {e.key: [e.text, e.tries_used] for e in variant.entries.all()},
            "verdicts": {key: mark.verdict for key, mark in worksheet.marking.marks.items()},
            "checks": [round(check.score, 6) for check in variant.checks.order_by("pk")],
            "score": round(variant.score or 0, 6),
            "status": variant.status,
            "page": client.get(f"/work/{variant.pk}/", follow=True).status_code,
        }
        if hand_in := variant.hand_ins.last():
            pdf = client.get(f"/work/{variant.pk}/report.pdf").getvalue()
            assert pdf.startswith(b"%PDF")
            work["answers"] = hand_in.answers
            work["grade"] = [hand_in.grade.points, hand_in.grade.comment]
            work["pdf"] = hashlib.sha256(pdf).hexdigest()
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description="Keep a small site in tests/data.")
    parser.add_argument("name", help="such as the release's commit")
    parser.add_argument("--checkout", type=Path, default=ROOT)
    options = parser.parse_args()
    target = ROOT / "tests" / "data" / f"site-{options.name}.zip"
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(SHAFTWEB_DATA=folder, DJANGO_SETTINGS_MODULE="shaftweb.settings")
        os.environ.update(DATABASE_URL="", SHAFTWEB_FILES="", SHAFTWEB_HTTPS="", SHAFTWEB_HOSTS="*")
        sys.path.insert(0, str(options.checkout.resolve()))
        django.setup()
        call_command("migrate", verbosity=0)
        fill()
        target.parent.mkdir(exist_ok=True)
        with ZipFile(target, "w", ZIP_DEFLATED) as archive:
            archive.writestr(FACTS, json.dumps(facts(), indent=1))
            connection.close()  # which empties the write-ahead log into the file
            for path in (Path(folder, DATABASE), *Path(folder, "files").rglob("*")):
                archive.write(path, path.relative_to(folder))
    print(target)


if __name__ == "__main__":
    main()
