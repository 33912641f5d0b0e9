"""Acting on the workbench as a browser without scripts would."""

import json
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calc.entering.form import Form
from shaftweb.workbench.models import Design

SHAFT = "shaft-manual-4-1-unpinned"


def url(name, *args):
    return reverse(f"workbench:{name}", args=args)


def open_example(client, slug=SHAFT):
    assert client.post(url("example", slug)).status_code == 302
    return Design.objects.latest("pk")


def upload(content, name="mine.json"):
    data = content if isinstance(content, bytes) else json.dumps(content).encode()
    return {"file": SimpleUploadedFile(name, data)}


class Controls(HTMLParser):
    """What the page's form would send."""

    def __init__(self, html):
        super().__init__()
        self.values, self.select = {}, None
        self.feed(html[html.index('id="bench"') :])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "input":
            self.values[attrs["name"]] = attrs.get("value", "")
        elif tag == "select":
            self.select = attrs["name"]
            self.values[self.select] = ""
        elif tag == "option" and "selected" in attrs:
            self.values[self.select] = attrs["value"]


def submit(client, design, changes=None, action="run", page="design"):
    texts = Form(design.draft).texts if page == "design" else {}
    response = client.post(url(page, design.pk), texts | (changes or {}) | {"action": action})
    design.refresh_from_db()
    return response
