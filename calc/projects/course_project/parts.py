"""The parts of a project, and the stages that join them."""

from collections.abc import Mapping

from calc.i18n import Label, _
from calc.sequence import Part
from calc.sheet import Sheet, Stage

TITLES: Mapping[str, Label] = {
    "drive": _("Kinematics"),
    "belt": _("Belt stage"),
    "pair1": _("Reducer stage 1"),
    "pair2": _("Reducer stage 2"),
    "open": _("Open stage"),
    "input": _("Input shaft"),
    "intermediate": _("Intermediate shaft"),
    "output": _("Output shaft"),
}
TRANSMISSIONS = ("belt", "pair1", "pair2", "open")
SHAFTS = ("input", "intermediate", "output")
_IN_A_CHAIN = ("drive", *TRANSMISSIONS)
PARTS = (
    *(Part(name, TITLES[name], _IN_A_CHAIN[:place]) for place, name in enumerate(_IN_A_CHAIN)),
    *(Part(name, TITLES[name], _IN_A_CHAIN) for name in ("input", "intermediate")),
    Part("output", TITLES["output"], (*_IN_A_CHAIN, "intermediate")),
)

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
