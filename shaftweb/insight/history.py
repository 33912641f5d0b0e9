"""What each student has got wrong, from all their stored checks. Nothing is marked here."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from calc.marking import Verdict
from shaftweb.assignments.models import Variant
from shaftweb.submissions.models import Check

_RIGHT = {verdict.value for verdict in Verdict if verdict.is_right}
_WRONG = Verdict.WRONG.value
CHECKS_AT_ONCE = 200


@dataclass(frozen=True)
class Miss:
    key: str
    text: str
    slip: str  # its code, or empty
    check: int  # the key of a check that has it


@dataclass
class History:
    """Of one variant."""

    _wrong: dict[tuple[str, str], Miss] = field(default_factory=dict)
    _right: set[tuple[str, str]] = field(default_factory=set)
    _wrong_when_handed_in: set[tuple[str, str]] = field(default_factory=set)

    def add(
        self,
        check: int,
        is_hand_in: bool,
        answers: Mapping[str, str],
        verdicts: Mapping[str, str],
        slips: Mapping[str, str],
    ) -> None:
        """In the order of time."""
        if is_hand_in:
            self._wrong_when_handed_in.clear()
        for key, verdict in verdicts.items():
            entry = key, answers.get(key, "")
            if verdict in _RIGHT:
                self._right.add(entry)
            elif verdict == _WRONG:
                if entry not in self._wrong or key in slips:
                    self._wrong[entry] = Miss(*entry, slips.get(key, ""), check)
                if is_hand_in:
                    self._wrong_when_handed_in.add(entry)

    @property
    def misses(self) -> list[Miss]:
        """A text that was ever found right is none, unless it is wrong in the hand-in.

        It was only spoilt by a change upstream, or an override or a re-mark has accepted it.
        """
        return [
            miss
            for entry, miss in self._wrong.items()
            if entry not in self._right or entry in self._wrong_when_handed_in
        ]

    @property
    def judged(self) -> set[str]:
        return {key for key, _text in (*self._wrong, *self._right)}


def histories_of(variants: Iterable[Variant]) -> dict[int, History]:
    """By the key of each variant that has been checked, in one query."""
    histories: dict[int, History] = defaultdict(History)
    checks = Check.objects.filter(variant__in=[variant.pk for variant in variants]).order_by("pk")
    rows = checks.values_list("variant", "pk", "hand_in", "answers", "verdicts", "slips")
    for variant, pk, hand_in, answers, verdicts, slips in rows.iterator(CHECKS_AT_ONCE):
        histories[variant].add(pk, hand_in is not None, answers, verdicts, slips)
    return dict(histories)


def history_of(variant: Variant) -> History:
    return histories_of([variant]).get(variant.pk, History())
