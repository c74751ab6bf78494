"""Targets in the editor, with each segment coloured by how many cameras see it (ν)."""

from collections.abc import Hashable, Sequence
from functools import lru_cache, partial

import numpy as np
from PySide6.QtGui import QPainterPath

from viewfield.gui.canvas.frame import Appearance, Frame, Labels, Layer, PaintOrder, pen
from viewfield.gui.canvas.labels import places_around
from viewfield.gui.canvas.paths import polylines, shape_path
from viewfield.gui.canvas.routes import paint_routes
from viewfield.gui.inspector.body_rows import (
    geometry_rows,
    height_row,
    outline_key,
    point_rows,
    view_height_row,
)
from viewfield.gui.inspector.fields import (
    Button,
    Checkbox,
    ItemForm,
    Number,
    PointList,
    Remark,
    Row,
    Text,
    remove_button,
    row,
)
from viewfield.gui.inspector.job_rows import fragment_job_rows
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.theme import faded
from viewfield.gui.tools.catalogue import Family, Variant, shape_variants
from viewfield.gui.tools.fragment import FragmentTool
from viewfield.gui.tools.place import FigureTool
from viewfield.gui.tools.route import RouteTool
from viewfield.gui.workspace.document import Document
from viewfield.model import Circle, Rectangle, Target
from viewfield.model.coverage.difference import segment_changes
from viewfield.model.editing import drawing, figures, outlines, routes
from viewfield.model.editing.items import FieldPath
from viewfield.model.geometry import Indices, simplified
from viewfield.model.scene.motion import arrival, length_of
from viewfield.model.scene.outlines import Outline
from viewfield.model.scene.perimeter import points_at, runs_by_class, segment_bounds, trace
from viewfield.model.scene.shape import Shape
from viewfield.model.units import SPEED
from viewfield.model.wording import seconds

# In pixels: the rims on both sides of an outline that lies over floor.
_RIMS = 4
# In pixels.
_MOVING_TOLERANCE = 0.12


@lru_cache(maxsize=256)
def _unplaced(outline: Outline) -> Shape:
    """Paths are kept in the outline's own frame, so that they still serve when it moves."""
    return Shape(outline)


@lru_cache(maxsize=256)
def _body_path(outline: Outline, tolerance: float) -> QPainterPath:
    return polylines([simplified(_unplaced(outline).rings[0], tolerance)])


@lru_cache(maxsize=256)
def _segment_paths(
    outline: Outline, segments: int, classes: bytes, tolerance: float
) -> dict[int, QPainterPath]:
    """A path for each class of segment. `classes` holds an `intp` for each segment."""
    bounds = segment_bounds(outline, segments)
    runs = runs_by_class(_unplaced(outline), bounds, np.frombuffer(classes, np.intp))
    return {
        value: polylines([simplified(line, tolerance) for line in lines])
        for value, lines in runs.items()
    }


@lru_cache(maxsize=256)
def _fragment_path(outline: Outline, start: float, end: float) -> QPainterPath:
    return polylines([trace(_unplaced(outline), start, end)])


def _classes(frame: Frame, target: Target) -> Indices:
    if before := frame.look.against:
        return segment_changes(before, frame.result, target)
    return frame.result.targets[target.id].nu


def _paint_still(frame: Frame) -> None:
    nearby = frame.result.site.targets.near(frame.box)
    _paint(frame, [target for target in nearby if target.id not in frame.moving])


def _paint_moving(frame: Frame, targets: Sequence[Target]) -> None:
    # A wide line is slow at each vertex, so those too fine to see are left out.
    _paint(frame, targets, _MOVING_TOLERANCE * frame.viewport.pixel)


def _paint(frame: Frame, targets: Sequence[Target], tolerance: float = 0) -> None:
    """Outlines may be drawn up to `tolerance` metres from their true place."""
    theme = frame.theme
    colours = theme.change_ramp if frame.look.against else (theme.unseen, *theme.count_ramp)
    see_through = not frame.result.scene.settings.targets_occlude
    painter = frame.painter
    for target in frame.visible(targets):
        outline, own = target.outline, _unplaced(target.outline)
        to_screen = frame.placing(target.shape).map
        across = min(own.box.width, own.box.height) * frame.viewport.scale
        width, body = min(max(across / 12, 2), 5), to_screen(_body_path(outline, tolerance))
        for fragment in target.fragments:
            stretch = to_screen(_fragment_path(outline, fragment.start, fragment.end))
            painter.strokePath(stretch, pen(faded(theme.fragment, 0.9), width * 2 + 4))
        painter.fillPath(body, faded(theme.body, 0.8 if see_through else 1))
        if frame.look.against:
            # Segments share their colours with the floor, and would vanish into it.
            painter.strokePath(body, pen(theme.muted, width + 2))
        elif frame.result.site.areas.near(target.box):
            # Unseen floor is nearly the colour of an unseen segment, so a rim keeps them apart.
            painter.strokePath(body, pen(theme.body, width + _RIMS))
        classes = _classes(frame, target).astype(np.intp).tobytes()
        for count, path in _segment_paths(outline, target.segments, classes, tolerance).items():
            painter.strokePath(to_screen(path), pen(colours[min(count, len(colours) - 1)], width))
        _paint_segment_ends(frame, target, width)


