"""The colour that ties each camera to its view."""

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.paths import cached_weakly
from viewfield.model import Camera, Result


@cached_weakly
def camera_numbers(result: Result) -> dict[str, int]:
    """Each camera's place in the scene's list, by id."""
    return {camera.id: number for number, camera in enumerate(result.scene.cameras)}


def camera_colour(frame: Frame, camera: Camera) -> str:
    colours, numbers = frame.theme.cameras, camera_numbers(frame.result)
    return colours[numbers.get(camera.id, len(numbers)) % len(colours)]
