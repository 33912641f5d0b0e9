"""Words and symbols of headings, in forms that survive case, endings and look-alike letters."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

from calc.entering.catalogue import INPUTS
from calc.sheet.inputs import Group, Input, Rows, Synonyms

_SMALL_WORDS = frozenset(
    {"the", "of", "on", "at", "for", "in", "its", "на", "в", "у", "для", "по", "його", "его"}
)
_ENDING = re.compile(r"(?<=...)(?:ого|ому|ами|[оеыиі][мйхї]|[аоыуеиія][яеює]|[аоыуеиіяюьйs])$")
_GREEK = {"ω": "omega", "β": "beta", "δ": "delta", "θ": "theta", "σ": "sigma", "τ": "tau"}
_LOOK_ALIKES = dict(zip("АВЕКМНОРСТХІаеорсхіпт", "ABEKMHOPCTXIaeopcxint", strict=True))
_SYMBOL_LETTERS = str.maketrans(_GREEK | {"Ω": "omega", "ψ": "psi"} | _LOOK_ALIKES)


def words(text: str) -> list[str]:
    folded = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
    return re.findall(r"[^\W_]+", re.sub(r"['’ʼ`]s\b|['’ʼ`]", "", folded))


def stems(text: str) -> list[str]:
    return [_ENDING.sub("", word)[:7] for word in words(text) if word not in _SMALL_WORDS]


def symbol(text: str) -> str:
    """`Р₁`, `P_1` and `P 1` are all P1. The case of its letters is kept."""
    plain = unicodedata.normalize("NFKC", text).translate(_SYMBOL_LETTERS)
    return re.sub(r"[\s_{}$\\]", "", plain)


@cache
def synonyms_of(key: str) -> Synonyms:
    """All that the inputs with this key have, in whatever sequence."""

    def found(inputs: Iterable[Input]) -> Iterator[Synonyms]:
        for one in inputs:
            yield from [one.synonyms] if one.key == key else ()
            yield from found(one.inputs) if isinstance(one, Group | Rows) else ()

    every = list(dict.fromkeys(found(one for inputs in INPUTS.values() for one in inputs)))
    return Synonyms(" ".join(s.symbols for s in every), " ".join(s.words for s in every))


def usual_symbols(key: str) -> set[str]:
    return set(map(symbol, synonyms_of(key).symbols.split()))


def usual_stems(key: str) -> set[str]:
    return set(stems(synonyms_of(key).words))