def _paint_segment_ends(frame: Frame, target: Target, width: float) -> None:
    """Paint a notch between segments, once they are long enough on screen to be told apart."""
    if _unplaced(target.outline).geometry.length * frame.viewport.scale < 12 * target.segments:
        return
    boundaries = points_at(target.shape, segment_bounds(target.outline, target.segments))
    frame.painter.setPen(pen(frame.theme.body, min(width, 2)))
    for boundary in boundaries[
        frame.box.touching(np.array([boundaries.real, boundaries.imag] * 2))
    ].tolist():
        frame.painter.drawPoint(frame.viewport.to_screen(boundary))


def _highlight(frame: Frame, target: Target, colour: str) -> None:
    # A line over the outline would hide the segments' colours.
    frame.fill(shape_path(target.shape), faded(colour, 0.16))


def _rows(target: Target, document: Document, single: bool) -> list[Row]:
    rows = _shape_rows(target)
    if single:
        rows += [
            *_route_rows(target, document),
            *_fragment_rows(target, document),
            *point_rows(target),
        ]
    return rows


def _shape_rows(target: Target) -> list[Row]:
    def enclosing(words: str, kind: type[Circle] | type[Rectangle]) -> Button:
        return Button(
            (words,),
            words,
            write=lambda subject, _: outlines.with_enclosing_outline(subject, kind),
            name=f"Enclose in a {words.lower()}",
        )

    return [
        *geometry_rows(target, positioned=not target.route),
        height_row(),
        view_height_row(("view_height",), "scene's"),
        row(
            "Segments",
            Number(("segments",), whole=True),
            tip="How many pieces the outline is cut into. More bring A-EOV closer to the exact EOV.",
        ),
        row(
            "Enclose in",
            enclosing("Circle", Circle),
            enclosing("Rectangle", Rectangle),
            tip="Replace the outline by the smallest such shape that holds it, as the papers do.",
        ),
    ]


def _route_rows(target: Target, document: Document) -> list[Row]:
    def journey(subject: Target) -> str:
        if not subject.route:
            return ""
        length = document.scene.units.length(length_of(subject.route))
        return f"{length}, arriving at {seconds(arrival(subject.route))}"

    if not target.route:
        return [row("Route"), row("", Button((), "Draw a route (R)", command="tool.route"))]
    remove = Button(
        ("route",), "Remove route", "delete", write=lambda subject, _: routes.without_route(subject)
    )
    return [
        row("Route"),
        row("", Remark(("route",), read=journey), remove),
        row("Speed", Number(("route", "speed"), SPEED), tip="km/h and mph are understood."),
        row("Sets off at", Number(("route", "start"), "s")),
        row("", Checkbox(("route", "turn"), "Turns to face along the route")),
        row("", PointList(("route", "points"), name="Route points")),
    ]


def _fragment_rows(target: Target, document: Document) -> list[Row]:
    rows = [row("Fragments")]
    for number, fragment in enumerate(target.fragments):
        at: FieldPath = ("fragments", number)
        ends = (Number((*at, key), "%", name=f"Fragment {key}") for key in ("start", "end"))
        rows += [
            row(
                "",
                Text((*at, "name"), fragment.id, name="Fragment name"),
                remove_button(at, "Remove fragment"),
            ),
            *fragment_job_rows(target, number, document),
            row("From, to", *ends, tip="Shares of the perimeter, from the first vertex."),
            row(
                "Camera needs",
                Number((*at, "share"), "%"),
                tip="How much of the fragment one camera must see for it to be listed.",
            ),
            row(
                "Priority",
                Number((*at, "priority")),
                tip="Added to the priority of each camera listed.",
            ),
        ]
    advice = Remark(
        (), read=lambda _: "Drag along the outline with the Fragment tool (G) to mark one."
    )
    return rows if target.fragments else [*rows, row("", advice)]


def _layout_key(target: Target) -> Hashable:
    return outline_key(target), target.route is None, len(target.fragments)


_FIGURE_VARIANTS = tuple(
    Variant(name.capitalize(), name, partial(FigureTool, figure=figure))
    for name, figure in (("person", figures.person), ("car", figures.car), ("truck", figures.truck))
)

TARGET = EditorKind[Target](
    item_type=Target,
    icon=lambda _: "target",
    appearance=Appearance(
        layers=(Layer(PaintOrder.ROUTES, paint_routes), Layer(PaintOrder.TARGETS, _paint_still)),
        labels=Labels(
            rank=20,
            items=lambda frame, box: frame.result.site.targets.near(box),
            places=places_around,
        ),
        highlight=_highlight,
        paint_moving=_paint_moving,
    ),
    form=ItemForm(rows=_rows, layout_key=_layout_key),
    tools=(
        Family(
            "Target",
            "target",
            "T",
            (*shape_variants(drawing.target), *_FIGURE_VARIANTS),
            id="target",
            order=40,
        ),
        Family(
            "Fragment",
            "fragment",
            "G",
            (Variant("Fragment", "fragment", FragmentTool),),
            id="fragment",
            order=60,
        ),
        Family(
            "Route", "route", "R", (Variant("Route", "route", RouteTool),), id="route", order=70
        ),
    ),
)
