import pytest
from PIL import Image
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from tests.gui.scenes import CAMERA
from tests.gui.user import LEFT, NONE

TABLE = "name;x;y;heading;angle;range\nDoor;1,5;2;90;60;12\n"


def drop(user, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(
            user.window, kind(QPointF(300, 300), Qt.CopyAction, data, LEFT, NONE)
        )
    user.settle()


@pytest.fixture
def scan(tmp_path):
    Image.new("L", (300, 200), 200).save(tmp_path / "scan.png")
    return tmp_path / "scan.png"


@pytest.fixture
def table(tmp_path):
    (tmp_path / "cameras.csv").write_text(TABLE)
    return tmp_path / "cameras.csv"


def test_a_scan_is_calibrated_with_two_clicks_and_a_length(user, scan):
    user.answering(scan)
    user.keys("Ctrl+I")
    user.wait()
    assert user.scene.underlays[0].outline.size == (30, 20)
    user.click(5 + 10j, 25 + 10j)
    user.type("True length", "-1")
    assert user.steps == 1
    user.type("True length", "1000 cm")
    assert user.scene.underlays[0].outline.size == pytest.approx((15, 10), rel=0.005)
    assert user.steps == 2


@pytest.mark.parametrize(("typed", "width"), [("20089 mm", 30.13), ("2000 m", 3000), ("999", 1498)])
def test_a_bare_length_in_thousands_is_not_taken_for_kilometres(user, scan, typed, width):
    drop(user, scan)
    user.wait()
    user.click(5 + 10j, 25 + 10j)
    user.type("True length", "20089")
    assert user.scene.underlays[0].outline.size == (30, 20)
    user.type("True length", typed)
    assert user.scene.underlays[0].outline.size[0] == pytest.approx(width, rel=0.005)


def test_an_underlay_moves_only_once_it_is_unlocked(user, scan):
    drop(user, scan)
    user.wait()
    user.keys("Escape")
    user.drag(5 + 5j, 8 + 5j)
    assert user.steps == 1
    user.document.select([user.scene.underlays[0].id])
    user.keys("L")
    user.drag(5 + 5j, 8 + 5j)
    assert user.scene.underlays[0].position == pytest.approx((18, 10), abs=0.1)
    user.type("Opacity", "30")
    assert user.scene.underlays[0].opacity == 0.3


def test_dropped_files_are_imported_one_undo_step_each(user, scan, table):
    drop(user, table, scan)
    user.wait()
    assert (user.steps, user.scene.cameras[0].position) == (2, (1.5, 2))
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert not user.scene.items


def test_an_edit_made_during_an_import_is_kept(user, table):
    user.window.editor.files_dropped.emit([table])
    user.document.put("Add", [CAMERA])
    user.wait()
    assert [camera.label for camera in user.scene.cameras] == ["c", "Door"]


def test_a_cancelled_import_changes_nothing(user, table):
    user.window.editor.files_dropped.emit([table])
    user.window.editor.task.cancel()
    user.qtbot.wait(200)
    assert not user.scene.items


@pytest.mark.parametrize(
    "name, words", [("a.png", "a.png"), ("a.dwg", "DXF"), ("a.doc", "cannot be imported")]
)
def test_a_failed_import_says_why_and_changes_nothing(user, tmp_path, name, words):
    (tmp_path / name).write_text("not what it says")
    drop(user, tmp_path / name)
    user.wait()
    assert words in user.notice
    assert user.steps == 0
