"""A variant's values, by their paths, put together as a case that is solved and self-tested."""

import json
import logging
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from calc.cases import Case
from calc.common import Common
from calc.i18n import Label, Text, _
from calc.registry import solve
from calc.sheet import Book, CaseError, Origin, Sheet
from calc.sheet.errors import Notice
from calc.sheet.inputs import Rows
from calc.sheet.steps import within
from calc.variants import self_test

from .places import ANY_ITEM, CHOICES, GIVEN, Path, at_key, key_of, places_of, title_at

Values = Iterable[tuple[Sequence[str], Any]]
DEEPEST = 8

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Trial:
    unused: list[str]
    warnings: list[Notice]
    is_sound: bool
    defaults: dict[str, Any] = field(default_factory=dict)  # taken for what the case leaves out


def assemble(sequence: str, values: Values, common: Common) -> Case:
    """The assignment's common data fill in. Where they differ from the table, neither wins."""
    tree: dict[str, Any] = {GIVEN: {}, CHOICES: {}}
    for path, value in (*values, *common_values(sequence, common)):
        for leaf, plain in leaves(tuple(path), value):
            _put(tree, leaf, plain)
    lists = {place.path for place in places_of(sequence) if isinstance(place.input, Rows)}
    return Case(
        sequence, _with_lists(tree[GIVEN], (GIVEN,), lists), tree[CHOICES], book=common.book
    )


def common_values(sequence: str, common: Common) -> Iterator[tuple[Path, Any]]:
    for key, value in common.given.items():
        places = [place for place in at_key(sequence, key) if place.key == key]
        yield places[0].path if places else (GIVEN, *key.split(".")), value
    yield from (((CHOICES, key), value) for key, value in common.choices.items())


def leaves(path: Path, value: Any) -> Iterator[tuple[Path, Any]]:
    if path[0] == CHOICES or not isinstance(value, Mapping | list | tuple):
        yield path, value
    elif len(path) > DEEPEST:
        raise CaseError(key_of(path), _("The variants have no such place in their data."))
    else:
        for key, inner in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from leaves((*path, str(key)), inner)


def _put(tree: Any, path: Path, value: Any) -> None:
    for part in path[:-1]:
        tree = tree.setdefault(part, {}) if isinstance(tree, dict) else None
    if not isinstance(tree, dict) or tree.setdefault(path[-1], value) != value:
        message = _("This has two different values. Check the data common to all variants.")
        raise CaseError(key_of(path), message)


def _with_lists(node: Any, path: Path, lists: set[Path]) -> Any:
    if not isinstance(node, dict):
        return node
    if path not in lists:
        return {key: _with_lists(inner, (*path, key), lists) for key, inner in node.items()}
    items = {key: _with_lists(inner, (*path, ANY_ITEM), lists) for key, inner in node.items()}
    numbered = sorted(filter(str.isdecimal, items), key=lambda key: (len(key), key))
    result = [items.pop(key) for key in numbered]
    for name, item in items.items():
        namesakes = [one for one in result if isinstance(one, dict) and one.get("name") == name]
        if namesakes and isinstance(item, dict):
            for key, value in item.items():
                _put({GIVEN: namesakes[0]}, (GIVEN, key), value)
        else:
            result.append({"name": name} | item if isinstance(item, dict) else item)
    return result


def try_out(case: Case) -> Trial:
    """Raises the refusal of a case that has no solution, or whose key fails the marker."""
    return _tried(json.dumps(replace(case, book=None).to_json()), case.book)


@lru_cache(maxsize=1000)  # a table is tried for its preview, its import and its issue
def _tried(text: str, book: Book | None) -> Trial:
    case = replace(Case.from_json(json.loads(text)), book=book)
    try:
        solution = solve(case)
        self_test(case, solution)
    except CaseError:
        raise
    except Exception as error:
        logger.error("fault on %s: %r", text, error)
        message = _("ShaftWeb cannot make a reliable answer key for these numbers. Check them.")
        raise CaseError("", message) from error
    sheet = solution.sheet
    unused = [notice.field for notice in sheet.unused]
    warnings = [_in_words(sheet, notice) for notice in sheet.warnings if notice.field not in unused]
    defaults = {
        key_of(leaf).removeprefix("shaft."): plain
        for key, value in sheet.defaults.items()
        for leaf, plain in leaves((GIVEN, key), value)
    }
    return Trial(unused, warnings, solution.sequence.suits_a_student(sheet), defaults)


def _in_words(sheet: Sheet, notice: Notice) -> Notice:
    """A warning about a step goes by the step's name, since a table has no heading for it."""
    if (step := sheet.steps.get(notice.field)) is None or step.origin is Origin.PINNED:
        return notice
    name = within(step.scope.title, step.term.name) if step.scope.title else step.term.name
    name = within(step.scope.part_title, name) if step.scope.part_title else name
    return Notice("", within(name, notice.message))


def named(
    sequence: str, problem: CaseError | Notice, headings: Mapping[str, str] | None = None
) -> Label:
    """Its field goes by its column's heading, where `headings` has one for its key."""
    if not problem.field:
        return problem.message
    key = re.sub(r"\[([^][]+)\]", r".\1", problem.field)
    spellings = (key, key.removeprefix("drive."), f"{CHOICES}.{key}")
    heading = next(filter(None, map((headings or {}).get, spellings)), None)
    name = heading or title_at(sequence, problem.field)
    return Text("%(name)s: %(problem)s", {"name": name, "problem": problem.message})


def in_variant(number: int, problem: Label | CaseError | Notice) -> Label:
    if isinstance(problem, CaseError | Notice):
        problem = str(problem if problem.field else problem.message)
    return _("Variant %(number)s: %(problem)s") % {"number": number, "problem": problem}
