"""What people must walk round."""

from viewfield.model.scene import Obstacle, Scene
from viewfield.model.scene.structure import OpeningPart, structure_of

# Metres. People walk under a raised body whose underside is at least this high.
HEADROOM = 2.0


def barriers_of(scene: Scene) -> list[Obstacle]:
    """The bodies that stop people: not the leaves of doors, floor markings or what is overhead."""
    doors = {opening.id for opening in scene.openings if opening.is_door}
    return [
        body
        for body in structure_of(scene)
        if body.height != 0
        and body.base < HEADROOM
        and not (isinstance(body, OpeningPart) and body.is_leaf and body.source in doors)
    ]
