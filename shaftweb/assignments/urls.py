from django.urls import path

from . import views

urlpatterns = [
    path("courses/<int:pk>/assignments/new/", views.choose, name="choose_assignment"),
    path("courses/<int:pk>/assignments/new/<slug:source>/", views.new, name="new_assignment"),
    path("assignments/<int:pk>/", views.overview, name="assignment"),
    path("assignments/<int:pk>/edit/", views.edit, name="edit_assignment"),
    path("assignments/<int:pk>/issue/", views.issue, name="issue"),
    path("assignments/<int:pk>/preview/", views.preview, name="preview"),
    path("assignments/<int:pk>/delete/", views.delete, name="delete_assignment"),
]
