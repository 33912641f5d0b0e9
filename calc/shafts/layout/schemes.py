"""The eleven arrangements of a reducer shaft. The projecting end is always on the right."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from calc.i18n import Label, _
from calc.sheet.inputs import Condition, Input


@dataclass(frozen=True)
class Scheme:
    name: str
    shaft: str  # input, intermediate or output
    form: str
    title: Label

    @property
    def has_end(self) -> bool:
        return self.shaft != "intermediate"

    @property
    def has_wheel(self) -> bool:
        return self.form in ("wheel", "wheel-pinion", "two-wheels")

    @property
    def has_pinion(self) -> bool:
        """One that is cut on the shaft."""
        return self.form in ("pinion", "overhung", "wheel-pinion")

    @property
    def has_one_gear_in_span(self) -> bool:
        return self.form in ("wheel", "pinion")

    def takes(self, one: Input) -> bool:
        """Whether it has an input that only some schemes have."""
        return one.when is None or self.name in one.when[1]


SCHEMES = {
    row[0]: Scheme(*row)
    for row in (
        ("cylindrical-input", "input", "pinion", _("input pinion-shaft")),
        ("cylindrical-input-mounted", "input", "wheel", _("input shaft, keyed pinion")),
        ("cylindrical-output", "output", "wheel", _("output shaft")),
        ("bevel-input", "input", "overhung", _("bevel pinion-shaft")),
        ("bevel-output", "output", "wheel", _("shaft of a bevel wheel")),
        ("worm-input", "input", "pinion", _("worm shaft")),
        ("worm-output", "output", "wheel", _("shaft of a worm wheel")),
        ("two-stage-input", "input", "pinion", _("input shaft of two stages")),
        ("two-stage-intermediate", "intermediate", "wheel-pinion", _("intermediate pinion-shaft")),
        (
            "two-stage-intermediate-mounted",
            "intermediate",
            "two-wheels",
            _("intermediate shaft, keyed gears"),
        ),
        ("two-stage-output", "output", "wheel", _("output shaft of two stages")),
    )
}
SCHEME_TITLES = {name: scheme.title for name, scheme in SCHEMES.items()}
OVERHANGS: Mapping[str, Label] = {
    "coupling": _("coupling"),
    "pulley": _("pulley"),
    "sprocket": _("sprocket"),
    "gear": _("open gear"),
}


def where(test: Callable[[Scheme], bool]) -> Condition:
    return "scheme", [name for name, scheme in SCHEMES.items() if test(scheme)]


WITH_END = where(lambda scheme: scheme.has_end)
WITHOUT_END = where(lambda scheme: not scheme.has_end)
WITH_PINION = where(lambda scheme: scheme.has_pinion)
