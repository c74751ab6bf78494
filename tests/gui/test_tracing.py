import io

import pytest
from PIL import Image, ImageDraw
from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from pytest import approx

from tests.gui.user import LEFT, SHIFT
from tests.importing.test_vector_page import ROOMS, TILES, svg_file
from viewfield.gui.app import open_window
from viewfield.gui.features.importing.drawing_dialog import DrawingDialog
from viewfield.gui.tools.plan_lines import svg_lines
from viewfield.model import Line, Obstacle, Opening, Rectangle, Underlay

WALL = Obstacle(id="w", outline=Line(((0, 0), (20, 0))), height=2, group="Walls")


def last_wall(user):
    return user.scene.obstacles[-1].shape.rings[0].tolist()


def pixel(user):
    return user.canvas.viewport.pixel


def test_the_tool_stays_on_and_snaps_to_edges(user):
    user.open(obstacles=(WALL,))
    user.tool("W", "Wall")
    for x in (5, 10):
        user.click(x + 5j)
        user.click(x + 0.3 + 4j * pixel(user), keys=SHIFT)
        user.keys("Return")
        assert last_wall(user) == approx([x + 5j, x], abs=1e-6)
    assert user.steps == 2


@pytest.mark.parametrize(
    ("text", "length"), [("3.5", 3.5), ("9' 6 1/2\"", 2.9083), ("2ft", 0.6096)]
)
def test_a_typed_length(user, qtbot, text, length):
    user.tool("W", "Wall")
    user.click(0)
    user.move(6 + 8j)
    qtbot.keyClicks(user.canvas, text)
    user.keys("Return", "Return")
    assert last_wall(user) == approx([0, length * (0.6 + 0.8j)], abs=1e-6)


def test_a_mistyped_length_adds_nothing_and_can_be_mended(user, qtbot):
    user.tool("W", "Wall")
    user.click(0)
    user.move(8)
    qtbot.keyClicks(user.canvas, "4/")
    user.keys("Return")
    assert user.canvas.tool.fault == "4/ is not a length"
    user.keys("Backspace", "Return", "Return")
    assert last_wall(user) == approx([0, 4])


def scan():
    picture, file = Image.new("L", (800, 600), 235), io.BytesIO()
    ImageDraw.Draw(picture).rectangle((97, 97, 702, 502), outline=40, width=6)
    picture.save(file, "PNG")
    return file.getvalue()


@pytest.mark.parametrize("kind", ["scan", "vector"])
def test_snapping_to_the_plan(user, tmp_path, kind):
    image = scan() if kind == "scan" else svg_file(tmp_path, ROOMS).read_bytes()
    user.open(underlays=(Underlay(id="p", outline=Rectangle((20, 15)), image=image, rotation=90),))
    svg_lines(image).result()
    user.tool("W", "Wall")
    off = 3 * pixel(user)
    user.click(5 + 7.5j + off * (1 + 1j), 5 - 4j - off)
    user.keys("Return")
    assert last_wall(user) == approx([5 + 7.5j, 5 - 4j], abs=0.03)
    assert last_wall(user)[1].real == approx(5, abs=0.013)


def test_one_sweep_erases_lines_and_solids_as_one_step(user):
    solid = Obstacle(id="s", outline=Rectangle((20, 1)), position=(10, 2))
    locked = Obstacle(id="k", outline=Line(((0, 4), (20, 4))), locked=True)
    speck = Obstacle(id="d", outline=Rectangle((0.05, 0.05)), position=(8, 1))
    user.open(obstacles=(WALL, solid, locked, speck))
    before, gap = user.scene, 20 * pixel(user)
    user.tool("W", "Eraser")
    user.hold(8 - 2j, 8 + 6j)
    assert (len(user.scene.obstacles), user.steps) == (5, 0)
    user.release(8 + 6j)
    lines = [each for each in user.scene.obstacles if (each.group, each.height) == ("Walls", 2)]
    assert sum(each.shape.geometry.length for each in lines) == approx(20 - gap)
    assert sum(each.shape.geometry.area for each in user.scene.obstacles) == approx(20 - gap)
    assert (user.scene.items["k"], user.steps) == (locked, 1)
    user.keys("Ctrl+Z")
    assert user.scene == before


def test_a_vector_plan_is_scaled_in_its_preview(user, tmp_path, monkeypatch):
    def answer(dialog):
        dialog.show()
        user.settle()
        for corner in (37.5 + 37.5j, 262.5 + 37.5j):
            spot = dialog.preview.to_screen(corner + 0.7).toPoint()
            QTest.mouseClick(dialog.preview, LEFT, pos=spot)
        user.type("Scale", "15", within=dialog)
        return dialog.result()

    monkeypatch.setattr(DrawingDialog, "exec", answer)
    user.window.editor.files_dropped.emit([svg_file(tmp_path, ROOMS + TILES)])
    user.wait()
    assert sum(each.shape.geometry.length for each in user.scene.obstacles) == approx(60)
    assert (*user.scene.underlays[0].box, user.steps) == approx((0, 0, 20, 15, 1))


def test_erasing_leaves_doors_where_they_are(user):
    door = Opening(id="d", outline=Rectangle((1, 0.2)), position=(15, 0))
    user.open(obstacles=(WALL,), openings=(door,))
    user.tool("W", "Eraser")
    user.drag(8 - 2j, 8 + 2j)
    assert (len(user.scene.obstacles), user.scene.openings) == (2, (door,))


def test_a_plan_named_at_start_up_is_imported(qtbot, tmp_path):
    path = tmp_path / "shop.png"
    path.write_bytes(scan())
    window = open_window(
        path,
        QSettings(str(tmp_path / "settings"), QSettings.Format.IniFormat, QApplication.instance()),
    )
    qtbot.waitUntil(lambda: bool(window.document.scene.underlays))
    assert (window.document.scene.name, window.document.path) == ("shop", None)
    window.hide()
    window.deleteLater()
