from django.urls import path

from . import extensions, history, remarking, views

urlpatterns = [
    path("review/<int:pk>/", views.review, name="review"),
    path("review/<int:pk>/collect/", views.collect, name="collect"),
    path(
        "review/<int:pk>/figures/<str:key>.svg", views.figure, {"reference": False}, "review_figure"
    ),
    path("review/<int:pk>/steps/<str:key>/", views.step, name="review_step"),
    path("review/<int:pk>/versions/<int:version>/", views.version, name="review_version"),
    path("review/<int:pk>/chapters/<str:key>/", views.chapter, name="review_chapter"),
    path("review/<int:pk>/key/", views.answer_key, name="review_key"),
    path(
        "review/<int:pk>/key/<str:key>.svg", views.figure, {"reference": True}, "review_key_figure"
    ),
    path("assignments/<int:pk>/queue/", views.queue, name="queue"),
    path("assignments/<int:pk>/re-mark/", remarking.remark, name="remark"),
    path("assignments/<int:pk>/extensions/", extensions.extensions, name="extensions"),
    path("extensions/<int:pk>/withdraw/", extensions.withdraw, name="withdraw_extension"),
    path("assignments/<int:pk>/changes/", history.changes, name="grade_changes"),
    path("assignments/<int:pk>/release/", views.release_all, name="release_all"),
]
