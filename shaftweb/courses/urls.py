from django.urls import path

from . import views

urlpatterns = [
    path("", views.home, name="home"),
    path("join/", views.join, name="join"),
    path("courses/new/", views.new_course, name="new_course"),
    path("courses/<int:pk>/", views.course, name="course"),
    path("courses/<int:pk>/edit/", views.edit_course, name="edit_course"),
    path("groups/<int:pk>/", views.group, name="group"),
    path("groups/<int:pk>/code/", views.change_code, name="change_code"),
    path("enrolments/<int:pk>/remove/", views.remove_student, name="remove_student"),
]
