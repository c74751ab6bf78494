"""The inspector's rows for a camera's switch, power and bitrate."""

from viewfield.gui.inspector.fields import Button, Choice, Number, Remark, Row, row
from viewfield.gui.workspace.document import Document
from viewfield.model import Camera, Scene, replace
from viewfield.model.editing.cameras.cabling import is_drawn, with_switch
from viewfield.model.installation.cabling import loads_of
from viewfield.model.installation.descriptions import describe_length
from viewfield.model.installation.power import POE_CLASSES
from viewfield.model.installation.quote import is_quoted
from viewfield.model.installation.recording import estimated_bitrate


def network_rows(camera: Camera, document: Document, single: bool) -> list[Row]:
    """No rows until the scene has a switch or the makings of a quote."""
    if not _is_wanted(camera, document.scene):
        return []
    bitrate = Remark(
        ("stream",),
        read=lambda each: _bitrate_remark(each, document.scene),
        name="Bitrate estimate",
    )
    return [
        row("Network"),
        *(_switch_rows(camera, document, single) if document.scene.switches else []),
        row(
            "Power",
            Number(("watts",), "W"),
            Choice(("watts",), tuple((c.name, c.delivered) for c in POE_CLASSES), name="PoE class"),
            tip="What it draws: the figure on its data sheet, or the most that its PoE class gives.",
        ),
        row(
            "Bitrate",
            Number(("bitrate",), "kbit/s", empty="estimated"),
            tip="Leave it empty to have it estimated from the resolution, codec and frame rate.",
        ),
        *([row("", bitrate)] if single and camera.bitrate is None else []),
    ]


def _is_wanted(camera: Camera, scene: Scene) -> bool:
    return is_quoted(scene) or camera.bitrate is not None


def _switch_rows(camera: Camera, document: Document, single: bool) -> list[Row]:
    switches = (("None", None), *((each.label, each.id) for each in document.scene.switches))
    choice = Choice(("switch",), switches, write=with_switch)
    if not single:
        return [row("Switch", choice)]
    draw = Button((), "Draw its cable by hand", "cable", "network.draw")
    run = Remark(("run",), read=lambda each: _run_remark(each, document.scene), name="Cable run")
    reset = Button(
        ("cable",), "Forget the drawn run", "delete", write=lambda each, _: replace(each, cable=())
    )
    return [
        row("Switch", choice, draw),
        *([row("Cable", run, *[reset] * is_drawn(camera))] if camera.switch else []),
    ]


def _run_remark(camera: Camera, scene: Scene) -> str:
    # The other cameras are left out, as this is read on every frame of a drag.
    for load in loads_of(replace(scene, cameras=(camera,))).values():
        if load.runs:
            return describe_length(load.runs[0], scene.units)
    return "Not counted while it is switched off."


def _bitrate_remark(camera: Camera, scene: Scene) -> str:
    return f"Estimated at {estimated_bitrate(camera, scene.recording):,.0f} kbit/s."
