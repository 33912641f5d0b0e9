"""belts."""

from typing import Any

RULES: list[dict[str, Any]] = []
TABLES: dict[str, dict[str, Any]] = {}
