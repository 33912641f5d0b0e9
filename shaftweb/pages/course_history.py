"""The list of what has been done to a course."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from shaftweb.access import as_instructor
from shaftweb.courses.models import Course

EVENTS_ON_A_PAGE = 200


def history(request: HttpRequest, pk: int) -> HttpResponse:
    course = as_instructor(request, Course, pk)
    pages = Paginator(course.events.select_related("by"), EVENTS_ON_A_PAGE)
    context = {"course": course, "events": pages.get_page(request.GET.get("page"))}
    return render(request, "courses/history.html", context)
