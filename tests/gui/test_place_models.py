"""Which camera the Place tab copies, and at what price."""

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from tests.model.test_problems import TOP, with_camera
from viewfield.model import Alternative, Area, Rectangle, Scene, load_sample
from viewfield.model.equipment.camera_models import GENERIC_MODELS, camera_to_mount
from viewfield.model.planning.place.models import cameras_of

ROOM = Area(id="room", position=(5, 5), outline=Rectangle((4, 3)), block=(0.5, 0.5))
SITE = Scene(settings=load_sample("shop").settings, areas=(ROOM,))
MODEL = next(model for model in GENERIC_MODELS if model.name == "Generic dome")
DOME = replace(camera_to_mount(MODEL, SITE), position=(30, 30), price=180)
LAYOUTS = Alternative(name="Full", cameras=(DOME,)), Alternative(name="Budget")
EMPTIED = replace(SITE, alternatives=LAYOUTS, layout="Budget")


def open_placing(user, scene):
    user.open(scene)
    user.window.drawer.open("optimise", 1)
    user.settle()


def place(user):
    user.push("Run", user.window.drawer)
    user.wait()
    user.push("Apply", user.window.drawer)
    return [camera for camera in user.scene.cameras if camera.group]


@pytest.mark.parametrize("others", [(), (DOME,)])
def test_new_cameras_do_not_hang_as_low_as_the_one_for_a_door(user, others):
    at_door = replace(DOME, id="door", name="Door", height=2, keep_aim=True)
    open_placing(user, replace(SITE, cameras=(at_door, *others)))
    assert {camera.height for camera in place(user)} == {3}


def test_the_default_camera_stays_when_more_like_it_are_added(user):
    high = replace(DOME, id="high", name="High", height=4)
    open_placing(user, replace(SITE, cameras=(DOME, high, replace(DOME, id="copy", name=""))))
    assert user.find("Camera", user.window.drawer).currentText() == "Like Camera 1"


def test_the_lowest_price_uses_the_prices_of_other_layouts(user):
    open_placing(user, EMPTIED)
    user.choose("Goal", "Lowest price")
    assert {(camera.model, camera.price) for camera in place(user)} == {("Generic dome", 180)}


def test_the_scenes_price_for_a_model_overrides_a_catalogues():
    (camera,) = cameras_of([replace(MODEL, price=99)], EMPTIED)
    assert camera.price == 180


def test_ticked_models_are_placed_with_no_camera_to_copy(user):
    open_placing(user, SITE)

    def tick():
        dialog = QApplication.activeModalWidget()
        models = user.find("Models", dialog)
        for item in map(models.item, range(models.count())):
            wanted = item.text().startswith("Generic fisheye")
            item.setCheckState(Qt.CheckState.Checked if wanted else Qt.CheckState.Unchecked)
        user.push("Use these", dialog)

    QTimer.singleShot(50, user.window, tick)
    user.push("Tick models…", user.window.drawer)
    assert [camera.model for camera in place(user)] == ["Generic fisheye"]


def test_the_problems_are_mended_as_a_proposal(user):
    user.open(with_camera(tilt=TOP + 1.5))
    user.keys("F8")
    user.wait()
    user.push("Mend the problems…")
    user.wait()
    user.push("Apply", user.window.drawer)
    assert not user.result.problems
