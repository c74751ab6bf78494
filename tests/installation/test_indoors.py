"""Automatic cable runs keep inside the building where one corner lets them."""

import pytest
import shapely

from viewfield.model import Camera, Line, Obstacle, Scene, Sector, replace
from viewfield.model.editing.cameras.cabling import bends_of
from viewfield.model.installation.cabling import loads_of
from viewfield.model.scene import Storey, Switch

L_SHAPE = ((0, 0), (30, 0), (30, 10), (10, 10), (10, 30), (0, 30), (0, 0))


def building(camera_at, switch_at):
    return Scene(
        obstacles=(Obstacle(id="walls", outline=Line(L_SHAPE)),),
        cameras=(Camera(id="c", position=camera_at, fov=Sector(90, 5), height=3, switch="s"),),
        switches=(Switch(id="s", position=switch_at, height=2),),
    )


def run_of(scene):
    (run,) = loads_of(scene)["s"].runs
    return run


@pytest.mark.parametrize("ends", [((5, 25), (25, 5)), ((25, 5), (5, 25))])
def test_a_run_between_two_wings_does_not_cross_the_yard(ends):
    scene = building(*ends)
    run = run_of(scene)
    assert shapely.Polygon(L_SHAPE).contains(
        shapely.LineString([(p.real, p.imag) for p in run.points])
    )
    assert run.length == 41
    assert bends_of(scene, run.camera, run.switch) == [5 + 5j]


def test_only_the_walls_of_the_cameras_own_storey_count():
    scene = building((5, 25), (25, 5))
    scene = replace(scene, storeys=(Storey(id="low"), Storey(id="high", elevation=3)))
    assert run_of(scene).points[1] == 5 + 5j
    upstairs = replace(scene, obstacles=(replace(scene.obstacles[0], storey="high"),))
    assert run_of(upstairs).points[1] == 25 + 25j
