"""Viewfield's maths, with no Qt. The names in `__all__` are the public API: see docs/python.md."""

from msgspec.structs import replace

from viewfield.model.coverage.api import evaluate
from viewfield.model.coverage.result import Result
from viewfield.model.errors import SceneError
from viewfield.model.formats.samples import load_sample
from viewfield.model.formats.scene_file import load, save
from viewfield.model.scene import (
    Alternative,
    Area,
    Camera,
    Circle,
    Entrance,
    Flow,
    Fragment,
    Frustum,
    Level,
    Line,
    Mount,
    Note,
    Obstacle,
    Polygon,
    Quality,
    Rectangle,
    Reference,
    Require,
    Requirements,
    Route,
    SavedView,
    Scene,
    Sector,
    Settings,
    Simulation,
    Target,
    Triangle,
    Underlay,
    Zone,
)
from viewfield.model.studies.generators import lay_grid, lay_rows, scatter
from viewfield.model.studies.sweep.options import Sweep
from viewfield.model.studies.sweep.run import sweep

__all__ = [
    "Alternative",
    "Area",
    "Camera",
    "Circle",
    "Entrance",
    "Flow",
    "Fragment",
    "Frustum",
    "Level",
    "Line",
    "Mount",
    "Note",
    "Obstacle",
    "Polygon",
    "Quality",
    "Rectangle",
    "Reference",
    "Require",
    "Requirements",
    "Result",
    "Route",
    "SavedView",
    "Scene",
    "SceneError",
    "Sector",
    "Settings",
    "Simulation",
    "Sweep",
    "Target",
    "Triangle",
    "Underlay",
    "Zone",
    "evaluate",
    "lay_grid",
    "lay_rows",
    "load",
    "load_sample",
    "replace",
    "save",
    "scatter",
    "sweep",
]
