"""The simulation among doors, windows, raised bodies and fisheyes, and by night."""

import itertools

import numpy as np
import pytest

from tests.active.chances import chance_at
from tests.active.scenes import block, passage, wall
from tests.model.random_scenes import SiteDice
from viewfield.model import Fisheye, Opening, Rectangle, evaluate, replace
from viewfield.model.geometry import distances_along
from viewfield.model.pan_tilt.fixed_aim import best_fixed_aim
from viewfield.model.pan_tilt.heads import Head
from viewfield.model.pan_tilt.paths import _VisibilityGraph, walks

ROOM = wall((6, -4), (16, -4), (16, 4), (6, 4), (6, -4))


@pytest.mark.parametrize("see_through", [False, True])
@pytest.mark.parametrize("top", [1.5, 2.1])
def test_people_walk_through_doors_and_never_through_windows(see_through, top):
    door = Opening(id="door", outline=Rectangle((0.9, 0.2)), position=(6, 0), rotation=90)
    door = replace(door, see_through=see_through, top=top)
    assert walks(replace(passage(ROOM), openings=(door,)))[0].length == pytest.approx(12)
    window = replace(door, sill=0.1)
    assert "no way through" in walks(replace(passage(ROOM), openings=(window,)))[0].fault


@pytest.mark.parametrize(("base", "straight"), [(1.9, False), (2, True)])
def test_people_walk_under_what_leaves_headroom(base, straight):
    assert (walks(passage(block((6, 0), (2, 4), base=base)))[0].length == 12) == straight


@pytest.mark.parametrize("seed", range(20))
def test_the_path_is_as_short_as_any_between_the_corners(seed):
    scene = replace(SiteDice(seed).scene(3), entrances=passage().entrances)
    graph, start, end = _VisibilityGraph(scene), -14 - 1j, 14 + 2j
    nodes = np.array([start, end, *graph.corners])
    table = np.array([np.where(graph._unblocked(a, nodes), abs(nodes - a), np.inf) for a in nodes])
    for via in range(len(nodes)):
        table = np.minimum(table, table[:, via, None] + table[via])
    path = graph.shortest_path(start, end, lambda _: None, 0)
    # A path that is not tangent may cut a corner by the millimetre that the outlines are shrunk.
    assert distances_along(path)[-1] == pytest.approx(table[0, 1], abs=2e-3)


@pytest.mark.parametrize("seed", range(20))
def test_a_head_detects_what_the_evaluation_sees(seed):
    result = evaluate(SiteDice(seed).scene())
    points = np.random.default_rng(seed).uniform(-10, 10, 1000).view(complex)
    for camera, can_turn in itertools.product(result.scene.cameras, (False, True)):
        head = Head(camera, result.site, can_turn)
        pose, found = len(head) // 2, np.zeros(len(points))
        indices, chance = head.reach(points)
        found[indices] = chance * head.in_view_of_pose(pose, points[indices])
        areas = tuple(replace(area, masked=()) for area in result.scene.areas)
        alone = replace(result.scene, cameras=(head.aimed(*head.aim_of(pose)),), areas=areas)
        assert found == pytest.approx(chance_at(evaluate(alone), points, head.plane))


def test_a_fisheye_is_never_turned():
    scene = passage()
    scene = replace(scene, cameras=(replace(scene.cameras[0], fov=Fisheye(180, 9)),))
    assert len(Head(scene.cameras[0], evaluate(scene).site, can_turn=True)) == 1
    assert best_fixed_aim(scene) == scene
