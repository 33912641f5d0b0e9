"""Which sequence runs which as a part. What an assignment closes is found by `overlap`."""

from collections.abc import Mapping

HOLDS: Mapping[str, tuple[str, ...]] = {
    "course-project": (
        *("drive", "flat-belt", "v-belt", "reducer-shaft"),
        *("spur-gear", "helical-gear", "bevel-gear", "worm-gear", "open-gear"),
    ),
    "reducer-shaft": ("shaft", "shaft-layout", "key", "bearing", "shaft-tolerances"),
}


def inside(name: str) -> set[str]:
    """At any depth."""
    return {found for part in HOLDS.get(name, ()) for found in (part, *inside(part))}


def solvers_of(name: str) -> set[str]:
    """The sequence itself, those inside it and those that hold it."""
    return {name, *inside(name), *(whole for whole in HOLDS if name in inside(whole))}
