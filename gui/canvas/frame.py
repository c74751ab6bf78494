"""The frame that painters draw on, and how each kind of object describes its painters."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, QTransform

from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.theme import LIGHT, Theme
from viewfield.gui.workspace.colour_numbers import ColourNumbers
from viewfield.gui.workspace.stand_in import Marks, StandIn
from viewfield.model import Result
from viewfield.model.geometry import Box
from viewfield.model.on_site import walks as on_site
from viewfield.model.on_site.holders import holders_shown, poles_among
from viewfield.model.pan_tilt.paths import Walk
from viewfield.model.pan_tilt.simulation import Moment
from viewfield.model.scene import Camera, FloorView, Item, Scene
from viewfield.model.scene.shape import Shape
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.units import Units

SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
# In pixels: a block that is this large can be counted by eye. A smaller one is smoothed.
COUNTABLE_BLOCK = 5
T = TypeVar("T", bound=Item)


@dataclass(frozen=True)
class Look:
    """The choices that change the picture and not the scene."""

    theme: Theme = LIGHT
    floor: FloorView = "quality"
    views: bool = True
    # Outlines every camera's whole view, even over a floor that shows what it sees.
    outlines: bool = False
    labels: bool = True
    grid: bool = True
    cables: bool = False
    # Draws the true edges of coverage, in place of the blocks that measure it.
    exact: bool = False
    # The legend leaves out its least important keys rather than take more rows than this.
    legend_rows: int = 2
    # Whether the legend uses the papers' symbols.
    symbols: bool = True
    # How many times their usual size the legend and the words are.
    enlarged: float = 1.0
    # Colours the routes.
    timeline: Timeline | None = None
    # Colours blocks and segments by what is gained and lost since this result.
    against: Result | None = None
    marks: Marks | None = None
    walks: tuple[Walk, ...] = ()
    # Whether the walks to guarded areas show, one to show in their place, and where someone is on it.
    guarded_walks: bool = True
    shown_walk: on_site.Walk | None = None
    walker: tuple[complex, bool] | None = field(default=None, compare=False)
    crowd: Moment | None = None
    # The ids of the cameras on poles. None has them worked out, which is too slow for the screen.
    poles: frozenset[str] | None = None
    # What shows through from the storey below.
    ghost: Result | None = None
    # All the storeys, for cables that leave this one. The kept picture does not depend on it.
    building: Scene | None = field(default=None, compare=False)
    camera_colours: ColourNumbers = field(default_factory=ColourNumbers, compare=False)

    def colour_index(self, camera: Camera, scene: Scene) -> int:
        """The place of a camera's colour in `theme.cameras`."""
        return self.camera_colours.of(camera.id, scene) % len(self.theme.cameras)

    def poles_in(self, scene: Scene) -> frozenset[str]:
        return poles_among(holders_shown(scene)) if self.poles is None else self.poles

    def for_stand_in(self, stand_in: StandIn | None) -> "Look":
        """Return this look with a stand-in's comparison, marks and crowd, if there is one."""
        if stand_in is None:
            return self
        against = stand_in.against if stand_in.colour_changes else None
        return replace(self, against=against, marks=stand_in.marks, crowd=stand_in.crowd)


@dataclass(frozen=True)
class Frame:
    """Everything needed to paint one picture of the plan.

    The painter works in pixels. Nothing outside `box`, in the scene, needs painting.
    `focused` holds the ids of the cameras that the plan's layers leave out, because the selection
    draws them and their views. Dragging one then changes nothing in the plan but the floor.
    `moving` holds the ids of the bodies, and of the cameras' wedges, that they leave out because
    those keep changing, and are drawn over the plan in each frame.
    """

    painter: QPainter
    viewport: Viewport
    result: Result
    look: Look
    appearances: "Appearances"
    box: Box
    focused: frozenset[str] = frozenset()
    moving: frozenset[str] = frozenset()

    @property
    def theme(self) -> Theme:
        return self.look.theme

    @property
    def units(self) -> Units:
        return self.result.scene.units

    @property
    def hairline(self) -> float:
        """A width near one pixel. Qt draws a line far faster if it is no wider than the screen's own."""
        ratio = self.painter.deviceTransform().m11()
        return 0.999 / ratio if 1 < ratio < 2 and not self.look.exact else 1

    @cached_property
    def poles(self) -> frozenset[str]:
        return self.look.poles_in(self.result.scene)

    def camera_colour(self, camera: Camera) -> str:
        return self.theme.cameras[self.look.colour_index(camera, self.result.scene)]

    def visible(self, items: Iterable[T]) -> list[T]:
        """The objects that are not hidden and reach into the part being painted."""
        return [item for item in items if not item.hidden and self.box.touches(item.box)]

    @contextmanager
    def in_scene(self) -> Iterator[QPainter]:
        """Give the painter with scene coordinates, in metres."""
        with saved(self.painter) as painter:
            painter.setTransform(self.viewport.transform, True)
            yield painter

    @contextmanager
    def enlarged(self) -> Iterator["Frame"]:
        """Give the same frame with its pixels scaled by `look.enlarged`, for text and the legend."""
        view, factor = self.viewport, self.look.enlarged
        size = round(view.width / factor), round(view.height / factor)
        with saved(self.painter) as painter:
            painter.scale(factor, factor)
            yield replace(self, viewport=Viewport(*size, view.corner, view.scale / factor))

    def placing(self, shape: Shape) -> QTransform:
        """The transform from a shape's own frame to the screen. A path in that frame outlasts a move."""
        turn, origin = shape.turn, shape.origin
        placed = QTransform(turn.real, turn.imag, -turn.imag, turn.real, origin.real, origin.imag)
        return placed * self.viewport.transform

    def stroke(
        self, path: QPainterPath, colour: str | QColor, width: float = 1, style: Qt.PenStyle = SOLID
    ) -> None:
        """Draw a path given in metres with a line whose width is in pixels."""
        self.painter.strokePath(self.viewport.transform.map(path), pen(colour, width, style))

    def fill(self, path: QPainterPath, brush: QBrush | QColor) -> None:
        self.painter.fillPath(self.viewport.transform.map(path), brush)


