"""Django's templates, which here let go of a page's values as soon as it is rendered.

Django leaves them in a context that refers to itself. A solved sheet among them would then wait
for the garbage collector, which takes longer to free it than it took to solve.
"""

from typing import Any

from django.http import HttpRequest
from django.template import RequestContext
from django.template.backends import django
from django.utils.safestring import SafeString


class Templates(django.DjangoTemplates):
    def get_template(self, template_name: str) -> "Template":
        return Template(super().get_template(template_name).template, self)


class Template(django.Template):
    def render(self, context: Any = None, request: HttpRequest | None = None) -> SafeString:
        if request is None:
            return SafeString(super().render(context))
        whole = RequestContext(request)
        with whole.push(context or {}):
            return self.template.render(whole)
