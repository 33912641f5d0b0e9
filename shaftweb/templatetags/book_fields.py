"""Tags and filters for the pages of a book's steps."""

from typing import Any

from django import template

from calc.i18n import Label
from calc.sheet.sources import is_recalled
from calc.sheet.symbols import markup_text

register = template.Library()
register.filter("plain", markup_text)


@register.filter
def beyond(source: Label, usual: Label) -> str:
    """What a step's source adds to the one that the page has named, such as “table 16”."""
    text = str(source)
    if not usual or not text.startswith(str(usual)) or is_recalled(source):
        return text
    return text.removeprefix(str(usual)).lstrip(",; ")


@register.inclusion_tag("books/step_field.html", takes_context=True)
def step_field(context: template.Context, name: str, label: Label, **more: Any) -> dict[str, Any]:
    text, refusal = context["typed"].get(name, ""), context["refusals"].get(name, "")
    return {"name": name, "label": label, "text": text, "refusal": refusal, **more}
