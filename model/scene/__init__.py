"""The frozen values that make up a scene, their geometry and their rules."""

from viewfield.model.scene.field_of_view import Fisheye, Frustum, Panorama, Sector, Triangle
from viewfield.model.scene.kinds import KINDS, LISTS, SceneItem
from viewfield.model.scene.kinds.area import Area, Require
from viewfield.model.scene.kinds.base import Body, Item
from viewfield.model.scene.kinds.camera import PAPER_ZONES, Camera, FieldOfView, Zone
from viewfield.model.scene.kinds.entrance import Entrance, Flow
from viewfield.model.scene.kinds.mount import Mount
from viewfield.model.scene.kinds.note import Note
from viewfield.model.scene.kinds.obstacle import Obstacle
from viewfield.model.scene.kinds.opening import Opening
from viewfield.model.scene.kinds.switch import Switch
from viewfield.model.scene.kinds.target import MAX_SEGMENTS, Fragment, Route, Target
from viewfield.model.scene.kinds.underlay import Underlay
from viewfield.model.scene.outlines import Circle, Line, Outline, Polygon, Rectangle
from viewfield.model.scene.project import Extra, Pricing, Project, Recording
from viewfield.model.scene.settings import (
    PAPER_LEVELS,
    Level,
    Quality,
    Requirements,
    Settings,
    Simulation,
)
from viewfield.model.scene.values import (
    Accepted,
    Alternative,
    FloorView,
    Reference,
    SavedView,
    Scene,
    Storey,
)

__all__ = [
    "KINDS",
    "LISTS",
    "MAX_SEGMENTS",
    "PAPER_LEVELS",
    "PAPER_ZONES",
    "Accepted",
    "Alternative",
    "Area",
    "Body",
    "Camera",
    "Circle",
    "Entrance",
    "Extra",
    "FieldOfView",
    "Fisheye",
    "FloorView",
    "Flow",
    "Fragment",
    "Frustum",
    "Item",
    "Level",
    "Line",
    "Mount",
    "Note",
    "Obstacle",
    "Opening",
    "Outline",
    "Panorama",
    "Polygon",
    "Pricing",
    "Project",
    "Quality",
    "Recording",
    "Rectangle",
    "Reference",
    "Require",
    "Requirements",
    "Route",
    "SavedView",
    "Scene",
    "SceneItem",
    "Sector",
    "Settings",
    "Simulation",
    "Storey",
    "Switch",
    "Target",
    "Triangle",
    "Underlay",
    "Zone",
]
