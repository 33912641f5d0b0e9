"""The sequence `shaft`, as the registry sees it."""

from operator import attrgetter

from calc.i18n import _
from calc.sequence import Figure, Sequence

from . import diagrams, schemes, stages, variants
from .calculation import check_shaft
from .inputs import INPUTS
from .questions import OF_A_CHECKED_SHAFT
from .tables import TABLES
from .task import describe

# No variant is drawn with these. Their sizes depend on the shaft's, so it is given whole.
_RARE_NOTCHES = {
    "segments": [{"length": 400, "d": 50}],
    "supports": [{"name": "left", "z": 20, "axial": True}, {"name": "right", "z": 300}],
    "loads": [
        {
            "name": "wheel",
            "type": "gear",
            "z": 160,
            "d": 250,
            "angle": 0,
            "T": "balance",
            "Fr": 900,
        },
        {"name": "coupling", "type": "coupling", "z": 380, "angle": 90, "T": 300},
    ],
    "distributed": [],
    "sections": [
        {"name": "A", "z": 190, "raisers": [{"type": "hole", "a": 6}]},
        {"name": "B", "z": 220, "raisers": [{"type": "groove", "r": 2, "d_root": 46}]},
        {"name": "C", "z": 250, "raisers": [{"type": "thread", "d_root": 47}]},
        {"name": "D", "z": 340, "raisers": [{"type": "splines", "d_root": 46}]},
    ],
}

SHAFT = Sequence(
    name="shaft",
    title=_("Strength and stiffness of a shaft"),
    statement=_(
        "Check the stepped shaft below, which turns on two supports. The z axis runs from its "
        "left end to the right, y points up, and x completes a right-handed set. An angle θ runs "
        "from +x towards +y: to the mesh point of a gear, or along the force of any other load. "
        "A positive F_{t} or T turns the shaft about +z, and a positive F_{a} acts along +z. "
        "Weights are not loads."
    ),
    stages=stages.STAGES,
    run=check_shaft,
    describe=describe,
    figures=(
        Figure("scheme", schemes.TITLE, schemes.draw_task, shows_task=True),
        diagrams.SHEAR,
        diagrams.MOMENTS,
        diagrams.DEFLECTION,
    ),
    summary=attrgetter("summary"),
    parameters=variants.PARAMETERS,
    draw_variant=variants.draw_variant,
    suits_a_student=variants.suits_a_student,
    tables=TABLES,
    keeps_inside_tables=True,
    is_a_design=False,
    inputs=INPUTS,
    questions=OF_A_CHECKED_SHAFT,
    rare_data=(_RARE_NOTCHES,),
)
