"""Mirror images, rows of cameras, aims and guides, each against what it must come to."""

import math

import numpy as np
import pytest

from tests.model.random_scenes import SiteDice
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Fragment,
    Frustum,
    Line,
    Obstacle,
    Polygon,
    Rectangle,
    Route,
    Scene,
    Sector,
    Target,
    evaluate,
    load_sample,
    replace,
)
from viewfield.model.coverage.site import Site
from viewfield.model.editing.arranging.guides import Guides
from viewfield.model.editing.arranging.mirroring import Mirror, mirrored
from viewfield.model.editing.cameras import spacing
from viewfield.model.editing.cameras.pointing import aimed_at
from viewfield.model.equipment.aim_limits import within_pan_limits
from viewfield.model.formats.scene_file import validated
from viewfield.model.geometry import Box, direction
from viewfield.model.scene import Opening, Require, Switch
from viewfield.model.scene.items import moved, with_items
from viewfield.model.scene.motion import target_at
from viewfield.model.scene.perimeter import points_at
from viewfield.model.sight.angles import facing_of

CAMERA = Camera(id="c", position=(0, 0), fov=Sector(90, 20))
ELL = Polygon(((0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)))
ROOM = Obstacle(id="room", outline=Line(((0, 0), (12, 0), (12, 8), (0, 8), (0, 0))))
# Each mirror, and what it does to a point.
MIRRORS = [
    (Mirror(90, 3 + 1j), lambda z: 6 - z.real + 1j * z.imag),
    (Mirror(0, 3 + 1j), lambda z: z.real + 1j * (2 - z.imag)),
]
each_mirror = pytest.mark.parametrize(("mirror", "image"), MIRRORS)


def figures(value, path=""):
    if isinstance(value, dict | list | tuple):
        pairs = value.items() if isinstance(value, dict) else enumerate(value)
        return {k: v for key, part in pairs for k, v in figures(part, f"{path}/{key}").items()}
    return {path: value} if isinstance(value, int | float) else {}


@pytest.mark.parametrize("degrees", [0, 90])
@pytest.mark.parametrize("name", ["shop", "house", "hotel", "warehouse", 1, 2, 3, 4])
def test_a_mirrored_scene_has_the_same_figures(name, degrees):
    scene = load_sample(name) if isinstance(name, str) else SiteDice(name).scene()
    # Segments that a rectangle cannot share equally go to its first edges, which a mirror changes.
    plain = (t for t in scene.targets if isinstance(t.outline, Rectangle))
    scene = with_items(scene, [replace(t, segments=4 * math.ceil(t.segments / 4)) for t in plain])
    # Rounding settles whether a block counts if its centre is exactly on a shelf's edge.
    scene = with_items(scene, [moved(area, 0.0013 + 0.0017j) for area in scene.areas])
    image = validated(
        with_items(scene, mirrored(list(scene.items.values()), Mirror(degrees, 3 + 1j)))
    )
    before, after = (figures(evaluate(each).to_dict()) for each in (scene, image))
    assert image != scene
    assert len(before) > 10
    assert after == pytest.approx(before, abs=1e-6)


@each_mirror
@pytest.mark.parametrize("outline", [ELL, Rectangle((4, 1)), Circle(2)])
@pytest.mark.parametrize("turn", [None, False, True])
def test_fragments_mirror_all_along_a_route(mirror, image, outline, turn):
    route = None if turn is None else Route(points=((0, 0), (5, 2), (4, 9)), speed=1, turn=turn)
    ends = [(0.1, 0.3), (0.8, 0.15), (0, 0.4), (0.9, 1)]
    fragments = tuple(Fragment(id=f"f{a}", start=a, end=b) for a, b in ends)
    target = Target(
        id="t", outline=outline, position=(1, 2), rotation=25, fragments=fragments, route=route
    )
    (other,) = mirrored([target], mirror)

    def places(body, fragment, time):
        shares = np.linspace(fragment.start, fragment.end + (fragment.end < fragment.start), 9)
        return points_at(target_at(body, time).shape, shares % 1)

    for time in (0, 3, 8):
        for old, new in zip(fragments, other.fragments, strict=True):
            gaps = np.abs(image(places(target, old, time))[:, None] - places(other, new, time))
            assert gaps.min(axis=1).max() < 1e-6


