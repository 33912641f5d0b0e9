"""The checked shafts of any solution, each as a `shaft` case of its own."""

from dataclasses import dataclass
from typing import Any

from calc.cases import Case
from calc.i18n import Label
from calc.projects.course_project.calculation import Project
from calc.projects.reducer_shaft.calculation import ReducerShaft
from calc.sequence import Solution
from calc.shafts.calculation import CheckedShaft
from calc.shafts.inputs import BALANCE
from calc.shafts.material import Material
from calc.shafts.model import Load, Raiser, Section, Shaft
from calc.shafts.section_inputs import VARIANTS
from calc.shafts.sequence import SHAFT
from calc.sheet import Kind, Origin, Sheet, Step
from calc.sheet.book import Fixed
from calc.sheet.numbers import ALL_FIGURES, round_to

Json = dict[str, Any]
LOAD_FIGURES = 7


@dataclass(frozen=True)
class Subject:
    """A checked shaft, on the sheet that holds its steps."""

    checked: CheckedShaft
    sheet: Sheet
    case: Case

    @property
    def prefix(self) -> str:
        return self.checked.stiffness.u_span.scope.prefix

    @property
    def part(self) -> str:
        """Its name in a project; otherwise empty."""
        return self.checked.stiffness.u_span.scope.part.rstrip(".")

    @property
    def title(self) -> Label:
        return self.checked.stiffness.u_span.scope.part_title

    @property
    def pinned_readings(self) -> list[str]:
        """The keys of the pins at its sections."""
        sections = tuple(f"{section.name}." for section in self.checked.shaft.sections)
        return [key for key in self.case.choices if key.startswith(sections)]

    def step(self, key: str) -> Step | None:
        return self.sheet.steps.get(self.prefix + key)

    def blank_sheet(self) -> Sheet:
        """With its pins. A book's formulas written there may name the shaft's own steps."""
        own = self.sheet.scope(self.prefix.rstrip(".")) if self.prefix else self.sheet
        return own.apart(self.case.choices)


def subject_of(case: Case) -> Subject:
    solution = SHAFT.solve(case)
    return Subject(solution.design, solution.sheet, case)


def subjects_in(case: Case, solution: Solution) -> list[Subject]:
    design, sheet = solution.design, solution.sheet
    if solution.sequence.name == SHAFT.name:
        return [Subject(design, sheet, case)]
    parts = design.designs.values() if isinstance(design, Project) else [design]
    shafts = [part.shaft for part in parts if isinstance(part, ReducerShaft)]
    return [Subject(checked, sheet, _standing_alone(checked, sheet)) for checked in shafts]


def _standing_alone(checked: CheckedShaft, sheet: Sheet) -> Case:
    prefix = checked.stiffness.u_span.scope.prefix
    pins = {
        key.removeprefix(prefix): step.value
        for key, step in sheet.steps.items()
        if key.startswith(prefix) and _needs_a_pin(step)
    }
    given = _geometry(checked.shaft)
    if checked.material is not None:
        given["material"] = _material(checked.material)
    return Case(SHAFT.name, given, pins, book=sheet.book)


def _needs_a_pin(step: Step) -> bool:
    """The book's rules for shafts go with it. What a rule for the project decides does not."""
    rule = step.amendment.rule if step.is_replaced and step.amendment else None
    if rule is None:
        return step.origin is Origin.PINNED
    if SHAFT.name in rule.sequences:
        return step.origin is Origin.PINNED and not isinstance(rule.method, Fixed)
    return step.kind not in (Kind.FORMULA, Kind.CHECK)


def tidy(value: float, figures: int = ALL_FIGURES) -> float:
    return round_to(value, figures) if value else 0


def _geometry(shaft: Shaft) -> Json:
    """A designed shaft is solid, of ordinary steel, and has no distributed load."""
    return {
        "segments": [
            {"length": tidy(s.length.value), "d": tidy(s.d.value)} for s in shaft.segments
        ],
        "supports": [
            {"name": s.name, "z": tidy(s.at), "axial": s.axial, "bearing": s.bearing}
            for s in shaft.supports
        ],
        "loads": [_load(load) for load in shaft.loads],
        "sections": [_section(section) for section in shaft.sections],
        "method": shaft.method,
        "torque_cycle": shaft.torque_cycle,
        "overload": shaft.overload.value,
        **({} if shaft.n is None else {"n": tidy(shaft.n.value, LOAD_FIGURES)}),
    }


def _load(load: Load) -> Json:
    data = {key: tidy(quantity.value, LOAD_FIGURES) for key, quantity in load.data.items()}
    torque = {"T": BALANCE} if load.balances else {}
    return {"name": load.name, "type": load.type, "z": tidy(load.at), **data, **torque}


def _section(section: Section) -> Json:
    def raiser(one: Raiser) -> Json:
        sizes = {
            key: tidy(size.value) for key, size in one.sizes.items() if size is not section.widest
        }
        variant = {VARIANTS[one.type].key: one.variant} if one.variant else {}
        return {"type": one.type, **sizes, **variant}

    return {
        "name": section.name,
        "z": tidy(section.at),
        "Ra": section.finish.Ra.value,
        "hardening": section.finish.hardening,
        "raisers": [raiser(one) for one in section.raisers.values()],
    }


def _material(material: Material) -> Json:
    steps = [step for step in vars(material).values() if isinstance(step, Step)]
    stated = {step.term.key: step.value for step in steps if step.origin is Origin.GIVEN}
    return stated | ({} if material.grade is None else {"grade": material.grade["grade"]})
