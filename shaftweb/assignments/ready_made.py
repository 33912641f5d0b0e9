"""The ready-made assignments in fixtures/assignments."""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.conf import settings
from django.utils.translation import get_language

from calc.registry import SEQUENCES
from shaftweb.courses.models import Course

from .models import Assignment

USUAL_DESIGN_PERCENT = 20


@dataclass(frozen=True)
class ReadyMade:
    slug: str
    titles: dict[str, str]
    descriptions: dict[str, str]
    settings: dict[str, Any]  # fields of an Assignment

    @property
    def title(self) -> str:
        return self.titles.get(get_language(), self.titles["en"])

    @property
    def description(self) -> str:
        return self.descriptions.get(get_language(), self.descriptions["en"])


@cache
def ready_made() -> dict[str, ReadyMade]:
    paths = sorted((settings.FIXTURES_DIR / "assignments").glob("*.json"))
    files = {path.stem: json.loads(path.read_text(encoding="utf-8")) for path in paths}
    return {
        slug: ReadyMade(slug, data["title"], data["description"], data["settings"])
        for slug, data in sorted(files.items(), key=lambda item: item[1]["order"])
    }


def draft(course: Course, source: str) -> Assignment | None:
    """An unsaved assignment from a ready-made one, or from a sequence with its default ranges."""
    if template := ready_made().get(source):
        title, fields = template.title, template.settings
    elif sequence := SEQUENCES.get(source):
        stages = [stage.key for stage in sequence.stages]
        title, fields = str(sequence.title), {"sequence": source, "stages": stages}
    else:
        return None
    share = USUAL_DESIGN_PERCENT if SEQUENCES[fields["sequence"]].is_a_design else 0
    return Assignment(course=course, title=title, **{"design_percent": share, **fields})
