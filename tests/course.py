"""A small course with one of each kind of person, and ways to act in it."""

import io
import re
from random import Random

from django.test import Client
from django.urls import reverse
from django_tasks_db.models import DBTaskResult
from pypdf import PdfReader

from calc.marking.simulation import work_through
from calc.registry import solve
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant
from shaftweb.assignments.ready_made import draft
from shaftweb.courses import models
from shaftweb.issuing import issue
from shaftweb.reports.jobs import current_report, render_report

from .cases import example

PASSWORD = "a-password-for-tests"


def account(username, name, **extra):
    user = User(username=username, name=name, **extra)
    user.set_password(PASSWORD)
    user.save()
    return user


def client_of(user):
    client = Client()
    if user is not None:
        client.force_login(user)
    return client


def run_jobs():
    """What the worker would do, inside the test's own transaction."""
    for job in DBTaskResult.objects.filter(status="READY"):
        job.task.call(*job.args_kwargs["args"])
        job.delete()


def pdf_text(content):
    pages = PdfReader(io.BytesIO(content)).pages
    return re.sub(r"\s+", " ", " ".join(page.extract_text() for page in pages))


class Course:
    """The student's variant is the shaft manual's example 4.1, so its numbers are known."""

    def __init__(self):
        self.instructor = account("instructor", "Instructor 01", is_instructor=True)
        self.colleague = account("colleague", "Instructor 02", is_instructor=True)
        self.outsider = account("outsider", "Instructor 03", is_instructor=True)
        self.student = account("student", "Student 01")
        self.classmate = account("classmate", "Student 02")
        self.course = models.Course.objects.create(title="Machine design", time_zone="Europe/Kyiv")
        self.course.instructors.add(self.instructor, self.colleague)
        models.Course.objects.create(title="Another course").instructors.add(self.outsider)
        self.group = self.course.groups.create(name="ME-1")
        for student in (self.student, self.classmate):
            self.course.enrolments.create(group=self.group, student=student)
        self.assignment = draft(self.course, "shaft-strength")
        self.assignment.tries = 3
        self.assignment.save()
        issue(self.assignment, Random(0))
        data = example()
        del data["given"]["sections"][2:]
        self.pk = Variant.objects.get(student=self.student).pk
        Variant.objects.filter(pk=self.pk).update(data=data)
        self.learner = client_of(self.student)
        self.teacher = client_of(self.instructor)

    @property
    def variant(self):
        return Variant.objects.get(pk=self.pk)

    def set(self, **settings):
        for name, value in settings.items():
            setattr(self.assignment, name, value)
        self.assignment.save()

    def make_project(self, stages=("drive.power", "drive.motor", "pair1.duty", "pair1.onward")):
        self.set(sequence="course-project", stages=list(stages))
        data = example("project-helical-reducer")
        Variant.objects.filter(pk=self.pk).update(data={k: data[k] for k in ("sequence", "given")})

    def make_reducer_shaft(self, stages=("diameters", "bearing", "shoulders", "keys", "lengths")):
        self.set(sequence="reducer-shaft", stages=list(stages))
        data = example("project-output-shaft")
        Variant.objects.filter(pk=self.pk).update(data={k: data[k] for k in ("sequence", "given")})

    def extend(self, **terms):
        terms = {"student": self.student, "reason": "Illness", "by": self.instructor} | terms
        return self.assignment.extensions.create(**terms)

    def url(self, name, *args):
        return reverse(name, args=(self.pk, *args))

    def save(self, stage, answers, **buttons):
        data = {f"entry:{key}": text for key, text in answers.items()} | buttons
        return self.learner.post(self.url("stage", stage), data, headers={"HX-Request": "true"})

    def check(self, stage, answers=None):
        """Returns the fields of that stage by key."""
        response = self.save(stage, answers or {}, check="")
        return {field.step.key: field for field in response.context["page"].fields}

    def right_answers(self):
        sheet = solve(self.variant.case).sheet
        return work_through(sheet, self.assignment.questions.on(sheet))

    def hand_in(self, answers):
        self.save("loads", answers)
        self.learner.post(self.url("hand_in"))
        return self.variant.hand_in

    def grade(self, points="90", comment="", release=False):
        data = {"points": points, "comment": comment} | ({"release": ""} if release else {})
        return self.teacher.post(self.url("review"), data)

    def pdf(self, client, route):
        """Renders that copy alone."""
        client.post(self.url(route))
        is_full = route.startswith("review") or self.variant.key_is_open
        render_report.call(current_report(self.variant.hand_in, with_reference=is_full).pk)
        return pdf_text(client.get(self.url(f"{route}_pdf")).getvalue())
