import hashlib
import json
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django_tasks_db.models import DBTaskResult

from shaftweb.accounts.models import User
from shaftweb.books.drafts import new_textbook
from shaftweb.operations import archive, backup
from shaftweb.reports import jobs
from shaftweb.reports.models import Report
from tests.course import account, run_jobs

from .threads import at_once

pytestmark = pytest.mark.django_db(transaction=True)
USERS = "tables/accounts_user.jsonl"


@pytest.fixture
def saved(course, monkeypatch, tmp_path_factory):
    """Of a site with a book, a graded hand-in, its reports, an upload and a waiting job."""
    monkeypatch.setattr(jobs, "render_pdf", lambda *args: b"%PDF of the hand-in")
    textbook = new_textbook(course.course, course.instructor, {"title": "Посібник"}, is_main=True)
    textbook.examples.create(sequence="key", printed={"b": "10"})
    course.set(stages=["loads"], kept_edition=textbook.latest)
    course.assignment.variants.update(edition=textbook.latest)
    course.hand_in({"wheel.T": "675,0 Н·м", "wheel.Cx": '"\\\u2028'})
    course.grade("88,5", "Добре", release=True)
    run_jobs()
    jobs.render_report.enqueue(0)
    default_storage.save("uploads/ескіз 1.png", ContentFile(bytes(range(256))))
    folder = tmp_path_factory.mktemp("backups")
    call_command("backup", folder)
    return next(folder.iterdir())


def everything():
    models = apps.get_models(include_auto_created=True)
    rows = {model: list(model._base_manager.order_by("pk").values()) for model in models}
    return rows, {name: default_storage.open(name).read() for name in backup.stored_files()}


def refusal(path, *options):
    before = everything()
    with pytest.raises(CommandError) as refused:
        call_command("restore", path, *options)
    assert (refused.value.returncode, everything()) == (2, before)
    return str(refused.value)


def rewritten(path, change, *, honest=True):
    """`change` edits the members and the manifest. An honest manifest has the new digests."""
    with ZipFile(path) as original:
        members = {name: original.read(name) for name in original.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(members, manifest)
    if honest:
        manifest["sha256"] = {n: hashlib.sha256(data).hexdigest() for n, data in members.items()}
    with ZipFile(copy := path.with_suffix(".copy"), "w", ZIP_DEFLATED) as changed:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            changed.writestr(name, content)
    return copy


def test_a_round_trip_brings_back_every_row_and_file(course, saved):
    before = everything()
    course.grade("10")
    default_storage.delete("uploads/ескіз 1.png")
    default_storage.save("later.txt", ContentFile(b"later"))
    assert "--replace" in refusal(saved)

    call_command("restore", saved, "--replace")
    assert everything() == before
    assert course.learner.get(course.url("report_pdf")).getvalue() == b"%PDF of the hand-in"
    assert account("newcomer", "Student 03").pk > course.classmate.pk
    assert saved.stat().st_mode & 0o077 == 0


def test_an_earlier_versions_backup_fills_an_empty_site(course, saved):
    def without_sessions(members, manifest):
        manifest["migrations"].remove(["sessions", "0001_initial"])
        del manifest["columns"]["django_session"], members["tables/django_session.jsonl"]

    call_command("flush", interactive=False)
    for name in list(backup.stored_files()):
        default_storage.delete(name)
    call_command("restore", rewritten(saved, without_sessions))
    course.learner.force_login(course.student)
    assert "88.5" in course.learner.get(course.url("result")).text


def test_a_backup_shows_one_moment_and_holds_up_no_writer(course, saved, monkeypatch):
    write_member, report = backup.write_member, Report.objects.first()

    def write_meanwhile():
        account("newcomer", "Student 03")
        report.delete()
        default_storage.delete(report.file.name)

    def interrupted(*args):
        write_member(*args)
        if args[2] == USERS and report.pk:
            at_once(write_meanwhile)

    monkeypatch.setattr(backup, "write_member", interrupted)
    # The first pass has the report's row and misses its file, so it is made again.
    assert backup.back_up(saved) == set()
    with ZipFile(saved) as made:
        assert len(made.read(USERS).splitlines()) == User.objects.count() == 6


def test_damaged_and_hostile_archives_change_nothing(saved, monkeypatch):
    def with_member(name, content=b"x", **options):
        return rewritten(saved, lambda members, _: members.update({name: content}), **options)

    for name in (
        "files/../out",
        "files//tmp/out",
        "files/a\\..\\out",
        "files/C:out",
        "files/uploads",
    ):
        assert "unsafe name" in refusal(with_member(name), "--replace")
    assert "manifest lists" in refusal(with_member("secret_key"), "--replace")
    assert "damaged at" in refusal(with_member(USERS, honest=False), "--replace")
    assert "IntegrityError" in refusal(with_member(USERS, b""), "--replace")
    later = rewritten(saved, lambda _, manifest: manifest["migrations"].append(["courses", "9999"]))
    assert "later version" in refusal(later, "--replace")
    monkeypatch.setattr(archive, "ALWAYS_UNPACKED", 0)
    assert "unpacks" in refusal(with_member("files/zeros", bytes(2**23)), "--replace")
    whole = saved.read_bytes()
    for content in (b"", whole[:-100], whole[:2000] + bytes(500) + whole[2500:]):
        saved.write_bytes(content)
        assert "damaged" in refusal(saved, "--replace")


def test_neither_command_treads_on_work(saved, settings):
    assert "among the stored files" in refusal(settings.MEDIA_ROOT / "backup.zip", "--replace")
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", saved)
    with pytest.raises(CommandError, match="no folder"):
        call_command("backup", f"{saved.parent}/nightly/")
    job = DBTaskResult.objects.get()
    job.claim("alive")
    [message] = at_once(lambda: refusal(saved, "--replace"))
    job.set_successful(None)
    assert "middle of a job" in message
