"""The inputs of a drive, of its belts and gears, and of the project that joins them."""

from dataclasses import replace

from calc.drive.tables import KIND_NAMES
from calc.gears.tables import LAYOUTS, TEETH
from calc.i18n import _
from calc.sheet.inputs import Amount, Group, Rows, Select, either
from calc.sheet.inputs import general as duty
from calc.sheet.units import CELSIUS, KW, M_PER_S, MM, NM, RAD_PER_S, N
from calc.worm import inputs as worm

from . import shared
from .shared import LIFE, REVERSING

DRIVE = (
    Rows(
        "stages",
        _("Stages of the drive"),
        _("Stage of the drive"),
        (Select("", _("From the motor outwards"), KIND_NAMES),),
        is_ordered=True,
    ),
    either(
        _("Load at the output"),
        Amount("P_out", _("Power at the output"), KW),
        Amount("T_out", _("Torque at the output"), NM),
        Amount("F", _("Pull of the conveyor"), N),
    ),
    Group(
        "",
        _("Speed at the output"),
        (
            replace(shared.SPEED, key="n_out"),
            Amount("omega_out", _("Angular speed"), RAD_PER_S),
            Amount("v", _("Speed of the conveyor"), M_PER_S),
            Amount("D_drum", _("Diameter of the drum"), MM),
        ),
        _("Give one speed. That of a conveyor needs the diameter of its drum."),
    ),
    shared.SPECTRUM,
    Group(
        "own_motor",
        _("A motor that is not in the catalogue"),
        (
            *(shared.DESIGNATION, shared.POWER, shared.SPEED),
            Amount("d", _("Diameter of its shaft end"), MM),
            Amount("l", _("Length of its shaft end"), MM),
        ),
        folded=True,
    ),
)
PROJECT = (
    *DRIVE[:3],
    duty(
        *(LIFE, shared.SHOCKS, REVERSING, shared.ROTATION, shared.INCLINE),
        *(shared.METHOD, shared.OVERLOAD),
    ),
    shared.MATERIAL,
    *DRIVE[3:],
)

_PACE = either(
    _("Speed at the output"),
    Amount("u", _("Nominal gear ratio")),
    Amount("omega2", _("Angular speed of the wheel"), RAD_PER_S),
)
_PINION = (
    Amount("P1", _("Power on the pinion's shaft"), KW),
    Amount("omega1", _("Angular speed of the pinion"), RAD_PER_S),
    *(LIFE, REVERSING),
    Select("layout", _("Place of the pinion"), LAYOUTS),
)
CLOSED_PAIR = (duty(*_PINION), _PACE)
OPEN_PAIR = (duty(*_PINION, Select("teeth", _("Teeth"), TEETH)), _PACE)

WORM = (
    duty(
        Amount("P1", _("Power on the worm"), KW),
        Amount("omega1", _("Speed of the worm"), RAD_PER_S),
        *(LIFE, REVERSING, replace(shared.SHOCKS, options=worm.LOADS)),
        Amount("t_air", _("Temperature of the air"), CELSIUS),
    ),
    _PACE,
    Group(
        "",
        _("Sizes of the housing"),
        (
            Amount("housing_h", _("Height"), MM),
            Amount("housing_b", _("Width"), MM),
            Amount("housing_c", _("Depth"), MM),
        ),
        _("Give all three sizes of the housing, or none."),
        folded=True,
    ),
)
