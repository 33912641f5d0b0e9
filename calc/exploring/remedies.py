"""What would strengthen a section: each remedy is made on a copy of the case, which is solved."""

import math
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, replace

from calc.cases import Case
from calc.i18n import Label, _
from calc.shafts.layout.tables import BORE_SERIES, RA40
from calc.shafts.material import GRADE_LABELS, GRADES, Material
from calc.shafts.methods.tabular import POLISHED_RA
from calc.shafts.model import FIT_CLASSES, HARDENINGS
from calc.sheet import CaseError, following

from .shafts import Json, Subject, subject_of, tidy
from .survey import Spot, with_sections

# Those that any shaft steel takes.
TREATMENTS = ("induction", "rolling", "shot-peening")
LEAST_GAIN = 1.005

Change = tuple[str, Label, Case]


@dataclass(frozen=True)
class Remedy:
    key: str
    label: Label
    case: Case
    S: float  # of the section, afterwards
    helps: bool


def remedies(subject: Subject, spot: Spot) -> list[Remedy]:
    """The best first. Pinned readings of the section would not follow a change, so they go."""
    name = spot.section.name
    case = with_spot(subject.case, spot)
    unpinned = {key: pin for key, pin in case.choices.items() if not key.startswith(f"{name}.")}
    before = spot.S
    if unpinned != case.choices:
        case = replace(case, choices=unpinned)
        before = max(before, _safety(case, name))
    with following(case.book):
        changes = [*_thicker(subject, spot, case), *_milder(spot, case), *_stronger(subject, case)]
    found = []
    for key, label, changed in changes:
        with suppress(CaseError):
            S = _safety(changed, name)
            found.append(Remedy(key, label, changed, S, S > LEAST_GAIN * before))
    return sorted(found, key=lambda remedy: -remedy.S)


def with_spot(case: Case, spot: Spot) -> Case:
    """With a notch that was found among its own sections."""
    if not spot.is_found:
        return case
    return with_sections(case, [*(case.given.get("sections") or ()), spot.data])


def _safety(case: Case, name: str) -> float:
    alone = [section for section in case.given["sections"] if section["name"] == name]
    step = subject_of(with_sections(case, alone)).step(f"{name}.S")
    return math.inf if step is None else float(step.value)


def _thicker(subject: Subject, spot: Spot, case: Case) -> Iterator[Change]:
    shaft, own = subject.checked.shaft, spot.section.segment
    is_journal = any(own.start <= support.at <= own.end for support in shaft.supports)
    d = next((size for size in (BORE_SERIES if is_journal else RA40) if size > own.d.value), None)
    if d is None:
        return
    given, growth = deepcopy(dict(case.given)), d - own.d.value
    sizes = [segment.d.value for segment in shaft.segments]
    start = next(i for i, segment in enumerate(shaft.segments) if segment.mark == own.mark)
    grown = {start}
    # A neighbour that would be overtaken grows as much, so that its shoulder stays.
    for way in (-1, 1):
        i = start
        while 0 <= i + way < len(sizes) and sizes[i] <= sizes[i + way] <= sizes[i] + growth:
            grown.add(i := i + way)
    for i in grown:
        given["segments"][i]["d"] = tidy(sizes[i] + growth)
    marks = {shaft.segments[i].mark for i in grown}
    moved = {s.name for s in (*shaft.sections, spot.section) if s.segment.mark in marks}
    for section in given["sections"]:
        for raiser in section.get("raisers") or () if section["name"] in moved else ():
            raiser |= {
                key: tidy(raiser[key] + growth) for key in ("d_root", "D") if raiser.get(key)
            }
    label = _("A diameter of %(new)s mm in place of %(old)s") % {"new": d, "old": own.d.value}
    yield "diameter", label, replace(case, given=given)


def _milder(spot: Spot, case: Case) -> Iterator[Change]:
    data, raisers, finish = spot.data, spot.section.raisers, spot.section.finish

    def section(**changes: object) -> Case:
        others = case.given["sections"]
        return with_sections(case, [data | changes if one == data else one for one in others])

    def raiser(kind: str, changes: Json) -> Case:
        return section(raisers=[r | changes if r["type"] == kind else r for r in data["raisers"]])

    for kind, label in (
        ("fillet", _("A fillet radius of %(new)s mm in place of %(old)s")),
        ("groove", _("A groove radius of %(new)s mm in place of %(old)s")),
    ):
        if kind in raisers:
            r = raisers[kind].sizes["r"].value
            yield kind, label % {"new": 2 * r, "old": r}, raiser(kind, {"r": 2 * r})
    if "groove" in raisers and spot.section.widest is not spot.section.segment.d:
        fillet = raiser("groove", {"type": "fillet", "d_root": None})
        yield "no-groove", _("A fillet in place of the groove"), fillet
    if "keyway" in raisers and raisers["keyway"].variant != "disc":
        yield "cutter", _("A keyway cut with a disc cutter"), raiser("keyway", {"cutter": "disc"})
    classes = list(FIT_CLASSES)
    if "fit" in raisers and raisers["fit"].variant != classes[-1]:
        looser = classes[classes.index(raisers["fit"].variant) + 1]
        label = _("A looser fit: %(fit)s") % {"fit": FIT_CLASSES[looser]}
        yield "fit", label, raiser("fit", {"class": looser})
    if finish.Ra.value > POLISHED_RA:
        label = _("Polishing to Ra %(roughness)s") % {"roughness": POLISHED_RA}
        yield "polish", label, section(Ra=POLISHED_RA, Rz=None)
    for treatment in TREATMENTS:
        if treatment != finish.hardening:
            label = _("Surface treatment: %(treatment)s") % {"treatment": HARDENINGS[treatment]}
            yield treatment, label, section(hardening=treatment)


def _stronger(subject: Subject, case: Case) -> Iterator[Change]:
    """The steel of the highest endurance limit among those known to reach it at this size."""
    material = subject.checked.material
    assert material is not None
    thickest = max(segment.d.value for segment in subject.checked.shaft.segments)
    fitting = [row for row in GRADES.values() if (row["blank_d_max_mm"] or 0) >= thickest]
    best = max(fitting, key=lambda row: row["sigma_end_MPa"], default=None)
    if best is not None and best["sigma_end_MPa"] > material.sigma_end.value:
        pins = {
            key: pin for key, pin in case.choices.items() if key not in Material.__annotations__
        }
        given = {**case.given, "material": {"grade": best["grade"]}}
        label = _("A stronger steel: %(grade)s") % {"grade": GRADE_LABELS[best["grade"]]}
        yield "steel", label, replace(case, given=given, choices=pins)
