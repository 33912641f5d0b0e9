"""Text of any length in a cell of a fixed size."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fitter:
    measure: Callable[[str, float], float]  # the width of a text at a size
    pitch: float  # of lines, in sizes
    smallest: float
    ellipsis: str = "…"

    def wrap(self, text: str, width: float, size: float) -> list[str]:
        lines: list[str] = []
        for word in "".join(c if c.isprintable() else " " for c in text).split():
            if lines and self.measure(f"{lines[-1]} {word}", size) <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def fit(self, text: str, width: float, height: float, size: float) -> tuple[list[str], float]:
        """Wrap, then shrink, and only then cut short."""
        while True:
            lines, room = self.wrap(text, width, size), max(1, int(height / (self.pitch * size)))
            if len(lines) <= room and all(self.measure(line, size) <= width for line in lines):
                return lines, size
            if size * 0.94 < self.smallest:
                kept = [*lines[: room - 1], " ".join(lines[room - 1 :])]
                return [self._cut(line, width, size) for line in kept if line], size
            size *= 0.94

    def _cut(self, line: str, width: float, size: float) -> str:
        shown = line
        while line and self.measure(shown, size) > width:
            line = line[:-1]
            shown = line + self.ellipsis
        return shown
