"""The forms for obstacles, targets and areas."""

from functools import partial

from viewfield.gui.inspector.fields import (
    Button,
    Choice,
    Note,
    Number,
    PointList,
    Row,
    Switch,
    Text,
    pair,
    removing,
    row,
)
from viewfield.model import (
    Area,
    Circle,
    Obstacle,
    Polygon,
    Rectangle,
    Require,
    Scene,
    Target,
    replace,
)
from viewfield.model.editing import outlines, routes, underlays
from viewfield.model.editing.items import Path, with_value
from viewfield.model.scene import Body
from viewfield.model.scene.motion import arrival, length_of
from viewfield.model.scene.rules import grid_size
from viewfield.model.wording import metres, seconds

_HEIGHT_TIP = "A higher camera sees over it. Leave it empty to block at any height."
_PLANES = (("Floor", 0.0), ("Number plate", 0.5), ("Face", 1.6))


def view_height_row(path: Path, empty: str = "") -> Row:
    planes = ((empty.capitalize(), None), *_PLANES) if empty else _PLANES
    return row(
        "View height",
        Number(path, "m", empty),
        Choice(path, planes, name="Judged at"),
        tip="The height at which things are judged. An area or a target may have its own.",
    )


def _resizing(path: Path) -> partial[Body]:
    def write(path: Path, body: Body, value: object) -> Body:
        return outlines.reshaped(body, with_value(body.outline, path, value))

    return partial(write, path)


def place_rows(body: Body) -> list[Row]:
    rows = [row("Rotation", Number(("rotation",), "°"))]
    if not (isinstance(body, Target) and body.route):
        rows.insert(0, row("Position", *pair(("position",), "xy")))
    if isinstance(body.outline, Circle):
        rows.append(row("Radius", Number(("outline", "radius"), "m")))
    elif isinstance(body.outline, Rectangle):
        sides = (
            Number(("outline", "size", n), "m", prefix=prefix, write=_resizing(("size", n)))
            for n, prefix in enumerate("wh")
        )
        rows.append(row("Size", *sides))
    else:
        sides = (
            Number(
                ("size", n),
                "m",
                prefix=prefix,
                read=partial(outlines.side_of, axis=n),
                write=partial(outlines.with_side, axis=n),
            )
            for n, prefix in enumerate("wh")
        )
        rows.append(row("Size", *sides))
    return rows


def point_rows(body: Body) -> list[Row]:
    if isinstance(body.outline, Circle | Rectangle):
        return []
    points = PointList(("outline", "points"), write=_resizing(("points",)), name="Vertices")
    rows = [row("Vertices"), row("", points, tip="From its position, before its rotation.")]
    for number in range(len(body.outline.holes) if isinstance(body.outline, Polygon) else 0):
        path = ("outline", "holes", number)
        title = f"Hole {number + 1}"
        rows += [
            row(title, Note((), read=lambda _: ""), removing(path, f"Fill {title.lower()}")),
            row("", PointList(path, name=title)),
        ]
    return rows


def underlay_rows() -> list[Row]:
    return [
        row("", Button((), "Calibrate by two points…", command="Calibrate plan")),
        row("Width", Number(("outline", "size", 0), "m", write=underlays.with_width)),
        row("Position", *pair(("position",), "xy")),
        row("Rotation", Number(("rotation",), "°")),
        row("Opacity", Number(("opacity",), "%")),
    ]


def obstacle_rows(obstacle: Obstacle) -> list[Row]:
    return [
        *place_rows(obstacle),
        row("Height", Number(("height",), "m", empty="any"), tip=_HEIGHT_TIP),
        row("", Switch(("see_through",), "See-through (glass)")),
    ]


def target_rows(target: Target) -> list[Row]:
    def enclosing(words: str, kind: type[Circle] | type[Rectangle]) -> Button:
        return Button(
            (words,),
            words,
            write=lambda t, _: outlines.enclosed(t, kind),
            name=f"Enclose in a {words.lower()}",
        )

    return [
        *place_rows(target),
        row("Height", Number(("height",), "m", empty="any"), tip=_HEIGHT_TIP),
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


def route_rows(target: Target) -> list[Row]:
    def journey(subject: Target) -> str:
        route = subject.route
        return f"{metres(length_of(route))}, arriving at {seconds(arrival(route))}" if route else ""

    if not target.route:
        return [row("Route"), row("", Button((), "Draw a route (R)", command="Route"))]
    remove = Button(
        ("route",), "Remove route", "delete", write=lambda t, _: routes.without_route(t)
    )
    return [
        row("Route"),
        row("", Note(("route",), read=journey), remove),
        row("Speed", Number(("route", "speed"), "m/s"), tip="km/h and mph are understood."),
        row("Sets off at", Number(("route", "start"), "s")),
        row("", Switch(("route", "turn"), "Turns to face along the route")),
        row("", PointList(("route", "points"), name="Route points")),
    ]


def fragment_rows(target: Target) -> list[Row]:
    rows = [row("Fragments")]
    for number, fragment in enumerate(target.fragments):
        at: Path = ("fragments", number)
        ends = (Number((*at, key), "%", name=f"Fragment {key}") for key in ("start", "end"))
        rows += [
            row(
                "",
                Text((*at, "name"), fragment.id, name="Fragment name"),
                removing(at, "Remove fragment"),
            ),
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
    advice = Note(
        (), read=lambda _: "Drag along the outline with the Fragment tool (G) to mark one."
    )
    return rows if target.fragments else [*rows, row("", advice)]


def area_rows(area: Area, scene: Scene) -> list[Row]:
    def blocks(subject: Area) -> str:
        rows, columns = grid_size(subject)
        return f"{columns:,} × {rows:,} blocks"

    required = Switch(
        ("require",),
        "This area must be seen",
        read=lambda subject: subject.require is not None,
        write=lambda subject, on: replace(subject, require=Require(share=0.95) if on else None),
    )
    levels = (("any level", None), *((v.name, v.name) for v in scene.settings.quality.levels))
    terms = [
        row("Share", Number(("require", "share"), "%"), tip="Of the area's blocks."),
        row("At level", Choice(("require", "level"), levels), tip="This level or a better one."),
        row("By cameras", Number(("require", "cameras"), whole=True), tip="Each at that level."),
    ]
    return [
        *place_rows(area),
        row("Block size", *pair(("block",), "wh")),
        row(" ", Note(("block",), read=blocks)),
        view_height_row(("view_height",), "scene's"),
        row("Requirement"),
        row("", required),
        *(terms if area.require else []),
    ]
