"""One storey in three dimensions: all that stands on its floor, drawn with a depth buffer."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import cache, cached_property
from statistics import median
from typing import NamedTuple

import numpy as np

from viewfield.model.building.mounts import POLE_RADIUS
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, Flags, Floats, Points, as_pair, direction
from viewfield.model.rendering.buildings import Block, Palette, buildings_of, extruded
from viewfield.model.rendering.cones import Cone, cone_of
from viewfield.model.rendering.figures import figure_of
from viewfield.model.rendering.mesh import SHADOW, Colours, Mesh, box, joined, rod
from viewfield.model.rendering.orbit import Orbit, Projection, fitted
from viewfield.model.rendering.raster import Raster, Triangles
from viewfield.model.scene import Camera, Target
from viewfield.model.scene.figures import PERSON
from viewfield.model.sight.profile import PERSON_HEIGHT

_WALL_HEIGHT = 2.8
# A camera is drawn at least this long, in metres and as a share of the picture's width.
_CAMERA_LENGTH, _CAMERA_SHARE = 0.35, 0.014
# Opacities out of 255. A cone fades from the lens.
_GLASS, _SHADOW, _CONE = 95, 60, 165
# The share of its range after which a cone has faded, for long and for short ranges.
_CONE_SHARES = 0.35, 0.85
# Over a coloured floor, a cone fades within this share of its length, or else these many metres.
_CONE_OF_FLOOR, _SHORT_CONE = 0.3, 5.0
# Below this many pixels to the metre, door handles and window frames are too small to show.
_JOINERY_SCALE = 5
_LINE_SAMPLES = 40


class Rendering(NamedTuple):
    """Two layers of rows × columns of 0xAARRGGBB to lay over the floor, and lines to go on top.

    `lines` holds for each colour the stretches that are not hidden, as N × (start, end) in pixels.
    """

    solid: Colours
    translucent: Colours
    lines: dict[int, Points]


@cache
def _housing(colour: int) -> Mesh:
    """A camera one metre long, which looks along +x."""
    return joined(
        [
            box((-0.3, 0.5), (-0.22, 0.22), (-0.2, 0.2), colour),
            rod([(0.5, 0, 0), (0.72, 0, 0)], [0.14, 0.2], 0x1B2330, 6),
        ]
    )


def _pitch(camera: Camera) -> float:
    """How far below level a camera's housing points, in radians."""
    if camera.fov.has_tilt:
        return math.radians(camera.fov.tilt)
    return math.atan2(camera.height, camera.fov.range / 2) if camera.fov.can_turn else math.pi / 2


