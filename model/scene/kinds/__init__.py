"""The kinds of object, each in a module of its own. CONTRIBUTING.md says how to add one."""

from typing import get_args

from viewfield.model.scene.kinds.area import Area
from viewfield.model.scene.kinds.camera import Camera
from viewfield.model.scene.kinds.entrance import Entrance
from viewfield.model.scene.kinds.mount import Mount
from viewfield.model.scene.kinds.note import Note
from viewfield.model.scene.kinds.obstacle import Obstacle
from viewfield.model.scene.kinds.opening import Opening
from viewfield.model.scene.kinds.switch import Switch
from viewfield.model.scene.kinds.target import Target
from viewfield.model.scene.kinds.underlay import Underlay

# In the order in which a scene lists its objects.
SceneItem = (
    Camera | Target | Area | Obstacle | Opening | Entrance | Mount | Switch | Note | Underlay
)
KINDS: tuple[type[SceneItem], ...] = get_args(SceneItem)
LISTS = tuple(kind.plural for kind in KINDS)
