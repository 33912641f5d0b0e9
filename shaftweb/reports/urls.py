from django.urls import path

from . import views

urlpatterns = [
    path("work/<int:pk>/report/", views.state, {"reviewing": False}, "report"),
    path("work/<int:pk>/report.pdf", views.download, {"reviewing": False}, "report_pdf"),
    path("review/<int:pk>/report/", views.state, {"reviewing": True}, "review_report"),
    path("review/<int:pk>/report.pdf", views.download, {"reviewing": True}, "review_report_pdf"),
]
