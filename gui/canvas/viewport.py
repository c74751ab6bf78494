"""Which part of the scene is on screen."""

from dataclasses import dataclass, replace
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTransform

from viewfield.model.geometry import Box, round_step
from viewfield.model.units import LENGTH, Units

# In pixels per metre.
_MIN_SCALE, _MAX_SCALE = 1e-4, 2e4
_GRID_PIXELS = 24


@dataclass(frozen=True)
class Viewport:
    """Maps between the scene (metres, y up) and the screen (pixels, y down).

    `corner` is the scene point at the top left, and `scale` is in pixels per metre.
    """

    width: int
    height: int
    corner: complex = 0j
    scale: float = 20.0

    @property
    def pixel(self) -> float:
        """The size of one pixel in metres."""
        return 1 / self.scale

    @property
    def rect(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    @cached_property
    def box(self) -> Box:
        return self.to_box(self.rect)

    def round_length(self, pixels: float, units: Units) -> float:
        """A length in metres that spans about `pixels`, and is a round number in `units`."""
        return units.held(round_step(units.shown(pixels * self.pixel, LENGTH)), LENGTH)

    def grid_spacing(self, units: Units) -> float:
        """The distance between grid lines, in metres."""
        return self.round_length(_GRID_PIXELS, units)

    @cached_property
    def transform(self) -> QTransform:
        origin = self.to_screen(0j)
        return QTransform(self.scale, 0, 0, -self.scale, origin.x(), origin.y())

    def to_screen(self, point: complex) -> QPointF:
        offset = (point - self.corner) * self.scale
        return QPointF(offset.real, -offset.imag)

    def to_scene(self, spot: QPointF) -> complex:
        return self.corner + complex(spot.x(), -spot.y()) / self.scale

    def to_rect(self, box: Box) -> QRectF:
        return QRectF(
            self.to_screen(complex(box.left, box.top)),
            self.to_screen(complex(box.right, box.bottom)),
        )

    def to_box(self, rect: QRectF) -> Box:
        low, high = self.to_scene(rect.bottomLeft()), self.to_scene(rect.topRight())
        return Box(low.real, low.imag, high.real, high.imag)

    def panned(self, by: QPointF) -> "Viewport":
        return replace(self, corner=self.to_scene(-by))

    def showing(self, spot: QPointF, margin: float) -> "Viewport":
        """Panned as little as brings what lies at a spot to `margin` pixels within the edges."""
        x = min(max(spot.x(), margin), self.width - margin)
        y = min(max(spot.y(), margin), self.height - margin)
        return self.panned(QPointF(x, y) - spot)

    def zoomed(self, factor: float, about: QPointF) -> "Viewport":
        return self._anchored(self.scale * factor, self.to_scene(about), about)

    def resized(self, width: int, height: int) -> "Viewport":
        resized = replace(self, width=width, height=height)
        return resized._anchored(self.scale, self.box.centre, resized.rect.center())

    def fitting(
        self, box: Box, margins: tuple[int, int, int, int] = (40, 62, 40, 62)
    ) -> "Viewport":
        """The viewport that shows all of `box`, within left, top, right and bottom margins in
        pixels.
        """
        left, top, right, bottom = margins
        room = self.rect.adjusted(left, top, -right, -bottom)
        room = room if room.width() > 50 and room.height() > 50 else self.rect
        scale = min(room.width() / max(box.width, 2), room.height() / max(box.height, 2))
        return self._anchored(scale, box.centre, room.center())

    def _anchored(self, scale: float, point: complex, at: QPointF) -> "Viewport":
        """The viewport at `scale` that puts the scene's `point` at the screen position `at`."""
        scale = min(max(scale, _MIN_SCALE), _MAX_SCALE)
        return replace(self, scale=scale, corner=point - complex(at.x(), -at.y()) / scale)
