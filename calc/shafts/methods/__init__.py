"""The methods of checking a section for fatigue. Each is one module, which reads top to bottom.

To add a method, write a module that has what `FatigueMethod` lists, and enter it in `_MODULES`.
The rest of the product knows a method by its name, and reaches it through the functions here.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Protocol

from calc.i18n import Label
from calc.sheet import Fields, Quantity, Sheet, Step

from ..concentration import Concentration, Notch
from ..fatigue import Cycle, Safety, check_safety
from ..material import Lookup, Material, read_properties
from ..model import Finish
from ..reduction import NotchedSection, Reduction
from ..stress_kinds import Stress
from . import gost_25504, simplified, tabular


class FatigueMethod(Protocol):
    NAME: str  # in a case
    TITLE: Label
    BOOK: Label  # the source of its steps, unless one cites a table or another book
    COUNTS_HARDENING: bool
    NEEDS_STEP_AT_FILLET: bool

    def conventions(self, sheet: Sheet) -> dict[str, bool]: ...
    def sensitivities(self, lookup: Lookup, sigma_u: Step) -> tuple[Step, Step]: ...
    def required_safety(self, sheet: Sheet) -> Step: ...
    def reduction_factors(
        self, sheet: Sheet, section: NotchedSection
    ) -> dict[Stress, Reduction]: ...
    def concentration(
        self, sheet: Sheet, x: Stress, notches: list[Notch], d: Quantity, sigma_u: Step, Kd: Step
    ) -> Concentration: ...
    def safety_factor(
        self, sheet: Sheet, x: Stress, material: Material, cycle: Cycle, reduction: Reduction
    ) -> Step | None: ...


_MODULES: tuple[FatigueMethod, ...] = (tabular, simplified, gost_25504)
_BY_NAME = {module.NAME: module for module in _MODULES}
METHODS: Mapping[str, Label] = {module.NAME: module.TITLE for module in _MODULES}


def method_named(name: str) -> FatigueMethod:
    if name not in _BY_NAME:
        raise ValueError(f"{name!r} is not a fatigue method")
    return _BY_NAME[name]


@dataclass(frozen=True)
class Method:
    """A method with the conventions that the assignment fixes for it."""

    name: str
    winmachine_size: bool = False

    @classmethod
    def on(cls, sheet: Sheet, name: str) -> "Method":
        return cls(name, **method_named(name).conventions(sheet))


def read_material(sheet: Sheet, fields: Fields, method: str) -> Material:
    # The table of steels is made from several books, and names them itself.
    return read_properties(sheet.citing(""), fields, method_named(method).sensitivities)


def required_safety(sheet: Sheet, method: str) -> Step:
    rules = method_named(method)
    return rules.required_safety(sheet.citing(rules.BOOK))


def concentration(
    sheet: Sheet, x: Stress, notches: list[Notch], method: str, d: Quantity, sigma_u: Step, Kd: Step
) -> Concentration:
    """The raisers alone, without the other factors of `reduction_factors`."""
    rules = method_named(method)
    return rules.concentration(sheet.citing(rules.BOOK), x, notches, d, sigma_u, Kd)


def reduction_factors(
    sheet: Sheet,
    method: Method,
    material: Material,
    d: Quantity,
    notches: list[Notch],
    finish: Finish,
    needed: Collection[Stress] = tuple(Stress),
) -> dict[Stress, Reduction]:
    """Only the `needed` kinds of stress have key results."""
    rules = method_named(method.name)
    sheet.offer(Ra=finish.Ra, Rz=finish.Rz, hardening=finish.hardening)
    section = NotchedSection(material, d, notches, finish, needed, method.winmachine_size)
    return rules.reduction_factors(sheet.citing(rules.BOOK), section)


def check_fatigue(
    sheet: Sheet,
    method: str,
    material: Material,
    cycles: Mapping[Stress, Cycle],
    reductions: Mapping[Stress, Reduction],
    required: Step,
) -> Safety:
    rules = method_named(method)
    sheet = sheet.citing(rules.BOOK)
    bending, torsion = (
        rules.safety_factor(sheet, x, material, cycles[x], reductions[x]) for x in Stress
    )
    return check_safety(sheet, bending, torsion, required)
