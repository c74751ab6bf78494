"""Viewfield's maths, with no Qt. The names in `__all__` are the public API: see docs/python.md."""

from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.evaluation.api import evaluate
from viewfield.model.evaluation.result import Result
from viewfield.model.experiments.api import sweep
from viewfield.model.experiments.result import Measurements
from viewfield.model.formats.samples import load_sample
from viewfield.model.formats.scene_file import load, save
from viewfield.model.installation.api import quote
from viewfield.model.installation.quote import Quote
from viewfield.model.pan_tilt.api import compare_policies, simulate
from viewfield.model.pan_tilt.comparison import PolicyComparison
from viewfield.model.pan_tilt.custom import PolicyStep
from viewfield.model.pan_tilt.trials import SimulationResult
from viewfield.model.planning.aiming import AimResult
from viewfield.model.planning.api import aim, compare_aiming, mend, place
from viewfield.model.planning.comparison import AimComparison
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.problems.base import Problem
from viewfield.model.reporting import notebook  # noqa: F401  It registers how values are shown.
from viewfield.model.reporting.plot import plot
from viewfield.model.scene import (
    Accepted,
    Alternative,
    Area,
    Camera,
    Circle,
    Entrance,
    Extra,
    Fisheye,
    Flow,
    Fragment,
    Frustum,
    Level,
    Line,
    Mount,
    Note,
    Obstacle,
    Opening,
    Panorama,
    Polygon,
    Pricing,
    Project,
    Quality,
    Recording,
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
    Storey,
    Switch,
    Target,
    Triangle,
    Underlay,
    Zone,
)
from viewfield.model.studies.failures.api import failures
from viewfield.model.studies.failures.result import Failures
from viewfield.model.studies.generators import lay_grid, lay_rows, scatter
from viewfield.model.studies.sweep.options import Sweep
from viewfield.model.studies.sweep.result import SweepResult
from viewfield.model.studies.timeline.api import timeline
from viewfield.model.studies.timeline.result import Timeline

__all__ = [
    "Accepted",
    "AimComparison",
    "AimResult",
    "Alternative",
    "Area",
    "Camera",
    "Circle",
    "Entrance",
    "Extra",
    "Failures",
    "Fisheye",
    "Flow",
    "Fragment",
    "Frustum",
    "Level",
    "Line",
    "Measurements",
    "Mount",
    "Note",
    "Obstacle",
    "Opening",
    "Panorama",
    "PlaceResult",
    "PolicyComparison",
    "PolicyStep",
    "Polygon",
    "Pricing",
    "Problem",
    "Project",
    "Quality",
    "Quote",
    "Recording",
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
    "SimulationResult",
    "Storey",
    "Sweep",
    "SweepResult",
    "Switch",
    "Target",
    "Timeline",
    "Triangle",
    "Underlay",
    "Zone",
    "aim",
    "compare_aiming",
    "compare_policies",
    "evaluate",
    "failures",
    "lay_grid",
    "lay_rows",
    "load",
    "load_sample",
    "mend",
    "place",
    "plot",
    "quote",
    "replace",
    "save",
    "scatter",
    "simulate",
    "sweep",
    "timeline",
]
