"""Doors and windows, as an architect draws them."""

from collections.abc import Sequence
from functools import lru_cache

from msgspec.structs import replace
from PySide6.QtGui import QColor, QPainterPath

from viewfield.gui.canvas.frame import DASHED, SOLID, Frame, pen
from viewfield.gui.canvas.paths import cached_weakly, polylines
from viewfield.gui.theme import faded
from viewfield.model import Opening
from viewfield.model.building.opening_symbols import symbol_of
from viewfield.model.scene.index import Index

# In pixels: an opening that is narrower on screen is drawn without its swing or its glazing.
_MIN_DETAILED_WIDTH = 7


def paint_still_openings(frame: Frame) -> None:
    openings = frame.result.site.openings
    # A door outside the part that is being painted may swing into it.
    nearby = openings.near(frame.box.grown(_greatest_width(openings)))
    paint_openings(frame, [opening for opening in nearby if opening.id not in frame.moving])


def paint_openings(frame: Frame, openings: Sequence[Opening]) -> None:
    for opening in openings:
        if not opening.hidden:
            paint_opening(frame, opening)


def paint_opening(frame: Frame, opening: Opening, highlight: str = "") -> None:
    """Paint one opening, in its own colours or all in the colour `highlight`."""
    theme = frame.theme
    is_open = opening.is_open(frame.result.scene.settings.doors_open)
    if opening.is_door:
        colour = highlight or (theme.good if is_open else theme.door)
    else:
        colour = highlight or (theme.glass if is_open else theme.muted)
    unplaced = replace(opening, position=(0.0, 0.0), rotation=0.0)
    outline, jambs, leaves, travel = map(
        frame.placing(opening.shape).map, _paths(unplaced, is_open)
    )
    stroke, fill = frame.painter.strokePath, frame.painter.fillPath
    if opening.outline.size[0] * frame.viewport.scale < _MIN_DETAILED_WIDTH:
        stroke(leaves, pen(colour, 1.5))
        return
    if opening.is_door:
        if not is_open:
            fill(outline, faded(colour, 0.3))
        # A solid line across a doorway would look like a shut door, so a track is always dashed.
        style = SOLID if is_open and not leaves.isEmpty() else DASHED
        stroke(travel, pen(faded(colour, 1 if is_open else 0.7), 1.2, style))
        stroke(leaves, pen(colour, 2.6))
    else:
        fill(outline, QColor(theme.body) if is_open else faded(colour, 0.5))
        stroke(leaves, pen(colour, 1.1))
    stroke(jambs, pen(highlight or theme.wall, 1.6))


@lru_cache(maxsize=20_000)
def _paths(opening: Opening, is_open: bool) -> tuple[QPainterPath, ...]:
    return tuple(map(polylines, (opening.shape.rings, *symbol_of(opening, is_open))))


@cached_weakly
def _greatest_width(openings: Index[Opening]) -> float:
    return max((opening.outline.size[0] for opening in openings.bodies), default=0)
