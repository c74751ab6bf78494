"""What a layer is given to paint with."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen

from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.theme import LIGHT, Theme
from viewfield.model import Result
from viewfield.model.active.paths import Walk
from viewfield.model.active.simulation import Moment
from viewfield.model.geometry import Box, Flags
from viewfield.model.scene import FloorView
from viewfield.model.studies.timeline.run import Timeline

SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine


@dataclass(frozen=True, eq=False)
class Marks:
    """Blocks to pick out, as flags over each area's whole grid."""

    name: str
    blocks: Mapping[str, Flags]


@dataclass(frozen=True)
class Look:
    """The choices that change the picture and not the scene."""

    theme: Theme = LIGHT
    floor: FloorView = "quality"
    views: bool = True
    labels: bool = True
    grid: bool = True
    # How many times their usual size the legend and the words are.
    enlarged: float = 1.0
    # Colours the routes.
    timeline: Timeline | None = None
    # Colours blocks and segments by what is gained and lost since this result.
    against: Result | None = None
    marks: Marks | None = None
    walks: tuple[Walk, ...] = ()
    crowd: Moment | None = None


@dataclass(frozen=True)
class Frame:
    """The painter works in pixels. Nothing outside `box`, in the scene, needs painting."""

    painter: QPainter
    viewport: Viewport
    result: Result
    look: Look
    box: Box

    @property
    def theme(self) -> Theme:
        return self.look.theme

    @contextmanager
    def in_scene(self) -> Iterator[QPainter]:
        """The painter, working in metres."""
        with saved(self.painter) as painter:
            painter.setTransform(self.viewport.transform, True)
            yield painter

    @contextmanager
    def enlarged(self) -> Iterator["Frame"]:
        """The same view, in pixels that are as much larger as the look asks."""
        view, factor = self.viewport, self.look.enlarged
        size = round(view.width / factor), round(view.height / factor)
        with saved(self.painter) as painter:
            painter.scale(factor, factor)
            yield replace(self, viewport=Viewport(*size, view.corner, view.scale / factor))

    def stroke(
        self, path: QPainterPath, colour: str | QColor, width: float = 1, style: Qt.PenStyle = SOLID
    ) -> None:
        """Draw a path given in metres with a line whose width is in pixels."""
        self.painter.strokePath(self.viewport.transform.map(path), pen(colour, width, style))

    def fill(self, path: QPainterPath, brush: QBrush | QColor) -> None:
        self.painter.fillPath(self.viewport.transform.map(path), brush)


@contextmanager
def saved(painter: QPainter) -> Iterator[QPainter]:
    painter.save()
    try:
        yield painter
    finally:
        painter.restore()


def pen(colour: str | QColor, width: float = 1, style: Qt.PenStyle = SOLID) -> QPen:
    return QPen(_pen(colour if isinstance(colour, str) else colour.getRgbF(), width, style))


@lru_cache(maxsize=512)
def _pen(colour: str | tuple[float, ...], width: float, style: Qt.PenStyle) -> QPen:
    """Handing Qt its enums takes longer than drawing a short line, so pens are made once."""
    ink = QColor(colour) if isinstance(colour, str) else QColor.fromRgbF(*colour)
    return QPen(ink, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)
