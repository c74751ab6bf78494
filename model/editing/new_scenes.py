"""The scenes that the editor starts from. The file format's own defaults are the papers'."""

from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.scene import Pricing, Scene, Settings
from viewfield.model.scene.settings import QUALITY_SCALES
from viewfield.model.units import Units


class PaperSetUp(NamedTuple):
    """An empty scene that is judged as a paper judges. `camera_shape` is its field of view."""

    title: str
    camera_shape: str
    scene: Scene


def _set_up(title: str, camera_shape: str, description: str, occlude: bool) -> PaperSetUp:
    scene = Scene(description=description, settings=Settings(targets_occlude=occlude))
    return PaperSetUp(title, camera_shape, scene)


PAPER_SET_UPS = (
    _set_up(
        "Perimeter paper: outlines of targets",
        "triangle",
        "In the Perimeter paper's terms: triangular views, and targets that hide only themselves.",
        occlude=False,
    ),
    _set_up(
        "Availability paper: moving targets and failures",
        "triangle",
        "In the Availability paper's terms: triangular views, and targets that hide only "
        "themselves.",
        occlude=False,
    ),
    _set_up(
        "Quality paper: areas graded by distance",
        "triangle",
        "In the Quality paper's terms: triangular views, and three levels by distance.",
        occlude=True,
    ),
    _set_up(
        "Active paper: pan-tilt cameras and people",
        "frustum",
        "In the Active paper's terms: tilted cameras that turn to find people.",
        occlude=True,
    ),
)


def site_scene(units: Units) -> Scene:
    """An empty scene for a real site, graded by the pixel densities of IEC 62676-4."""
    settings = Settings(quality=QUALITY_SCALES["IEC 62676-4:2014"])
    return Scene(settings=settings, units=units, pricing=Pricing(fitting=True))


def paper_scene(set_up: PaperSetUp, units: Units) -> Scene:
    return replace(set_up.scene, units=units)


def usual_camera_shape(scene: Scene) -> str:
    """The shape for a scene's next camera: its last one's, or tilted where pixels are counted."""
    if scene.cameras:
        return scene.cameras[-1].fov.name
    return "frustum" if scene.settings.quality.by == "pixel_density" else "sector"
