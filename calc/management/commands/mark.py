from collections.abc import Mapping
from typing import Any

from calc.cases import Case
from calc.management.base import CaseFilesCommand
from calc.marking.answers import mark_case
from calc.sheet.expression import is_number
from calc.sheet.symbols import markup_text


class Command(CaseFilesCommand):
    help = "Mark the answers in case files: one line of JSON each."

    def result(self, case: Case) -> Mapping[str, Any]:
        marking, named = mark_case(case)
        marks = named.items()
        return {
            "verdicts": {key: mark.verdict for key, mark in marks},
            "read": {key: mark.value for key, mark in marks if is_number(mark.value)},
            "slips": {key: markup_text(mark.slip.explanation) for key, mark in marks if mark.slip},
            "causes": {key: [s.key for s in mark.causes] for key, mark in marks if mark.causes},
            "advice": {key: str(mark.advice) for key, mark in marks if mark.advice},
            "score": marking.score,
            **({} if (holds := marking.soundness.holds) is None else {"design_holds": holds}),
        }
