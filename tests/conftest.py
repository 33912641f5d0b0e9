import pytest
from django.utils import translation
from hypothesis import settings

from scripts.environment import find_chromium
from shaftweb.operations.memory import collect_seldom

from .course import Course

# No emulated graphics card, and fewer renderer processes.
FRUGAL = ["--disable-gpu", "--disable-software-rasterizer", "--process-per-site"]
# Chromium would start a process to draw the address bar of each window. This list takes the place
# of Playwright's own, so the second line repeats what matters of that.
UNUSED_FEATURES = (
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "InitialWebUI"),
    *("DestroyProfileOnBrowserClose", "HttpsUpgrades", "PaintHolding", "OptimizationHints"),
)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_collection_finish():
    collect_seldom()


@pytest.fixture(autouse=True)
def _english():
    """A request leaves its language active."""
    with translation.override("en"):
        yield


@pytest.fixture
def course(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return Course()


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    args = [*FRUGAL, f"--disable-features={','.join(UNUSED_FEATURES)}"]
    return {**browser_type_launch_args, "executable_path": find_chromium(), "args": args}
