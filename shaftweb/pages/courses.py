"""The home page, a course, its groups, and joining one."""

from collections import Counter

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from calc.books import SHIPPED
from shaftweb.access import as_instructor, user_of
from shaftweb.accounts.forms import SignUpForm
from shaftweb.alphabet import Alphabetical
from shaftweb.assignments.models import Variant
from shaftweb.books.drafts import new_textbook
from shaftweb.books.forms import FirstBookForm
from shaftweb.books.models import Textbook
from shaftweb.copying import copy_course
from shaftweb.courses.forms import AddStudentsForm, CopyForm, CourseForm, GroupForm, JoinForm
from shaftweb.courses.invitations import can_invite, count_unsent
from shaftweb.courses.models import Course, Group, new_join_code
from shaftweb.courses.namesakes import namesakes_in
from shaftweb.courses.removing import enrol, removed_from
from shaftweb.grading.actions import follow_course
from shaftweb.history.models import record
from shaftweb.issuing import serve_latecomer
from shaftweb.operations.throttle import Throttle

from .sign_in_cards import hand_out
from .time_zone import change_time_zone


def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    serve_latecomer(user)
    own = Variant.objects.issued().filter(student=user)
    variants = list(own.with_status().prefetch_related("chapter_events").order_by("-pk"))
    variants = [variant for variant in variants if not variant.is_withdrawn]
    variants.sort(key=lambda variant: variant.assignment.is_archived)
    studied = [
        (enrolment, [v for v in variants if v.assignment.course_id == enrolment.course_id])
        for enrolment in user.enrolments.select_related("course", "group").order_by("-course_id")
    ]
    taught = user.courses_taught.annotate(students=Count("enrolments")).order_by("-pk")
    studied.sort(key=lambda pair: pair[0].course.is_archived)
    context = {
        "studied": studied,
        "taught": [one for one in taught if not one.is_archived],
        "archived": [one for one in taught if one.is_archived],
    }
    return render(request, "courses/home.html", context)


def new_course(request: HttpRequest) -> HttpResponse:
    if not user_of(request).is_instructor:
        raise Http404
    return _course_form(request, Course())


def edit_course(request: HttpRequest, pk: int) -> HttpResponse:
    return _course_form(request, as_instructor(request, Course, pk))


def _course_form(request: HttpRequest, course: Course) -> HttpResponse:
    form = CourseForm(request.POST or None, instance=course)
    choice = None if course.pk else FirstBookForm(request.POST or None)
    if form.is_valid() and (choice is None or choice.is_valid()):
        with transaction.atomic():
            if course.pk and (question := change_time_zone(request, course.pk, course.time_zone)):
                return question
            form.save().instructors.add(user_of(request))
            if choice is not None and (shipped := choice.cleaned_data["book"]):
                new_textbook(course, user_of(request), shipped, is_main=True)
        return redirect("course", course.pk)
    context = {"form": form, "course": course, "choice": choice, "shipped": SHIPPED.items()}
    return render(request, "courses/course_form.html", context)


def copy(request: HttpRequest, pk: int) -> HttpResponse:
    course = as_instructor(request, Course, pk)
    form = CopyForm(request.POST or None, initial={"title": course.title})
    if not form.is_valid():
        return render(request, "courses/copy.html", {"course": course, "form": form})
    title, days = form.cleaned_data["title"], form.cleaned_data["days"]
    return redirect("course", copy_course(course, title, user_of(request), days).pk)


def course(request: HttpRequest, pk: int) -> HttpResponse:
    course = as_instructor(request, Course, pk)
    form = GroupForm(request.POST or None, instance=Group(course=course))
    if form.is_valid():
        with transaction.atomic():
            added = form.save()
            record(course, user_of(request), gettext_noop("Added group %(group)s."), group=added)
        return redirect("group", added.pk)
    issued = Q(
        variants__is_preview=False, variants__student__in=course.enrolments.values("student")
    )
    standing = issued & Q(variants__hand_ins__rework=None)
    assignments = course.assignments.annotate(
        issued=Count("variants", filter=issued, distinct=True),
        handed_in=Count("variants__hand_ins__variant", filter=standing, distinct=True),
    )
    groups = course.groups.annotate(students=Count("enrolments"))
    context = {
        "course": course,
        "form": form,
        "groups": groups.order_by(Alphabetical("name"), "pk"),
        "assignments": assignments.order_by("is_archived", "pk"),
        "textbook": Textbook.of(course),
        "is_inviting": can_invite(user_of(request)),
        "unsent": count_unsent(course.enrolments.all()),
    }
    return render(request, "courses/course.html", context)


