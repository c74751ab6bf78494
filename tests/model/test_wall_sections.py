"""Fitting openings into walls, and keeping them there."""

import pytest

from viewfield.model import (
    Camera,
    Line,
    Obstacle,
    Opening,
    Rectangle,
    Scene,
    Sector,
    evaluate,
    replace,
)
from viewfield.model.building.wall_sections import fitted, section_at
from viewfield.model.coverage.site import Site
from viewfield.model.editing import outlines
from viewfield.model.editing.snapping import WALL_GAP, snap_to_wall
from viewfield.model.editing.walls.attachment import with_held_openings, with_openings_carried
from viewfield.model.geometry import as_pairs, direction
from viewfield.model.scene.index import Index
from viewfield.model.scene.items import moved, turned, with_items

DOOR = Opening(id="door", outline=Rectangle((1, 0.1)))


def line(*points):
    return Obstacle(id=str(points), outline=Line(points))


def solid(left, right, thickness=0.3):
    outline, position = Rectangle((right - left, thickness)), ((left + right) / 2, thickness / 2)
    return Obstacle(id=f"solid{left}", outline=outline, position=position)


def fit(walls, point):
    section = section_at(Index(walls), point, 0.2)
    return section and fitted(DOOR, section, point, 1)


# The walls, and the centre, width and depth of a door that is asked for at 5 + 0.1j.
WALLS = {
    "line": ([line((0, 0), (9, 0))], 5, 1, 0.1),
    "double line": ([line((0, 0), (9, 0)), line((9, 0.3), (0, 0.3))], 5 + 0.15j, 1, 0.3),
    "corridor": ([line((0, 0), (9, 0)), line((0, 0.9), (9, 0.9))], 5, 1, 0.1),
    "solid": ([solid(0, 9)], 5 + 0.15j, 1, 0.3),
    "building": ([solid(0, 9, 6)], 5, 1, 0.1),
    "near a corner": ([line((0, 0), (5.2, 0), (5.2, 4))], 4.7, 1, 0.1),
    "near a partition": ([line((0, 0), (9, 0)), line((5.2, 0), (5.2, 4))], 4.7, 1, 0.1),
    "past a partition outside": ([line((0, 0), (9, 0)), line((4.9, -3), (4.9, 0))], 5.4, 1, 0.1),
    "in a bay too narrow": (
        [line((0, 0), (9, 0)), line((4.8, 0), (4.8, 4)), line((5.2, 0), (5.2, 4))],
        5,
        1,
        0.1,
    ),
    "gap in a line": ([line((0, 0), (4, 0)), line((7, 0), (9, 0))], 5.5, 3, 0.1),
    "gap in a solid": ([solid(0, 4.9), solid(6.1, 9)], 5.5 + 0.15j, 1.2, 0.3),
    "gap by a cross wall": ([solid(0, 4), line((6, -3), (6, 3))], 5 + 0.15j, 2, 0.3),
}


@pytest.mark.parametrize("angle", [0, 37, 90, 200])
@pytest.mark.parametrize("name", WALLS)
def test_an_opening_takes_the_direction_and_thickness_of_its_wall(name, angle):
    walls, centre, width, depth = WALLS[name]
    door = fit([turned(wall, 0j, angle) for wall in walls], (5 + 0.1j) * direction(angle))
    assert door.point == pytest.approx(centre * direction(angle), abs=1e-6)
    assert door.outline.size == pytest.approx((width, depth), abs=1e-6)
    assert (door.shape.turn / direction(angle)).imag == pytest.approx(0, abs=1e-6)


def test_there_is_no_wall_in_the_open_or_overhead():
    assert fit([solid(0, 9)], 5 + 2j) is None
    assert fit([solid(0, 9)], 11 + 0.1j) is None
    assert fit([replace(solid(0, 9), base=2)], 5 + 0.1j) is None


def carried(walls, *edited):
    scene = Scene(obstacles=tuple(walls), openings=(fit(walls, 5 + 0.1j),))
    return with_openings_carried(Site(scene), with_items(scene, edited)).openings[0]


def test_an_opening_follows_a_wall_that_turns_thickens_or_shortens():
    wall = solid(0, 9)
    assert carried([wall], turned(wall, 0j, 90)).point == pytest.approx(-0.15 + 5j)
    assert carried([wall], outlines.with_side(wall, 0.5, 1)).outline.size == (1, 0.5)
    assert carried([wall], outlines.with_side(wall, 20, 0)).position == (5, 0.15)
    assert carried([wall], solid(0, 4)).position == (3.5, 0.15)
    assert carried([wall], outlines.with_vertex_added(wall, 2)[0]).position == (5, 0.15)


def test_an_opening_between_two_walls_goes_only_with_both():
    walls = left, right = solid(0, 4), solid(6, 9)
    assert carried(walls, moved(left, 5j), moved(right, 5j)).position == (5, 5.15)
    assert carried(walls, moved(left, 5j)).position == (5, 0.15)
    site = Site(Scene(obstacles=walls, openings=(fit(walls, 5 + 0.1j),)))
    assert with_held_openings(site, [left.id]) == [left.id]
    assert "door" in with_held_openings(site, [left.id, right.id])


def test_a_camera_snaps_over_a_door_and_not_to_a_canopy():
    walls = solid(0, 4), solid(6, 9)
    canopy = Obstacle(id="canopy", outline=Rectangle((4, 4)), position=(5, -2), base=2.5)
    site = Site(Scene(obstacles=(*walls, canopy), openings=(fit(walls, 5 + 0.1j),)))
    assert snap_to_wall(site, 5 - 0.1j, 5 - 1j, 0.2) == pytest.approx(5 - WALL_GAP * 1j)
    assert snap_to_wall(site, 5 - 3.9j, 5 - 1j, 0.2) is None


@pytest.mark.parametrize("degrees", [0, 17, 90, 213])
@pytest.mark.parametrize("x", [4.6, 4.9, 5.1, 5.4])
def test_a_door_beside_a_partition_opens_no_view_of_the_next_room(degrees, x):
    def at(*points):
        return as_pairs(point * direction(degrees) for point in points)

    walls = [line(*at(0, 10, 10 + 4j, 4j, 0)), line(*at(5, 5 + 4j))]
    camera = Camera(id="c", position=at(3 + 0.02j)[0], fov=Sector(360, 20))
    door = fit(walls, complex(*at(x + 0.01j)[0]))
    scene = Scene(obstacles=tuple(walls), openings=(door,), cameras=(camera,))
    assert evaluate(scene).cameras["c"].visible_area <= 20 + 1e-6


def test_a_point_level_with_the_end_of_a_turned_wall_finds_it():
    wall = Obstacle(id="w", outline=Rectangle((4.8, 0.2)), rotation=30)
    section = section_at(Index([wall]), 2.078460969082653 + 1.1999999999999997j, 0.3)
    assert section.end - section.start == pytest.approx(4.8)
