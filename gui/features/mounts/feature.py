"""Works out in the background what holds each camera, for the plan's poles and the inspector."""

from collections.abc import Callable

from viewfield.gui.editor import Editor
from viewfield.gui.workspace.live_value import LiveValue
from viewfield.model.building.mounts import Holder
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.on_site.holders import holders_shown, poles_among
from viewfield.model.progress import Progress


def install(editor: Editor) -> None:
    document, canvas = editor.document, editor.canvas

    def prepare() -> Callable[[Progress], dict[str, Holder]] | None:
        scene = document.stand_in.result.scene if document.stand_in else document.committed
        return (lambda _: holders_shown(scene)) if scene.cameras and has_jobs(scene) else None

    def show() -> None:
        # The last answer stands meanwhile, so a pole goes along with its camera through a drag.
        if (holders := live.value or {}) != document.holders:
            document.holders = holders
            document.holders_changed.emit()
            canvas.set_look(poles=poles_among(holders))

    live = LiveValue(canvas, document, prepare)
    live.changed.connect(show)
    document.stand_in_changed.connect(live.restart)
