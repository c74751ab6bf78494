"""A camera's one number, and what it keeps when its model is swapped."""

import pytest

from viewfield.model import Camera, Line, Obstacle, Scene, SceneError, Sector, Storey, replace
from viewfield.model.editing.cameras.devices import new_heads, with_device_model
from viewfield.model.editing.cameras.renumbering import renumbered
from viewfield.model.equipment.camera_models import GENERIC_MODELS, CameraModel, with_model
from viewfield.model.scene.devices import number_cameras
from viewfield.model.scene.items import copies, new_name

MODELS = {model.name: model for model in GENERIC_MODELS}


def camera(name, x=0, y=0, **more):
    return Camera(id=f"id {name}", name=name, position=(x, y), fov=Sector(60, 10), **more)


def numbers(*names):
    found = number_cameras([camera(name) for name in names])
    return [found[f"id {name}"] for name in names]


def test_a_camera_has_the_number_in_its_name():
    assert numbers("Camera 7", "Camera 9") == ["7", "9"]
    assert numbers("Till", "Camera 1", "Door 1", "Till2") == ["2", "1", "3", "4"]
    assert numbers("C2, Till", "Yard", "B2-7", "C2") == ["C2", "C1", "B2-7", "C3"]


def test_a_head_keeps_its_number_when_another_goes():
    heads = new_heads(Scene(), camera("Camera 4"), 3)
    assert list(number_cameras(heads[1:]).values()) == ["4.2", "4.3"]


def test_new_cameras_and_copies_follow_the_prefix_and_take_no_number_away():
    scene = Scene(cameras=(camera("C1"), camera("Yard"), camera("C3, Till")))
    assert new_name(scene, "Camera") == "C4"
    assert [each.name for each in copies(scene, scene.cameras, 1)] == ["C4", "Yard 2", "C5, Till"]


def test_renumbering_goes_up_the_storeys_and_finishes_a_room_first():
    spots = {"Camera 9": (0, 1), "Camera 2": (0, -1), "Till": (6, 1), "Camera 5": (6, -1)}
    scene = Scene(
        storeys=(Storey(id="up", elevation=3), Storey(id="down")),
        cameras=(camera("Landing"), *(camera(n, *at, storey="down") for n, at in spots.items())),
        obstacles=(Obstacle(id="wall", outline=Line(((-2, 0), (9, 0))), storey="down"),),
    )
    after = renumbered(scene, "c")
    assert [(each.id[3:], each.name) for each in after.cameras] == [
        ("Camera 9", "C1"),
        ("Till", "C2, Till"),
        ("Camera 5", "C3"),
        ("Camera 2", "C4"),
        ("Landing", "C5, Landing"),
    ]
    assert renumbered(after, "C") == after
    assert renumbered(after).cameras[1].name == "Camera 2, Till"
    with pytest.raises(SceneError, match="prefix"):
        renumbered(scene, "2")


def test_a_unit_is_renumbered_as_one():
    after = renumbered(Scene(cameras=tuple(new_heads(Scene(), camera("Camera 4"), 2))), "C")
    assert [head.name for head in after.cameras] == ["C1, head 1", "C1, head 2"]
    assert list(number_cameras(after.cameras).values()) == ["C1.1", "C1.2"]
    assert [head.name for head in copies(after, after.cameras, 1)] == ["C2, head 1", "C2, head 2"]


def test_a_swap_forgets_the_old_model():
    old = replace(with_model(camera("a"), MODELS["Generic bullet"]), bitrate=9000, watts=25)
    new = with_model(old, CameraModel(name="Plain", angle=90))
    assert (old.night_range, new.night_range, new.bitrate, new.watts) == (40, None, None, 12.95)
    assert with_model(old, MODELS["Generic bullet"]) == old


def test_a_varifocal_keeps_each_angle_that_it_can():
    cameras = tuple(replace(camera(f"{a}"), fov=Sector(a, 10)) for a in (10, 53, 120))
    after = with_device_model(Scene(cameras=cameras), cameras, MODELS["Generic bullet"], True)
    assert [each.fov.angle for each in after.cameras] == [30, 53, 100]
