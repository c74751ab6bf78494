import numpy as np
import pytest

from viewfield.model import (
    Area,
    Camera,
    Circle,
    Obstacle,
    Polygon,
    Rectangle,
    Scene,
    SceneError,
    Target,
    Triangle,
    lay_grid,
    lay_rows,
    replace,
    scatter,
)

CAMERA = Camera(id="c1", position=(0, 0), fov=Triangle(60, 12), heading=30, enabled=False)
HOLED = Polygon(((0, 0), (20, 0), (20, 10), (0, 10)), (((1, 1), (9, 1), (9, 9), (1, 9)),))
YARD = Scene(
    areas=(Area(id="yard", outline=HOLED),),
    obstacles=(Obstacle(id="tank", outline=Circle(2), position=(15, 5)),),
)


def places(items):
    return np.array([item.point for item in items])


def test_scatter_is_uniform_over_the_free_ground():
    cameras = scatter(YARD, CAMERA, 4000).cameras
    at = places(cameras)
    assert not ((abs(at.real - 5) < 4) & (abs(at.imag - 5) < 4)).any()
    assert abs(at - (15 + 5j)).min() >= 2
    assert (at.real < 10).mean() == pytest.approx(36 / (136 - 4 * np.pi), abs=0.025)
    assert abs(np.exp(1j * np.radians([c.heading for c in cameras])).mean()) < 0.05
    assert {(c.group, c.enabled, c.fov) for c in cameras} == {("Scatter 1", True, CAMERA.fov)}


def test_the_seed_decides_and_more_begin_with_fewer():
    few = scatter(YARD, CAMERA, 5, seed=3).cameras
    assert scatter(YARD, CAMERA, 50, seed=3).cameras[:5] == few
    assert scatter(YARD, CAMERA, 5, seed=4).cameras != few


def test_the_whole_of_a_target_keeps_clear_of_solids():
    targets = scatter(YARD, Target(id="t", outline=Circle(1.5)), 300).targets
    assert abs(places(targets) - (15 + 5j)).min() > 3.499


@pytest.mark.parametrize(("size", "rotation"), [((60, 10), 90), ((10, 60), 0)])
def test_rows_face_each_other_across_the_long_sides(size, rotation):
    road = Area(id="road", outline=Rectangle(size), rotation=rotation)
    cameras = lay_rows(Scene(areas=(road,)), CAMERA, 3).cameras
    assert {(c.position, c.heading % 360) for c in cameras} == {
        ((x, y), heading) for x, heading in ((-5, 0), (5, 180)) for y in (-20, 0, 20)
    }


def test_a_grid_leaves_out_holes_and_solids():
    cameras = lay_grid(YARD, CAMERA, 1, 6).cameras
    assert places(cameras) == pytest.approx([35 / 3 + 5j, 55 / 3 + 5j], abs=1e-3)
    assert {camera.heading for camera in cameras} == {30}


def test_what_cannot_be_done_is_said(monkeypatch):
    monkeypatch.setattr("viewfield.model.studies.poses._MAX_DRAWS", 1000)
    buried = replace(YARD, obstacles=(Obstacle(id="all", outline=Circle(99)),))
    for attempt, words in [
        (lambda: scatter(Scene(), CAMERA, 1), "no area"),
        (lambda: scatter(YARD, CAMERA, 1, area="x"), "not one of yard"),
        (lambda: scatter(YARD, CAMERA, 10**9), "count: .* at most"),
        (lambda: scatter(YARD, CAMERA, 1, seed=-1), "seed"),
        (lambda: scatter(buried, CAMERA, 1), "too little"),
        (lambda: lay_grid(buried, CAMERA, 2, 2), "in a solid"),
        (lambda: lay_grid(YARD, CAMERA, 5000, 5000), "limit"),
    ]:
        with pytest.raises(SceneError, match=words):
            attempt()
