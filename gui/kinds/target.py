"""Targets in the editor."""

from collections.abc import Hashable
from functools import partial

from PySide6.QtGui import QColor

from viewfield.gui.canvas.frame import Appearance, Labels, Layer, PaintOrder
from viewfield.gui.canvas.labels import places_off_handles
from viewfield.gui.canvas.layers import targets
from viewfield.gui.canvas.layers.routes import paint_routes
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
    Results,
    Row,
    Text,
    remove_button,
    row,
)
from viewfield.gui.inspector.job_rows import fragment_job_rows
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.tools.catalogue import Family, Variant, shape_variants
from viewfield.gui.tools.fragment import FragmentTool
from viewfield.gui.tools.place import FigureTool
from viewfield.gui.tools.route import RouteTool
from viewfield.gui.workspace.document import Document
from viewfield.model import Circle, Rectangle, Target
from viewfield.model.editing import figures, new_items, outlines, routes
from viewfield.model.scene.items import FieldPath
from viewfield.model.scene.motion import arrival, length_of
from viewfield.model.summaries.item_figures import target_figure, target_figures
from viewfield.model.units import SPEED
from viewfield.model.wording import seconds


def _results(document: Document) -> Results:
    return Results(
        (),
        lambda theme: list(map(QColor, (theme.unseen, *theme.count_ramp))),
        read=lambda target: target_figures(document.result, target),
        name="Results",
    )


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
        layers=(
            Layer(PaintOrder.ROUTES, paint_routes),
            Layer(PaintOrder.TARGETS, targets.paint_still_bodies),
            Layer(PaintOrder.SEGMENTS, targets.paint_still_bands),
        ),
        labels=Labels(
            rank=5,
            items=lambda frame, box: frame.result.site.targets.near(box),
            places=places_off_handles,
            figure=target_figure,
        ),
        highlight=targets.paint_highlight,
        paint_on_top=targets.paint_on_top,
    ),
    form=ItemForm(rows=_rows, layout_key=_layout_key, results=_results),
    tools=(
        Family(
            "Target",
            "target",
            "T",
            (*shape_variants(new_items.target), *_FIGURE_VARIANTS),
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
