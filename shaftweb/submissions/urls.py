from django.urls import path

from . import views

urlpatterns = [
    path("work/<int:pk>/", views.task, name="task"),
    path("work/<int:pk>/stages/<str:key>/", views.stage, name="stage"),
    path("work/<int:pk>/figures/<str:key>.svg", views.figure, name="figure"),
    path("work/<int:pk>/hand-in/", views.hand_in, name="hand_in"),
    path("work/<int:pk>/chapters/<str:key>/", views.hand_in_chapter, name="hand_in_chapter"),
    path("work/<int:pk>/result/", views.result, name="result"),
    path("work/<int:pk>/key/", views.answer_key, name="answer_key"),
    path("work/<int:pk>/key/<str:key>.svg", views.key_figure, name="key_figure"),
]