class Overview:
    """The meshes of one storey's result, ready to be drawn from any side.

    `colours` gives each camera's 0xRRGGBB by its id. `people` are more places where someone stands.
    `cones` holds the ids of the cameras whose cones are drawn, and `poles` of those on poles.
    """

    def __init__(
        self,
        result: Result,
        palette: Palette,
        colours: Mapping[str, int],
        people: Sequence[complex] = (),
        cones: Collection[str] = (),
        poles: Collection[str] = (),
    ) -> None:
        self._site, self._palette, self._colours = result.site, palette, colours
        self._with_cones, self._on_poles = cones, poles
        scene, extent = result.scene, extent_of(result)
        self.extent = extent.grown(max(0.03 * max(extent.width, extent.height), 0.5))
        self.cameras = [camera for camera in scene.cameras if not camera.hidden]
        heights = [camera.height for camera in self.cameras]
        self._usual_range = median([camera.fov.range for camera in self.cameras] or [0])
        wall_height = max(
            _WALL_HEIGHT, median(heights or [0]), *(opening.top + 0.2 for opening in scene.openings)
        )
        self.buildings = buildings_of(
            tuple(result.site.structure.bodies),
            scene.openings,
            scene.settings.doors_open,
            wall_height,
            palette,
        )
        targets = [target for target in scene.targets if not target.hidden]
        targets += [Target(id="person", outline=PERSON, position=as_pair(at)) for at in people]
        plain = extruded([self._block_of(each) for each in targets if figure_of(each) is None])
        self._targets = joined([plain.lit(), *filter(None, map(figure_of, targets))])
        self.top = max([float(self.buildings.opaque.corners[..., 2].max(initial=2)), *heights])

    def _block_of(self, target: Target) -> Block:
        top = PERSON_HEIGHT if target.height is None else target.height
        return Block(target.shape.geometry, 0, top, self._palette.target, self._palette.target)

    def projection(self, orbit: Orbit, size: tuple[int, int]) -> Projection:
        return Projection(orbit, self.extent, self.top, size)

    def whole(self, size: tuple[int, int], orbit: Orbit | None = None) -> Orbit:
        """A view of the whole storey, from the direction of `orbit` or else from the south-west."""
        return fitted(orbit or Orbit(), self.extent, self.top, size)

    @cached_property
    def lenses(self) -> Floats:
        """The (x, y, z) of each of `cameras`."""
        return np.array([(*each.position, each.height) for each in self.cameras], float).reshape(
            -1, 3
        )

    @cached_property
    def _housings(self) -> Mesh:
        """Each camera's housing, one metre long, about its own lens."""
        meshes = []
        for camera in self.cameras:
            corners, colours = _housing(
                self._colours[camera.id] if camera.enabled else self._palette.camera
            )
            cos, sin = math.cos(_pitch(camera)), math.sin(_pitch(camera))
            pitched = corners @ np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])
            meshes.append(Mesh(pitched, colours).placed(0j, direction(camera.heading)))
        return joined(meshes).lit()

    def _cone_share(self, camera: Camera) -> float:
        share = float(np.clip(0.5 * self._usual_range / camera.fov.range, *_CONE_SHARES))
        return min(share, self._longest_cone / camera.fov.range)

    @cached_property
    def _longest_cone(self) -> float:
        """In metres. Cones that crossed the whole floor would hide its colours."""
        if not (areas := self._site.scene.areas):
            return math.inf
        floor = Box.union(area.box for area in areas)
        return max(_CONE_OF_FLOOR * max(floor.width, floor.height), _SHORT_CONE)

    @cached_property
    def _cones(self) -> list[tuple[Cone, int]]:
        return [
            (cone_of(self._site, each, self._cone_share(each)), self._colours[each.id])
            for each in self.cameras
            if each.enabled and each.id in self._with_cones
        ]

    @cached_property
    def _veils(self) -> tuple[Mesh, Floats]:
        """The glass and the cones, and the opacity at each corner of their triangles."""
        glass = self.buildings.glass
        meshes, opacities = [glass], [np.full((len(glass.colours), 3), float(_GLASS))]
        for cone, colour in self._cones:
            ends = cone.ends
            corners = np.stack([0 * ends + cone.apex, ends, np.roll(ends, -1, axis=0)], axis=1)
            meshes.append(Mesh(corners, np.full(len(ends), colour, np.uint32)))
            left = 1 - cone.reached
            opacities.append(_CONE * np.column_stack([0 * left + 1, left, np.roll(left, -1)]) ** 2)
        return joined(meshes), np.concatenate(opacities)

    @cached_property
    def _lines(self) -> tuple[Floats, Colours]:
        """Points along the cones' corners and the plumb lines of cameras with no pole, and their colours."""
        lines = [
            (lens, lens * (1, 1, 0), self._palette.camera)
            for camera, lens in zip(self.cameras, self.lenses, strict=True)
            if camera.id not in self._on_poles
        ]
        lines += [
            (cone.apex, cone.ends[ray], colour)
            for cone, colour in self._cones
            for ray in cone.corners
        ]
        ends = np.array([line[:2] for line in lines]).reshape(-1, 2, 3)
        shares = np.linspace(0, 1, _LINE_SAMPLES)[:, None]
        points = ends[:, :1] + shares * (ends[:, 1:] - ends[:, :1])
        return points, np.array([line[2] for line in lines], np.uint32)

    def _poles(self, radius: float) -> Mesh:
        tops = {
            (*c.position, c.height) for c in self.cameras if c.id in self._on_poles and c.height
        }
        radii, colour = (1.4 * radius, radius), self._palette.cut
        return joined(
            [rod([(x, y, 0), (x, y, z)], radii, colour) for x, y, z in sorted(tops)]
        ).lit()

    def draw(self, view: Projection, outlined: bool = True) -> Rendering:
        """Draw all but the floor. With `outlined`, a darker line runs along the buildings' edges."""
        legible = _CAMERA_SHARE * view.size[0] / view.scale
        length = max(_CAMERA_LENGTH, min(legible, self._usual_range / 8))
        lenses = self.lenses.repeat(len(_housing(0).colours), axis=0)[:, None]
        housings = self._housings._replace(corners=self._housings.corners * length + lenses)
        joinery = [self.buildings.joinery] if view.scale >= _JOINERY_SCALE else []
        # A pole grows with its camera, or else it would vanish from afar.
        poles = self._poles(max(POLE_RADIUS, length / 10))
        mesh = joined([self.buildings.opaque, *joinery, self._targets, housings, poles])
        raster = Triangles(view.homogeneous(mesh.corners), view.size).nearest()
        opacity = np.where(mesh.colours == SHADOW, _SHADOW, 255).astype(np.uint32)
        solid = np.append(mesh.colours | opacity << 24, np.uint32(0)).take(raster.triangle)
        if outlined:
            _outline(
                solid,
                (raster.triangle >= 0) & (raster.triangle < len(self.buildings.opaque.colours)),
            )
        return Rendering(solid, self._draw_veils(view, raster), self._visible_lines(view, raster))

    def _draw_veils(self, view: Projection, behind: Raster) -> Colours:
        """Where glass and cones overlap, the most opaque shows, so that they never turn muddy."""
        mesh, opacities = self._veils
        triangles = Triangles(view.homogeneous(mesh.corners), view.size, two_sided=True)
        planes = (opacities[:, None] @ triangles.weights)[:, 0]
        image = np.zeros(behind.nearness.size, np.uint32)
        for spans in triangles.spans():
            pixels, nearness = spans.pixels(view.size[0]), spans.values(triangles.nearness)
            opacity = (spans.values(planes) / nearness).clip(0, 255)
            opacity *= nearness > behind.nearness.take(pixels)
            colours = mesh.colours[spans.triangle].repeat(spans.length)
            np.maximum.at(image, pixels, opacity.astype(np.uint32) << 24 | colours)
        return image.reshape(behind.nearness.shape)

    def _visible_lines(self, view: Projection, behind: Raster) -> dict[int, Points]:
        points, colours = self._lines
        spots, depth = view.pixels(points), view.homogeneous(points)[..., 2]
        x, y = (
            part.clip(0, side - 1).astype(int)
            for part, side in zip((spots.real, spots.imag), view.size, strict=True)
        )
        shows = (depth - 2 / view.scale) * behind.nearness[y, x] < 1
        changes = np.diff(shows.astype(np.int8), axis=1, prepend=0, append=0)
        (line, first), (_, end) = (changes == 1).nonzero(), (changes == -1).nonzero()
        stretches = np.column_stack([spots[line, first], spots[line, end - 1]])
        return {colour: stretches[colours[line] == colour] for colour in set(colours.tolist())}


def _outline(image: Colours, outlined: Flags) -> None:
    """Darken the `outlined` pixels that lie beside another colour."""
    edge = np.zeros(image.shape, bool)
    # The faces of a round body differ too little to count.
    green = (image >> 8 & 255).astype(np.int16)
    across, down = (np.abs(np.diff(green, axis=axis)) > 9 for axis in (1, 0))
    edge[:, 1:] |= across
    edge[:, :-1] |= across
    edge[1:] |= down
    edge[:-1] |= down
    edge &= outlined
    image[edge] -= image[edge] >> 2 & 0x3F3F3F
