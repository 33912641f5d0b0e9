"""Text that is translated when it is shown. The calculations' only tie to Django."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from django.core.exceptions import AppRegistryNotReady, ImproperlyConfigured
from django.utils import translation

LANGUAGES = ("en", "ru", "uk")


def translate(message: str) -> str:
    try:
        return translation.gettext(message)
    except (ImproperlyConfigured, AppRegistryNotReady):  # used as a plain library
        return message


def language() -> str:
    try:
        return (translation.get_language() or "en")[:2]
    except ImproperlyConfigured:
        return "en"


def decimal_sign() -> str:
    return "." if language() == "en" else ","


class Text:
    """A message and its parameters. `text % {...}` stays untranslated until `str()`."""

    __slots__ = ("message", "params")

    def __init__(self, message: str, params: Mapping[str, object] | None = None) -> None:
        self.message = message
        self.params = params

    def __mod__(self, params: Mapping[str, object]) -> "Text":
        return Text(self.message, params)

    def __str__(self) -> str:
        text = translate(self.message)
        if self.params is None:
            return text
        return text % {name: _shown(value) for name, value in self.params.items()}

    def __repr__(self) -> str:
        return f"Text({self.message!r})"


class Designation(Text):
    """A name from a standard, such as a steel's: in Cyrillic, or in Latin letters for English.

    `also` lists other ways to write it, which are read but not shown.
    """

    __slots__ = ("also", "cyrillic")

    def __init__(self, latin: str, cyrillic: str, also: "Sequence[Label]" = ()) -> None:
        super().__init__(latin)
        self.cyrillic = cyrillic
        self.also = also

    def __str__(self) -> str:
        return self.message if language() == "en" else self.cyrillic


class Translations(Text):
    """Users' own words, in as many of our languages as they gave. `%` means nothing in them."""

    __slots__ = ("by_language",)

    def __init__(self, by_language: Mapping[str, str]) -> None:
        super().__init__(next(by_language[code] for code in LANGUAGES if code in by_language))
        self.by_language = by_language

    def __str__(self) -> str:
        return self.by_language.get(language(), self.message)


class Reworded(Text):
    """A label with one piece replaced, after it has been translated."""

    __slots__ = ("label", "new", "old")

    def __init__(self, label: "Label", old: str, new: str) -> None:
        super().__init__(label.message if isinstance(label, Text) else label)
        self.label, self.old, self.new = label, old, new

    def __str__(self) -> str:
        return str(self.label).replace(self.old, self.new)


Label = Text | str


def _(message: str) -> Text:
    return Text(message)


def in_every_language(label: Label) -> set[str]:
    forms = (label, *label.also) if isinstance(label, Designation) else (label,)
    spellings: set[str] = set()
    try:
        for language in LANGUAGES:
            with translation.override(language):
                spellings.update(map(str, forms))
    except (ImproperlyConfigured, AppRegistryNotReady):
        spellings.update(map(str, forms))
    return spellings


def by_language(label: Label) -> dict[str, str]:
    texts = dict.fromkeys(LANGUAGES, str(label))
    with suppress(ImproperlyConfigured, AppRegistryNotReady):
        for code in LANGUAGES:
            with translation.override(code):
                texts[code] = str(label)
    return texts


def _shown(value: object) -> object:
    return f"{value:.6g}".replace(".", decimal_sign()) if isinstance(value, float) else value
