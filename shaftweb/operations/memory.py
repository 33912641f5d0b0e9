"""When the garbage collector runs."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_seldom() -> None:
    """Call it in a long-lived process, once its modules are imported.

    A solved sheet or a laid-out page is thousands of short-lived objects. Left as it is, the
    collector would walk through all of Django and numpy every few requests, at some tens of
    milliseconds a time.
    """
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)


@contextmanager
def collection_paused() -> Iterator[None]:
    """For work whose objects all live until its end, as those of a PDF's pages do."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
