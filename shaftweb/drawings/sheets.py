"""A generated drawing as a download or an image."""

from collections.abc import Callable

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from calc.drawing import Drawing, to_dxf, to_pdf, to_svg
from shaftweb.downloads import file_stem

FORMS: dict[str, tuple[str, Callable[[Drawing], str | bytes]]] = {
    "pdf": ("application/pdf", to_pdf),
    "svg": ("image/svg+xml", to_svg),
    "dxf": ("image/vnd.dxf", to_dxf),
}


def sheet_response(draw: Callable[[], Drawing], form: str, name: str) -> HttpResponse:
    if form not in FORMS:
        raise Http404
    content_type, write = FORMS[form]
    response = HttpResponse(write(draw()), content_type=content_type)
    file_name = f"{file_stem(name)}.{form}"
    response["Content-Disposition"] = str(content_disposition_header(form != "svg", file_name))
    return response
