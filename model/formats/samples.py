"""The scenes that are installed with the program."""

from importlib.resources import files

from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import loads
from viewfield.model.scene import Scene

# By file name, with the title that menus show. The first opens on first launch.
SAMPLES = {
    "first-look": "First look",
    "warehouse": "Warehouse with racks",
    "shop": "Shop with tilted cameras",
    "house": "House with a neighbour",
    "hotel": "Hotel on two storeys",
    "yard": "Yard with a gate, at night",
    "car-at-a-gate": "Car at a gate (Perimeter paper)",
    "road": "Road, six cameras (Availability paper)",
    "road-ten": "Road, ten cameras (Availability paper)",
    "field": "Field of 20 cameras (Quality paper)",
    "active-cameras": "Square with pan-tilt cameras (Active paper)",
}
# The time in seconds at which the editor opens a sample, where its start shows too little.
OPENING_TIMES = {
    "house": 3.5,
    "yard": 2.5,
    "car-at-a-gate": 6.5,
    "road": 8.0,
    "road-ten": 8.0,
    "active-cameras": 40.0,
}


def title_and_paper(name: str) -> tuple[str, str]:
    """A sample's title, and the paper whose experiment it is, which is empty for a real site."""
    title, _, paper = SAMPLES[name].partition(" (")
    return title, paper.removesuffix(")")


def load_sample(name: str) -> Scene:
    """Load one of the scenes that are installed with Viewfield.

    Parameters
    ----------
    name : str
        "first-look", "warehouse", "shop", "house", "hotel", "yard", "car-at-a-gate", "road",
        "road-ten", "field" or "active-cameras".

    Returns
    -------
    Scene

    Raises
    ------
    SceneError
        If no sample has this name. The message lists the names.

    Examples
    --------
    >>> from viewfield.model import load_sample
    >>> len(load_sample("road").cameras)
    6
    >>> load_sample("moon")
    Traceback (most recent call last):
    viewfield.model.errors.SceneError: there is no sample "moon"; choose from first-look, ...
    """
    if not isinstance(name, str) or name not in SAMPLES:
        raise SceneError(f'there is no sample "{name}"; choose from {", ".join(SAMPLES)}')
    return loads(files("viewfield.sample_scenes").joinpath(f"{name}.json").read_text("utf-8"))
