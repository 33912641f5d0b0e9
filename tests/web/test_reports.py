import io
import re
from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone
from pypdf import PdfReader
from weasyprint.urls import FatalURLFetchingError

from calc.figures.typeface import REGULAR, _advances
from calc.registry import solve
from shaftweb.reports import jobs, pdf
from shaftweb.reports.document import Cover, solved_document
from shaftweb.reports.fewer_boxes import with_fewer_boxes
from shaftweb.reports.models import Report
from tests.cases import changed
from tests.course import run_jobs


@pytest.fixture
def short(course):
    """A hand-in with a short report."""
    course.set(stages=["loads", "reactions"])
    return course


def state(course):
    return course.learner.get(course.url("report"), headers={"HX-Request": "true"}).text


def test_a_report_shows_its_progress_and_is_made_once(short, monkeypatch):
    short.hand_in({"wheel.T": "675"})
    Report.objects.filter(with_reference=True).delete()
    assert "waiting its turn" in state(short)
    seen, advance = [], Report.advance

    def watched(report, *args):
        advance(report, *args)
        seen.extend(map(int, re.findall(r'<progress value="(\d+)"', state(short))))

    monkeypatch.setattr(Report, "advance", watched)
    run_jobs()
    assert len(seen) >= 3
    assert seen == sorted(seen)
    assert "Download the PDF" in state(short)

    stored = Report.objects.get().file.read()
    short.learner.post(short.url("report"))
    monkeypatch.setattr(jobs, "render_pdf", None)
    run_jobs()
    assert short.learner.get(short.url("report_pdf")).getvalue() == stored
    pages = PdfReader(io.BytesIO(stored)).pages
    fonts = {f.get_object()["/BaseFont"] for p in pages for f in p["/Resources"]["/Font"].values()}
    assert all("Liberation-Serif" in font for font in fonts)


def test_a_failed_or_stalled_report_can_be_asked_for_again(short, monkeypatch):
    short.hand_in({})
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "render_pdf", None)
        run_jobs()
    assert "a fault of ours" in state(short)
    Report.objects.update(state="running", updated_at=timezone.now() - timedelta(minutes=10))
    assert "Make the PDF" in state(short)
    assert "Student 01" in short.pdf(short.learner, "report")


def test_users_text_stays_text(short):
    markup = '</text><img src="file:///absent"> & "x" $\\y$'
    short.student.name = f"Student 01 {markup}"
    short.student.save()
    short.set(title=markup, instructions=markup)
    short.hand_in({"wheel.T": markup})
    short.grade("50", markup)
    assert short.pdf(short.teacher, "review_report").count('<img src="file:///absent">') >= 4
    header = short.teacher.get(short.url("review_report_pdf"))["Content-Disposition"]
    assert re.fullmatch(r'attachment; filename="[\w -]+\.pdf"', header)


def test_the_renderer_reads_no_file_but_our_own(tmp_path):
    private = tmp_path / "private.txt"
    private.write_text("private")
    with pytest.raises((ValueError, FatalURLFetchingError)):
        pdf.make_fetcher().fetch(private.as_uri())


def test_the_font_has_every_character_of_the_calculations(settings):
    catalogues = (settings.BASE_DIR / "calc" / "locale").glob("*/LC_MESSAGES/django.po")
    characters = {c for path in catalogues for c in path.read_text(encoding="utf-8")}
    assert characters - _advances(REGULAR).keys() == {"\n"}


def printed_letters(document):
    """Each with whether it is italic."""
    letters = []

    def note(text, _matrix, _text_matrix, font, _size):
        letters.extend((c, "Italic" in font["/BaseFont"]) for c in "".join(text.split()))

    for page in PdfReader(io.BytesIO(pdf.render_pdf(document))).pages:
        page.extract_text(visitor_text=note)
    return letters


def test_fewer_boxes_print_the_same_letters_with_the_same_slant(monkeypatch):
    document = solved_document(solve(changed(name="bearing-example-9")), Cover("Bearing"))
    with_fewer = printed_letters(document)
    monkeypatch.setattr(pdf, "with_fewer_boxes", lambda html: html)
    assert with_fewer == printed_letters(document)
    assert {("P", True), ("N", False)} <= set(with_fewer)


def test_a_formula_with_letters_that_our_font_lacks_keeps_its_fallback():
    assert "<i>" not in with_fewer_boxes('<td class="math"><i>C</i> = Ж</td>')
    assert "<i>" in with_fewer_boxes('<td class="math"><i>C</i> = 軸</td>')


@pytest.mark.parametrize("style", pdf.STYLES)
def test_every_sheet_of_text_has_the_title_block_and_the_drawing_has_its_own(style):
    document = solved_document(solve(changed(name="project-output-shaft")), Cover("Shaft"))
    brief = replace(document, plates=[], stages=document.stages[:6])
    pages = PdfReader(io.BytesIO(pdf.render_pdf(brief, style))).pages
    title, *texts, drawing = ["MD 00.00.000 CR" in page.extract_text() for page in pages]
    assert len(texts) > 3
    assert set(texts) == {style == "gost"}
    assert not title
    assert not drawing
