"""A drawing as a page of its true format, alone or inside a larger document."""

import atexit
import base64
import gc
import threading
import time
from collections.abc import Iterable
from html import escape
from typing import Any

from .font import font_face
from .items import Drawing
from .svg import to_svg

_fonts = threading.local()
_MARGIN_BOXES = [
    *(f"{side}-{place}" for side in ("top", "bottom") for place in ("left", "center", "right")),
    *(f"{side}-{place}-corner" for side in ("top", "bottom") for place in ("left", "right")),
    *(f"{side}-{place}" for side in ("left", "right") for place in ("top", "middle", "bottom")),
]


def page_html(drawing: Drawing) -> str:
    """For WeasyPrint, as a child of <body>. It needs `page_css`, and fetches only data: URLs."""
    data = base64.b64encode(to_svg(drawing, embed_font=False).encode()).decode()
    return (
        f'<div class="drawing-{drawing.format}"><img alt="{escape(drawing.title)}" '
        f'src="data:image/svg+xml;base64,{data}"></div>'
    )


def page_css(drawings: Iterable[Drawing]) -> str:
    """The font, and a bare page for each format. Give its `CSS()` the document's `font_config`."""
    sizes = {drawing.format: (drawing.width, drawing.height) for drawing in drawings}
    cleared = "".join(f"@{box}{{content:none!important}}" for box in _MARGIN_BOXES)
    rules = [
        f"@page drawing-{name}{{size:{width:g}mm {height:g}mm!important;margin:0!important;"
        f"padding:0!important;border:0!important;background:none!important;{cleared}}}"
        f".drawing-{name}{{page:drawing-{name};break-before:page;break-after:page;height:1mm}}"
        f".drawing-{name} img{{position:absolute;left:0;top:0;margin:0;max-width:none;"
        f"max-height:none;width:{width:g}mm;height:{height:g}mm}}"
        for name, (width, height) in sizes.items()
    ]
    return font_face() + "".join(rules) if rules else ""


def font_configuration() -> Any:
    """One for each thread, since each new one leaks a quarter of a megabyte in Pango.

    It is renewed every hour, before the system could clear its fonts out of the temporary folder.
    """
    from weasyprint.text.fonts import FontConfiguration

    hour = time.time() // 3600
    if getattr(_fonts, "hour", None) != hour:
        _fonts.hour, _fonts.configuration = hour, FontConfiguration()
    return _fonts.configuration


@atexit.register
def _drop_fonts() -> None:
    """Any later, WeasyPrint could not remove their folder, and would print a traceback."""
    if vars(_fonts):
        vars(_fonts).clear()
        gc.collect()


def to_pdf(drawing: Drawing) -> bytes:
    from weasyprint import CSS, HTML  # late: the import takes half a second
    from weasyprint.urls import URLFetcher

    fetcher = URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    fonts = font_configuration()
    css = CSS(string=page_css([drawing]), url_fetcher=fetcher, font_config=fonts)
    page = HTML(
        string=f"<title>{escape(drawing.title)}</title>{page_html(drawing)}", url_fetcher=fetcher
    )
    return bytes(page.write_pdf(stylesheets=[css], font_config=fonts, finisher=_actual_size))


def _actual_size(_document: object, pdf: Any) -> None:
    """Asks the viewer not to shrink the sheet when it prints."""
    pdf.catalog["ViewerPreferences"] = "<</PrintScaling /None>>"
