from collections.abc import Mapping
from typing import Any

from calc.cases import Case
from calc.management.base import CaseFilesCommand
from calc.registry import solve


class Command(CaseFilesCommand):
    help = "Solve case files: one line of JSON each, with values, checks and warnings."

    def result(self, case: Case) -> Mapping[str, Any]:
        sheet = solve(case).sheet
        warnings = [str(warning) for warning in sheet.warnings]
        advice = [str(advice) for advice in sheet.advice]
        return {
            "values": sheet.values,
            "checks": sheet.checks,
            "warnings": warnings,
            "advice": advice,
        }
