"""The numbers that a reader is allowed to see."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from .expression import Call, Quantity, is_nan
from .sheet import Sheet
from .steps import Step


@dataclass(frozen=True)
class Working:
    """Figures and report lines take numbers from here alone, so they cannot give any away."""

    values: Mapping[Step, Any]
    complete: bool = False  # nothing is withheld
    typed: Collection[Step] = field(default_factory=frozenset)  # printed with all their figures

    @classmethod
    def answer_key(cls, sheet: Sheet) -> "Working":
        return cls({step: step.value for step in sheet.steps.values()}, complete=True)

    def of(self, quantity: Quantity) -> Any:
        """Its value, or None if that is withheld."""
        if isinstance(quantity, Step):
            if quantity in self.values:
                return self.values[quantity]
            return None if quantity.twin is None else self.of(quantity.twin)
        if not isinstance(quantity, Call):
            return quantity.value
        args = [self.of(arg) for arg in quantity.args]
        if any(arg is None for arg in args):
            return None
        result = quantity.operator(args)
        return None if is_nan(result) else result
