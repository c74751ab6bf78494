"""The command that gives cameras a model."""

from typing import TYPE_CHECKING

from viewfield.gui.features.camera_models.dialog import ModelsDialog
from viewfield.model import Camera
from viewfield.model.editing.models import camera_of, fitted

if TYPE_CHECKING:
    from viewfield.gui.window import Window

# On the screen, the range of a new camera whose model has none.
_REACH_PIXELS = 220


def choose_model(window: "Window") -> None:
    """For the selected cameras; with none selected, for a new one in the middle of the view."""
    document = window.document
    document.interrupt()
    cameras = [item for item in document.selected if isinstance(item, Camera)]
    dialog = ModelsDialog(window, window.settings, cameras[0] if cameras else None)
    dialog.exec()
    model = dialog.chosen
    dialog.deleteLater()
    if model and cameras:
        document.put("Choose model", [fitted(camera, model) for camera in cameras])
    elif model:
        view = window.canvas.viewport
        middle = view.to_scene(view.rect.center())
        camera = camera_of(model, document.committed, middle, _REACH_PIXELS * view.pixel)
        if document.put("Add camera", [camera]):
            document.select([camera.id])
