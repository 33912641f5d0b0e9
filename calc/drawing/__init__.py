"""Sheets drawn to the ESKD standards: one display list, written as SVG, PDF or DXF."""

from .dxf import to_dxf
from .form import TitleBlock
from .items import Drawing
from .pdf import page_css, page_html, to_pdf
from .svg import to_svg

__all__ = ["Drawing", "TitleBlock", "page_css", "page_html", "to_dxf", "to_pdf", "to_svg"]
