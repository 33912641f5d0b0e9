"""A designed pair: what the figures, the task's description and a whole drive take from it."""

from dataclasses import dataclass

from calc.sheet import Step

from .basis import Basis
from .members import Steps
from .mesh import Mesh


@dataclass(frozen=True)
class Pair:
    basis: Basis
    mesh: Mesh
    summary: list[Step]


@dataclass(frozen=True)
class CylindricalPair(Pair):
    aw: Step
    beta: Step


@dataclass(frozen=True)
class BevelPair(Pair):
    delta: Steps
    de: Steps
    Re: Step
