"""What a drive and a course project ask of a stage. Each subject answers in its transmission.py.

A stage is either a `ClosedPair`, inside the reducer, or an `OuterStage`, on an end of one of the
reducer's shafts. calc/drive/kinds.py lists them all.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from collections.abc import Sequence as Items
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

from calc.figures.kinematics import Scheme
from calc.i18n import Label, _
from calc.recipe import Lots
from calc.sequence import Figure, Sequence
from calc.sheet import Fields, Quantity, Sheet, Slip, Step, Table, Term
from calc.sheet.inputs import Input

Json = dict[str, Any]
TaskRows = list[tuple[Label, Label]]

# Capitals after the carbon content name the alloying elements, but L marks a casting.
_ALLOYED = re.compile(r"\d(?![LЛ]\b)[A-ZА-Я]")

EFFECTIVE_PULL = Slip(
    "effective-pull", _("The shaft carries the pull of both strands, not the effective pull.")
)


class Position(Enum):
    FIRST = auto()  # between the motor and the reducer
    REDUCER = auto()
    LAST = auto()  # between the reducer and the machine


class Axes(Enum):
    PARALLEL = auto()
    INTERSECTING = auto()
    CROSSED = auto()


@dataclass(frozen=True)
class Chapter:
    """The chapter of a project in which a stage is designed."""

    key: str
    title: Label
    prefix: str  # of its steps and pins. One drive cannot have two stages with the same.


@dataclass(frozen=True)
class Duty:
    """What a project hands to one of its stages. P, omega, n and T are of the driving shaft."""

    position: Position
    P: Step
    omega: Step
    n: Step
    T: Step
    i: Step
    eta: Step
    life: Quantity
    load: str  # in the words of the project: steady, light, moderate or heavy
    reversing: bool
    pinion_place: str  # how the driving member stands among its shaft's bearings
    given: Fields  # the project's data, from which the stage reads its own `inputs`
    end: "End | None" = None  # for a stage that is designed after the shafts
    loading: Json = field(default_factory=dict)  # for teeth: a varying load, and the peak load

    @property
    def is_calm(self) -> bool:
        return self.load in ("steady", "light")

    @property
    def belt_load(self) -> str:
        """The load in the words of the belts' table, which other subjects use too."""
        return "steady" if self.is_calm else self.load


@dataclass(frozen=True)
class End:
    """The end of the reducer's shaft on which an outer stage stands."""

    position: Position
    project: Sheet
    stage: Sheet  # the steps of the stage
    shaft: Sheet  # the steps of the shaft, once it has been designed
    d_motor: Step
    angle: float | None  # what `choose_angle` returned, for a last stage
    given: Fields


class Transmission(ABC):
    name: str  # in a case's `stages`, and in the row of drive-stages.csv that has its bounds
    title: Label
    sequence: Sequence  # the one that designs it
    unverified: tuple[str, ...] = ()  # the columns of that row that no source confirms
    changes_speed = True
    ratio_key = "i_act"  # of the step that has its actual ratio
    inputs: Items[Input] = ()  # what it adds to the inputs of a project
    # In a project, these replace the usual efficiency of the table and the rule for the motor.
    usual_efficiency: float | None = None
    efficiency_key: str | None = None  # of the step, if the design itself finds the efficiency
    motor_speed: float | None = None  # synchronous, when it is the first stage
    own_stages_title: Label = ""  # for its stages that the others in its chapter do not have

    @abstractmethod
    def allowed_error(self, i: Quantity) -> Quantity | float:
        """By how many per cent the actual ratio may miss the nominal one."""

    @abstractmethod
    def draw(self, scheme: Scheme) -> None:
        """Add its symbol to the kinematic scheme, and move on to the driven shaft."""

    @abstractmethod
    def design(self, sheet: Sheet, duty: Duty) -> Any:
        """Run its sequence on the sheet, and return the design."""

    @abstractmethod
    def task_rows(self, design: Any) -> TaskRows:
        """What a project's task must state of it. No size or force belongs here."""

    @property
    def figures(self) -> Items[Figure]:
        """Kinds that share a chapter give one key only to figures that have one title."""
        return self.sequence.figures

    def draw_inputs(self, lots: Lots) -> Json:
        """Values of its `inputs` for a variant of a project."""
        return {}


class ClosedPair(Transmission):
    axes: Axes
    has_hand = False  # its teeth are a right-hand or a left-hand helix
    states_grade = False  # the task gives its grade of accuracy, which is no step of its own
    steels: Table  # of its driving member

    @abstractmethod
    def gear(self, pair: Sheet, member: int, is_cut: bool) -> Json:
        """Member 1 or 2 as the `gear` of a `reducer-shaft`, without its hand and its angle."""

    def steel(self, pair: Sheet) -> Json:
        """The `material` of a shaft on which the driving member is cut."""
        material = pair.step("material1")
        is_alloy = _ALLOYED.search(self.steels.row(id=material.value)["grade"])
        return {
            "sigma_u": self.steels.cell_at("sigma_B_MPa", "id", material),
            "sigma_y": self.steels.cell_at("sigma_T_MPa", "id", material),
            "steel_class": "alloy" if is_alloy else "carbon",
        }


class OuterStage(Transmission):
    """One that does not change the speed is designed after the shafts, between their ends."""

    chapters: Mapping[Position, Chapter]  # for each position in which it may stand
    angle: Term | None = None  # the project's choice of its direction, as the last stage
    advisory: Items[str] = ()  # the checks that it adds to a project, by their keys there

    @abstractmethod
    def load_on_shaft(self, end: End) -> Json:
        """What it adds to the data of the `reducer-shaft` that carries it."""

    def choose_angle(self, sheet: Sheet, wheel_angle: float, given: Fields) -> float | None:
        """`wheel_angle` points from the output shaft to the mesh of its wheel."""
        return None

    def fit_motor(self, end: End) -> None:
        """As the first stage, add its checks against the motor's shaft end."""

    def fit(self, end: End) -> None:
        """Add its own slips and checks to the shaft that has been designed for it."""


def beside(project: Sheet, step: Step) -> Sheet:
    """Writes under the project's own keys, on the page that has this step."""
    return project.throughout(replace(step.scope.stage, key=step.stage))


def add_scaled(step: Step, slip: Slip, factor: Quantity) -> None:
    right = step.expression
    step.add_slips(lambda: {slip: right * factor})


def add_pull_slips(end: End, pull: Quantity | None = None) -> None:
    """For a belt or a chain, which pulls on its shaft with more than the effective pull."""
    share = (end.stage.step("Ft") if pull is None else pull) / end.stage.step("F_shaft")
    for key in ("F", "Fx", "Fy"):
        add_scaled(end.shaft.step(f"shaft.overhang.{key}"), EFFECTIVE_PULL, share)
