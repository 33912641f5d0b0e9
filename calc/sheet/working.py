"""The numbers that a reader is allowed to see."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from .expression import IF, Call, Quantity, is_nan
from .sheet import Sheet
from .steps import Kind, Origin, Step


@dataclass(frozen=True)
class Working:
    """Figures and report lines take numbers from here alone, so they cannot give any away."""

    values: Mapping[Step, Any]
    complete: bool = False  # nothing is withheld
    typed: Collection[Step] = field(default_factory=frozenset)  # printed with all their figures
    asked: Collection[Step] = field(default_factory=frozenset)

    @classmethod
    def answer_key(cls, sheet: Sheet) -> "Working":
        return cls({step: step.value for step in sheet.steps.values()}, complete=True)

    def of(self, quantity: Quantity) -> Any:
        """Its value, or None if that is withheld."""
        if not isinstance(quantity, Step):
            return _evaluate(quantity, self.of)
        if quantity in self.values:
            return self.values[quantity]
        if quantity.origin is Origin.GIVEN or quantity.is_cut_off:
            return self.of(quantity.expression)
        return None if quantity.twin is None else self.of(quantity.twin)

    def sketched(self, quantity: Quantity) -> Any:
        """As it follows from the reader's own choices: fit to draw to scale, never to label.

        None while a choice that it needs is still to be made.
        """
        found: dict[Quantity, Any] = {}

        def sketch(node: Quantity) -> Any:
            if node not in found:
                if not isinstance(node, Step):
                    found[node] = _evaluate(node, sketch)
                elif node in self.values or (node in self.asked and node.kind is Kind.CHOICE):
                    found[node] = self.values.get(node)
                else:
                    found[node] = sketch(node.expression)
            return found[node]

        return sketch(quantity)


def _evaluate(node: Quantity, value_of: Callable[[Quantity], Any]) -> Any:
    if not isinstance(node, Call):
        return node.value
    if node.operator is IF:
        holds = value_of(node.args[0])
        return None if holds is None else value_of(node.args[1 if holds else 2])
    args = [value_of(arg) for arg in node.args]
    if any(arg is None for arg in args):
        return None
    result = node.operator(args)
    return None if is_nan(result) else result
