"""What an SVG puts on paper, measured from its paths and from its font's outlines.

It shares no code with the placer.
"""

import base64
import io
import math
import re
from functools import cache
from xml.etree import ElementTree

import numpy as np
from fontTools.pens.boundsPen import BoundsPen
from fontTools.ttLib import TTFont

SVG = "{http://www.w3.org/2000/svg}"


def embedded_font(css):
    return TTFont(io.BytesIO(base64.b64decode(re.search(r"base64,([^)]+)\)", css)[1])))


class Glyphs:
    def __init__(self, font):
        self.names, self.shapes = font.getBestCmap(), font.getGlyphSet()
        self.em = font["head"].unitsPerEm
        self.measure = cache(self._measure)

    def _measure(self, character):
        glyph, pen = self.shapes[self.names[ord(character)]], BoundsPen(self.shapes)
        glyph.draw(pen)
        return glyph.width, pen.bounds

    def corners(self, text, size):
        x, points = 0, []
        for advance, bounds in map(self.measure, text):
            if bounds:
                points += [(x + bounds[0], -bounds[1]), (x + bounds[2], -bounds[3])]
            x += advance
        return np.array(points) * size / self.em


def _arc(start, radius, end):
    """SVG's small arc with sweep flag 0."""
    chord = end - start
    rise = math.sqrt(max(0, radius**2 - abs(chord) ** 2 / 4))
    centre = (start + end) / 2 - 1j * chord / abs(chord) * rise
    sweep = 2 * math.asin(min(1, abs(chord) / 2 / radius))
    return [centre + (start - centre) * np.exp(-1j * sweep * k / 16) for k in range(1, 17)]


def _segments(path):
    here = first = 0j
    for command, numbers in re.findall(r"([MLAZ])([^MLAZ]*)", path):
        values = [float(value) for value in numbers.split()]
        end = complex(*values[-2:]) if values else first
        if command == "M":
            here = first = end
            continue
        for point in _arc(here, values[0], end) if command == "A" and end != here else [end]:
            yield here.real, here.imag, point.real, point.imag
            here = point


class Ink:
    """In mm from the sheet's upper left corner."""

    def __init__(self, svg, glyphs):
        root = ElementTree.fromstring(svg)
        self.width, self.height = map(float, root.get("viewBox").split()[2:])
        self.texts, boxes = [], []
        for text in root.iter(f"{SVG}text"):
            x, y, *turn = map(float, re.findall(r"-?[\d.]+", text.get("transform")))
            points = glyphs.corners(text.text, float(text.get("font-size"))) @ (1, 1j)
            points = complex(x, y) + points * np.exp(1j * math.radians(sum(turn)))
            boxes.append((min(points.real), min(points.imag), max(points.real), max(points.imag)))
            self.texts.append(text.text)
        self.boxes = np.array(boxes)
        self.lines = np.array(
            [
                (*segment, float(path.get("stroke-width", 0)) / 2)
                for path in root.iter(f"{SVG}path")
                for segment in _segments(path.get("d"))
            ]
        )

    def texts_that_touch_texts(self):
        a, b = self.boxes[:, None], self.boxes[None]
        touch = ((a[..., :2] <= b[..., 2:]) & (b[..., :2] <= a[..., 2:])).all(axis=-1)
        return [(self.texts[i], self.texts[j]) for i, j in np.argwhere(np.triu(touch, 1))]

    def _lines_in(self, boxes):
        """By clipping each line's parameter to each box, grown by half the line's width."""
        start, half = self.lines[None, :, :2], self.lines[None, :, 4:]
        run = self.lines[None, :, 2:4] - start + 1e-12
        low = (boxes[:, None, :2] - half - start) / run
        high = (boxes[:, None, 2:] + half - start) / run
        enters = np.minimum(low, high).max(axis=-1).clip(min=0)
        return (enters <= np.maximum(low, high).min(axis=-1).clip(max=1)).any(axis=1)

    def texts_that_touch_lines(self):
        return [self.texts[i] for i in np.flatnonzero(self._lines_in(self.boxes))]

    def touches(self, *box):
        text = ((self.boxes[:, :2] <= box[2:]) & (self.boxes[:, 2:] >= box[:2])).all(axis=1)
        return bool(text.any() or self._lines_in(np.array([box], float))[0])

    def lies_within(self, *box):
        points = np.vstack([self.boxes, self.lines[:, :4]]).reshape(-1, 2)
        return bool(((points > box[:2]) & (points < box[2:])).all())
