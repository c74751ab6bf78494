"""What a camera sees, in perspective: what each pixel shows and how it is shaded, not coloured."""

from collections.abc import Iterable, Sequence
from itertools import filterfalse
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.compiled import compiled
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, Flags, Indices, as_pair, direction, dot
from viewfield.model.rendering.casting import NO_BODY, Surfaces, cast
from viewfield.model.rendering.figures import figure_of
from viewfield.model.rendering.joinery import joinery_of
from viewfield.model.rendering.lens import Pixels, Rays, lens_for, plan_distance, project, rays_of
from viewfield.model.rendering.mesh import Colours, Mesh, joined, subdivided
from viewfield.model.rendering.prisms import Material, Prism, pane_of, prisms_of
from viewfield.model.rendering.raster import NOTHING, Triangles
from viewfield.model.scene import Camera, Settings, Target
from viewfield.model.scene.figures import PERSON
from viewfield.model.sight.profile import PERSON_HEIGHT
from viewfield.model.sight.quality import band_limits, has_straight_bands
from viewfield.model.sight.shadows import Blocker, Eye
from viewfield.model.sight.view import eye_of

_WALL_HEIGHT = 2.8
# As a share of the camera's reach: nothing shows beyond it.
_LAST_SEEN = 1.6
# In metres: the longest edge that a round or a wide lens may draw straight.
_STRAIGHT = 0.6
_SUN = np.exp(0.5j)


class Layer(NamedTuple):
    """Pixels are indexed [x, y]. Each shows a `surface`, an index into `materials` and `shades`.

    `shades`, `ink` (edges and grid) and `haze` run from 0 to 1. `dark` pixels lie beyond the
    camera's range at night.
    """

    surface: NDArray[np.int32]
    materials: Indices
    shades: Pixels
    distance: Pixels
    ink: Pixels
    haze: Pixels
    shows: Flags
    dark: Flags

    @property
    def material(self) -> Indices:
        """The material of each pixel."""
        return self.materials.take(self.surface)


class Details(NamedTuple):
    """The pixels that show a figure, a door or a window frame, with a value for each in the rest."""

    at: tuple[Indices, Indices]
    colours: Colours
    distance: Pixels
    haze: Pixels
    dark: Flags


def _in_sight(camera: Camera, rays: Rays) -> Box:
    fan = np.exp(1j * np.append(rays.bearings[::4], rays.bearings[-1]))
    reach = np.append(fan * _LAST_SEEN * camera.fov.range, 0)
    return Box.around(eye_of(camera, ()).to_scene(reach)).grown(0.01)


def _lit_range(camera: Camera, settings: Settings) -> float:
    return camera.night_range if settings.night and camera.night_range is not None else np.inf


def _haze(camera: Camera, distance: Pixels, ahead: Pixels) -> Pixels:
    depth = distance * ahead if camera.fov.has_straight_end else distance
    reach, rise = camera.fov.depth, 0.45 / (_LAST_SEEN - 1)
    haze = depth * np.float32(rise / reach) + np.float32(0.55 - rise)
    # The step at the range itself shows where the figures stop.
    haze *= depth > reach
    return haze.clip(0, 1, out=haze)


def _is_figure(body: Blocker) -> bool:
    return isinstance(body, Target) and figure_of(body) is not None


def details(result: Result, camera: Camera, base: Layer, people: Sequence[complex] = ()) -> Details:
    """The people, vehicles, doors and window frames in front of a picture's first layer.

    `people` are more places where someone stands. They are drawn facing the camera.
    """
    width, height = base.distance.shape
    site, lens, settings = result.site, lens_for(camera), result.scene.settings
    rays = rays_of(lens, width, height)
    box = _in_sight(camera, rays)
    crowd = [
        Target(
            id="person",
            outline=PERSON,
            position=as_pair(at),
            rotation=float(np.angle(camera.point - at, deg=True)),
        )
        for at in people
        if box.touches(Box.about(at, 0.3))
    ]
    meshes = [
        figure for target in (*site.targets.near(box), *crowd) if (figure := figure_of(target))
    ]
    meshes += [
        joinery_of(opening, opening.is_open(settings.doors_open))
        for opening in site.openings.near(box)
        # A camera that is mounted on an opening would be inside its frame.
        if abs(opening.shape.nearest(camera.point) - camera.point) > 0.1
        or camera.height > opening.top + 0.02
    ]
    if not meshes:
        nowhere, none = np.empty(0, np.intp), np.empty(0, np.float32)
        return Details((nowhere, nowhere), none.astype(np.uint32), none, none, none > 0)
    mesh = (
        joined(meshes).placed(-camera.point).placed(0, direction(-camera.heading), -camera.height)
    )
    if lens.fisheye or lens.panorama:
        mesh = _for_round_lens(mesh, lens.panorama)
    raster = Triangles(project(lens, mesh.corners, (width, height)), (width, height)).nearest()
    y, x = (raster.triangle != NOTHING).nonzero()
    distance = plan_distance(lens, 1 / raster.nearness[y, x], rays.ahead[x, y], rays.slope[x, y])
    shows = (distance < base.distance[x, y]) & base.shows[x, y]
    x, y, distance = x[shows], y[shows], distance[shows]
    haze, dark = _haze(camera, distance, rays.ahead[x, y]), distance > _lit_range(camera, settings)
    return Details((x, y), mesh.colours[raster.triangle[y, x]], distance, haze, dark)


