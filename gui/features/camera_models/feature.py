"""The commands that give cameras a model or new numbers, and a unit more or fewer heads."""

import sys
from functools import partial

from viewfield.gui.editor import Editor
from viewfield.gui.features.camera_models.bar import ModelBar
from viewfield.gui.features.camera_models.renumber import renumber
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model import Camera
from viewfield.model.editing.cameras import devices
from viewfield.model.equipment.camera_models import CameraModel, camera_from_model
from viewfield.model.scene.items import with_items

# On the screen, the range of a new camera whose model has none.
_REACH_PIXELS = 220


def install(editor: Editor) -> None:
    # On a Mac, Ctrl+M is ⌘M, which minimises the window.
    keys = "Ctrl+Shift+M" if sys.platform == "darwin" else "Ctrl+M"
    bar = ModelBar(editor, lambda: _ask_model(editor, None, "Use this model")[0])
    editor.add_tool_settings(bar)
    document = editor.document
    command = Command(
        "camera.models",
        "Camera models…",
        partial(choose_model, editor),
        keys,
        in_context_menu=lambda: any(isinstance(item, Camera) for item in document.selected),
    )

    def selected_camera() -> Camera | None:
        items = document.selected
        return items[0] if len(items) == 1 and isinstance(items[0], Camera) else None

    def add_head() -> None:
        if camera := selected_camera():
            document.attempt("Add a head", devices.with_head_added(document.committed, camera))

    def remove_head() -> None:
        if head := selected_camera():
            document.attempt("Remove a head", devices.without_head(document.committed, head))

    editor.commands.add(
        Menu.EDIT,
        3,
        command,
        Command(
            "camera.renumber",
            "Renumber cameras…",
            partial(renumber, editor),
            enabled=lambda: document.committed.cameras,
            in_context_menu=lambda: False,
        ),
        Command("camera.add_head", "Add a head", add_head, enabled=selected_camera),
        Command(
            "camera.remove_head",
            "Remove this head",
            remove_head,
            enabled=lambda: (head := selected_camera()) and head.device,
        ),
    )


def _ask_model(
    editor: Editor, camera: Camera | None, button: str
) -> tuple[CameraModel | None, bool]:
    """The model that is chosen, and whether its zoom was left as it was offered."""
    from viewfield.gui.features.camera_models.dialog import ModelsDialog

    dialog = ModelsDialog(editor.window, editor.settings, camera, editor.document.committed.units)
    dialog.use_button.setText(button)
    dialog.exec()
    dialog.deleteLater()
    return dialog.chosen, dialog.detail.zoom_is_untouched


def choose_model(editor: Editor) -> None:
    """Ask for a model for the selected cameras or, if there are none, for a new camera."""
    document = editor.document
    document.interrupt()
    cameras = [item for item in document.selected if isinstance(item, Camera)]
    camera, button = (cameras[0], "Use this model") if cameras else (None, "Add camera")
    model, keep_angles = _ask_model(editor, camera, button)
    if model and cameras:
        scene = devices.with_device_model(document.committed, cameras, model, keep_angles)
        document.attempt("Choose model", scene)
    elif model:
        view = editor.canvas.viewport
        middle = view.to_scene(view.rect.center())
        camera = camera_from_model(model, document.committed, middle, _REACH_PIXELS * view.pixel)
        scene = devices.with_device_model(with_items(document.committed, [camera]), [camera], model)
        if document.attempt("Add camera", scene):
            document.select([camera.id])
