"""Viewfield's maths, with no Qt. The names in `__all__` are the public API: see docs/python.md."""

from msgspec.structs import replace

from viewfield.model.coverage.api import evaluate
from viewfield.model.coverage.result import Result
from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import load, save
from viewfield.model.scene.outlines import Circle, Line, Polygon, Rectangle
from viewfield.model.scene.values import (
    Alternative,
    Area,
    Camera,
    Entrance,
    Flow,
    Fragment,
    Frustum,
    Level,
    Mount,
    Note,
    Obstacle,
    Quality,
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
from viewfield.model.studies.sweep import sweep
from viewfield.model.studies.sweep_options import Sweep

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
    "replace",
    "save",
    "scatter",
    "sweep",
]
