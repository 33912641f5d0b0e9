"""How far a project's varying load and peak load reach."""

from dataclasses import replace

from calc.gears import loading
from calc.gears.loading import REGIME, Loading, read_loading
from calc.i18n import Label, _
from calc.recipe import Lots
from calc.sheet import Fields, Sheet
from calc.sheet.inputs import Select
from calc.transmission import Json
from calc.usual_inputs import LOAD_SHARE, SPECTRUM, TIME_SHARE

MOTOR, WHOLE_DRIVE = "motor", "drive"
REACH = Select(
    "load_reach",
    _("The spectrum and the overload apply to"),
    {
        WHOLE_DRIVE: _("the gears and the bearings too"),
        MOTOR: _("only the motor and the shafts’ static check"),
    },
    default=None,
)
WHOLE_EFFECT = {REACH.key: WHOLE_DRIVE}
PARAMETERS = loading.PARAMETERS
RARE_DATA = tuple({**data, **WHOLE_EFFECT} for data in loading.RARE_DATA)


def read_reaching(given: Fields, *, has_a_book: bool) -> Loading:
    """What reaches the gears and the bearings.

    A case that has nothing newer than the spectrum keeps the results that it has always had.
    """
    usual = WHOLE_DRIVE if has_a_book or REGIME.key in given else MOTOR
    if (given[REACH] if REACH.key in given else usual) == WHOLE_DRIVE:
        return read_loading(given)
    if REGIME.key in given:
        given.refuse(REGIME.key, _("A regime does not size the motor. Let it apply to the gears."))
    return Loading()


def warn_of_a_short_reach(sheet: Sheet, given: Fields, reaching: Loading) -> None:
    if REACH.key not in given and not reaching.spectrum and given.raw(SPECTRUM.key, ()):
        message = _(
            "Here the spectrum sizes the motor alone. For it to reach the gears and the bearings "
            "too, give load_reach = drive, or follow a book."
        )
        sheet.warn_the_author(SPECTRUM.key, message)


def varying_data(reaching: Loading) -> Json:
    """As the `given` of a pair or of a shaft has it."""
    if reaching.regime is not None:
        return {REGIME.key: reaching.regime}
    steps = [{LOAD_SHARE.key: load, TIME_SHARE.key: time} for load, time in reaching.spectrum]
    return {SPECTRUM.key: steps} if steps else {}


def data_for_a_pair(reaching: Loading) -> Json:
    peak = {} if reaching.overload is None else {loading.OVERLOAD.key: reaching.overload}
    return varying_data(reaching) | peak


def loading_rows(reaching: Loading) -> list[tuple[Label, Label]]:
    """For the task's table, after the drive's rows, which have the spectrum."""
    applies = _("the motor, the gears and the bearings") if reaching.spectrum else ""
    return [(_("The spectrum applies to"), applies), *replace(reaching, spectrum=()).rows]


def draw_loading(lots: Lots) -> Json:
    drawn = loading.draw_loading(lots)
    return drawn | WHOLE_EFFECT if drawn else {}
