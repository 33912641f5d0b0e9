from django.urls import path

from . import people_views, slip_views, views

urlpatterns = [
    path("", views.home, name="home"),
    path("join/", views.join, name="join"),
    path("courses/new/", views.new_course, name="new_course"),
    path("courses/<int:pk>/", views.course, name="course"),
    path("courses/<int:pk>/edit/", views.edit_course, name="edit_course"),
    path("groups/<int:pk>/", views.group, name="group"),
    path("groups/<int:pk>/code/", views.change_code, name="change_code"),
    path("enrolments/<int:pk>/remove/", views.remove_student, name="remove_student"),
    path("courses/<int:pk>/copy/", views.copy, name="copy_course"),
    path("courses/<int:pk>/instructors/", people_views.instructors, name="instructors"),
    path(
        "courses/<int:pk>/instructors/<int:instructor>/remove/",
        people_views.remove_instructor,
        name="remove_instructor",
    ),
    path("enrolments/<int:pk>/", people_views.student, name="enrolment"),
    path("enrolments/<int:pk>/slip/", slip_views.reset_password, name="student_slip"),
    path("groups/<int:pk>/slips/", slip_views.group_slips, name="group_slips"),
    path("start/", slip_views.claim, name="claim"),
]
