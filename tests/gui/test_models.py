"""Choosing, saving and loading camera models."""

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from viewfield.gui.features.camera_models.dialog import ModelsDialog
from viewfield.gui.features.camera_models.feature import choose_model
from viewfield.model import Camera, Sector

CAMERAS = tuple(Camera(id=f"c{n}", position=(n, 0), heading=n, fov=Sector(77, 9)) for n in (1, 2))


@pytest.fixture
def opened(user, settings):
    def opened():
        dialog = ModelsDialog(user.window, settings, CAMERAS[0])
        dialog.show()
        user.qtbot.waitUntil(lambda: not dialog.task.running)
        return dialog

    return opened


def names(dialog):
    return [cells[0] for _, cells in dialog.list.table.rows]


def choose(user, search, zoom=None):
    def answer():
        dialog = QApplication.activeModalWidget()
        try:
            QTest.keyClicks(user.find("Search", dialog), search)
            if zoom:
                user.type("Zoom angle", zoom, dialog)
            else:
                QTest.keyClick(user.find("Search", dialog), Qt.Key_Return)
        finally:
            dialog.close()

    QTimer.singleShot(0, answer)
    choose_model(user.window.editor)


def test_the_selected_cameras_take_a_model_in_one_step(user):
    user.open(cameras=CAMERAS)
    user.document.select(["c1", "c2"])
    choose(user, "bullet", zoom="45")
    assert [(c.model, c.fov.angle, c.heading) for c in user.scene.cameras] == [
        ("Generic bullet", 45, 1),
        ("Generic bullet", 45, 2),
    ]
    user.document.history.undo()
    assert user.scene.cameras == CAMERAS


def test_a_short_flat_camera_gains_no_tilt_from_a_model(user):
    user.tool("C")
    user.drag(0, 2.4)
    choose(user, "generic dome 4 MP")
    assert user.scene.cameras[0].fov == Sector(103, 15)


@pytest.mark.parametrize(("typed", "price"), [("1,200", 1200), ("£145", 145), ("12,50 €", 12.5)])
def test_a_price_is_typed_as_it_is_printed(user, typed, price):
    user.open(cameras=CAMERAS)
    user.document.select(["c1"])
    user.find("Price").setText(typed)
    QTest.keyClick(user.find("Price"), Qt.Key_Return)
    assert user.scene.cameras[0].price == price


def test_with_no_camera_selected_one_is_added(user):
    choose(user, "fisheye")
    [camera] = user.document.selected
    view = user.canvas.viewport
    assert camera.point == pytest.approx(view.to_scene(view.rect.center()), abs=0.01)
    assert camera.fov.angle == 180


@pytest.mark.parametrize(("search", "zoom"), [("no such thing", None), ("bullet", "5")])
def test_nothing_is_chosen_without_a_usable_model(user, search, zoom):
    choose(user, search, zoom)
    assert user.scene.cameras == ()


def test_own_models_are_saved_and_deleted(user, opened):
    dialog = opened()
    user.push("Save this camera as a model", dialog)
    assert "name" in dialog.fault.text()
    user.find("Model name", dialog).setText("<b>Ours</b>")
    user.type("Price", "129,90", dialog)
    dialog.close()
    dialog = opened()
    model = dialog.detail.model
    assert (model.name, model.price, model.angle) == ("<b>Ours</b>", 129.9, 77)
    user.answering("Yes")
    user.push("Delete this model", dialog)
    assert "<b>Ours</b>" not in names(dialog) + names(opened())


def test_a_catalogue_is_remembered_searched_and_sorted(user, opened, tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("model,fov,resolution\nAcme A,90,1080p\nAcme B,60,1080p\nAcme C,,4K\n")
    dialog = opened()
    user.answering(path)
    user.push("Load catalogue…", dialog)
    user.qtbot.waitUntil(lambda: "1 with no field of view" in dialog.status.text())
    dialog.close()
    dialog = opened()
    QTest.keyClicks(user.find("Search", dialog), "ACME")
    assert names(dialog) == ["Acme A", "Acme B"]
    header = dialog.list.horizontalHeader()
    QTest.mouseClick(
        header.viewport(), Qt.LeftButton, pos=QPoint(header.sectionPosition(3) + 30, 8)
    )
    assert names(dialog) == ["Acme B", "Acme A"]
    assert dialog.detail.model.name == "Acme A"
    assert user.find("Recognise distance", dialog).text() == "9.8 m"
    dialog.close()
    path.unlink()
    assert "list.csv: cannot be read" in opened().fault.text()
