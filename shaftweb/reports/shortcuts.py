"""Two savings that lean on WeasyPrint's workings. Check them when its version changes."""

import re
from functools import cache
from typing import Any

BLANK_SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'
_UNUSED_RULE = re.compile(r"^(:is\(|\[dir|::(foot)?note-).*$", re.MULTILINE)


@cache
def report_html_class() -> Any:
    """Without the default rules for footnotes, nested lists and right-to-left text.

    They name no element, so they would be tried on every one.
    """
    from weasyprint import CSS, HTML
    from weasyprint.html import UA

    defaults = CSS(string=_UNUSED_RULE.sub("", UA).replace("\n::marker", "\nli::marker"))

    class ReportHTML(HTML):  # type: ignore[misc]
        def _ua_stylesheets(self, forms: bool = False) -> list[Any]:
            return [defaults]

    return ReportHTML


def share_background(pdf: Any, pages: slice) -> None:
    """The others of these pages take the first one's background image in place of their own.

    WeasyPrint would draw the same SVG anew for each page.
    """
    dictionaries = (pdf.objects[number] for number in pdf.pages["Kids"][::3][pages])
    shared = None
    for page in dictionaries:
        operations = pdf.objects[int(page["Contents"].split()[0])].stream
        background = next(n for n, operation in enumerate(operations) if operation.endswith(b" Do"))
        operations[background] = shared = shared or operations[background]
