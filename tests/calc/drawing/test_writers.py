import io
from functools import cache
from xml.etree import ElementTree

import pytest
from django.utils import translation
from pypdf import PdfReader

from calc.drawing import TitleBlock, page_css, page_html, to_pdf, to_svg
from calc.drawing.font import font_face
from calc.registry import solve
from calc.sheet import Working
from shaftweb.reports.pdf import make_fetcher

from .ink import SVG, Glyphs, Ink, embedded_font
from .shafts import drawn, example, read_dxf

MM = 72 / 25.4


@cache
def solution():
    return solve(example())


@cache
def russian():
    with translation.override("ru"):
        return drawn(solution())


def bare_sheet(block):
    """Nothing is entered, so only the title block takes time to draw."""
    return drawn(solution(), Working({}, asked=list(solution().sheet.steps.values())), block)


def size_of(page):
    return round(page.mediabox.width / MM, 2), round(page.mediabox.height / MM, 2)


def test_the_pdf_is_one_searchable_page_at_true_scale():
    (page,) = PdfReader(io.BytesIO(to_pdf(russian()))).pages
    assert size_of(page) == (russian().width, russian().height)
    text = page.extract_text()
    for expected in ("Вал тихоходный", "Сталь 45 ГОСТ 1050-2013", "⌀60k6", "+0,021", "18P9"):
        assert expected in text

    levels = {}

    def note_level_lines(operator, args, matrix, _text_matrix):
        if operator in (b"m", b"l"):
            x, y = (matrix[k] * args[0] + matrix[k + 2] * args[1] + matrix[k + 4] for k in (0, 1))
            levels.setdefault(round(y, 2), []).append(x / MM)

    page.extract_text(visitor_operand_before=note_level_lines)
    lengths = {round(max(xs) - min(xs), 2) for xs in levels.values()}
    assert solution().sheet.values["layout.L"] in lengths  # the overall length's own line


def test_it_is_a_page_of_its_own_format_inside_a_report():
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration

    fetcher, fonts = make_fetcher(), FontConfiguration()
    report = "@page{size:A4;margin:25mm;@bottom-right{content:'folio'}}" + page_css([russian()])
    html = HTML(string=f"<p>before</p>{page_html(russian())}<p>after</p>", url_fetcher=fetcher)
    css = CSS(string=report, url_fetcher=fetcher, font_config=fonts)
    pages = PdfReader(io.BytesIO(html.write_pdf(stylesheets=[css], font_config=fonts))).pages
    assert [size_of(page) for page in pages] == [(210, 297), (594, 420), (210, 297)]
    assert ["folio" in page.extract_text() for page in pages] == [True, False, True]
    assert "Вал тихоходный" in pages[1].extract_text()
    assert any(
        "osifont" in f.get_object()["/BaseFont"] for f in (pages[1]["/Resources"]["/Font"].values())
    )


def test_the_svg_carries_just_the_letters_that_it_uses():
    svg = to_svg(russian())
    root = ElementTree.fromstring(svg)
    used = set("".join(text.text for text in root.iter(f"{SVG}text")))
    assert set(map(chr, embedded_font(svg).getBestCmap())) >= used
    assert (root.get("width"), root.get("height")) == ("594mm", "420mm")
    assert len(svg) < 100_000


@pytest.mark.parametrize("letter", "ЁёЭэ")
def test_no_letter_is_a_black_box(letter):
    from fontTools.pens.areaPen import AreaPen

    glyphs = Glyphs(embedded_font(font_face()))
    pen, (left, bottom, right, top) = AreaPen(glyphs.shapes), glyphs.measure(letter)[1]
    glyphs.shapes[glyphs.names[ord(letter)]].draw(pen)
    assert abs(pen.value) < 0.6 * (right - left) * (top - bottom)


@pytest.mark.parametrize("language", ["en", "uk"])
def test_users_text_of_any_length_stays_in_its_cell(language):
    block = TitleBlock("Щ" * 900, "Довгеім'я " * 40, "W" * 30, "Университет " * 70, "Ґ-1", "9" * 30)
    with translation.override(language):
        svg = to_svg(bare_sheet(block))
    ink = Ink(svg, Glyphs(embedded_font(svg)))
    assert ink.texts_that_touch_texts() == ink.texts_that_touch_lines() == []
    assert any(text.startswith("ЩЩЩ") and text.endswith("...") for text in ink.texts)


def test_users_text_stays_plain_text():
    typed = "<b>&%%c50%%d\\P{\\H9;x}^J\\U+0041 %<a>%"
    drawing = bare_sheet(TitleBlock(designation=typed + "\r\n0\nEOF\x00\ud800", designer="李 😀"))
    shown = typed + " 0 EOF"
    texts = [text.text for text in ElementTree.fromstring(to_svg(drawing)).iter(f"{SVG}text")]
    assert shown in " ".join(texts)
    assert "李 😀" in texts

    document = read_dxf(drawing)
    assert not document.audit().has_errors
    entities = document.modelspace().query("TEXT MTEXT")
    assert shown.replace(" ", "") in "".join(e.plain_text() for e in entities).replace(" ", "")
    assert not any(code in e.dxf.text for e in entities for code in ("%%", "\\U", "\\P", "%<"))


def test_the_dxf_has_layers_and_dimensions_that_cad_can_redraw():
    with translation.override("ru"):
        document = read_dxf(russian())
    model = document.modelspace()
    used = {entity.dxf.layer for entity in model}
    assert {"OUTLINE", "AXES", "DIMENSIONS", "HATCHING", "TEXT", "FRAME"} <= used
    assert used <= {layer.dxf.name for layer in document.layers}
    assert (document.units, len(model.query("HATCH"))) == (4, 2)
    seats = [e for e in model.query("DIMENSION") if e.dxf.text.startswith("⌀<>k6")]
    assert [seat.get_measurement() for seat in seats] == pytest.approx([60, 60])
    assert seats[0].dxf.text == "⌀<>k6({\\H0.71x;\\S+0,021^ +0,002;})"
    seats[0].render()
    assert "⌀60k6" in seats[0].get_geometry_block().query("MTEXT")[0].text
