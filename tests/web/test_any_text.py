"""Arbitrary text in every form: a page or a refusal, never a fault."""

import re
from html.parser import HTMLParser
from random import Random

from django.db import transaction
from django.urls import reverse
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from .test_access import INSTRUCTORS, url

NASTY = (
    *("nan", "-inf", "1e999", "1e308", "-1e-320", "0", "-0", "-1", "²", "9" * 30, "9" * 5000),
    *("", "\0", "1\0", "\r\n", "я" * 300, "%s {0}", '<b>"', "\u202e😀", "\\"),
    *("9999-12-31T23:59", "a = ["),
)
TEXT = st.sampled_from(NASTY) | st.text(max_size=20) | st.floats().map(repr)
ROUNDS = 2


@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_any_text_on_a_worksheet_is_kept_and_marked(course, caplog, data):
    course.set(tries=None, stages=["loads", "reactions"])
    asked = course.right_answers()
    keys = st.sampled_from(list(asked)) | st.text("ab.\0я ", max_size=3)
    texts = data.draw(st.dictionaries(keys, TEXT, max_size=8))
    stage = data.draw(st.sampled_from(course.assignment.stages))
    assert course.save(stage, texts, check="").status_code == 200
    stored = dict(course.variant.entries.values_list("key", "text"))
    for key in texts.keys() & asked.keys():
        assert stored.get(key, "") == re.sub("[\0\r\n]", "", texts[key])[:1000]
    assert "marking failed" not in caplog.text


NO_FORMS = "figure|chapter|drawing|upload"


class Forms(HTMLParser):
    """Each form of a page, as it would be sent unchanged."""

    def __init__(self, page):
        super().__init__()
        self.forms, self.select = [], None
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name, value = attrs.get("name"), attrs.get("value") or ""
        is_off = attrs.get("type") in ("checkbox", "radio") and "checked" not in attrs
        is_sent = not is_off and name != "csrfmiddlewaretoken"
        if tag == "form":
            self.forms.append((attrs.get("action"), {}))
        elif tag == "select":
            self.select = name
        elif tag == "option" and ("selected" in attrs or self.select not in self.forms[-1][1]):
            self.forms[-1][1][self.select] = [value]
        elif tag in ("input", "textarea") and name and is_sent:
            filled = value or ("1" if "required" in attrs else "")
            self.forms[-1][1].setdefault(name, []).append(filled)


def html_of(response):
    return response.text if response["Content-Type"].startswith("text/html") else ""


def test_any_text_in_any_field_of_a_form_is_taken_or_refused(course):
    course.set(stages=["loads"])
    course.hand_in({})
    pages = [url(course, name) for name in INSTRUCTORS if not re.search(NO_FORMS, name)]
    forms = {
        action or page: fields
        for page in (*pages, reverse("join"), reverse("own_email"))
        for action, fields in Forms(html_of(course.teacher.get(page))).forms
        if fields
    }
    assert len(forms) >= 10
    random = Random(0)
    for address, fields in forms.items():
        for text in ("1\0", *random.sample(NASTY, ROUNDS)):
            name = random.choice(list(fields))
            with transaction.atomic():
                status = course.teacher.post(address, fields | {name: text}).status_code
                transaction.set_rollback(True)
            assert status in (200, 302, 404), (address, name, text)
