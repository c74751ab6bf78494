"""What a camera sees, in perspective: what each pixel shows and how it is shaded, not coloured."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.result import Result
from viewfield.model.geometry import Box, Flags, Indices, as_pair, dot
from viewfield.model.rendering.casting import NO_BODY, Surfaces, cast
from viewfield.model.rendering.lens import Pixels, Rays, lens_for, rays_of
from viewfield.model.rendering.prisms import Material, Prism, pane_of, prisms_of
from viewfield.model.scene import Camera, Circle, Settings, Target, Triangle
from viewfield.model.sight.field import depth_of
from viewfield.model.sight.profile import PERSON_HEIGHT
from viewfield.model.sight.quality import band_limits, has_straight_bands
from viewfield.model.sight.shadows import Blocker, Eye
from viewfield.model.sight.view import eye_of

_WALL_HEIGHT = 2.8
# As a share of the camera's reach: nothing shows beyond it.
_LAST_SEEN = 1.6
_SUN = np.exp(0.5j)


class Layer(NamedTuple):
    """Pixels are indexed [x, y]. `shade`, `ink` (edges and grid) and `haze` run from 0 to 1.

    `dark` pixels lie beyond the camera's range at night.
    """

    material: Indices
    distance: Pixels
    shade: Pixels
    ink: Pixels
    haze: Pixels
    shows: Flags
    dark: Flags


def picture(
    result: Result, camera: Camera, size: tuple[int, int], people: Sequence[complex] = ()
) -> list[Layer]:
    """All that blocks sight, then a layer each for any targets that do not, and for any glass."""
    site, rays = result.site, rays_of(lens_for(camera), *size)
    facing = eye_of(camera, ())
    fan = np.exp(1j * np.append(rays.bearings[::8], rays.bearings[-1]))
    box = Box.around(facing.to_scene(np.append(fan * _LAST_SEEN * camera.fov.range, 0))).grown(0.01)
    opaque = site.blockers(box)
    eye = eye_of(camera, opaque)
    # A body of no height blocks at any height, so it has to stand above the lens.
    tall = max(_WALL_HEIGHT, camera.height + 0.4)
    night_range = camera.night_range if site.scene.settings.night else None
    lit = np.inf if night_range is None else night_range

    def prisms(bodies: Iterable[Blocker], usual_height: float) -> list[Prism]:
        return [prism for body in bodies for prism in prisms_of(body, site.scene, usual_height)]

    base = _layer(rays, eye, camera, prisms(opaque, tall), lit)
    _grade_floor(base, rays, eye, camera, site.scene.settings)
    unblocking = [] if site.scene.settings.targets_occlude else site.targets.near(box)
    unblocking += [Target(id="person", outline=Circle(0.22), position=as_pair(at)) for at in people]
    glass = prisms((body for body in site.structure.near(box) if body.see_through), _WALL_HEIGHT)
    glass += [
        pane_of(each) for each in site.openings.near(box) if each.see_through and not each.is_door
    ]
    clear = filter(None, (prisms(unblocking, PERSON_HEIGHT), glass))
    return [base, *(_layer(rays, eye, camera, each, lit, base.distance) for each in clear)]


def _layer(
    rays: Rays,
    eye: Eye,
    camera: Camera,
    prisms: Sequence[Prism],
    lit: float,
    behind: Pixels | None = None,
) -> Layer:
    """The picture of some prisms, which is dark beyond the plan distance `lit`."""
    bases, tops = np.array([(prism.base, prism.top) for prism in prisms], float).reshape(-1, 2).T
    seen = cast(rays, eye, [prism.shape for prism in prisms], bases, tops)
    index, distance = seen.of_pixel, seen.distance
    sunlit = np.abs(dot(seen.along * eye.facing, _SUN))
    is_underside = np.append(bases >= eye.height, False)[seen.body]
    shade = np.where(seen.upright, 0.3 + 0.7 * sunlit, is_underside).astype(np.float32)
    depth = distance * rays.ahead if isinstance(camera.fov, Triangle) else distance
    beyond = depth / np.float32(depth_of(camera.fov)) - 1
    # The step at the range itself shows where the figures stop.
    haze = ((beyond > 0) * (0.55 + beyond * np.float32(0.45 / (_LAST_SEEN - 1)))).clip(0, 1)
    shows = ~rays.blank
    if behind is not None:
        shows &= (seen.body != NO_BODY).take(index) & (distance < behind)
    material = _materials(seen, prisms).take(index)
    material[rays.blank] = Material.BLANK
    return Layer(material, distance, shade.take(index), _edges(seen), haze, shows, distance > lit)


def _materials(seen: Surfaces, prisms: Sequence[Prism]) -> Indices:
    material = np.array([*(prism.material for prism in prisms), Material.FLOOR], np.intp)[seen.body]
    material[seen.upright & (seen.body == NO_BODY)] = Material.SKY
    for number in np.unique(seen.body[material == Material.TARGET]).tolist():
        faces = (seen.upright & (seen.body == number)).nonzero()[0]
        for fragment in prisms[number].fragments:
            length = fragment.end - fragment.start + (fragment.end < fragment.start)
            material[faces[(seen.share[faces] - fragment.start) % 1 <= length]] = Material.FRAGMENT
    return material


def _edges(seen: Surfaces) -> Pixels:
    """Pixels beside another body, or beside a corner of their own."""
    # Neighbouring faces of a circle differ by less than a corner, and other surfaces by more.
    tag = np.where(seen.body == NO_BODY, -9, 9 * (2 * seen.body + seen.upright))
    tag = tag + seen.upright * (seen.body != NO_BODY) * seen.along
    edge = np.zeros(seen.of_pixel.shape, bool)
    for part in (tag.real, tag.imag):
        tags = part.astype(np.float32).take(seen.of_pixel)
        edge[1:] |= np.abs(tags[1:] - tags[:-1]) > 0.4
        edge[:, 1:] |= np.abs(tags[:, 1:] - tags[:, :-1]) > 0.4
    return edge.astype(np.float32)


def _grade_floor(layer: Layer, rays: Rays, eye: Eye, camera: Camera, settings: Settings) -> None:
    """Rule the floor in metres, and grade it by the quality that this camera gives it."""
    floor = layer.material == Material.FLOOR
    reach = np.minimum(layer.distance, 2 * camera.fov.range)
    ahead, left = reach * rays.ahead, reach * rays.left
    cos, sin = eye.facing.real, eye.facing.imag
    # Offsets from the camera stay exact at national-grid coordinates.
    x = _ruled(ahead * cos - left * sin + float(eye.point.real % 1))
    y = _ruled(ahead * sin + left * cos + float(eye.point.imag % 1))
    np.maximum(layer.ink, 0.4 * np.maximum(x, y) * floor, out=layer.ink)
    measure = ahead if has_straight_bands(camera, settings.quality) else reach
    floor &= (layer.haze == 0) & ~layer.dark
    grades = np.zeros(floor.shape, np.uint8)
    for limit in band_limits(camera, settings.quality, settings.view_height).tolist():
        grades += measure <= limit
    np.add(grades, Material.GRADED, out=layer.material, where=floor, dtype=np.intp)


def _ruled(metres: Pixels) -> Pixels:
    """Lines a pixel wide at whole metres, which fade before they crowd into a shimmer."""
    pixel = np.full_like(metres, 1e-6)
    pixel[1:] += np.abs(metres[1:] - metres[:-1])
    pixel[:, 1:] += np.abs(metres[:, 1:] - metres[:, :-1])
    return (1 - np.abs(metres - np.rint(metres)) / pixel).clip(0) * (1 - 3 * pixel).clip(0)
