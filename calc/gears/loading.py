"""A stepped load and the peak load, for gears and worm wheels alike."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from calc import usual_inputs as usual
from calc.i18n import Label, _
from calc.recipe import VARIES, Lots, Option
from calc.sheet import Fields, Quantity, Sheet, Step, Term, apply, both, sqrt, total
from calc.sheet.expression import Operand
from calc.sheet.inputs import Amount, Group, Select
from calc.sheet.units import MPA

from .members import terms
from .tables import LOAD_REGIMES, REGIMES

REGIME = Select("regime", _("Typical load regime"), REGIMES, default=None)
OVERLOAD = Amount(
    "overload",
    _("Ratio of the peak torque to the nominal"),
    symbol=_("K_{ov}"),
    default=None,
    at_least=1,
    at_most=10,
)
INPUTS = (
    Group(
        "",
        _("Varying load and peak load"),
        (REGIME, OVERLOAD),
        _(
            "Give a typical regime or a stepped spectrum, but not both. A steady load needs "
            "neither."
        ),
        folded=True,
    ),
    usual.SPECTRUM,
)

# The column of the typical regimes that holds the mean of each power of the load.
_MEANS = {1: "mu_1", 3: "mu_H", 4: "mu_4", 6: "mu_F6", 9: "mu_F9"}

CONTACT_EQUIVALENCE = Term("mu_H", "μ_{H}", _("Equivalence factor for contact"))
BENDING_EQUIVALENCE = terms("mu_F", "μ_{F#}", _("Equivalence factor for bending"))
CONTACT_CYCLES = terms("N_HE", "N_{HE#}", _("Equivalent number of contact cycles"))
BENDING_CYCLES = terms("N_FE", "N_{FE#}", _("Equivalent number of bending cycles"))

PEAK_CONTACT = Term("sigma_H_peak", "σ_{H max}", _("Contact stress at the peak load"), MPA)
PEAK_CONTACT_ALLOWED = Term(
    "sigma_HP_peak", "[σ_{H max}]", _("Allowable contact stress at the peak load"), MPA
)
PEAK_CONTACT_CHECK = Term(
    "peak_contact",
    "",
    _("Contact strength at the peak load"),
    remedy=_("Take a larger pair, or a material with a higher yield strength."),
)
PEAK_BENDING = terms("sigma_F_peak", "σ_{F# max}", _("Bending stress at the peak load"), MPA)
PEAK_BENDING_ALLOWED = terms(
    "sigma_FP_peak", "[σ_{F# max}]", _("Allowable bending stress at the peak load"), MPA
)
PEAK_BENDING_CHECK = Term(
    "peak_bending", "", _("Bending strength at the peak load"), remedy=_("Take a larger module.")
)

_NO, _YES, _STEPS = "no", "yes", "steps"
PARAMETERS = (
    Option(
        "varying_load",
        _("Varying load"),
        {_NO: _("no"), _STEPS: usual.SPECTRUM.label, REGIME.key: REGIME.label, **VARIES},
        is_rare=True,
    ),
    Option(
        "peak_load",
        _("Check at the peak load"),
        {_NO: _("no"), _YES: _("yes"), **VARIES},
        is_rare=True,
    ),
)
USUAL_OVERLOADS = (1.6, 1.8, 2, 2.2, 2.4)
RARE_DATA: tuple[Mapping[str, Any], ...] = (
    {
        "spectrum": [{"load": 1, "time": 0.3}, {"load": 0.6, "time": 0.7}],
        "regime": None,
        "overload": 2,
    },
)


@dataclass(frozen=True)
class Loading:
    """All steps run at one speed, and the nominal torque is the largest that lasts."""

    spectrum: usual.Spectrum = ()
    regime: str | None = None
    overload: Quantity | None = None

    @property
    def varies(self) -> bool:
        return bool(self.spectrum) or self.regime is not None

    @property
    def rows(self) -> list[tuple[Label, Label]]:
        """For the task's table."""
        regime = [] if self.regime is None else [REGIME.row(self.regime)]
        return [usual.spectrum_row(self.spectrum), *regime, OVERLOAD.row(self.overload)]

    def warn_of_excess(self, sheet: Sheet) -> None:
        if any(load.value > 1 for load, _time in self.spectrum):
            message = _(
                "A step exceeds the nominal torque, at which the stresses are found. Take the "
                "largest lasting torque as nominal, and give a brief peak as the overload."
            )
            sheet.warn(usual.SPECTRUM.key, message)

    def find_mean(self, sheet: Sheet, term: Term, power: Operand) -> Step:
        """The mean over time of this power of the load's share. The load must vary."""
        if self.regime is None:
            weighted = total(load**power * time for load, time in self.spectrum)
            cycle = total(time for _load, time in self.spectrum)
            return sheet.citing("").formula(term, weighted / cycle, key=True)

        regime = self.regime

        def cell(power: float) -> float:
            tabulated = min(_MEANS, key=lambda other: abs(other - power))
            return float(LOAD_REGIMES.row(regime=regime)[_MEANS[tabulated]])

        cited = replace(term, source=LOAD_REGIMES.source)
        return sheet.lookup(cited, apply(cell, power), key=True, table=LOAD_REGIMES)


def read_loading(given: Fields) -> Loading:
    spectrum = usual.read_spectrum(given) if usual.SPECTRUM.key in given else ()
    regime = given[REGIME] if REGIME.key in given else None
    if spectrum and regime is not None:
        given.refuse(REGIME.key, _("Give a typical regime or a stepped spectrum, but not both."))
    return Loading(spectrum, regime, given.optional(OVERLOAD))


def draw_loading(lots: Lots) -> dict[str, Any]:
    """Call it last, so that the rest of a variant is drawn as it is without it."""
    given: dict[str, Any] = {}
    kind = lots.option("varying_load", (_NO, _STEPS, REGIME.key))
    if kind == _STEPS:
        given |= usual.draw_steps(lots)
    elif kind == REGIME.key:
        given[REGIME.key] = lots.random.choice(list(REGIMES)[1:])
    if lots.whether("peak_load"):
        given[OVERLOAD.key] = lots.random.choice(USUAL_OVERLOADS)
    return given


def check_peak_contact(sheet: Sheet, overload: Quantity, sigma_H: Step, allowed: Step) -> Step:
    """`allowed` is the step of PEAK_CONTACT_ALLOWED."""
    peak = sheet.formula(PEAK_CONTACT, sigma_H * sqrt(overload), key=True)
    sheet.check(PEAK_CONTACT_CHECK, peak <= allowed, key=True)
    return peak


def check_peak_bending(
    sheet: Sheet, overload: Quantity, members: Mapping[int, tuple[Step, Step]]
) -> list[Step]:
    """By member: its bending stress, and its step of PEAK_BENDING_ALLOWED."""
    peaks, holds = [], None
    for i, (sigma_F, allowed) in members.items():
        peaks.append(sheet.formula(PEAK_BENDING[i], sigma_F * overload, key=True))
        holds = peaks[-1] <= allowed if holds is None else both(holds, peaks[-1] <= allowed)
    assert holds is not None
    sheet.check(PEAK_BENDING_CHECK, holds, key=True)
    return peaks
