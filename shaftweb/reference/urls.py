from django.urls import path

from . import views

urlpatterns = [
    path("reference/", views.index, name="reference"),
    path("reference/<slug:name>/", views.table, name="reference_table"),
]
