"""A draft laid out as controls, and read back as a case with each refusal at its control."""

import re
from collections import ChainMap
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from calc.cases import Case
from calc.i18n import Label, _
from calc.marking.reading import Unreadable, is_blank, read_number, read_option
from calc.sheet import CaseError
from calc.sheet.inputs import Amount, Group, Input, Rows, Select

from .catalogue import INPUTS
from .draft import NOTE, ROOT, Draft, Typed, inputs_of, option_text, text_of, unfolded

MOST_COLUMNS = 3
# A design hands some of its data on to these parts, which refuse them as their own.
_HANDED_ON = re.compile(r"^(.*shaft|drive)\.")
_KINDS = {Amount: "amount", Select: "select", Group: "group", Rows: "rows", Input: "text"}


@dataclass(eq=False)
class Control:
    """An input with what is typed in it. A row of a list is a control too."""

    input: Input
    kind: str
    name: str
    addresses: list[str]  # what refusals call it: an item of a list goes by number or by name
    title: str  # with the rows and the object that it stands in
    applies: bool
    typed: Any
    children: list["Control"] = field(default_factory=list)
    siblings: Sequence[Input] = ()
    refusal: str = ""
    default: str = ""

    @property
    def label(self) -> str:
        return _label(self.input)

    @property
    def options(self) -> dict[str, Label]:
        assert isinstance(self.input, Select)
        return {option_text(option): label for option, label in self.input.options.items()}

    @property
    def shown(self) -> str:
        return str(
            self.options.get(self.typed, self.typed) if self.kind == "select" else self.typed
        )

    @property
    def is_table(self) -> bool:
        return isinstance(self.input, Rows) and len(self.input.inputs) <= MOST_COLUMNS

    @property
    def is_used(self) -> bool:
        return any(c.refusal or (c.is_leaf and c.applies and c.typed) for c in self.walk())

    @property
    def is_leaf(self) -> bool:
        return isinstance(self.typed, str)

    @property
    def text(self) -> str:
        """What a page sends for it."""
        if self.kind == "rows":
            return str(len(self.typed))
        return str(self.typed if self.is_leaf else self.typed.get(NOTE, ""))

    def walk(self) -> Iterator["Control"]:
        yield self
        for child in self.children:
            yield from child.walk()


def _label(one: Input) -> str:
    unit = str(one.unit) if isinstance(one, Amount) else ""
    return f"{one.label}, {unit}" if unit else str(one.label)


class Form:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        root = Control(Input("", ""), "group", ROOT, [""], "", True, draft.typed)
        self.controls = _laid_out(
            inputs_of(draft.sequence, draft.book), root, ChainMap(draft.typed)
        )
        self.all = [control for top in self.controls for control in top.walk()]
        self._at = {address: c for c in self.all if c.applies for address in c.addresses}

    def case(self) -> Case:
        """Marks every control that cannot be read, and raises the refusal of the first."""
        given = read_controls(self.controls)
        if refused := self.refused:
            raise CaseError(refused[0].addresses[0], refused[0].refusal)
        return Case(self.draft.sequence, given, self.draft.choices, book=self.draft.book)

    @property
    def refused(self) -> list[Control]:
        return [control for control in self.all if control.refusal]

    @property
    def texts(self) -> dict[str, str]:
        return {control.name: control.text for control in self.all if control.kind != "group"}

    def at(self, address: str) -> Control | None:
        return self._at.get(address) or self._at.get(_HANDED_ON.sub("", address))

    def refuse(self, error: CaseError) -> Control | None:
        if (control := self.at(error.field)) is not None:
            control.refusal = self.worded(error.message, control.siblings)
        return control

    def blame(self, causes: Sequence[Control], error: CaseError, step_name: str) -> None:
        """For the refusal of a step that is worked from these inputs."""
        reason = ": ".join(filter(None, (step_name, self.worded(error.message))))
        for control in causes:
            control.refusal = str(_("Check this value. %(reason)s") % {"reason": reason})

    def worded(self, message: Label, nearest: Sequence[Input] = ()) -> str:
        """With labels in place of the keys of inputs."""
        # A project passes on the refusals of its parts, which have inputs that it lacks.
        known = (*chain(*INPUTS.values()), *(control.input for control in self.all))
        everywhere = [one for one in known if "_" in one.key]
        return _with_labels(message, [*everywhere, *nearest])

    def show_defaults(self, defaults: dict[str, Any]) -> None:
        for address, value in defaults.items():
            if isinstance(value, dict):
                self.show_defaults({f"{address}.{key}": one for key, one in value.items()})
            elif (control := self.at(address)) is not None and control.is_leaf:
                text = text_of(control.input, value)
                is_select = control.kind == "select"
                control.default = str(control.options.get(text, "")) if is_select else text


