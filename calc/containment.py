"""Which sequence runs which as a part, as the registry has it."""

from collections.abc import Mapping

from calc.registry import SEQUENCES

HOLDS: Mapping[str, tuple[str, ...]] = {
    name: tuple(part.name for part in whole.holds)
    for name, whole in SEQUENCES.items()
    if whole.holds
}


def inside(name: str) -> set[str]:
    """At any depth."""
    return {found for part in HOLDS.get(name, ()) for found in (part, *inside(part))}


def solvers_of(name: str) -> set[str]:
    """The sequence itself, those inside it and those that hold it."""
    return {name, *inside(name), *(whole for whole in HOLDS if name in inside(whole))}