@never_cache  # the page may show sign-in codes
def group(request: HttpRequest, pk: int) -> HttpResponse:
    group, instructor = as_instructor(request, Group, pk), user_of(request)
    form = AddStudentsForm(group, instructor, request.POST or None)
    if form.is_valid():
        with transaction.atomic():
            added = form.save()
            event = gettext_noop("Added to group %(group)s by hand: %(list)s.")
            record(group.course, instructor, event, group=group, list="; ".join(map(str, added)))
        follow_course(group.course, instructor)
        unclaimed = [student for student in added if not student.has_usable_password()]
        if not unclaimed:
            return redirect("group", pk)
        return hand_out(request, group.course, list(group.enrolments.filter(student__in=unclaimed)))
    in_list = group.course.list_numbers()
    enrolments = {one: in_list[one.pk] for one in group.enrolments.select_related("student")}
    context = {
        "group": group,
        "course": group.course,
        "form": form,
        "enrolments": sorted(enrolments.items(), key=lambda pair: pair[1]),
        "shared": [number for number, count in Counter(enrolments.values()).items() if count > 1],
        "unclaimed": sum(not one.student.has_usable_password() for one in enrolments),
        "unsent": count_unsent(group.enrolments.all()),
        "join_url": request.build_absolute_uri(f"{reverse('join')}?code={group.join_code}"),
    }
    return render(request, "courses/group.html", context)


@require_POST
@transaction.atomic
def change_code(request: HttpRequest, pk: int) -> HttpResponse:
    group = as_instructor(request, Group, pk)
    group.join_code = new_join_code()
    group.save(update_fields=["join_code"])
    event = gettext_noop("Changed the join code of group %(group)s.")
    record(group.course, user_of(request), event, group=group)
    messages.success(request, _("The old code no longer works."))
    return redirect("group", group.pk)


@login_not_required
def join(request: HttpRequest) -> HttpResponse:
    form = JoinForm(request.POST or None, initial={"code": request.GET.get("code", "")})
    sign_up = None if request.user.is_authenticated else SignUpForm(request.POST or None)
    throttle = Throttle(request, "join")
    context = {"form": form, "sign_up": sign_up}
    if not throttle.is_valid(form):
        return render(request, "courses/join.html", context, status=throttle.status)
    group = form.cleaned_data["code"]
    is_valid = sign_up is None or sign_up.is_valid()
    name = sign_up.cleaned_data.get("name", "") if sign_up else user_of(request).name
    namesakes = namesakes_in(group.course, name)
    if request.user in namesakes:
        namesakes = []
    if not is_valid or (namesakes and "anyway" not in request.POST):
        warning = {
            "is_listed": bool(namesakes),
            "has_card": any(not one.has_usable_password() for one in namesakes),
        }
        return render(request, "courses/join.html", context | warning)
    if sign_up is not None:
        login(request, sign_up.save())
    student = user_of(request)
    with transaction.atomic():
        group.course.lock()
        is_back = any(one.student == student for one in removed_from(group.course))
        enrolment = student.enrolments.filter(course=group.course).first() or enrol(student, group)
        if is_back:
            event = gettext_noop("Came back to group %(group)s by its join code.")
            record(group.course, student, event, group=group)
        if namesakes:
            event = gettext_noop("Joined group %(group)s under a name that was listed already.")
            record(group.course, student, event, group=group)
    if is_back:
        follow_course(group.course, student)  # perhaps in another group
    message = _("You are in group %(group)s of “%(course)s”.")
    messages.success(request, message % {"group": enrolment.group, "course": group.course})
    return redirect("home")
