"""Declares the ways to see what the cameras will: a view, a face and a plate, and the overview."""

from functools import partial
from typing import TYPE_CHECKING

from viewfield.gui.editor import Editor
from viewfield.gui.features.camera_view.panel import CameraViewPanel
from viewfield.gui.workspace.commands import Command, Menu

if TYPE_CHECKING:
    from viewfield.gui.features.camera_view.close_up_panel import CloseUpPanel


def install(editor: Editor) -> None:
    view, overview = CameraViewPanel(editor.canvas), editor.overview
    close_ups: CloseUpPanel | None = None
    view.toggled.connect(editor.commands.refresh)
    overview.toggled.connect(editor.commands.refresh)
    # The notice and the button bars stay in front.
    view.lower()
    overview.lower()

    def toggle_close_ups() -> None:
        nonlocal close_ups
        if close_ups is None:
            from viewfield.gui.features.camera_view.close_up_panel import CloseUpPanel

            close_ups = CloseUpPanel(editor.canvas)
            close_ups.toggled.connect(editor.commands.refresh)
            close_ups.stackUnder(overview)
            close_ups.marker.stackUnder(overview)
        # They belong to the plan, so from the overview this always leads to them.
        if close_ups.isHidden() or overview.isHidden():
            close_ups.toggle()
        overview.leave()

    command = partial(Command, while_presenting=True)
    editor.commands.add(
        Menu.PRESENT,
        0,
        command(
            "camera.view",
            "Camera's view",
            view.toggle,
            "I",
            checked=lambda: not view.isHidden(),
            keeps_gesture=True,
        ),
        command(
            "camera.close_ups",
            "Face and plate",
            toggle_close_ups,
            "Shift+I",
            checked=lambda: close_ups is not None and not close_ups.isHidden(),
            keeps_gesture=True,
        ),
        command(
            "overview.toggle",
            "3D overview",
            overview.toggle,
            "F6",
            checked=lambda: not overview.isHidden(),
        ),
        order=1,
    )
