from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import translation

from calc.cases import Case
from calc.drawing import Drawing, TitleBlock, to_dxf, to_pdf, to_svg
from calc.i18n import LANGUAGES, _
from calc.management.base import REFUSED, CalcCommand
from calc.projects.course_project.parts import SHAFTS
from calc.registry import SEQUENCES, sequence_named
from calc.sheet import CaseError, Working

WRITERS: dict[str, Callable[[Drawing], bytes]] = {
    ".svg": lambda drawing: to_svg(drawing).encode(),
    ".pdf": to_pdf,
    ".dxf": to_dxf,
}


class Command(CalcCommand):
    help = "Write the working drawing of a case's shaft as SVG, PDF or DXF."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.svg|.pdf|.dxf")
        parser.add_argument("--lang", choices=LANGUAGES, default="en")
        parser.add_argument("--shaft", choices=SHAFTS, default="output", help="of a course project")

    def handle(self, *args: Any, **options: Any) -> None:
        output = options["output"]
        with translation.override(options["lang"]):
            try:
                if (write := WRITERS.get(output.suffix.lower())) is None:
                    raise CaseError("--output", _("The name must end in .svg, .pdf or .dxf."))
                content = write(_drawing(Case.load(options["file"]), options["shaft"]))
            except CaseError as error:
                raise CommandError(str(error), returncode=REFUSED) from error
        try:
            output.write_bytes(content)
        except OSError as error:
            raise CommandError(f"--output: {error}", returncode=REFUSED) from error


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
