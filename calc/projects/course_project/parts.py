"""The parts of a project, and the stages that join them."""

from collections.abc import Mapping, Sequence

from calc.drive import kinds
from calc.i18n import Label, _
from calc.sequence import Part
from calc.sheet import Sheet, Stage
from calc.transmission import Axes, Chapter, ClosedPair, OuterStage, Position, Transmission

PAIRS = (
    Chapter("pair1", _("Reducer stage 1"), "pair1"),
    Chapter("pair2", _("Reducer stage 2"), "pair2"),
)
SHAFTS = ("input", "intermediate", "output")
CARRIERS = {Position.FIRST: "input", Position.LAST: "output"}  # of the outer stages

CLOSED_PAIRS = {n: kind for n, kind in kinds.TRANSMISSIONS.items() if isinstance(kind, ClosedPair)}
OUTER_STAGES = {n: kind for n, kind in kinds.TRANSMISSIONS.items() if isinstance(kind, OuterStage)}
# Either pair of a two-stage reducer shares the intermediate shaft with the other.
FIRST_OF_TWO = {n: kind for n, kind in CLOSED_PAIRS.items() if kind.axes is not Axes.CROSSED}
SECOND_OF_TWO = {n: kind for n, kind in CLOSED_PAIRS.items() if kind.axes is Axes.PARALLEL}


def _outer_chapters(
    position: Position, *, changes_speed: bool = True
) -> dict[Chapter, list[Transmission]]:
    found: dict[Chapter, list[Transmission]] = {}
    for kind in OUTER_STAGES.values():
        if position in kind.chapters and kind.changes_speed == changes_speed:
            found.setdefault(kind.chapters[position], []).append(kind)
    return found


# The kinds that each chapter may design, from the motor outwards.
_BEFORE_THE_SHAFTS: Mapping[Chapter, Sequence[Transmission]] = {
    **_outer_chapters(Position.FIRST),
    PAIRS[0]: [*CLOSED_PAIRS.values()],
    PAIRS[1]: [*SECOND_OF_TWO.values()],
    **_outer_chapters(Position.LAST),
}
_AFTER_THE_SHAFTS = {at: _outer_chapters(at, changes_speed=False) for at in CARRIERS}
KINDS_OF = {
    **_BEFORE_THE_SHAFTS,
    **_AFTER_THE_SHAFTS[Position.FIRST],
    **_AFTER_THE_SHAFTS[Position.LAST],
}
TRANSMISSIONS = tuple(chapter.key for chapter in _BEFORE_THE_SHAFTS)
TITLES: Mapping[str, Label] = {
    "drive": _("Kinematics"),
    **{chapter.key: chapter.title for chapter in _BEFORE_THE_SHAFTS},
    "input": _("Input shaft"),
    "intermediate": _("Intermediate shaft"),
    "output": _("Output shaft"),
    **{chapter.key: chapter.title for found in _AFTER_THE_SHAFTS.values() for chapter in found},
}
PREFIXES = tuple(dict.fromkeys(("drive", *(chapter.prefix for chapter in KINDS_OF), *SHAFTS)))
_IN_TURN = ("drive", *TRANSMISSIONS)
_NEEDS = {
    **{name: _IN_TURN[:place] for place, name in enumerate(_IN_TURN)},
    "input": _IN_TURN,
    "intermediate": _IN_TURN,
    "output": (*_IN_TURN, "intermediate"),
}
_NEEDS |= {
    chapter.key: (*_NEEDS[shaft], shaft)
    for position, shaft in CARRIERS.items()
    for chapter in _AFTER_THE_SHAFTS[position]
}
PARTS = tuple(Part(name, title, _NEEDS[name]) for name, title in TITLES.items())

# A shaft's true speed is known only once the stage before it has been designed.
ONWARD = {
    name: Stage(
        f"{name}.onward",
        _("The next shaft"),
        _(
            "Go on with the ratio that your pulleys or teeth really give. The last transmission "
            "of the drive takes up what is left of the total ratio."
        ),
    ).titled(TITLES[name])
    for name in TRANSMISSIONS
}
ARRANGEMENT = Stage("arrangement", _("Arrangement of the reducer"))


def part(sheet: Sheet, name: str) -> Sheet:
    return sheet.part(name, TITLES[name])


def in_chapter(sheet: Sheet, chapter: Chapter) -> Sheet:
    """A kind that may stand first or last has two chapters, and one prefix for its keys."""
    return sheet.part(chapter.prefix, chapter.title, chapter.key)
