"""Declares the panel that looks through a camera."""

from viewfield.gui.editor import Editor
from viewfield.gui.features.camera_view.panel import CameraViewPanel
from viewfield.gui.workspace.commands import Command, Menu


def install(editor: Editor) -> None:
    panel = CameraViewPanel(editor.canvas)
    panel.toggled.connect(editor.commands.refresh)
    # The notice and the button bars stay in front.
    panel.lower()
    toggle = Command(
        "camera.view",
        "Camera's view",
        panel.toggle,
        "I",
        checked=lambda: not panel.isHidden(),
        keeps_gesture=True,
        while_presenting=True,
    )
    editor.commands.add(Menu.PRESENT, 0, toggle, order=1)
