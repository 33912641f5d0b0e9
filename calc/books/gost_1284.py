"""V-belts by the rated power of one belt."""

from typing import Any

from calc.i18n import _

from . import titles

TITLE = titles.GOST_1284
ABOUT = _("V-belts by the rated power of one belt.")
RULES: list[dict[str, Any]] = []
TABLES: dict[str, dict[str, Any]] = {}
