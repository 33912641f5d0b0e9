"""The transmissions that a drive may have. Each also has a row in tables/drive-stages.csv."""

from collections.abc import Mapping

from calc.belts.transmission import FlatBelt, VBelt
from calc.chains.transmission import RollerChain
from calc.couplings.transmission import CouplingStage
from calc.gears.transmission import BevelGears, HelicalPair, OpenPair, SpurPair
from calc.sheet.given import checked_option
from calc.transmission import Transmission
from calc.worm.transmission import WormStage

TRANSMISSIONS: Mapping[str, Transmission] = {
    kind.name: kind
    for kind in (
        CouplingStage(),
        FlatBelt(),
        VBelt(),
        SpurPair(),
        HelicalPair(),
        BevelGears(),
        WormStage(),
        OpenPair(),
        RollerChain(),
    )
}


def transmission_named(name: str) -> Transmission:
    return TRANSMISSIONS[checked_option("stages", name, TRANSMISSIONS)]
