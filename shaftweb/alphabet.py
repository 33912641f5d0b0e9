"""Names in the order of the alphabet: Latin, and then Russian and Ukrainian together.

Unicode puts Ё, Є, І and Ї before А, and a database's collation depends on where it was set up. So
each letter is replaced by one that sorts rightly, by the same table in Python and in any database.
"""

import unicodedata
from string import ascii_lowercase
from typing import Any

from django.db.models import Func, TextField

SQLITE_FUNCTION = "alphabetical"
_CYRILLIC = "абвгґдеёєжзиіїйклмнопрстуўфхцчшщъыьэюя"
_FIRST_PLACE = 0xE000  # for private use, so no other letter falls between ours
_IGNORED = "'’ʼ`"


def _places() -> dict[str, str]:
    """The commonest come first, because PostgreSQL searches them in turn."""
    places = {" ": " ", "\N{NO-BREAK SPACE}": " "}
    places |= {letter: chr(_FIRST_PLACE + place) for place, letter in enumerate(_CYRILLIC)}
    places |= {letter: letter for letter in ascii_lowercase}
    places |= dict(zip("łøđ", "lod", strict=True))
    for letter in map(chr, range(0xC0, 0x180)):
        plain = unicodedata.normalize("NFD", letter)[0]
        if plain in ascii_lowercase:
            places[letter] = plain
    capitals = {letter.upper(): place for letter, place in places.items()}
    return places | {letter: place for letter, place in capitals.items() if len(letter) == 1}


_PLACES = _places()
_FROM, _TO = "".join(_PLACES), "".join(_PLACES.values())
_TABLE = str.maketrans(_FROM, _TO, _IGNORED)


def alphabetical(name: str) -> str:
    """A key to sort by. Case, apostrophes and Latin accents do not count."""
    return name.translate(_TABLE)


class Alphabetical(Func):
    """The same key, for `order_by`. Migrations name this class."""

    function = SQLITE_FUNCTION
    arity = 1
    output_field = TextField()

    def as_postgresql(self, compiler: Any, connection: Any, **extra: Any) -> tuple[str, list[Any]]:
        sql, params = compiler.compile(self.get_source_expressions()[0])
        # Not as parameters: under DISTINCT, the server must see the same expression twice.
        return f'translate({sql}, $${_FROM}{_IGNORED}$$, $${_TO}$$) COLLATE "C"', params
