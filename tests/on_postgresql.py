"""A pytest plugin that keeps the tests in which the kind of database can matter."""

from pathlib import Path

import pytest

TESTS = Path(__file__).parent
DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}


@pytest.fixture(autouse=True)
def _stop_at_a_pdf(monkeypatch):
    """Such a test runs up to its PDF here, so .ci/run must not leave it out on SQLite."""

    def skip(*args, **kwargs):
        pytest.skip("its time goes to a PDF")

    monkeypatch.setattr("shaftweb.reports.jobs.render_pdf", skip)
    monkeypatch.setattr("weasyprint.HTML.render", skip)


def pytest_ignore_collect(collection_path):
    return collection_path in (TESTS / "calc", TESTS / "browser") or None


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    items[:] = filter(is_wanted, items)


def is_wanted(item):
    return DATABASE_FIXTURES & set(item.fixturenames) or item.get_closest_marker("django_db")
