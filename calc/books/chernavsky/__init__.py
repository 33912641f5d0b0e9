"""Chernavsky and others, 1988. docs/shipped-books.md says what was read and what was recalled."""

from calc.books.titles import CHERNAVSKY as TITLE
from calc.i18n import _

from . import belts, drive, gears, shafts, worm

ABOUT = _("Gears, worm pairs, V-belts, the drive, keys and the fatigue check of shafts.")
_CHAPTERS = (gears, worm, drive, belts, shafts)
RULES = [rule for chapter in _CHAPTERS for rule in chapter.RULES]
TABLES = {name: table for chapter in _CHAPTERS for name, table in chapter.TABLES.items()}

__all__ = ["ABOUT", "RULES", "TABLES", "TITLE"]
