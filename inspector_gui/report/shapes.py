"""What a page is made of. Positions are in points from its top left corner."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from inspector_gui.report.fonts import Style
from inspector_gui.report.palette import RULE, WHITE, status_ink

Point = tuple[float, float]


class Rect(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height


class Text(NamedTuple):
    x: float
    baseline: float
    text: str
    style: Style
    upright: bool = False  # Turned to read from the bottom up.


class Line(NamedTuple):
    points: Sequence[Point]
    colour: str = RULE
    width: float = 0.4
    dashes: tuple[float, ...] = ()  # In widths of the line.


class Area(NamedTuple):
    points: Sequence[Point]
    fill: str
    outline: str = ""


class Clipped(NamedTuple):
    rect: Rect
    shapes: "Sequence[Shape]"


class Picture(NamedTuple):
    rect: Rect
    data: bytes  # A JPEG, since a report may hold more pictures than would fit in memory unpacked.


Shape = Text | Line | Area | Clipped | Picture


class Document(NamedTuple):
    title: str
    width: float
    height: float
    pages: Sequence[Sequence[Shape]]


def box(rect: Rect, fill: str, outline: str = "") -> Area:
    left, top, right, bottom = rect.left, rect.top, rect.right, rect.bottom
    return Area(((left, top), (right, top), (right, bottom), (left, bottom)), fill, outline)


def across(left: float, right: float, y: float, colour: str = RULE, width: float = 0.4) -> Line:
    return Line(((left, y), (right, y)), colour, width)


def regular(x: float, y: float, radius: float, sides: int, turn: float = 0.0) -> list[Point]:
    """The corners of a regular polygon, the first at the top unless turned by a share of a side."""
    angles = (2 * math.pi * (corner + turn) / sides for corner in range(sides))
    return [(x + radius * math.sin(angle), y - radius * math.cos(angle)) for angle in angles]


def status_mark(status: str, x: float, y: float, radius: float = 3.2) -> Shape:
    """Each status has its own shape, so that a photocopy loses nothing."""
    colour = status_ink(status)
    if status == "ok":
        tick = ((x - 0.8 * radius, y), (x - 0.2 * radius, y + 0.6 * radius), (x + 0.8 * radius, y - 0.7 * radius))
        return Line(tick, colour, 0.3 * radius)
    if status == "not-applicable":
        return Line(((x - 0.8 * radius, y), (x + 0.8 * radius, y)), colour, 0.3 * radius)
    if status == "no-data":
        return Area(regular(x, y, 0.85 * radius, 20), WHITE, colour)
    if status == "overdue":
        return Area(regular(x, y + 0.3 * radius, 1.25 * radius, 3), colour)
    return Area(regular(x, y, 1.25 * radius, 4, 0.5) if status == "action" else regular(x, y, radius, 4), colour)
