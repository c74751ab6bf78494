"""Placed cameras show people whole, where that costs no requirement."""

from viewfield.model import (
    Area,
    Camera,
    Frustum,
    Line,
    Obstacle,
    Rectangle,
    Scene,
    evaluate,
    load_sample,
    place,
    replace,
)
from viewfield.model.coverage.jobs import OBSERVE
from viewfield.model.editing.jobs import with_job
from viewfield.model.planning.place.headroom import with_headroom

DOME = Camera(
    id="dome",
    position=(0.05, 1),
    height=3,
    resolution=(2560, 1440),
    fov=Frustum(angle=103, vertical_angle=58, tilt=37, range=50),
)


def corridor(share, *cameras):
    walls = Obstacle(id="w", outline=Line(((0, 0), (14, 0), (14, 2), (0, 2), (0, 0))))
    floor = Area(id="a", outline=Rectangle((14, 2)), position=(7, 1), block=(0.2, 0.2))
    scene = Scene(obstacles=(walls,), areas=(floor,), settings=load_sample("shop").settings)
    (floor,) = with_job(scene, ["a"], OBSERVE).areas
    floor = replace(floor, require=replace(floor.require, share=share))
    return replace(scene, areas=(floor,), cameras=cameras)


def heads_seen(scene):
    at_head_height = replace(scene, areas=(replace(scene.areas[0], view_height=1.7),))
    return evaluate(at_head_height).areas["a"].required_share


def tilt_after(scene):
    return with_headroom(scene, evaluate(scene), ["dome"], 0)[0].cameras[0].fov.tilt


def test_a_placed_camera_does_not_cut_off_heads_at_the_far_end():
    assert heads_seen(corridor(0.85, DOME)) < 0.7
    placed = place(corridor(0.85), like=DOME, spacing=2)
    assert placed.met and heads_seen(placed.scene) > 0.85
    assert evaluate(placed.scene).available


def test_a_camera_is_lifted_only_as_far_as_the_requirement_and_its_bracket_allow():
    assert tilt_after(corridor(0.85, DOME)) == 31
    assert tilt_after(corridor(0.85, replace(DOME, tilt_limits=(34, 60)))) == 34
    all_it_sees = evaluate(corridor(0.85, DOME)).areas["a"].required_share
    assert evaluate(corridor(all_it_sees, DOME)).available
    assert tilt_after(corridor(all_it_sees, DOME)) > 31
