from django.urls import path

from . import views

urlpatterns = [
    path("assignments/<int:pk>/class/", views.picture, name="class_picture"),
    path("assignments/<int:pk>/class/hints/", views.class_hints, name="class_hints"),
    path("review/<int:pk>/hint/", views.review_hint, name="review_hint"),
]
