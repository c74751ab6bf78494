"""Drawing with no window."""

import sys

from PySide6.QtWidgets import QApplication

from viewfield.gui.canvas.frame import Look
from viewfield.model import Scene
from viewfield.model.pan_tilt.paths import walks
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import FloorView
from viewfield.model.scene.motion import last_arrival
from viewfield.model.studies.timeline.run import compute_timeline


def start_qt() -> None:
    """Start a Qt application, which fonts need.

    It runs offscreen, except on Windows, which needs no display and has no fonts offscreen.
    """
    if not QApplication.instance():
        QApplication(
            ["viewfield", *([] if sys.platform == "win32" else ["-platform", "offscreen"])]
        )


def look_for(scene: Scene, floor: FloorView | None, progress: Progress) -> Look:
    """The look with which the editor would first show the scene."""
    return Look(
        floor=floor or ("detection" if scene.has_flows else "quality"),
        timeline=compute_timeline(scene, None, part_of(progress, 0, 2))
        if last_arrival(scene)
        else None,
        walks=tuple(walks(scene, part_of(progress, 1, 2))) if scene.has_flows else (),
    )
