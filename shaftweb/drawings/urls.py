from django.urls import path

from . import views

urlpatterns = [
    path(f"{role}/<int:pk>/{route}", view, {"reviewing": bool(prefix)}, prefix + name)
    for role, prefix in (("work", ""), ("review", "review_"))
    for route, view, name in (
        ("drawings/<slug:key>/", views.page, "drawing"),
        ("drawings/<slug:key>.<slug:form>", views.sheet, "drawing_sheet"),
        ("uploads/<int:upload>/", views.upload, "upload"),
    )
]
