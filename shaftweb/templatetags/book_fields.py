"""Tags for the form of a book's step, whose fields depend on the step."""

from typing import Any

from django import template

from calc.i18n import Label
from calc.sheet.symbols import markup_text

register = template.Library()
register.filter("plain", markup_text)


@register.inclusion_tag("books/step_field.html", takes_context=True)
def step_field(context: template.Context, name: str, label: Label, **more: Any) -> dict[str, Any]:
    text, refusal = context["typed"].get(name, ""), context["refusals"].get(name, "")
    return {"name": name, "label": label, "text": text, "refusal": refusal, **more}
