from django.urls import path

from . import archive_views, views

urlpatterns = [
    path("courses/<int:pk>/gradebook/", views.gradebook, name="gradebook"),
    path("courses/<int:pk>/gradebook/export/", views.export, name="export_grades"),
    path("courses/<int:pk>/gradebook/grades.xlsx", views.xlsx, name="grades_xlsx"),
    path("courses/<int:pk>/gradebook/moodle.csv", views.moodle, name="grades_moodle"),
    path("courses/<int:pk>/gradebook/canvas.csv", views.canvas, name="grades_canvas"),
    path("assignments/<int:pk>/reports/", archive_views.archives, name="archives"),
    path("assignments/<int:pk>/reports/<int:group>/", archive_views.state, name="archive"),
    path(
        "assignments/<int:pk>/reports/<int:group>.zip", archive_views.download, name="archive_zip"
    ),
]
