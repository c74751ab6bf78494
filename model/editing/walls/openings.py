"""Making doors and windows, and changing how they are hung."""

from msgspec.structs import replace

from viewfield.model.building.opening_symbols import swing_of
from viewfield.model.building.wall_rules import LINE_DEPTH, is_fence
from viewfield.model.building.wall_sections import (
    TOUCHING,
    WallSection,
    fitted,
    section_at,
)
from viewfield.model.coverage.site import Site
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box, angle_of, as_pair, round_off, wrap_degrees
from viewfield.model.scene import Line, Obstacle, Opening, Rectangle, Scene
from viewfield.model.scene.index import Index, changed_versions
from viewfield.model.scene.items import new_id
from viewfield.model.scene.kinds.opening import Swing

# In metres: the narrowest opening that a drag makes.
_NARROWEST = 0.1
# In metres of wall. The frames of a drawing's doors and windows often overlap by less.
_LEAST_OVERLAP = 0.02
_OTHER_HINGE: dict[Swing, Swing] = {"left": "right", "right": "left"}


def door(scene: Scene) -> Opening:
    """A shut door of the usual size, which has yet to be put into a wall."""
    usual = scene.units.usual_length
    outline = Rectangle((usual(0.9, feet=3), LINE_DEPTH))
    return Opening(id=new_id(scene, "door"), outline=outline, top=usual(2.1, feet=7))


def window(scene: Scene) -> Opening:
    """A glazed window of the usual size, which has yet to be put into a wall."""
    usual = scene.units.usual_length
    return Opening(
        id=new_id(scene, "window"),
        outline=Rectangle((usual(1.2, feet=4), LINE_DEPTH)),
        sill=usual(0.9, feet=3),
        top=usual(2.1, feet=7),
        see_through=True,
    )


def suited(opening: Opening, wall: Obstacle, scene: Scene) -> Opening:
    """In a fence, a door is a gate: it has nothing over it, and hides no more than the fence."""
    if not (opening.is_door and wall.height and is_fence(wall)):
        return opening
    return replace(opening, id=new_id(scene, "gate"), top=wall.height, see_through=wall.see_through)


def facing(opening: Opening, section: WallSection, point: complex) -> Opening:
    """Turn an opening along a wall, so that it swings towards the side that a point is on."""
    own = section.to_own(point)
    is_left = own.imag >= sum(section.sides(own.real, own.real)) / 2
    return replace(opening, rotation=angle_of(section.along if is_left else -section.along))


def slid(opening: Opening, obstacles: Index[Obstacle], centre: complex, reach: float) -> Opening:
    """Move an opening towards `centre` along its wall, or into another within `reach` metres of it.

    One that is in no wall moves freely.
    """
    own = section_at(obstacles, opening.point, LINE_DEPTH)
    section = section_at(obstacles, centre, reach)
    if own and (section is None or (section.is_gap and not _is_in_line(own, centre, reach))):
        section = own
    if section is None:
        return replace(opening, position=as_pair(centre))
    moved = fitted(opening, section, centre, opening.outline.size[0])
    # A height that was set by hand is kept for as long as the wall's stays the same.
    return replace(moved, height=opening.height) if own and own.height == section.height else moved


def wall_left_behind(opening: Opening, moved: Opening, site: Site, scene: Scene) -> Obstacle | None:
    """A wall to close the gap that an opening filled, if it has been moved out of one.

    A door that was found in a scan or a drawing stands between two walls, with no wall under it.
    """
    own = section_at(site.obstacles, opening.point, LINE_DEPTH)
    if not (own and own.is_gap) or abs(moved.point - opening.point) <= TOUCHING:
        return None
    middle = sum(own.sides(0, 0)) / 2
    ends = (complex(x, middle) for x in (own.start - TOUCHING / 2, own.end + TOUCHING / 2))
    points = tuple(as_pair(own.origin + end * own.along) for end in ends)
    id_ = new_id(scene, "wall")
    return Obstacle(id=id_, outline=Line(points), height=own.height, storey=opening.storey)


def _is_in_line(section: WallSection, point: complex, reach: float) -> bool:
    low, high = section.sides(0, 0)
    return low - reach <= section.to_own(point).imag <= high + reach


def with_other_hinge(opening: Opening) -> Opening:
    return replace(opening, swing=_OTHER_HINGE.get(swing_of(opening), opening.swing))


def with_other_side(opening: Opening) -> Opening:
    """The door opening into the other room, from the same hinge."""
    rotation = round_off(wrap_degrees(opening.rotation + 180))
    return replace(with_other_hinge(opening), rotation=rotation)


def drawn(opening: Opening, section: WallSection, first: complex, last: complex | None) -> Opening:
    """Fit an opening between the two ends of a drag, or about `first` if there was only a click."""
    if last is None:
        return fitted(opening, section, first, opening.outline.size[0])
    # A drag that starts in a gap may go on into the wall, but always closes the gap.
    start, end = sorted(section.to_own(point).real for point in (first, last))
    if section.is_gap:
        section = section._replace(start=min(start, section.start), end=max(end, section.end))
    start, end = max(start, section.start), min(end, section.end)
    centre = section.origin + section.along * (start + end) / 2
    return fitted(opening, section, centre, max(round(end - start, 4), _NARROWEST))


def is_occupied(openings: Index[Opening], point: complex) -> bool:
    return any(opening.shape.holds(point) for opening in openings.near(Box.about(point, 0)))


def overlap(one: Opening, other: Opening) -> bool:
    """Whether two openings share a piece of wall, and do more than touch."""
    if not one.box.touches(other.box) or abs((one.shape.turn / other.shape.turn).imag) > 0.5:
        return False
    shared = one.shape.geometry.intersection(other.shape.geometry).area
    return shared > _LEAST_OVERLAP * min(one.outline.size[1], other.outline.size[1])


def check_doors_clear(before: Scene, after: Scene) -> None:
    """Raise SceneError if an edit has put a door over a window. Those that were so may stay."""

    def clash(scene: Scene, *ids: str) -> bool:
        one, other = map(scene.items.get, ids)
        return (
            isinstance(one, Opening)
            and isinstance(other, Opening)
            and one.is_door != other.is_door
            and scene.storey_of(one) == scene.storey_of(other)
            and overlap(one, other)
        )

    changed = changed_versions(before.openings, after.openings)
    new = [each for each in changed if after.items.get(each.id) is each]
    # A copied storey or a pasted wall brings its openings as they were.
    added = {each.id for each in new if each.id not in before.items}
    index = Index(after.openings if new else ())
    for one in new:
        for ids in ((one.id, other.id) for other in index.near(one.box)):
            if clash(after, *ids) and not clash(before, *ids) and not added.issuperset(ids):
                raise SceneError("A door cannot lie over a window")
