"""The sequence `reducer-shaft`, as the registry sees it."""

from dataclasses import replace
from operator import attrgetter

from calc.bearings import duty, rating
from calc.bearings.figure import draw_forces
from calc.bearings.sequence import BEARING, FORCES_TITLE, own_bearing_row
from calc.bearings.tables import LOADS
from calc.figures.canvas import Canvas
from calc.gears.loading import Loading
from calc.gears.tables import LOAD_REGIMES
from calc.i18n import Label, _
from calc.sequence import Figure, Sequence, View
from calc.shafts import diagrams, stages
from calc.shafts.inputs import DENSITY, METHOD, OVERLOAD
from calc.shafts.keys.sequence import KEY
from calc.shafts.keys.tables import HUB_MATERIALS
from calc.shafts.keys.tables import LOADS as KEY_LOADS
from calc.shafts.layout.distances import distance_rows
from calc.shafts.layout.figure import Fittings, draw_layout
from calc.shafts.layout.inputs import LEAST_SPAN, MATE, SCHEME, SIDE_SPACE
from calc.shafts.layout.schemes import OVERHANGS
from calc.shafts.layout.sequence import LAYOUT, room_rows
from calc.shafts.model import HARDENINGS
from calc.shafts.sequence import SHAFT
from calc.shafts.task import moduli_row
from calc.shafts.tolerances.sequence import TOLERANCES
from calc.shafts.tolerances.tables import GEARS
from calc.sheet import ZERO, Datum, Step
from calc.sheet.stating import data_table, if_stated, listed, stated
from calc.sheet.tables import Grid
from calc.sheet.units import MM
from calc.usual_inputs import POWER, REVERSING

from ..working_drawing.sheet import SHAFT_DRAWING
from . import forces, inputs, variants
from .calculation import ReducerShaft, design_reducer_shaft
from .inputs import HANDS, ROTATIONS, Gear
from .questions import QUESTIONS
from .search import ADVISORY, DESIGN_STAGES
from .sections import PLAIN_FILLET

BY_SIZE_ALONE = _("not set: choose the bearings by their size alone")
_PARTS = (LAYOUT, KEY, BEARING, SHAFT, TOLERANCES)


def gear_in_words(gear: Gear) -> list[Label]:
    role = _("the driving member") if gear.drives else _("the driven member")
    return [_("%(kind)s mesh") % {"kind": GEARS[gear.kind]}, role, HANDS.get(gear.hand, "")]


def _gear_row(gear: Gear) -> tuple[Label, Label]:
    data = [
        inputs.GEAR_AMOUNTS[key].stated(value)
        for key, value in gear.data.items()
        if value is not ZERO and key in inputs.GEAR_AMOUNTS
    ]
    grade = _("grade %(grade)s") % {"grade": gear.grade}
    return forces.GEAR_TITLES[gear.name], listed([*gear_in_words(gear), *data, grade])


def _on_the_end(design: ReducerShaft) -> str:
    overhang, angle = design.task.overhang, design.forces.end_angle
    if overhang is None or angle is None:
        return ""
    data = [inputs.END_AMOUNTS[key].stated(value) for key, value in overhang.data.items()]
    load = next(load for load in design.shaft.shaft.loads if load.name == "overhang")
    data += [if_stated(load.data.get("k")), inputs.END_ANGLE.stated(angle)]
    material = HUB_MATERIALS[design.body.keys["end"].joint.hub_material]
    hub = _("hub of %(material)s") % {"material": material}
    return listed([OVERHANGS[overhang.type], *data, hub])


def describe(design: ReducerShaft) -> list[Grid]:
    task = design.task
    drive_key, drive = task.drive
    return [
        data_table(
            SCHEME.row(task.scheme.name),
            (_("Applied torque"), inputs.TORQUE.stated(drive))
            if drive_key == inputs.TORQUE.key
            else POWER.row(drive),
            inputs.SPEED.row(task.n),
            (_("Rotation, seen from the right"), ROTATIONS[task.rotation]),
            *map(_gear_row, task.gears),
            (_("The end carries"), _on_the_end(design)),
            (MATE.label, if_stated(task.d_mate, MATE.unit)),
            *room_rows(task.spacing.get(LEAST_SPAN.key), task.spacing.get(SIDE_SPACE.key)),
            *distance_rows(task.distances),
            own_bearing_row(design.body.selection.bearing),
        ),
        duty_table(design),
    ]


