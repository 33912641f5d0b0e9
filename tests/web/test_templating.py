import weakref

from django.template.loader import render_to_string

from shaftweb.operations.memory import collection_paused


class Status:
    value, label = "new", "<b>"


def test_a_page_escapes_its_values_and_lets_go_of_them(rf):
    status = Status()
    kept = weakref.ref(status)
    with collection_paused():
        page = render_to_string("parts/status.html", {"status": status}, rf.get("/"))
        del status
        assert kept() is None
    assert ">&lt;b&gt;<" in page
