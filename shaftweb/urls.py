from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.i18n import set_language

from .operations import refusals
from .operations.health import health

handler400 = refusals.bad_request
handler403 = refusals.forbidden

urlpatterns = [
    path("health/", health, name="health"),
    path("too-large/", refusals.too_large, name="too_large"),
    path("language/", login_not_required(set_language), name="set_language"),
    path("", include("shaftweb.pages.urls")),
    path("", include("shaftweb.gradebook.urls")),
    path("", include("shaftweb.insight.urls")),
    path("", include("shaftweb.reference.urls")),
    path("workbench/", include("shaftweb.workbench.urls")),
]
