"""Refusals and warnings. Each names the field that it is about."""

from dataclasses import dataclass

from calc.i18n import Label


class CaseError(Exception):
    """A case that cannot be solved as it stands."""

    def __init__(self, field: str, message: Label) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return f"{self.field}: {self.message}"


@dataclass(frozen=True)
class Notice:
    """A warning: the case is solved, but something in it deserves a look."""

    field: str
    message: Label
    stage: str = ""
    is_grave: bool = False
    is_for_the_author: bool = False  # only whoever wrote the case can act on it

    def __str__(self) -> str:
        return f"{self.field}: {self.message}"
