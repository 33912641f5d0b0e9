"""The generated drawing on the worksheet and in the report, and a student's own upload."""

import io
import re
from datetime import timedelta

import ezdxf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image
from pypdf import PdfReader, PdfWriter

from shaftweb.drawings import uploads
from tests.course import run_jobs


@pytest.fixture
def shaft(course):
    course.make_reducer_shaft(("diameters", "bearing", "shoulders", "keys", "lengths", "fits"))
    return course


def sheet(course, form="svg", **options):
    return course.learner.get(course.url("drawing_sheet", "shaft", form), **options)


def words(response):
    return " ".join(re.findall(r">([^<>]+)</t", response.text))


def picture(kind="PNG"):
    content = io.BytesIO()
    Image.effect_noise((300, 200), 50).save(content, kind)
    return content.getvalue()


def pdf():
    content, writer = io.BytesIO(), PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(content)
    return content.getvalue()


def send(course, content, name="shaft.png"):
    file = SimpleUploadedFile(name, content, "image/png")
    return course.learner.post(course.url("drawing", "shaft"), {"file": file}, follow=True)


def test_the_drawing_shows_only_what_the_student_has_entered(shaft):
    assert shaft.url("drawing", "shaft") in shaft.learner.get(shaft.url("stage", "keys")).text
    answers = shaft.right_answers()
    length = answers["layout.L"]
    assert length not in words(sheet(shaft, data={"key": ""}))

    shaft.save("lengths", {key: text for key, text in answers.items() if "tolerances" not in key})
    sized = sheet(shaft)
    assert length in words(sized)
    assert "k6" not in words(sized)
    assert sheet(shaft, headers={"If-None-Match": sized["ETag"]}).status_code == 304

    shaft.save("fits", answers)
    assert "k6" in words(sheet(shaft, headers={"If-None-Match": sized["ETag"]}))
    drawn = ezdxf.read(io.StringIO(sheet(shaft, "dxf").content.decode(), newline=None))
    measured = [round(d.get_measurement(), 3) for d in drawn.modelspace().query("DIMENSION")]
    assert float(length) in measured


def test_it_is_the_reports_last_page_at_its_true_format(course):
    course.make_reducer_shaft(["lengths"])
    course.hand_in(course.right_answers())
    course.variant.hand_in.reports.filter(with_reference=True).delete()
    run_jobs()
    *_text, last = PdfReader(
        io.BytesIO(course.learner.get(course.url("report_pdf")).getvalue())
    ).pages
    size = [round(float(side) * 25.4 / 72) for side in last.mediabox.upper_right]
    assert size in ([420, 297], [594, 420])
    assert "Student 01" in last.extract_text()


def test_asked_for_their_own_the_student_gets_no_generated_one(shaft):
    shaft.set(drawing="own")
    assert {sheet(shaft, form).status_code for form in ("svg", "pdf", "dxf")} == {404}
    assert "have not uploaded" in shaft.learner.get(shaft.url("hand_in")).text
    send(shaft, picture(), '<b>"вал".png')

    page = shaft.teacher.get(shaft.url("review_drawing", "shaft")).text
    upload = shaft.variant.uploads.get()
    assert shaft.url("review_upload", upload.pk) in page
    assert shaft.url("review_drawing_sheet", "shaft", "svg") in page
    assert "<b>" not in page


def test_a_file_is_served_as_what_it_holds_whatever_its_name(shaft):
    shaft.set(drawing="own")
    files = {"image/png": picture(), "image/jpeg": picture("JPEG"), "application/pdf": pdf()}
    for kind, content in files.items():
        send(shaft, content, "drawing.html")
        served = shaft.learner.get(shaft.url("upload", shaft.variant.uploads.get().pk))
        assert (served["Content-Type"], served.getvalue()) == (kind, content)


def test_other_content_is_refused_and_the_last_file_stays(shaft, monkeypatch):
    shaft.set(drawing="own")
    send(shaft, picture(), "first.png")
    cut_short = (whole[: len(whole) // 2] for whole in (picture(), picture("JPEG"), pdf()))
    for content in (b"<svg onload='alert(1)'/>", picture("GIF"), *cut_short):
        assert "not a whole PDF, PNG or JPEG" in send(shaft, content).text
    monkeypatch.setattr(uploads, "MOST_MEGAPIXELS", 0.05)
    assert "megapixels" in send(shaft, picture()).text
    monkeypatch.setattr(uploads, "LARGEST_MB", 0.01)
    assert "is over 0.01 MB" in send(shaft, picture()).text
    assert shaft.variant.uploads.get().name == "first.png"


def test_a_new_file_replaces_the_last_unless_that_was_handed_in(shaft):
    shaft.set(drawing="own")
    for name in ("draft.png", "first.png"):
        send(shaft, picture(), name)
    shaft.hand_in({})
    assert "This work is closed" in send(shaft, picture(), "too-late.png").text
    shaft.teacher.post(shaft.url("review"), {"return": ""})
    send(shaft, picture(), "second.png")
    assert [upload.name for upload in shaft.variant.uploads.all()] == ["second.png", "first.png"]


@pytest.mark.parametrize("hours", [-1, 1])
def test_what_is_kept_does_not_depend_on_the_clock(shaft, monkeypatch, hours):
    shaft.set(drawing="own")
    start = timezone.now()

    def at(step):
        monkeypatch.setattr(timezone, "now", lambda: start + timedelta(hours=hours * step))

    send(shaft, picture(), "handed-in.png")
    at(1)
    shaft.hand_in({})
    shaft.teacher.post(shaft.url("review"), {"return": ""})
    for step, name in enumerate(("draft.png", "latest.png"), 2):
        at(step)
        send(shaft, picture(), name)
    kept = shaft.variant.uploads.all()
    assert [upload.name for upload in kept] == ["latest.png", "handed-in.png"]
    assert all(upload.file.storage.exists(upload.file.name) for upload in kept)
