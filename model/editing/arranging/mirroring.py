"""Mirror images of objects, which see and are seen just as the originals are."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.editing.walls.openings import with_other_hinge
from viewfield.model.geometry import as_pair, direction, round_off, wrap_degrees
from viewfield.model.scene import (
    Area,
    Camera,
    Fragment,
    Line,
    Opening,
    Outline,
    Polygon,
    Rectangle,
    SceneItem,
    Target,
)
from viewfield.model.scene.outlines import Point


class Mirror(NamedTuple):
    """A line through `centre` at `degrees`: 90 swaps left and right, and 0 top and bottom."""

    degrees: float
    centre: complex = 0j

    def point(self, pair: Point) -> Point:
        image = (complex(*pair) - self.centre).conjugate() * direction(2 * self.degrees)
        return as_pair(self.centre + image)

    def points(self, pairs: Iterable[Point]) -> tuple[Point, ...]:
        return tuple(map(self.point, pairs))

    def angle(self, degrees: float) -> float:
        return round_off(wrap_degrees(2 * self.degrees - degrees))

    def outline(self, outline: Outline) -> Outline:
        """Only for a mirror along an axis of the outline's own frame."""
        if isinstance(outline, Polygon):
            return Polygon(self.points(outline.points), tuple(map(self.points, outline.holes)))
        return Line(self.points(outline.points)) if isinstance(outline, Line) else outline


_ALONG_X = Mirror(0)


def mirrored(items: Sequence[SceneItem], mirror: Mirror) -> list[SceneItem]:
    """The images of objects as the scene stores them, in an upright or a level mirror.

    A cable is mirrored if both of its ends are.
    """
    ids = {item.id for item in items}
    return [_image(item, mirror, isinstance(item, Camera) and item.switch in ids) for item in items]


def _image(item: SceneItem, mirror: Mirror, with_cable: bool) -> SceneItem:
    item = replace(item, position=mirror.point(item.position))
    if isinstance(item, Camera):
        return _camera(
            replace(item, cable=mirror.points(item.cable)) if with_cable else item, mirror
        )
    if isinstance(item, Target):
        return _target(item, mirror)
    if isinstance(item, Opening):
        # It opens towards its own +y, so its own x is the axis that must turn over.
        return replace(with_other_hinge(item), rotation=mirror.angle(item.rotation + 180))
    # Mirroring the outline itself leaves an unturned body unturned.
    own = Mirror(mirror.degrees)
    item = replace(item, outline=own.outline(item.outline), rotation=_ALONG_X.angle(item.rotation))
    if isinstance(item, Area) and item.require and item.require.facing is not None:
        return replace(item, require=replace(item.require, facing=own.angle(item.require.facing)))
    return item


def _camera(camera: Camera, mirror: Mirror) -> Camera:
    limits = camera.pan_limits
    if limits:
        # They run anticlockwise, so the last becomes the first.
        first = mirror.angle(limits[1])
        limits = first, round_off(first + limits[1] - limits[0])
    return replace(camera, heading=mirror.angle(camera.heading), pan_limits=limits)


def _target(target: Target, mirror: Mirror) -> Target:
    """Its front stays at its own +x, which is what a route turns ahead."""
    route = target.route and replace(target.route, points=mirror.points(target.route.points))
    return replace(
        target,
        outline=_ALONG_X.outline(target.outline),
        rotation=(_ALONG_X if route and route.turn else mirror).angle(target.rotation),
        fragments=tuple(_fragment(fragment, target.outline) for fragment in target.fragments),
        route=route,
    )


def _fragment(fragment: Fragment, outline: Outline) -> Fragment:
    """A polygon's vertices carry their shares with them. Other outlines are run the other way."""
    if isinstance(outline, Polygon) or fragment.end - fragment.start == 1:
        return fragment
    # Where share 0 goes: a rectangle's top-left corner becomes its bottom-left.
    zero = 1 - outline.size[1] / sum(outline.size) / 2 if isinstance(outline, Rectangle) else 0
    start, end = (round((zero - share) % 1, 12) % 1 for share in (fragment.end, fragment.start))
    return replace(fragment, start=start, end=end or float(start > 0))
