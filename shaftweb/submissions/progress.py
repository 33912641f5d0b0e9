"""How far a student has got. Nothing here needs the sheet to be solved."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from calc.marking import Verdict
from calc.marking.reading import is_blank
from calc.sheet import Stage

from .models import Entry


class Answer:
    """An asked step's entry and its verdict, which is blank until the present text is checked."""

    entry: Entry
    tries: int | None
    is_stale: bool  # it was worked from an entry that is affected

    @property
    def verdict(self) -> Verdict:
        raise NotImplementedError

    @property
    def html_id(self) -> str:
        return "f-" + self.entry.key.replace(".", "-").replace(":", "--")

    @property
    def is_filled(self) -> bool:
        return not is_blank(self.entry.text)

    @property
    def tries_left(self) -> int | None:
        return None if self.tries is None else max(0, self.tries - self.entry.tries_used)

    @property
    def is_locked(self) -> bool:
        return self.tries_left == 0

    @property
    def is_affected(self) -> bool:
        """It was right until an earlier entry was changed, and needs working again."""
        if self.verdict is Verdict.CARRIED:
            return self.is_stale
        return self.entry.was_right and self.verdict is Verdict.WRONG


@dataclass(frozen=True)
class StoredAnswer(Answer):
    entry: Entry
    checked_as: Verdict
    tries: int | None
    is_stale: bool = False

    @property
    def verdict(self) -> Verdict:
        return self.checked_as if self.entry.text == self.entry.checked_text else Verdict.BLANK


@dataclass(frozen=True)
class Progress:
    fields: Sequence[Answer]

    @cached_property
    def _verdicts(self) -> Counter[Verdict]:
        return Counter(field.verdict for field in self.fields)

    @property
    def asked(self) -> int:
        return len(self.fields)

    @cached_property
    def answered(self) -> int:
        return sum(field.is_filled for field in self.fields)

    @property
    def right(self) -> int:
        return self._verdicts[Verdict.CORRECT] + self._verdicts[Verdict.CARRIED]

    @property
    def blank(self) -> int:
        return self.asked - self.answered

    @property
    def unchecked(self) -> int:
        return self._verdicts[Verdict.BLANK] - self.blank

    @cached_property
    def affected(self) -> int:
        spoilt = self._verdicts[Verdict.WRONG] or self._verdicts[Verdict.CARRIED]
        return sum(field.is_affected for field in self.fields) if spoilt else 0

    @property
    def not_right(self) -> int:
        return self.answered - self.unchecked - self.right


@dataclass(frozen=True)
class StageProgress(Progress):
    key: str
    stage: Stage
