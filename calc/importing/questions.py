"""What a table lacks, found by trying its variants, and the answers that complete it.

An answer is a text under an input's key, and holds for every variant.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from calc.common import Common
from calc.i18n import Label, _
from calc.marking.reading import Unreadable, is_blank
from calc.sheet import CaseError
from calc.sheet.inputs import Amount, Group, Rows, Select

from .assembly import assemble, common_values, leaves, try_out
from .manuals import LAYOUT, layout_places, usual_layout, with_layout
from .places import ANY_ITEM, GIVEN, Path, Place, at_key, places_of
from .rows import Refused, quoted
from .values import read_value

Values = dict[Path, Any]

MOST_GUESSES = 40
MOST_KINDS_TRIED = 12
ITEMS_OFFERED = 5  # of a list of words, such as a drive's stages
_GUESSED_AMOUNTS = (10, 2, 1000)
# How a refusal begins when it asks for a value.
_ASKS = ("This is required", "Give ")


@dataclass
class Question:
    place: Place
    text: str = ""  # the answer, as typed
    is_lacking: bool = False  # the table cannot do without it, and it is not answered yet
    is_alternative: bool = False  # to a lacking one, as the power is to the torque
    usual: Any = None  # what is taken without an answer, where that is known
    problem: Label = ""

    @property
    def is_open(self) -> bool:
        return self.is_lacking or bool(self.problem)

    @property
    def refusal(self) -> Label:
        """For a reader who has no form before them."""
        names = {"key": self.place.key, "title": self.place.title, "problem": self.problem}
        if self.problem:
            return _("%(key)s: %(problem)s") % names
        return _("%(key)s: This is required, and the table does not give it (%(title)s).") % names


class Inquiry:
    """The questions about one table, whose `variants` are their values by path."""

    def __init__(
        self, sequence: str, variants: list[Values], common: Common, texts: Mapping[str, str]
    ) -> None:
        self.sequence, self.common = sequence, common
        try:
            self._common = _flat(dict(common_values(sequence, common)))
            self._stated = self._common | {p: v for one in variants for p, v in _flat(one).items()}
        except CaseError as error:
            raise Refused(str(error)) from error
        self._layout = layout_places(sequence, self._stated)
        self._found: dict[Path, Question] = {}
        self._answers: Values = {}
        self._variants = variants
        for key, text in texts.items():
            if not is_blank(text):
                self._read(key, text)
        for path, question in list(self._found.items()):
            if not self._applies(question.place):  # such as the hand of a spur gear
                del self._found[path]
                self._answers.pop(path, None)
        self._usual: dict[str, Any] = {}
        # Variants that agree in every word lack the same.
        kinds = {repr([v for v in one.values() if isinstance(v, str)]): one for one in variants}
        for variant in list(kinds.values())[:MOST_KINDS_TRIED]:
            self._probe(variant)

    @property
    def questions(self) -> list[Question]:
        """Those that are lacking or answered, then the words that are left at their default."""
        found = dict(self._found)
        for question in self._found.values():
            for place in self._fellow_items(question.place):
                found.setdefault(place.path, Question(place))
            for place in self._alternatives(question.place) if question.is_lacking else ():
                found.setdefault(place.path, Question(place, is_alternative=True))
        first = set(found)
        words = [p for p in places_of(self.sequence) if isinstance(p.input, Select)]
        usual = usual_layout(self._answers)
        for place in (*self._layout, *(p for p in words if ANY_ITEM not in p.path)):
            if not place.is_rare and not self._is_stated(place) and self._applies(place):
                question = found.setdefault(place.path, Question(place))
                question.usual = usual.get(place.path, self._usual.get(place.key))
        # Of the rest, what describes a part, such as a gear, comes before the general settings.
        return sorted(
            found.values(),
            key=lambda q: (
                0
                if q.place.path in first or q.place in self._layout
                else 1 + (len(q.place.path) == 2),
                self._rank(q.place),
            ),
        )

    def completed(self, variant: Values, guesses: Mapping[Path, Any] | None = None) -> Values:
        answers = {**self._answers, **(guesses or {})}
        values = variant | {path: value for path, value in answers.items() if path[0] != LAYOUT}
        if self.sequence == "fatigue-shaft":
            return with_layout(self.sequence, _flat(values), self._common, answers)
        return values

    def _place(self, key: str) -> Place | None:
        own = [place for place in self._layout if place.key == key]
        return next(iter(own or at_key(self.sequence, key)), None)

    def _read(self, key: str, text: str) -> None:
        if (place := self._place(key)) is None:
            raise Refused(_("%(key)s is no input of this calculation.") % {"key": quoted(key)})
        question = self._found[place.path] = Question(place, text)
        try:
            value = read_value(place.input, text.strip())
            if any(one.get(place.path, value) != value for one in self._variants):
                raise Unreadable(_("The table gives this input another value too."))
            self._answers[place.path] = value
        except Unreadable as error:
            question.problem = error.advice

    def _is_stated(self, place: Place) -> bool:
        """A steel's own properties stand in for its grade."""
        owner = place.path[:-1] if place.key == "material.grade" else place.path
        return any(path[: len(owner)] == owner for path in self._stated)

    def _applies(self, place: Place) -> bool:
        """While the word that it depends on is open: whether it applies to most such words."""
        conditions = [one.when for one in (*place.around, place.input) if one.when]
        for key, wanted in conditions if ANY_ITEM not in place.path else ():
            paths = [(*place.path[:-1], key), (GIVEN, key), (key,)]
            known = [
                values[path]
                for values in (self._answers, self._common, *self._variants)
                for path in paths
                if path in values
            ]
            if known and not any(value in wanted for value in known):
                return False
            is_answered = place.path in self._found
            if not known and not is_answered and 2 * len(wanted) < self._count_options(paths):
                return False
        return True

    def _count_options(self, paths: list[Path]) -> int:
        inputs = (p.input for p in (*self._layout, *places_of(self.sequence)) if p.path in paths)
        return next((len(one.options) for one in inputs if isinstance(one, Select)), 0)

    def _probe(self, variant: Values) -> None:
        """Guess each value that a refusal asks for, to learn what else is lacking."""
        guesses: Values = {}
        untried: dict[Path, Iterator[Any]] = {}
        for _attempt in range(MOST_GUESSES):
            try:
                values = self.completed(variant, guesses).items()
                self._usual |= try_out(assemble(self.sequence, values, self.common)).defaults
            except CaseError as error:
                place = self._asked_by(error)
                if place is None or not (place.path in guesses or self._lacks(place, error)):
                    return
                # Which numbers are needed depends on the words, so those are settled first.
                is_guessed = any(isinstance(guess, str) for guess in guesses.values())
                is_typed = any(other.path in self._found for other in self._alternatives(place))
                if (isinstance(place.input, Select) or not is_guessed) and not is_typed:
                    self._found.setdefault(place.path, Question(place, is_lacking=True))
                options = place.input.options if isinstance(place.input, Select) else None
                guess = next(
                    untried.setdefault(place.path, iter(options or _GUESSED_AMOUNTS)), None
                )
                if guess is None:
                    return
                guesses[place.path] = guess
            else:
                return

    def _asked_by(self, error: CaseError) -> Place | None:
        """The control for a refused field. An object or a list begins with its first value."""
        place = self._place(error.field) or self._place(error.field.removeprefix("drive."))
        if place is not None and isinstance(place.input, Group | Rows):
            first = place.input.inputs[0].key or "0"
            is_empty = not any(path[: len(place.path)] == place.path for path in self._stated)
            place = self._place(f"{place.key}.{first}") if is_empty else None
        return place if place is not None and isinstance(place.input, Select | Amount) else None

    def _lacks(self, place: Place, error: CaseError) -> bool:
        """A refusal of an answer is put beside that answer."""
        asks = getattr(error.message, "message", "").startswith(_ASKS)
        if place.path in self._answers and not place.path[-1].isdecimal():
            unsuitable = _("This does not suit the other data.")
            is_word = isinstance(place.input, Select)
            self._found[place.path].problem = unsuitable if is_word else error.message
        return asks and place.path not in self._answers and place.path not in self._stated

    def _alternatives(self, place: Place) -> list[Place]:
        return [p for p in places_of(self.sequence) if p.path != place.path and place.rules_out(p)]

    def _fellow_items(self, place: Place) -> list[Place]:
        if place.input.key:
            return []
        return [replace(place, path=(*place.path[:-1], str(n))) for n in range(ITEMS_OFFERED)]

    def _rank(self, place: Place) -> tuple[int, Path]:
        inputs = [(p.input, p.around) for p in (*self._layout, *places_of(self.sequence))]
        own = (rank for rank, pair in enumerate(inputs) if pair == (place.input, place.around))
        return next(own, len(inputs)), place.path


def _flat(values: Values) -> Values:
    return {leaf: plain for path, value in values.items() for leaf, plain in leaves(path, value)}
