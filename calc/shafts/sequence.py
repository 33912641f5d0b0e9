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
)
