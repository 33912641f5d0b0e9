import pytest

from calc.projects.working_drawing import main_view


@pytest.fixture
def unpolished(monkeypatch):
    """For tests of what a sheet says: looking for shorter leaders takes much of its time."""
    monkeypatch.setattr(main_view, "POLISHING_ROUNDS", 0)
