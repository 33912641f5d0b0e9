import json
from types import SimpleNamespace

from django.core.management import call_command
from django.test import Client

from shaftweb.assignments.models import Variant
from shaftweb.courses.models import Course
from shaftweb.management.commands import load_demo


def test_the_demo_has_work_at_every_point_and_new_passwords_each_time(db, capsys):
    passwords = []
    for _start in range(2):
        call_command("load_demo")
        passwords.append(dict(line.split()[:2] for line in capsys.readouterr().out.splitlines()))
    assert not set(passwords[0].values()) & set(passwords[1].values())
    assert all(Client().login(username=name, password=word) for name, word in passwords[1].items())

    variants = Variant.objects.order_by("number")
    statuses = ["new", "started", "handed-in", "handed-in", "released", "started"]
    assert [variant.status for variant in variants] == statuses
    slips = [len(variant.hand_in.checks.get().slips) for variant in variants[2:5]]
    assert slips == [variant.asked - variant.right for variant in variants[2:5]] == [2, 0, 2]


def test_the_demo_outlives_a_merged_account_and_a_deleted_course(db, settings, monkeypatch, capsys):
    demo = json.loads((settings.FIXTURES_DIR / "demo.json").read_text(encoding="utf-8"))
    del demo["students"][1:], demo["assignments"][1:]
    monkeypatch.setattr(load_demo, "json", SimpleNamespace(loads=lambda text: demo))
    call_command("load_demo")
    student = Variant.objects.get().student
    student.variants.all().delete()
    student.delete()
    call_command("load_demo")
    assert capsys.readouterr().out.count(student.username) == 1
    Course.objects.all().delete()
    call_command("load_demo")
    assert Variant.objects.get().student.username == student.username
