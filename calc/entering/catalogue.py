"""The inputs of every sequence, as the registry has them."""

from collections.abc import Mapping, Sequence

from calc.registry import SEQUENCES
from calc.sheet.inputs import Input

INPUTS: Mapping[str, Sequence[Input]] = {name: one.inputs for name, one in SEQUENCES.items()}
