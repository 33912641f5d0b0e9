from django.urls import path

from . import editing, library, optimising, pinning, printing, starting, studying
from .access import guarded

app_name = "workbench"
urlpatterns = [
    path(route, guarded(view), name=name)
    for route, view, name in (
        ("", library.index, "index"),
        ("new/<slug:sequence>/", starting.new, "new"),
        ("examples/<slug:slug>/", starting.example, "example"),
        ("import/", starting.import_case, "import"),
        ("from-work/<int:pk>/", starting.from_work, "from_work"),
        ("compare/", studying.comparison, "compare"),
        ("<int:pk>/", editing.design, "design"),
        ("<int:pk>/choices/", pinning.choices, "choices"),
        ("<int:pk>/solution/", studying.solution, "solution"),
        ("<int:pk>/methods/", studying.methods, "methods"),
        ("<int:pk>/lightest/", optimising.lightest, "lightest"),
        ("<int:pk>/figures/<slug:key>.svg", studying.figure, "figure"),
        ("<int:pk>/drawings/<slug:key>.<slug:form>", studying.drawing, "drawing"),
        ("<int:pk>/as-shaft/", starting.as_shaft, "as_shaft"),
        ("<int:pk>/rename/", library.rename, "rename"),
        ("<int:pk>/copy/", library.copy, "copy"),
        ("<int:pk>/delete/", library.delete, "delete"),
        ("<int:pk>/case.json", library.export, "export"),
        ("<int:pk>/report/", printing.state, "report"),
        ("<int:pk>/report.pdf", printing.download, "report_pdf"),
    )
]
