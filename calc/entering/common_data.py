"""The data that all variants share, as controls over the lines in which they are stored."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from calc.common import line_of, read_lines, with_lines
from calc.marking.reading import clean
from calc.sheet import Book
from calc.sheet.inputs import Rows

from .draft import Draft, inputs_of, text_of, typed_from
from .form import Control, Form, read_controls
from .rows import change_rows

DASH = "—"  # takes a value out of the variants, and is stored as null
MOST_SAMPLES_SHOWN = 3

Path = tuple[str, ...]


@dataclass(eq=False)
class Datum:
    """One value of the task, or a whole list."""

    control: Control
    path: Path
    rivals: list["Datum"] = field(default_factory=list)  # other ways to give the same thing
    samples: list[str] = field(default_factory=list)

    @property
    def key(self) -> str:
        return ".".join(self.path)

    @property
    def texts(self) -> list[tuple[str, str]]:
        return [(c.name, clean(c.text)) for c in self.control.walk() if c.kind != "group"]

    @property
    def is_set(self) -> bool:
        return bool(self.control.typed)


@dataclass(frozen=True)
class Section:
    control: Control
    data: list[Datum]

    @property
    def count(self) -> int:
        return sum(datum.is_set for datum in self.data)

    @property
    def is_faulty(self) -> bool:
        return any(control.refusal for control in self.control.walk())


class CommonData:
    """Only a control that was changed rewrites a line, so the others stay as they were typed."""

    def __init__(self, sequence: str, book: Book | None, lines: str) -> None:
        self.lines, self.values = lines, read_lines(lines)
        self._lay_out(Draft(sequence, typed_from(inputs_of(sequence, book), {}), {}, book))
        given: dict[str, Any] = {}
        for datum in self.data:
            if (value := self._stored(datum)) is not _ABSENT:
                is_implied = value is None and any(map(self._has_a_value, datum.rivals))
                _put(given, datum.path, DASH if value is None and not is_implied else value)
        self._lay_out(Draft(sequence, typed_from(inputs_of(sequence, book), given), {}, book))
        self._shown = {datum.path: datum.texts for datum in self.data}

    def _lay_out(self, draft: Draft) -> None:
        self.form = Form(draft)
        self.sections = [Section(top, list(_data_in(top, ()))) for top in self.form.controls]
        self.data = [datum for section in self.sections for datum in section.data]

    def _stored(self, datum: Datum) -> Any:
        """From its own line, or from one that gives the whole of an object."""
        whole = self.values.get(datum.path[0]) if datum.path[1:] else None
        inner = _at(whole, datum.path[1:]) if isinstance(whole, Mapping) else _ABSENT
        value = self.values.get(datum.key, inner)
        is_a_list = isinstance(datum.control.input, Rows)
        fits = isinstance(value, list) if is_a_list else not isinstance(value, list | Mapping)
        return value if fits and value != [] else _ABSENT

    def _has_a_value(self, datum: Datum) -> bool:
        return self._stored(datum) not in (None, _ABSENT)

    @property
    def shown_keys(self) -> set[str]:
        stored = [datum for datum in self.data if self._stored(datum) is not _ABSENT]
        return {datum.key if datum.key in self.values else datum.path[0] for datum in stored}

    def enter(self, posted: Mapping[str, Any], verb: str = "", target: str = "") -> None:
        """`verb` may add, move or remove a row of a list."""
        draft = self.form.draft
        texts = {**self.form.texts, **{name: posted[name] for name in posted}}
        draft = Draft.posted(draft.sequence, texts, {}, draft.book)
        if verb:
            change_rows(draft, verb, target)
        self._lay_out(draft)

    def show_samples(self, drawn: Sequence[Mapping[str, Any]]) -> None:
        for datum in self.data:
            values = [v for given in drawn if (v := _at(given, datum.path)) not in (None, _ABSENT)]
            texts = (_sample_text(datum.control, value) for value in values)
            datum.samples = list(dict.fromkeys(texts))[: MOST_SAMPLES_SHOWN + 1]

    def changed_lines(self) -> str:
        """A control that cannot be read gets its refusal, and changes nothing."""
        values: dict[str, Any] = {}
        changed = [datum for datum in self.data if datum.texts != self._shown[datum.path]]
        for datum in changed:
            control = datum.control
            is_a_dash = control.is_leaf and clean(control.typed) == "-"
            value = None if is_a_dash else read_controls([control]).get(datum.path[-1], _ABSENT)
            if not any(one.refusal for one in control.walk()):
                self._change(values, datum, value)
        for datum in changed:
            is_given = any(one.is_set for one in (datum, *datum.rivals))
            for rival in (one for one in (datum, *datum.rivals) if datum.rivals and not one.is_set):
                # Or the variants would have both their own speed in rpm and yours in rad/s.
                self._change(values, rival, None if is_given and rival.samples else _ABSENT)
        lines = {k: None if v is _ABSENT else line_of(k, v) for k, v in values.items()}
        return with_lines(self.lines, lines)

    def _change(self, values: dict[str, Any], datum: Datum, value: Any) -> None:
        top = datum.path[0]
        whole = self.values.get(top) if datum.path[1:] and datum.key not in self.values else None
        if not isinstance(whole, Mapping):
            values[datum.key] = value
            return
        whole = deepcopy(values.get(top, whole))
        whole = {} if whole is _ABSENT else whole
        _put(whole, datum.path[1:], value)
        values[top] = whole or _ABSENT


_ABSENT: Any = Ellipsis


def _data_in(control: Control, path: Path) -> Iterator[Datum]:
    """Variants differ, so even an input that only some of them take is offered."""
    control.applies, key = True, control.input.key
    if control.kind != "group":
        yield Datum(control, (*path, key))
        return
    inner = (*path, key) if key else path
    data = [datum for child in control.children for datum in _data_in(child, inner)]
    for datum in data if getattr(control.input, "is_either", False) else ():
        datum.rivals = [other for other in data if other is not datum]
    yield from data


def _at(given: Any, path: Iterable[str]) -> Any:
    for key in path:
        given = given.get(key, _ABSENT) if isinstance(given, Mapping) else _ABSENT
    return given


def _put(given: dict[str, Any], path: Path, value: Any) -> None:
    for key in path[:-1]:
        given = given.setdefault(key, {})
    if value is _ABSENT:
        given.pop(path[-1], None)
    else:
        given[path[-1]] = value


def _sample_text(control: Control, value: Any) -> str:
    one = control.input
    if not isinstance(one, Rows):
        text = text_of(one, value)
        return str(control.options.get(text, text)) if control.kind == "select" else text
    options = getattr(one.inputs[0], "options", {})
    if one.inputs[0].key:
        return f"{len(value)} × {one.item}"
    return " + ".join(str(options.get(item, item)) for item in value)