@each_mirror
def test_pan_limits_facing_cables_and_doors_mirror(mirror, image):
    camera = replace(CAMERA, heading=20, pan_limits=(-30, 100), switch="s", cable=((1, 5),))
    area = Area(id="a", outline=ELL, rotation=10, require=Require(facing=40))
    door = Opening(id="d", outline=Rectangle((0.9, 0.1)), position=(2, 7), rotation=30)
    new_camera, new_area, new_door, _ = mirrored([camera, area, door, Switch(id="s")], mirror)
    for heading in range(5, 360, 10):
        way = image(direction(heading)) - image(0j)
        allowed = within_pan_limits(new_camera, math.degrees(np.angle(way)))
        assert allowed == within_pan_limits(camera, heading)
    assert facing_of(new_area) == pytest.approx(image(facing_of(area)) - image(0j))
    assert complex(*new_camera.cable[0]) == image(1 + 5j)
    assert mirrored([camera], mirror)[0].cable == camera.cable
    # The tip of the open leaf.
    assert new_door.swing == "right"
    assert new_door.shape.to_scene(0.45 + 0.9j) == pytest.approx(
        image(door.shape.to_scene(-0.45 + 0.9j))
    )


def test_an_aim_tilts_to_the_subject_and_stops_at_the_limits():
    camera = replace(CAMERA, fov=Frustum(60, 20, 40, 10), height=6)
    post = Target(id="t", outline=Circle(0.3), position=(3, 4), view_height=1)
    site = Site(Scene(targets=(post,)))
    aimed = aimed_at(camera, post, site)
    assert (aimed.heading, aimed.fov.tilt) == (53.1, 45)
    held = aimed_at(replace(camera, pan_limits=(-90, 30), tilt_limits=(0, 20)), post, site)
    assert (held.heading, held.fov.tilt) == (30, 20)


def test_a_camera_on_a_wall_keeps_its_side_when_aimed_through_it():
    camera = replace(CAMERA, position=(6, 0), heading=90)
    aimed = aimed_at(camera, 6 - 5j, Site(Scene(obstacles=(ROOM,))))
    assert (aimed.position, aimed.heading) == ((6, 0.05), -90)


def row_of(body, near, heads=(CAMERA,), others=(), **options):
    scene = with_items(Scene(), [body, *others])
    cameras = spacing.laid(spacing.Row(body, near, **options), heads, scene, Site(scene)).cameras
    validated(with_items(scene, cameras))
    return cameras


@pytest.mark.parametrize("points", [((0, 0), (12, 0)), ((12, 0), (0, 0))])
@pytest.mark.parametrize("side", [1, -1])
def test_a_row_shares_a_fence_equally_on_the_side_asked_for(points, side):
    cameras = row_of(Obstacle(id="f", outline=Line(points)), 5 + side * 1j, count=3)
    assert sorted(c.position for c in cameras) == [(x, side * 0.05) for x in (2, 6, 10)]
    assert {c.heading for c in cameras} == {side * 90}


@pytest.mark.parametrize("along", [False, True])
@pytest.mark.parametrize("count", [1, 4, 5, 10])
@pytest.mark.parametrize(("near", "inside"), [(1 + 1j, True), (-1 - 1j, False)])
def test_a_row_round_a_room_keeps_to_one_side_even_at_corners(near, inside, count, along):
    cameras = row_of(ROOM, near, count=count, along=along)
    assert len(cameras) == count
    for camera in cameras:
        for point in (camera.point, camera.point + 0.02 * direction(camera.heading)):
            assert (0 < point.real < 12 and 0 < point.imag < 8) == inside
        assert 0.049 < abs(ROOM.shape.nearest(camera.point) - camera.point) < 0.1


def test_a_thick_wall_carries_a_row_on_its_nearer_face():
    wall = Obstacle(id="w", outline=Rectangle((8, 0.3)))
    assert {c.position for c in row_of(wall, 3.9 - 0.1j, count=2)} == {(-2, -0.2), (2, -0.2)}


def test_a_ring_sees_all_of_a_target_from_this_side_of_the_walls():
    statue = Target(id="t", outline=Circle(1), position=(6, 3))
    cameras = row_of(statue, 11 + 3j, others=[ROOM], through=True)
    assert [c.position for c in cameras] == [(11, 3), (6, 7.95), (1, 3), (6, 0.05)]
    scene = with_items(Scene(), [statue, ROOM, *cameras])
    assert evaluate(scene).a_eov == pytest.approx(1)


def test_a_row_of_units_has_whole_units():
    heads = [replace(CAMERA, id=f"h{n}", device="Unit", heading=n * 70) for n in range(2)]
    cameras = row_of(ROOM, 6 + 1j, heads, others=heads, count=2, one_edge=True)
    assert [(c.device, c.heading) for c in cameras] == [
        (f"Camera {n}", heading) for n in (2, 3) for heading in (90, 160)
    ]


def test_in_a_crowd_only_neighbours_give_guides():
    crowd = [replace(CAMERA, id=f"c{n}", position=(n / 10, 100 + n)) for n in range(2000)]
    guides, view = Guides(crowd, Box.about(0j, 0)), Box(-1e4, -1e4, 1e4, 1e4)
    assert guides.pull(1.02 + 0j, view, 0.05) == pytest.approx(-0.02)
    assert guides.pull(50.02 + 0j, view, 0.05) == 0
