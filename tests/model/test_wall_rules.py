"""Everything that looks for walls agrees on what one is."""

import numpy as np
import pytest

from viewfield.model import Circle, Line, Obstacle, Rectangle, Scene, Target
from viewfield.model.building.rooms import RoomPlan
from viewfield.model.building.wall_rules import THICKEST_WALL, bounds_rooms, is_wall
from viewfield.model.building.wall_sections import section_at
from viewfield.model.coverage.sight_lines import blocker_name
from viewfield.model.importing.cad.gaps import Edges, gap_at
from viewfield.model.scene.index import Index


@pytest.mark.parametrize(
    ("outline", "height", "wall", "bounds"),
    [
        (Line(((0, 0), (1, 0))), 1, True, True),
        (Rectangle((5, THICKEST_WALL)), None, True, True),
        (Rectangle((5, 0.3)), 1, True, True),
        (Rectangle((1, 1)), None, False, True),
        (Circle(0.1), None, False, True),
        (Rectangle((5, 0.6)), 2.2, False, True),
        (Rectangle((0.3, 0.3)), 1, False, False),
    ],
)
def test_walls_are_told_from_pillars_racks_and_chairs(outline, height, wall, bounds):
    body = Obstacle(id="o", outline=outline, height=height)
    assert (is_wall(body), bounds_rooms(body)) == (wall, bounds)
    assert (blocker_name(body, Scene(obstacles=(body,))) == "a wall") == wall


def test_a_slender_target_is_no_wall():
    assert not is_wall(Target(id="t", outline=Rectangle((5, 0.2))))


def test_every_finder_finds_the_gap_in_a_wall_that_is_nearly_the_thickest():
    depth = THICKEST_WALL - 0.01
    halves = [
        Obstacle(id=str(x), outline=Rectangle((4, depth)), position=(x, 0)) for x in (-2.5, 2.5)
    ]
    ring = Line(((-4.5, -5), (4.5, -5), (4.5, 5), (-4.5, 5), (-4.5, -5)))
    [doorway] = RoomPlan([*halves, Obstacle(id="ring", outline=ring)], []).doorways
    assert doorway.depth == pytest.approx(depth, abs=0.03)
    assert np.ptp(section_at(Index(halves), 0j, 0.1).sides(0, 0)) == pytest.approx(depth)
    edges = Edges(np.concatenate([half.shape.edges for half in halves]))
    assert gap_at(edges, 0j, 1, 1, 0.2).depth == pytest.approx(depth, abs=1e-3)