def _laid_out(inputs: Sequence[Input], parent: Control, seen: ChainMap[str, Any]) -> list[Control]:
    controls: list[Control] = []
    typed = seen.maps[0]
    for one in inputs:
        applies = parent.applies and (one.when is None or seen.get(one.when[0]) in one.when[1])
        empty: Any = [] if isinstance(one, Rows) else {} if isinstance(one, Group) else ""
        control = Control(
            one,
            _KINDS[type(one)],
            f"{parent.name}/{one.key}",
            [".".join(filter(None, (address, one.key))) for address in parent.addresses],
            ". ".join(filter(None, (parent.title, _label(one)))),
            applies,
            typed.get(one.key, empty),
            siblings=parent.siblings if parent.input.key == "" and parent.siblings else inputs,
        )
        if isinstance(one, Group) and not one.key:
            control.name, control.title = parent.name, parent.title
            control.children = _laid_out(one.inputs, control, seen)
            control.name, control.addresses = f"{parent.name}/~{len(controls)}", []
        elif isinstance(one, Group):
            control.children = _laid_out(one.inputs, control, seen.new_child(control.typed))
        elif isinstance(one, Rows):
            control.children = list(_rows(one, control, parent.title))
        controls.append(control)
    return controls


def _rows(rows: Rows, whole: Control, within: str) -> Iterator[Control]:
    for index, typed in enumerate(whole.typed):
        own_name = typed.get("name", "").strip()
        names = [str(index), *filter(None, [own_name or typed.get("type")])]
        addresses = [f"{address}[{name}]" for address in whole.addresses for name in names]
        addresses[1:1] = filter(None, [own_name])  # as its steps are called
        row = Control(
            Input(rows.key, f"{rows.item} {own_name or index + 1}"),
            "row",
            f"{whole.name}/{index}",
            addresses,
            "",
            whole.applies,
            typed,
        )
        row.title = ". ".join(filter(None, (within, row.label)))
        row.children = _laid_out(rows.inputs, row, ChainMap(typed))
        yield row


def read_controls(controls: Sequence[Control]) -> Typed:
    """One that cannot be read gets its refusal, and is left out."""
    data: Typed = {}
    for control in controls:
        key = control.input.key
        if not control.applies:
            continue
        if control.kind == "rows":
            items = [read_controls(row.children) for row in control.children]
            is_bare = any(not one.input.key for row in control.children for one in row.children)
            data |= {key: [i.get("") for i in items] if is_bare else items} if items else {}
        elif control.kind == "group":
            inner = read_controls(control.children)
            data |= {key: inner} if key and inner else inner
        elif not is_blank(control.typed):
            try:
                data[key] = _value(control.input, control.typed)
            except Unreadable as problem:
                control.refusal = str(problem.advice)
    return data


def _value(one: Input, text: str) -> Any:
    if isinstance(one, Select):
        by_text = {option_text(option): option for option in one.options}
        return by_text[text] if text in by_text else read_option(text, one.options)
    if not isinstance(one, Amount):
        return text.strip()
    if one.words:
        with suppress(Unreadable):
            return read_option(text.strip('“”«»" '), one.words)
    return whole_if_it_is(read_number(text, one.unit))


def whole_if_it_is(number: float) -> float:
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def _with_labels(message: Label, inputs: Sequence[Input]) -> str:
    """A refusal names other fields by their keys, which a form does not show."""
    lists_keys = getattr(message, "message", "").startswith("Give exactly one")
    labels = {
        one.key: str(_("“%(label)s”") % {"label": _label(one)})
        for one in unfolded(inputs)
        if lists_keys or not one.key.isalpha()
    }
    return re.sub(r"\w+", lambda word: labels.get(word[0], word[0]), str(message))
