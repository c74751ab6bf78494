"""The command that gives cameras a model."""

import sys
from functools import partial

from viewfield.gui.editor import Editor
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model import Camera
from viewfield.model.editing.models import camera_from_model, with_model

# On the screen, the range of a new camera whose model has none.
_REACH_PIXELS = 220


def install(editor: Editor) -> None:
    # On a Mac, Ctrl+M is ⌘M, which minimises the window.
    keys = "Ctrl+Shift+M" if sys.platform == "darwin" else "Ctrl+M"
    command = Command("camera.models", "Camera models…", partial(choose_model, editor), keys)
    editor.commands.add(Menu.EDIT, 3, command)


def choose_model(editor: Editor) -> None:
    """Ask for a model for the selected cameras or, if there are none, for a new camera."""
    from viewfield.gui.features.camera_models.dialog import ModelsDialog

    document = editor.document
    document.interrupt()
    cameras = [item for item in document.selected if isinstance(item, Camera)]
    dialog = ModelsDialog(
        editor.window, editor.settings, cameras[0] if cameras else None, document.committed.units
    )
    dialog.exec()
    model = dialog.chosen
    dialog.deleteLater()
    if model and cameras:
        document.put("Choose model", [with_model(camera, model) for camera in cameras])
    elif model:
        view = editor.canvas.viewport
        middle = view.to_scene(view.rect.center())
        camera = camera_from_model(model, document.committed, middle, _REACH_PIXELS * view.pixel)
        if document.put("Add camera", [camera]):
            document.select([camera.id])
