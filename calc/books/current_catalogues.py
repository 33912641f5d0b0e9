"""Load ratings of GOST 8338 and GOST 333, and AIR motors."""

from typing import Any

from calc.i18n import _

from . import titles

TITLE = titles.CURRENT_CATALOGUES
ABOUT = _("Load ratings of GOST 8338 and GOST 333, and AIR motors.")
RULES: list[dict[str, Any]] = []
TABLES: dict[str, dict[str, Any]] = {}
