from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from viewfield.gui.features.camera_view import panel as eye
from viewfield.gui.features.camera_view.panel import CameraViewPanel
from viewfield.gui.theme import LIGHT
from viewfield.gui.view3d.camera_picture import paint_eye_view
from viewfield.gui.workspace.stand_in import StandIn
from viewfield.model import replace
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.pan_tilt.simulation import Moment
from viewfield.model.scene import Camera, Circle, Frustum, Route, Scene, Sector, Target

CAMERA = Camera(id="c", name="<b>Dock</b> & Süd", position=(0, 0), fov=Sector(70, 20))
DRUM = Target(id="t", outline=Circle(1), position=(8, 0), height=2)


def opened(user, target=DRUM):
    user.open(Scene(cameras=(CAMERA,), targets=(target,)))
    user.keys("I")
    user.click(0j)
    return user.window.findChild(CameraViewPanel)


def shown(panel):
    return panel.picture.grab().toImage()


def drawn(camera):
    image = QImage(200, 200, QImage.Format.Format_ARGB32)
    image.fill(0)
    result = evaluate_unchecked(Scene(cameras=(camera,), targets=(DRUM,)))
    with QPainter(image) as painter:
        return image, paint_eye_view(painter, QRectF(0, 0, 200, 200), result, camera, LIGHT)


def test_a_worker_paints_it_in_its_own_proportions(qapp):
    with ThreadPoolExecutor(1) as pool:
        image, place = pool.submit(drawn, CAMERA).result()
    assert place.getRect() == pytest.approx((0, 43.75, 200, 112.5))
    assert image.pixelColor(100, 20).alpha() == 0
    assert 245 < image.pixelColor(100, 100).hue() < 265


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("height", [0, 3, 1e7])
@pytest.mark.parametrize(
    "fov", [Sector(0.001, 1e6), Sector(360, 0.01), Frustum(179.9, 9, 179.9, 90)]
)
def test_extreme_cameras_still_give_a_picture(qapp, fov, height):
    image, _ = drawn(Camera(id="c", position=(0, 0), fov=fov, height=height))
    assert image.pixelColor(100, 100).alpha() == 255


def test_it_opens_names_the_camera_and_closes(user):
    panel = opened(user)
    action = user.window.commands.actions["camera.view"]
    assert panel.isVisible()
    assert action.isChecked()
    assert panel.title.text() == "View from <b>Dock</b> & Süd"
    user.push("Close the camera's view")
    assert not panel.isVisible()
    assert not action.isChecked()


def test_it_follows_a_target_dragged_through_the_view(user):
    panel = opened(user)
    before = shown(panel)
    user.hold(8 + 0j, 8 + 1j, 8 + 3j)
    during = shown(panel)
    middle = before.rect().center()
    assert during.pixelColor(middle).hue() < 230 < before.pixelColor(middle).hue()
    user.release(8 + 3j)


def test_it_follows_the_timeline(user):
    route = Route(points=((8, 0), (8, 9)), speed=1)
    panel = opened(user, Target(id="t", outline=Circle(1), height=2, route=route))
    middle = shown(panel).rect().center()
    before = shown(panel).pixelColor(middle)
    user.window.document.seek(5)
    assert shown(panel).pixelColor(middle).hue() < 230 < before.hue()


def test_a_deleted_camera_leaves_the_advice(user):
    panel = opened(user)
    user.keys("Delete")
    assert panel.picture.camera is None
    assert panel.title.text() == "Camera's view"


def test_nothing_is_drawn_while_it_is_closed(user, monkeypatch):
    opened(user)
    user.keys("I")
    calls = []
    monkeypatch.setattr(eye, "camera_image", lambda *given: calls.append(given) or QImage())
    user.drag(0j, 1j, 2j)
    assert not calls
    user.keys("I")
    user.settle()
    assert calls


def test_its_key_works_while_presenting(user):
    user.open(Scene(cameras=(CAMERA,)))
    user.keys("F5")
    user.keys("I")
    assert user.window.findChild(CameraViewPanel).isVisible()


def test_it_makes_way_for_the_camera_that_it_shows(user):
    panel, canvas = opened(user), user.window.canvas
    covered = panel.geometry().center()
    at = canvas.viewport.to_box(QRectF(panel.geometry())).centre
    user.window.document.put("Add", [Camera(id="d", position=(at.real, at.imag), fov=CAMERA.fov)])
    user.window.document.select(["d"])
    assert not panel.geometry().contains(covered)


def test_it_shows_the_people_of_a_simulation(user):
    panel, document = opened(user, replace(DRUM, position=(-8, 0))), user.window.document
    middle = shown(panel).rect().center()
    before = shown(panel).pixelColor(middle)
    one, none = np.array([6 + 0j]), np.array([])
    crowd = Moment((CAMERA,), one, np.array([True]), none, none, 0.5, 1, 0)
    document.show_instead(StandIn(document.result, "Simulation", crowd=crowd))
    # The blue of the floor gives way to the warm colours of a person.
    assert shown(panel).pixelColor(middle).hue() < 40 < before.hue()
