from collections.abc import Callable, Mapping
from typing import Any

from django.core.management.base import CommandParser

from calc.cases import Case
from calc.drawing import Drawing, TitleBlock, to_dxf, to_pdf, to_svg
from calc.i18n import _
from calc.management.base import DocumentCommand
from calc.projects.course_project.parts import SHAFTS
from calc.registry import SEQUENCES, sequence_named
from calc.sheet import CaseError, Working

WRITERS: dict[str, Callable[[Drawing], bytes]] = {
    ".svg": lambda drawing: to_svg(drawing).encode(),
    ".pdf": to_pdf,
    ".dxf": to_dxf,
}


class Command(DocumentCommand):
    help = "Write the working drawing of a case's shaft as SVG, PDF or DXF."
    output_name = "OUT.svg|.pdf|.dxf"

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--shaft", choices=SHAFTS, default="output", help="of a course project")

    def content(self, case: Case, options: Mapping[str, Any]) -> bytes:
        if (write := WRITERS.get(options["output"].suffix.lower())) is None:
            raise CaseError("--output", _("The name must end in .svg, .pdf or .dxf."))
        return write(_drawing(case, options["shaft"]))


def _drawing(case: Case, shaft: str) -> Drawing:
    sequence = sequence_named(case.sequence)
    if not sequence.drawings:
        names = ", ".join(name for name, other in SEQUENCES.items() if other.drawings)
        raise CaseError("sequence", _("Only these have a drawing: %(names)s.") % {"names": names})
    solution = sequence.solve(case)
    wanted = next((d for d in sequence.drawings if d.key == shaft), sequence.drawings[0])
    if not wanted.applies(solution.design):
        raise CaseError("--shaft", _("This drive has no such part."))
    drawing = wanted.draw(solution.design, Working.answer_key(solution.sheet), TitleBlock())
    if drawing.notice:
        raise CaseError("choices", drawing.notice)
    return drawing
