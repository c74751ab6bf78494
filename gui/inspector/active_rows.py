"""The rows about the simulation: of entrances, of cameras and of the scene."""

from viewfield.gui.inspector.fields import Button, Note, Number, Row, Switch, pair, removing, row
from viewfield.model import Camera, Entrance, Scene
from viewfield.model.editing import flows


def entrance_rows(entrance: Entrance, scene: Scene, single: bool) -> list[Row]:
    rows = [row("Position", *pair(("position",), "xy"))]
    if not single:
        return rows
    rows.append(row("Flows from here"))
    for number, flow in enumerate(entrance.flows):
        to = scene.items[flow.to].label
        rate = Number(("flows", number, "rate"), "/s", name=f"People a second to {to}")
        remove = removing(("flows", number), f"Remove the flow to {to}")
        rows.append(row(f"To {to[:11]}", rate, remove, tip=f"People a second to {to}, on average."))
    advice = Note((), read=lambda _: "Drag from it with the Flow tool (D) to add one.")
    return rows if entrance.flows else [*rows, row("", advice)]


def detection_rows(camera: Camera) -> list[Row]:
    rows = [
        row("Detecting people"),
        row(
            "",
            Switch(("motorised",), "Motorised (pan-tilt)"),
            tip="In a simulation it swings within its pan and tilt limits.",
        ),
    ]
    for number in range(len(camera.zones)):
        at, title = ("zones", number), f"Zone {number + 1}"
        rows.append(
            row(
                "",
                Number((*at, "near"), "m", name=f"{title} from"),
                Number((*at, "far"), "m", prefix="to", name=f"{title} to"),
                Number((*at, "probability"), "%", name=f"{title} probability"),
                removing(at, f"Remove {title.lower()}"),
                tip="Between these distances, the chance of detecting a person in one step.",
            )
        )
    return [*rows, row("", Button((), "Add a zone", write=lambda c, _: flows.with_zone_added(c)))]


def simulation_rows() -> list[Row]:
    def number(label: str, key: str, unit: str, tip: str) -> Row:
        return row(label, Number(("simulation", key), unit), tip=tip)

    return [
        row("People"),
        number("Mean speed", "speed", "m/s", "Each person's speed is drawn about this."),
        number("Speed spread", "speed_spread", "m/s", "The standard deviation of their speeds."),
        number("Motion noise", "noise", "m", "The standard deviation of the stray in each step."),
        number("Time step", "step", "s", "How often the cameras look and turn."),
        number("Duration", "duration", "s", "For how long people keep arriving."),
        number("Cell size", "cell", "m", "Of the grid on which undetected people are expected."),
    ]
