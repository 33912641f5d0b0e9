"""Loads, reactions and diagrams."""

from calc.i18n import _
from calc.sheet.questions import Question

QUESTIONS = (
    Question(
        _(
            "How do you find the tangential force on a gear, and which way do the mesh forces "
            "point?"
        ),
        _(
            "F_{t} = 2T/d. It opposes the rotation of the driving gear and turns the driven one. "
            "The radial force points at the gear’s own axis; the axial force, if any, runs along "
            "it."
        ),
        stages="loads forces",
        steps="Ft Fr Fa Fx Fy Fz d",
    ),
    Question(
        _(
            "What torque does a shaft carry at a given power, and why do the torques on it add up "
            "to zero?"
        ),
        _(
            "T = P/ω, with ω = πn/30. The shaft turns steadily and its bearings take no torque, so "
            "all that comes in must go out."
        ),
        stages="loads forces",
        steps="T T0 omega n",
    ),
    Question(
        _("Why does the axial force of a gear bend the shaft?"),
        _(
            "It acts at the pitch radius. Moved to the axis, it leaves a couple F_{a}·d/2 in the "
            "plane of the radial force, and the moment diagram jumps by that much."
        ),
        stages="loads reactions moments",
        steps="Cx Cy",
    ),
    Question(
        _("Where does the load on a shaft’s end come from, with a pulley and with a coupling?"),
        _(
            "Both strands pull a pulley the same way, so their tensions add; only the torque comes "
            "from their difference. A coupling loads the shaft through misalignment, by an "
            "estimate that grows as √T."
        ),
        stages="loads forces",
        steps="F F1 F2",
    ),
    Question(
        _("How do you find the reactions, and how would you check them?"),
        _(
            "In each plane, moments about one support give the reaction of the other, and the sum "
            "of forces gives the first. Moments about any other point must then add up to zero. A "
            "minus means that the reaction points against the axis."
        ),
        stages="reactions",
        steps="Rx Ry Rz span",
    ),
    Question(
        _("Why is the shaft worked in two planes, and how are the results put together?"),
        _(
            "The loads do not lie in one plane, so each is resolved into two at right angles. "
            "Reactions and moments are then combined as the root of the sum of squares, never "
            "added."
        ),
        stages="reactions moments static",
        steps="R M M_left M_right M_max",
    ),
    Question(
        _(
            "Where do the force diagrams jump, and what does the shear force say about the bending "
            "moment?"
        ),
        _(
            "At each point force, by its size. The shear force is the slope of the moment diagram, "
            "but for the sign, so the moment has an extreme where it passes through zero."
        ),
        stages="shear",
        steps="Q* N_*",
    ),
    Question(
        _(
            "How do you find the bending moment and the torque at a cut, and where do their "
            "diagrams jump?"
        ),
        _(
            "Sum the moments of everything on one side of the cut, reactions included. A force "
            "puts a kink in the bending diagram and a couple a jump. The torque jumps at each part "
            "that brings it in or takes it off."
        ),
        stages="moments",
        steps="Mx_* My_* T_left T_right T",
    ),
    Question(
        _(
            "What is the equivalent moment, and how do the third and fourth strength theories "
            "differ?"
        ),
        _(
            "It is the bending moment that is as dangerous as the bending and torsion together. "
            "The greatest shear stress gives √(M² + T²); the distortion energy gives √(M² + "
            "0.75T²), which is a little less."
        ),
        stages="moments",
        steps="Meq* z_critical",
    ),
)
