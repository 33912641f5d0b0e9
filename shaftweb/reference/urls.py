from django.urls import path

from . import views

urlpatterns = [
    path("reference/", views.index, name="reference"),
    path("reference/<str:name>/", views.table, name="reference_table"),
]