def _for_round_lens(mesh: Mesh, has_seam: bool) -> Mesh:
    """Cut a mesh finely, and drop what would stretch across a panorama from one end to the other."""
    mesh = subdivided(mesh, _STRAIGHT)
    bearings = np.arctan2(mesh.corners[..., 1], mesh.corners[..., 0])
    return mesh.where(np.ptp(bearings, axis=1) < np.pi) if has_seam else mesh


def picture(result: Result, camera: Camera, size: tuple[int, int]) -> list[Layer]:
    """All that blocks sight, then a layer each for any targets that do not, and for any glass.

    People and vehicles are left to `details`.
    """
    site, rays = result.site, rays_of(lens_for(camera), *size)
    box = _in_sight(camera, rays)
    opaque = site.blockers(box)
    eye = eye_of(camera, opaque)
    # A body of no height blocks at any height, so it has to stand above the lens.
    tall = max(_WALL_HEIGHT, camera.height + 0.4)
    lit = _lit_range(camera, site.scene.settings)

    def prisms(bodies: Iterable[Blocker], usual_height: float) -> list[Prism]:
        return [prism for body in bodies for prism in prisms_of(body, site.scene, usual_height)]

    base = _layer(rays, eye, camera, prisms(filterfalse(_is_figure, opaque), tall), lit)
    base = _with_graded_floor(base, rays, eye, camera, site.scene.settings)
    targets = [] if site.scene.settings.targets_occlude else site.targets.near(box)
    unblocking = filterfalse(_is_figure, targets)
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
    shades = np.where(seen.upright, 0.3 + 0.7 * sunlit, is_underside).astype(np.float32)
    haze = _haze(camera, distance, rays.ahead)
    shows = ~rays.blank
    if behind is not None:
        shows &= (seen.body != NO_BODY).take(index) & (distance < behind)
    ink, materials = _edges(seen), np.append(_materials(seen, prisms), Material.BLANK)
    index[rays.blank] = len(materials) - 1
    return Layer(index, materials, np.append(shades, 0), distance, ink, haze, shows, distance > lit)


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
    tags = tag.astype(np.complex64).take(seen.of_pixel).ravel()
    edge, height = np.zeros(len(tags), np.float32), seen.of_pixel.shape[1]
    # Few neighbours differ at all, and comparing their bits is the quickest way to find them.
    bits = tags.view(np.int64)
    for step in (height, 1):
        at = np.flatnonzero(bits[step:] != bits[:-step]) + step
        change = tags[at] - tags[at - step]
        is_edge = np.maximum(np.abs(change.real), np.abs(change.imag)) > 0.4
        # The top of a column does not lie beside the foot of the one before.
        edge[at[is_edge & (at % height >= step % height)]] = 1
    return edge.reshape(seen.of_pixel.shape)


def _with_graded_floor(
    layer: Layer, rays: Rays, eye: Eye, camera: Camera, settings: Settings
) -> Layer:
    """Rule the floor in metres, and grade it by the quality that this camera gives it.

    Each grade becomes one more surface. The layer's pixels are changed in place.
    """
    floor = (layer.materials == Material.FLOOR).take(layer.surface) & (layer.haze < 1)
    if not floor.any():
        return layer
    window = _window_round(floor)
    floor, reach = floor[window], layer.distance[window].clip(0, float(2 * camera.fov.range))
    ahead, left = reach * rays.ahead[window], reach * rays.left[window]
    cos, sin = float(eye.facing.real), float(eye.facing.imag)
    # Offsets from the camera stay exact at national-grid coordinates.
    x = _ruled(ahead * cos - left * sin + float(eye.point.real % 1))
    y = _ruled(ahead * sin + left * cos + float(eye.point.imag % 1))
    np.maximum(layer.ink[window], 0.4 * np.maximum(x, y) * floor, out=layer.ink[window])
    measure = ahead if has_straight_bands(camera, settings.quality) else reach
    floor &= (layer.haze[window] == 0) & ~layer.dark[window]
    limits = band_limits(camera, settings.quality, settings.view_height).tolist()
    grades = np.zeros(floor.shape, np.uint8)
    for limit in limits:
        grades += (measure <= limit).view(np.uint8)
    np.copyto(layer.surface[window], grades + np.int32(len(layer.materials)), where=floor)
    graded = Material.GRADED + np.arange(len(limits) + 1)
    return layer._replace(
        materials=np.append(layer.materials, graded),
        shades=np.append(layer.shades, np.zeros(len(graded))),
    )


def _window_round(flags: Flags) -> tuple[slice, ...]:
    """The least window that holds every flagged pixel, and its neighbours above and to the left."""
    used = (np.flatnonzero(flags.any(axis=axis)) for axis in (1, 0))
    return tuple(slice(max(each[0] - 1, 0), each[-1] + 1) for each in used)


@compiled("f4[:, ::1]")
def _ruled(metres: Pixels) -> Pixels:
    """Lines a pixel wide at whole metres, which fade before they crowd into a shimmer."""
    lines, height = np.zeros(metres.size, np.float32), metres.shape[1]
    # One loop over flat slices, in single precision, works on several pixels at once.
    zero, one, three, least = np.float32(0), np.float32(1), np.float32(3), np.float32(1e-6)
    # From the second column on, a pixel has one above it, and one beside it in the column before.
    flat = metres.ravel()
    into, own, above, beside = lines[height:], flat[height:], flat[height - 1 :], flat[:-height]
    for n in range(min(len(into), len(own), len(above), len(beside))):
        pixel = abs(own[n] - above[n]) + abs(own[n] - beside[n]) + least
        nearness = max(one - abs(own[n] - np.rint(own[n])) / pixel, zero)
        into[n] = nearness * max(one - three * pixel, zero)
    return lines.reshape(metres.shape)
