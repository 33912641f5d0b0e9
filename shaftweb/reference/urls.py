from django.urls import path

from . import views

urlpatterns = [
    path("reference/", views.index, name="reference"),
    path("reference/rules/<slug:name>/", views.rules, name="reference_rules"),
    path("reference/<str:name>/", views.table, name="reference_table"),
]
