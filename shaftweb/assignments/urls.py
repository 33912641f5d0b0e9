from django.urls import path

from . import printing, views

urlpatterns = [
    path("courses/<int:pk>/assignments/new/", views.choose, name="choose_assignment"),
    path("courses/<int:pk>/assignments/new/<slug:source>/", views.new, name="new_assignment"),
    path("assignments/<int:pk>/", views.overview, name="assignment"),
    path("assignments/<int:pk>/edit/", views.edit, name="edit_assignment"),
    path("assignments/<int:pk>/issue/", views.issue, name="issue"),
    path("assignments/<int:pk>/preview/", views.preview, name="preview"),
    path("assignments/<int:pk>/delete/", views.delete, name="delete_assignment"),
    path("assignments/<int:pk>/sheets/", printing.papers, {"with_key": False}, name="task_sheets"),
    path("assignments/<int:pk>/keys/", printing.papers, {"with_key": True}, name="answer_keys"),
]
