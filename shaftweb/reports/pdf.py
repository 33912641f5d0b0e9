"""A report as PDF. The renderer reads our own fonts and styles, and fetches nothing else."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.safestring import mark_safe
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calc.drawing import page_css, page_html
from calc.drawing.frame import FIRST_SHEET, LATER_SHEET, frame_svg
from calc.drawing.pdf import font_configuration
from calc.figures import typeface
from calc.figures.render import to_svg
from shaftweb.operations.memory import collection_paused

from .document import Cover, Document
from .fewer_boxes import with_fewer_boxes
from .shortcuts import BLANK_SVG, report_html_class, share_background

STYLES = ("gost", "plain")
_ASSETS = "https://assets.invalid/"  # only a name: nothing is ever requested from it


def _assets() -> dict[str, Path]:
    styles = (settings.BASE_DIR / "static" / "css").iterdir()
    files = {f"css/{path.name}": path for path in styles}
    files |= {
        f"fonts/{font.name}": font for font in (typeface.REGULAR, typeface.ITALIC, typeface.BOLD)
    }
    return {_ASSETS + name: path for name, path in files.items()}


def make_fetcher(images: Mapping[str, str] | None = None) -> Any:
    """`images` are the SVG files of one report, by their addresses."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnAssetsOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if images and url in images:
                return URLFetcherResponse(url, images[url].encode())
            if path := _assets().get(url):
                return URLFetcherResponse(url, path.read_bytes())
            return super().fetch(url, headers)

    return OwnAssetsOnly(allowed_protocols={"data"}, fail_on_errors=True)


@collection_paused()
def render_pdf(
    document: Document, style: str = "gost", progress: Callable[[int], None] = lambda done: None
) -> bytes:
    """In the active language. `progress` is told the per cent done."""
    images: dict[str, str] = {}

    def address_of(svg: str) -> str:
        """As a data: URL, an image would go through the HTML parser letter by letter."""
        address = f"{_ASSETS}images/{len(images)}.svg"
        images[address] = svg
        return address

    plates = []
    for number, plate in enumerate(document.plates, 1):
        source = address_of(to_svg(plate.drawn(document.solution)))
        plates.append(
            {"number": number, "caption": plate.caption, "after": plate.after, "src": source}
        )
        progress(5 + 25 * number // len(document.plates))
    cover, drawings = document.cover, document.drawings()
    context = {
        "document": document,
        "cover": cover,
        "plates": plates,
        "drawings": [mark_safe(page_html(drawing)) for drawing in drawings],
        "language": get_language(),
        "handed_in": f"{cover.handed_in:%d.%m.%Y}" if cover.handed_in else "",
    }
    frames = {k: address_of(svg) for k, svg in _frames(cover).items()} if style == "gost" else {}
    pages_css = render_to_string("reports/pages.css", {"frames": frames}) + page_css(drawings)
    html = with_fewer_boxes(render_to_string("reports/report.html", context))
    later_sheets = slice(2, -len(drawings) or None) if frames else slice(0)
    return _printed(html, pages_css, make_fetcher(images), later_sheets, progress)


def _printed(
    html: str, pages_css: str, fetcher: Any, later_sheets: slice, progress: Callable[[int], None]
) -> bytes:
    from weasyprint import CSS  # late: the import takes half a second
    from weasyprint.urls import FatalURLFetchingError

    fonts = font_configuration()
    try:
        # As one sheet, since each sheet is matched against every element.
        css = '@import "formula.css"; @import "report.css";' + pages_css
        sheet = CSS(string=css, base_url=f"{_ASSETS}css/", url_fetcher=fetcher, font_config=fonts)
        source = report_html_class()(string=html, url_fetcher=fetcher)
        pages = source.render(stylesheets=[sheet], font_config=fonts)
        progress(80)
        return bytes(
            pages.write_pdf(finisher=lambda _pages, pdf: share_background(pdf, later_sheets))
        )
    except FatalURLFetchingError as error:  # a BaseException, which callers would not catch
        raise RuntimeError(f"the report asked for something that is not ours: {error}") from error


def _frames(cover: Cover) -> dict[str, str]:
    values = {
        "designation": _("MD %(variant)02d.00.000 CR") % {"variant": cover.variant or 0},
        "name": cover.title,
        "organisation": ", ".join(filter(None, (cover.institution, cover.group))),
        "letter": _("E"),
        "designer": cover.student,
        "designer_date": f"{cover.handed_in:%d.%m.%y}" if cover.handed_in else "",
        "checker": cover.instructor,
        "checker_date": f"{cover.graded:%d.%m.%y}" if cover.graded else "",
    }
    language = get_language()[:2]
    return {
        "title": frame_svg(None),
        "first": frame_svg(FIRST_SHEET, language, values | {"sheet": "2"}),
        "later": frame_svg(LATER_SHEET, language, values),
        "blank": BLANK_SVG,
    }