def duty_table(design: ReducerShaft) -> Grid:
    task, shaft, material = design.task, design.shaft.shaft, design.shaft.material
    return data_table(
        (inputs.LIFE.label, inputs.LIFE.stated(task.life) or BY_SIZE_ALONE),
        (_("Load"), LOADS[task.load]),
        (_("Load, for the keys"), KEY_LOADS[task.key_load]),
        REVERSING.row(task.reversing),
        *Loading(task.spectrum, task.regime).rows,
        OVERLOAD.row(shaft.overload),
        (inputs.MATERIAL.label, "" if material is None else material.name),
        moduli_row(shaft.E, shaft.G),
        DENSITY.row(shaft.density),
        (_("Fillets that no table settles"), stated(Datum(PLAIN_FILLET, "r"), MM)),
        METHOD.row(shaft.method),
        (
            _("Sections to check"),
            _(
                "Ra 0.8, %(hardening)s. Bearings and gears sit with a fit of class I; the end "
                "with class II, or I on a cone. Parallel keyways are cut with an end mill."
            )
            % {"hardening": HARDENINGS[task.hardening]},
        ),
        title=_("Duty"),
    )


def _draw_layout(design: ReducerShaft, view: View, *, sections: bool = False) -> Canvas:
    marks = {section.mark: section.z for section in design.shaft.shaft.sections} if sections else {}
    return draw_layout(
        design.body.layout, view, Fittings(design.body.selection.D, design.body.keys, marks)
    )


def _of_part(figure: Figure, part: str) -> Figure:
    return replace(figure, draw=lambda design, view: figure.draw(attrgetter(part)(design), view))


def summary(design: ReducerShaft) -> list[Step]:
    body = design.body
    return [
        *body.layout.summary,
        body.selection.designation,
        *([] if design.bearings is None else [design.bearings.rating.Lh]),
        *design.shaft.summary,
    ]


REDUCER_SHAFT = Sequence(
    name="reducer-shaft",
    title=_("Design of a reducer shaft"),
    statement=_(
        "Design the shaft below: choose its diameters, bearings and keys, lay it out, check its "
        "strength and any required life of its bearings, and set its fits. If a check fails, go "
        "back and change a size. z runs from the left face to the right, y points up, and x "
        "completes a right-handed set. An angle θ runs from +x towards +y: to the mesh point of a "
        "gear, or along the force of any other load. Supports and loads are numbered from the left."
    ),
    stages=(
        forces.STAGE,
        *DESIGN_STAGES,
        *stages.STAGES,
        duty.STAGE,
        rating.STAGE,
        *TOLERANCES.stages,
    ),
    run=design_reducer_shaft,
    describe=describe,
    figures=(
        Figure(
            "layout",
            _("Layout of the shaft"),
            _draw_layout,
            tuple(s.key for s in DESIGN_STAGES),
            shows_task=True,
        ),
        _of_part(diagrams.SHEAR, "shaft"),
        _of_part(
            replace(diagrams.MOMENTS, stages=(stages.REACTIONS.key, stages.MOMENTS.key)), "shaft"
        ),
        Figure(
            "sections",
            _("Sections to check"),
            lambda design, view: _draw_layout(design, view, sections=True),
            (stages.STATIC.key, stages.FATIGUE.key),
        ),
        _of_part(diagrams.DEFLECTION, "shaft"),
        replace(
            _of_part(Figure("forces", FORCES_TITLE, draw_forces, (rating.STAGE.key,)), "bearings"),
            applies_to=lambda design: design.bearings is not None,
        ),
        _of_part(TOLERANCES.figures[0], "tolerances"),
    ),
    drawings=(SHAFT_DRAWING,),
    summary=summary,
    parameters=variants.PARAMETERS,
    draw_variant=variants.draw_variant,
    suits_a_student=variants.suits_a_student,
    advisory=ADVISORY,
    tables=(*dict.fromkeys(table for part in _PARTS for table in part.tables), LOAD_REGIMES),
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
    holds=_PARTS,
    rare_data=({"regime": "II", "spectrum": None},),
)
