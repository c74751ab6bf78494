"""Ready-made bodies that stand clear of the floor. Heights and sizes are in metres."""

from msgspec.structs import replace

from viewfield.model.editing.new_items import PlacedOutline
from viewfield.model.geometry import round_off
from viewfield.model.scene import Circle, Obstacle, Scene
from viewfield.model.scene.items import free_ids, new_id

BEAM_WIDTH, SIGN_THICKNESS, CROWN_RADIUS = 0.3, 0.05, 2.0
_CROWN_BASE = 2.5
# A trunk's radius and a crown's depth from top to bottom, as multiples of the crown's radius.
_TRUNK_RADIUS, _CROWN_DEPTH = 0.1, 1.75


def canopy(scene: Scene, drawn: PlacedOutline) -> Obstacle:
    return Obstacle(id=new_id(scene, "canopy"), base=2.7, height=3.0, **drawn.fields())


def beam(scene: Scene, drawn: PlacedOutline) -> Obstacle:
    return Obstacle(id=new_id(scene, "beam"), base=2.5, height=3.0, **drawn.fields())


def sign(scene: Scene, drawn: PlacedOutline) -> Obstacle:
    return Obstacle(id=new_id(scene, "sign"), base=2.2, height=2.8, **drawn.fields())


def tree(scene: Scene, drawn: PlacedOutline) -> tuple[Obstacle, Obstacle]:
    """A trunk, and a crown with the circle that was drawn, in a group of their own."""
    assert isinstance(drawn.outline, Circle)
    radius = drawn.outline.radius
    group = next(free_ids({item.group for item in scene.items.values()}, "Tree "))
    top = round(_CROWN_BASE + _CROWN_DEPTH * radius, 1)
    crown = Obstacle(
        id=new_id(scene, "crown"), group=group, base=_CROWN_BASE, height=top, **drawn.fields()
    )
    outline = Circle(round_off(_TRUNK_RADIUS * radius))
    trunk = replace(crown, id=new_id(scene, "trunk"), outline=outline, base=0, height=_CROWN_BASE)
    return trunk, crown