class PaintOrder(IntEnum):
    """The plan's layers, from the bottom up. The gaps leave room, as in `OBSTACLES + 1`."""

    BACKGROUND = 0
    PHOTOGRAPHS = 5
    VIEW_FILLS = 10
    FLOORS = 20
    UNDERLAYS = 30
    GHOST = 35
    WEDGES = 40
    OBSTACLES = 50
    MOUNTS = 60
    ENTRANCES = 70
    ROUTES = 80
    TARGETS = 90
    PEOPLE = 100
    SEGMENTS = 105
    CAMERAS = 110


class Layer(NamedTuple):
    """A painter and its place in the painting order.

    The canvas repaints only round what changed, so a painter must stay within `renderer.OVERHANG`
    pixels of each object's `box`.
    """

    order: int
    paint: Callable[[Frame], None]


@dataclass(frozen=True, kw_only=True)
class Labels(Generic[T]):
    """How the objects of one kind are named on the plan.

    `items` gives the objects in a box that want a label, and `places` gives the rectangles on
    screen where a label of some size may go, best first. Where labels compete for room, the lower
    `rank` wins. An `opaque` label has a background. `suffix` follows the text and is never cut,
    and `figure` follows that, in bold.
    """

    rank: int
    items: Callable[[Frame, Box], Sequence[T]]
    places: Callable[[Frame, T, QSizeF], Iterable[QRectF]]
    text: Callable[[T], str] = lambda item: item.label
    suffix: Callable[[Frame, T], str] = lambda _frame, _item: ""
    figure: Callable[[Result, T], str] | None = None
    opaque: bool = True


@dataclass(frozen=True, kw_only=True)
class Appearance(Generic[T]):
    """How one kind of object is drawn, on the screen and in every export.

    `highlight` marks one object in a colour. `paint_selected` adds detail for the selected ones.
    `paint_hovered` adds detail for the one under the pointer, on the plan or in the object list.
    `annotate` paints text over the finished plan and returns the rectangles that labels must avoid;
    it is given those that are taken already. `paint_live` draws, under all text and in every frame,
    what cannot be kept between frames. `paint_moving` draws what the layers leave out of the objects
    in `Frame.moving`. `paint_on_top` does so over the selected cameras' views, and draws again
    what those have covered within some boxes.
    """

    layers: tuple[Layer, ...]
    labels: Labels[T] | None
    highlight: Callable[[Frame, T, str], None]
    paint_selected: Callable[[Frame, Sequence[T]], None] | None = None
    paint_hovered: Callable[[Frame, T], None] | None = None
    paint_live: Callable[[Frame], None] | None = None
    paint_moving: Callable[[Frame, Sequence[T]], None] | None = None
    paint_on_top: Callable[[Frame, Sequence[Box]], None] | None = None
    annotate: Callable[[Frame, Sequence[QRectF]], list[QRectF]] | None = None


# The appearance of every kind of object, by `Item.kind`.
Appearances = Mapping[str, Appearance[Any]]


class saved:
    """Restores a painter's state at the end of a `with` block."""

    def __init__(self, painter: QPainter) -> None:
        self._painter = painter

    def __enter__(self) -> QPainter:
        self._painter.save()
        return self._painter

    def __exit__(self, *_: object) -> None:
        self._painter.restore()


def pen(colour: str | QColor, width: float = 1, style: Qt.PenStyle = SOLID) -> QPen:
    return QPen(_pen(colour if isinstance(colour, str) else colour.rgba(), width, style))


@lru_cache(maxsize=512)
def _pen(colour: str | int, width: float, style: Qt.PenStyle) -> QPen:
    """Pens are cached, because passing Qt its enums takes longer than drawing a short line."""
    ink = QColor(colour) if isinstance(colour, str) else QColor.fromRgba(colour)
    return QPen(ink, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)
