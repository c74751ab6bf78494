import json

import ezdxf
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.test_platforms import SPOT, pinch, scroll
from viewfield.gui.features.importing.drawing_dialog import DrawingDialog
from viewfield.gui.theme import LIGHT
from viewfield.model.importing.dxf import read_dxf


@pytest.fixture
def dialog(user, tmp_path):
    doc = ezdxf.new(units=4)
    for layer, y in (("Walls", 0), ("Walls", 20), ("Shelves", 10), ("Tills", 15)):
        doc.modelspace().add_line((0, y), (40, y), dxfattribs={"layer": layer})
    doc.saveas(tmp_path / "shop.dxf")
    dialog = DrawingDialog(user.window, read_dxf(tmp_path / "shop.dxf"), LIGHT)
    dialog.show()
    user.settle()
    yield dialog
    dialog.close()


def drag(dialog, start, end):
    start, end = (dialog.preview.to_screen(point).toPoint() for point in (start, end))
    QTest.mousePress(dialog.preview, Qt.LeftButton, pos=start)
    QTest.mouseMove(dialog.preview, end)
    QTest.mouseRelease(dialog.preview, Qt.LeftButton, pos=end)


def test_a_wrong_unit_is_flagged_until_it_is_corrected(user, dialog):
    assert dialog.size_label.objectName() == "fault"
    assert "It would be 40.0 × 20.0 m if drawn in metres" in dialog.size_label.text()
    user.choose("Unit", "Metres", dialog)
    assert dialog.choices.unit == 1 and dialog.size_label.objectName() == ""


def test_a_map_in_metres_is_imported_as_such_once_that_is_chosen(user, tmp_path, monkeypatch):
    shape = {"type": "Polygon", "coordinates": [[[0, 0], [40, 0], [40, 20], [0, 20], [0, 0]]]}
    (tmp_path / "site.geojson").write_text(json.dumps(shape))
    said = []

    def choose_metres(dialog):
        dialog.show()
        said.append(dialog.size_label.text())
        user.choose("Unit", "Metres", dialog)
        said.append(dialog.size_label.text())
        dialog.hide()
        return True

    monkeypatch.setattr(DrawingDialog, "exec", choose_metres)
    user.answering(tmp_path / "site.geojson")
    user.keys("Ctrl+I")
    user.wait()
    user.wait()
    assert "It would be 40.0 × 20.0 m if drawn in metres" in said[0]
    assert said[1] == "The map spans 40.0 × 20.0 m."
    assert user.scene.obstacles[0].shape.box == (0, 0, 40, 20)
    assert user.scene.reference.origin is None


def test_a_layer_becomes_low_walls_and_a_bad_height_holds_the_import(user, dialog):
    user.choose("Shelves becomes", "Walls", dialog)
    user.type("Shelves height", "tall", dialog)
    assert not user.find("Import", dialog).isEnabled() and '"tall"' in dialog.size_label.text()
    user.type("Shelves height", "180 cm", dialog)
    assert dialog.choices.roles["Shelves"] == "walls" and dialog.choices.heights == {"Shelves": 1.8}


def test_selected_layers_change_together(user, dialog):
    dialog.table.selectAll()
    user.choose("Tills becomes", "Nothing", dialog)
    assert set(dialog.choices.roles.values()) == {"nothing"}
    assert not user.find("Import", dialog).isEnabled()


def test_two_fingers_pan_the_preview_and_a_pinch_zooms_it(dialog):
    preview = dialog.preview
    place = preview.to_drawing(SPOT - QPointF(10, 20))
    scroll(preview, (20, 40), (10, 20), Qt.ScrollUpdate)
    assert preview.to_drawing(SPOT) == pytest.approx(place)
    before = preview.to_screen(place + 1).x()
    pinch(preview, 0.2)
    assert preview.to_screen(place + 1).x() > before


def test_zoom_then_crop_then_clear(user, dialog):
    preview = dialog.preview
    spot, before = preview.to_screen(20 + 10j), preview.to_screen(25 + 10j).x()
    turn = QPoint(), QPoint(0, 120), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
    QApplication.sendEvent(preview, QWheelEvent(spot, QPointF(), *turn))
    assert preview.to_screen(25 + 10j).x() > before
    drag(dialog, 25 + 12j, 15 + 8j)
    assert dialog.choices.crop == pytest.approx((15, 8, 25, 12), abs=0.2)
    user.push("Clear crop", dialog)
    assert dialog.choices.crop is None
