from django.urls import path

from . import views

urlpatterns = [
    path("review/<int:pk>/", views.review, name="review"),
    path("review/<int:pk>/collect/", views.collect, name="collect"),
    path(
        "review/<int:pk>/figures/<str:key>.svg", views.figure, {"reference": False}, "review_figure"
    ),
    path("review/<int:pk>/key/", views.answer_key, name="review_key"),
    path(
        "review/<int:pk>/key/<str:key>.svg", views.figure, {"reference": True}, "review_key_figure"
    ),
    path("assignments/<int:pk>/release/", views.release_all, name="release_all"),
]
