"""A file of variants, read for one assignment."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from calc.importing.assembly import in_variant
from calc.importing.table import Table, read_table
from shaftweb.assignments.models import Assignment
from shaftweb.assignments.task import count_asked


def read_for(
    assignment: Assignment,
    content: bytes,
    sheet: str = "",
    answers: Mapping[str, str] | None = None,
) -> Table:
    table = read_table(assignment.sequence, content, assignment.common, sheet, answers)
    table.problems += [
        in_variant(number, _("These stages leave nothing to ask."))
        for number, case in table.cases.items()
        if not count_asked(assignment, case)
    ]
    if assignment.is_issued:
        table.notes.insert(
            0, _("Students who have a variant keep the numbers that they were given.")
        )
    return table
