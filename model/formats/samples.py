"""The scenes that are installed with the program."""

from importlib.resources import files

from viewfield.model.formats.scene_file import loads
from viewfield.model.scene import Scene

# By file name, with the title that menus show. The first opens on first launch.
SAMPLES = {
    "warehouse": "Warehouse with a blind spot",
    "shop": "Shop with tilted cameras",
    "car-at-a-gate": "Car at a gate (Perimeter paper)",
    "road": "Road, six cameras (Availability paper)",
    "road-ten": "Road, ten cameras (Availability paper)",
    "field": "Field of 20 cameras (Quality paper)",
    "active-cameras": "Square with pan-tilt cameras (Active paper)",
}


def load_sample(name: str) -> Scene:
    return loads(files("viewfield.sample_scenes").joinpath(f"{name}.json").read_text("utf-8"))
