"""Names that a release offered and that now stand elsewhere. They are served from this table.

A module that is gone is made up from those that took its names. One that is still there looks here
for any name that it lacks.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# A module, then those that have its names now. Or `module:name`, then its new `module:name`.
TABLE = """
calc.bearings.catalogue:LONGEST_DESIGNATION calc.bearings.inputs:LONGEST_DESIGNATION
calc.bearings.catalogue:read_own_bearing calc.bearings.inputs:read_own_bearing
calc.bearings.duty:Spectrum calc.usual_inputs:Spectrum
calc.bearings.duty:USUAL_TEMPERATURE calc.bearings.inputs:USUAL_TEMPERATURE
calc.bearings.duty:read_service calc.bearings.inputs:read_service
calc.bearings.duty:read_spectrum calc.usual_inputs:read_spectrum
calc.bearings.inputs:LOAD_SHARE calc.usual_inputs:LOAD_SHARE
calc.bearings.inputs:TIME_SHARE calc.usual_inputs:TIME_SHARE
calc.bearings.sequence:GEARS calc.bearings.inputs:GEARS
calc.belts.duty:RPM_FOR_OMEGA calc.mechanics:RPM_FOR_OMEGA
calc.belts.duty:Task calc.belts.inputs:Task
calc.belts.duty:read_task calc.belts.inputs:read_task
calc.belts.v_section:SMALL_PULLEY calc.belts.pulleys:SMALL
calc.belts.v_section calc.belts.v_count calc.belts.v_trials
calc.defence.bank:ROLL calc.roll.questions:ALL_QUESTIONS
calc.defence.bank:SHAFT calc.projects.reducer_shaft.questions:QUESTIONS
calc.defence.bearings calc.bearings.questions
calc.defence.belts calc.belts.questions
calc.defence.drive calc.drive.questions
calc.defence.fatigue calc.shafts.questions.fatigue
calc.defence.gears calc.gears.questions
calc.defence.layout:QUESTIONS calc.projects.reducer_shaft.questions:OF_THE_SIZES
calc.defence.question calc.sheet.questions
calc.defence.roll calc.roll.questions
calc.defence.statics calc.shafts.questions.statics
calc.defence.strength calc.shafts.questions.strength
calc.defence.worm calc.worm.questions
calc.drive.power:RPM_FOR_OMEGA calc.mechanics:RPM_FOR_OMEGA
calc.drive.scheme:Anchor calc.figures.kinematics:Anchor
calc.drive.scheme:HALF_FACE calc.figures.kinematics:HALF_FACE
calc.drive.scheme:HOUSING calc.figures.kinematics:HOUSING
calc.drive.scheme:LEAD calc.figures.kinematics:LEAD
calc.drive.scheme:PART calc.figures.kinematics:PART
calc.drive.scheme:PINION calc.figures.kinematics:PINION
calc.drive.scheme:Stroke calc.figures.kinematics:Stroke
calc.drive.scheme:WALL calc.figures.kinematics:WALL
calc.drive.scheme:WHEEL calc.figures.kinematics:WHEEL
calc.entering.kinds calc.sheet.inputs
calc.entering.reducer:BEARING calc.bearings.inputs:INPUTS
calc.entering.reducer:KEY calc.shafts.keys.inputs:INPUTS
calc.entering.reducer:LAYOUT calc.shafts.layout.inputs:INPUTS
calc.entering.reducer:REDUCER_SHAFT calc.projects.reducer_shaft.inputs:INPUTS
calc.entering.reducer:TOLERANCES calc.shafts.tolerances.inputs:INPUTS
calc.entering.shafts calc.shafts.inputs calc.shafts.section_inputs
calc.entering.shafts:FATIGUE_SHAFT calc.shafts.sizing.inputs:INPUTS
calc.entering.shafts:ROLL calc.roll.inputs:INPUTS
calc.entering.shafts:SHAFT calc.shafts.inputs:INPUTS
calc.entering.shared calc.usual_inputs calc.shafts.material calc.bearings.inputs
calc.entering.shared:CYCLE calc.shafts.inputs:CYCLE
calc.entering.shared:FINISH calc.shafts.section_inputs:FINISH
calc.entering.shared:GRADES calc.shafts.material:GRADE_LABELS
calc.entering.shared:HARDENING calc.shafts.section_inputs:HARDENING
calc.entering.shared:METHOD calc.shafts.inputs:METHOD
calc.entering.shared:MODULI calc.shafts.inputs:MODULI
calc.entering.shared:OVERLOAD calc.shafts.inputs:OVERLOAD
calc.entering.shared:ROTATION calc.projects.reducer_shaft.inputs:ROTATION
calc.entering.shared:duty calc.sheet.inputs:general
calc.entering.shared:either calc.sheet.inputs:either
calc.entering.transmissions:BELT calc.belts.inputs:INPUTS
calc.entering.transmissions:CLOSED_PAIR calc.gears.inputs:OF_CYLINDRICAL_PAIRS
calc.entering.transmissions:DRIVE calc.drive.inputs:INPUTS
calc.entering.transmissions:OPEN_PAIR calc.gears.inputs:OF_OPEN_PAIRS
calc.entering.transmissions:PROJECT calc.projects.course_project.inputs:INPUTS
calc.entering.transmissions:WORM calc.worm.inputs:INPUTS
calc.gears.mesh:PRESSURE_ANGLE calc.mechanics:PRESSURE_ANGLE
calc.gears.open_pair:WHEEL_COUNT calc.gears.duty:WHEEL_COUNT
calc.gears.sequence:PLACE calc.gears.inputs:PLACE
calc.gears.sequence:POWER calc.gears.inputs:POWER
calc.gears.sequence:REVERSING calc.gears.inputs:REVERSING
calc.gears.sequence:SPEED calc.gears.inputs:SPEED
calc.gears.slips:HELIX_LEFT_OUT calc.mechanics:HELIX_LEFT_OUT
calc.gears.slips:LEFT_IN_KW calc.mechanics:POWER_IN_KW
calc.gears.slips:RPM_FOR_OMEGA calc.mechanics:RPM_FOR_OMEGA
calc.gears.slips:SINE_FOR_COSINE calc.mechanics:SINE_FOR_COSINE
calc.gears.slips:TWO_LEFT_OUT calc.mechanics:DIAMETER_FOR_RADIUS
calc.importing.workbook calc.importing.archive calc.importing.cells
calc.projects.course_project.arrangement:OPEN_ANGLE calc.gears.transmission:OPEN_ANGLE
calc.projects.course_project.inputs:BELTS calc.belts.transmission:BELTS
calc.projects.course_project.shafts:STAND_IN_GRADES calc.gears.transmission:STAND_IN_GRADES
calc.projects.course_project.shafts:WORM_GRADE calc.worm.transmission:WORM_GRADE
calc.projects.course_project.slips:EFFECTIVE_PULL calc.transmission:EFFECTIVE_PULL
calc.projects.course_project.slips:add_scaled calc.transmission:add_scaled
calc.projects.course_project.transmissions:BEVEL_EFFICIENCY calc.gears.transmission:BEVEL_EFFICIENCY
calc.projects.course_project.transmissions:FIRST_PAIR calc.projects.course_project.inputs:FIRST_PAIR
calc.projects.course_project.variants:INCLINES calc.belts.transmission:INCLINES
calc.projects.reducer_shaft.forces:PRESSURE_ANGLE calc.mechanics:PRESSURE_ANGLE
calc.shafts.concentration:OTHER_CUTTER calc.shafts.methods.tabular:OTHER_CUTTER
calc.shafts.concentration:concentration calc.shafts.methods:concentration
calc.shafts.fatigue:BY_FATIGUE calc.shafts.methods.gost_25504:BY_FATIGUE
calc.shafts.fatigue:BY_YIELD calc.shafts.methods.gost_25504:BY_YIELD
calc.shafts.fatigue:check_fatigue calc.shafts.methods:check_fatigue
calc.shafts.fatigue:required_safety calc.shafts.methods:required_safety
calc.shafts.keys.calculation:Joint calc.shafts.keys.inputs:Joint
calc.shafts.layout.calculation:SYMBOLS calc.shafts.layout.inputs:SYMBOLS
calc.shafts.layout.calculation:optional calc.shafts.layout.inputs:optional
calc.shafts.layout.calculation:spacing calc.shafts.layout.inputs:spacing
calc.shafts.material:read_material calc.shafts.methods:read_material
calc.shafts.model:METHODS calc.shafts.methods:METHODS
calc.shafts.reduction:GOST_SIZE_UP_TO calc.shafts.methods.gost_25504:GOST_SIZE_UP_TO
calc.shafts.reduction:LN_FOR_LG calc.shafts.methods.gost_25504:LN_FOR_LG
calc.shafts.reduction:Method calc.shafts.methods:Method
calc.shafts.reduction:POLISHED_RA calc.shafts.methods.tabular:POLISHED_RA
calc.shafts.reduction:RA_FOR_RZ calc.shafts.methods.gost_25504:RA_FOR_RZ
calc.shafts.reduction:ROUGHEST_RA calc.shafts.methods.tabular:ROUGHEST_RA
calc.shafts.reduction:SIZE_FACTOR calc.shafts.methods.gost_25504:SIZE_FACTOR
calc.shafts.reduction:reduction_factors calc.shafts.methods:reduction_factors
calc.shafts.sizing.calculation:POWER_IN_KW calc.mechanics:POWER_IN_KW
calc.shafts.sizing.calculation:RPM_FOR_OMEGA calc.mechanics:RPM_FOR_OMEGA
calc.shafts.tolerances.surfaces calc.shafts.tolerances.inputs
calc.worm.sequence:POWER calc.worm.inputs:POWER
calc.worm.sequence:SPEED calc.worm.inputs:SPEED
calc.worm.task:LOADS calc.worm.inputs:LOADS
shaftweb.accounts.urls shaftweb.pages.urls
shaftweb.accounts.views shaftweb.pages.signing_in
shaftweb.assignments.issuing shaftweb.issuing
shaftweb.assignments.printing shaftweb.pages.task_sheets
shaftweb.assignments.urls shaftweb.pages.urls
shaftweb.assignments.views shaftweb.pages.assignments
shaftweb.assignments.views:delete shaftweb.pages.putting_away:delete
shaftweb.assignments.views:issue shaftweb.pages.giving_out:issue
shaftweb.courses.copying shaftweb.copying
shaftweb.courses.people_views shaftweb.pages.people
shaftweb.courses.slip_views shaftweb.pages.sign_in_cards
shaftweb.courses.urls shaftweb.pages.urls
shaftweb.courses.views shaftweb.pages.courses
shaftweb.courses.views:remove_student shaftweb.pages.removed_students:remove
shaftweb.drawings.urls shaftweb.pages.urls
shaftweb.drawings.views shaftweb.pages.drawings
shaftweb.grading.extensions shaftweb.pages.extensions
shaftweb.grading.history shaftweb.pages.grade_history
shaftweb.grading.remarking:remark shaftweb.pages.remarking:remark
shaftweb.grading.urls shaftweb.pages.urls
shaftweb.grading.views shaftweb.pages.review
shaftweb.imports.roster_views shaftweb.pages.class_lists
shaftweb.imports.table_views shaftweb.pages.variant_tables
shaftweb.imports.urls shaftweb.pages.urls
shaftweb.reports.urls shaftweb.pages.urls
shaftweb.reports.views shaftweb.pages.reports
shaftweb.secret shaftweb.operations.secret
shaftweb.submissions.actions shaftweb.submissions.saving
shaftweb.submissions.actions:LONGEST_KEY shaftweb.submissions.worksheet:LONGEST_KEY
shaftweb.submissions.actions:LONGEST_TEXT shaftweb.submissions.worksheet:LONGEST_TEXT
shaftweb.submissions.actions:MOST_ENTRIES shaftweb.submissions.worksheet:MOST_ENTRIES
shaftweb.submissions.actions:as_stored shaftweb.submissions.worksheet:as_stored
shaftweb.submissions.actions:frozen_keys shaftweb.submissions.worksheet:frozen_keys
shaftweb.submissions.actions:hand_in shaftweb.submissions.handing_in:hand_in
shaftweb.submissions.actions:has_room_for shaftweb.submissions.worksheet:has_room_for
shaftweb.submissions.chapter_actions shaftweb.submissions.handing_in
shaftweb.submissions.chapters shaftweb.submissions.progress
shaftweb.submissions.checking shaftweb.submissions.saving
shaftweb.submissions.guidance shaftweb.pages.guidance
shaftweb.submissions.locking shaftweb.submissions.saving
shaftweb.submissions.outcome shaftweb.pages.marked_work
shaftweb.submissions.outcome:outcome shaftweb.pages.marked_work:marked_work_context
shaftweb.submissions.outline shaftweb.submissions.stored_verdicts
shaftweb.submissions.outline:Known shaftweb.submissions.stored_verdicts:KnownVerdicts
shaftweb.submissions.pages shaftweb.submissions.progress
shaftweb.submissions.records shaftweb.submissions.handing_in
shaftweb.submissions.records:check_of shaftweb.submissions.saving:check_of
shaftweb.submissions.records:standing_notes shaftweb.submissions.worksheet:standing_notes
shaftweb.submissions.results shaftweb.submissions.checked_table
shaftweb.submissions.rows shaftweb.pages.field_rows
shaftweb.submissions.standing shaftweb.submissions.progress
shaftweb.submissions.standing:final_standing shaftweb.submissions.handing_in:final_standing
shaftweb.submissions.updates shaftweb.pages.worksheet
shaftweb.submissions.urls shaftweb.pages.urls
shaftweb.submissions.views shaftweb.pages.worksheet shaftweb.pages.marked_work
"""

_MODULES: dict[str, list[str]] = {}
_NAMES: dict[str, dict[str, str]] = {}
for _old, *_new in map(str.split, TABLE.strip().splitlines()):
    _module, _, _name = _old.partition(":")
    _MODULES.setdefault(_module, []).extend([] if _name else _new)
    if _name:
        _NAMES.setdefault(_module, {})[_name] = _new[0]


def find(module: str, name: str) -> Any:
    if place := _NAMES.get(module, {}).get(name):
        home, _, new_name = place.partition(":")
        return getattr(import_module(home), new_name)
    for home in () if name.startswith("__") else _MODULES[module]:
        if hasattr(found := import_module(home), name):
            return getattr(found, name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class _Loader(Loader):
    def __init__(self, own: Loader | None) -> None:
        self._own = own  # None if the module is gone

    def __getattr__(self, name: str) -> Any:
        return getattr(self._own, name)  # such as `get_source`, for a traceback

    def exec_module(self, module: ModuleType) -> None:
        if self._own is not None:
            self._own.exec_module(module)
        vars(module)["__getattr__"] = lambda name: find(module.__name__, name)


class _Finder(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname not in _MODULES:
            return None
        spec = PathFinder.find_spec(fullname, path)
        if spec is None or spec.origin is None:  # an emptied folder is no module
            is_package = any(name.startswith(f"{fullname}.") for name in _MODULES)
            return ModuleSpec(fullname, _Loader(None), is_package=is_package)
        spec.loader = _Loader(spec.loader)
        return spec


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
