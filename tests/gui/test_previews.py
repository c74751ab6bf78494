import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from viewfield.cli.main import main
from viewfield.gui.features.camera_view.close_up_panel import CloseUpPanel
from viewfield.model import save
from viewfield.model.scene import Area, Camera, Line, Obstacle, Rectangle, Scene, Sector
from viewfield.model.sight.quality import pixel_density

CAMERA = Camera(id="c", name="<b>Dock</b>", position=(0, 5), fov=Sector(70, 20))
SCENE = Scene(
    cameras=(CAMERA,),
    obstacles=(Obstacle(id="w", outline=Line(((8, 2), (8, 8)))),),
    areas=(Area(id="a", outline=Rectangle((24, 16)), position=(12, 0)),),
)


def test_the_face_and_plate_follow_the_marker(user):
    user.open(SCENE)
    user.move(3 + 5j)
    user.keys("Shift+I")
    panel = user.window.findChild(CloseUpPanel)
    near = panel.face.grab().toImage()
    user.hold(3 + 5j, 6 + 5j)
    assert panel.face.shot.density == pytest.approx(pixel_density(CAMERA, 6 + 5j, 1.6), rel=0.02)
    assert panel.face.lines[0] == "<b>Dock</b>"
    assert panel.face.grab().toImage() != near
    user.move(10 + 5j)
    assert panel.plate.lines[0] == "No camera sees here"
    user.release(10 + 5j)
    assert user.scene == SCENE
    user.keys("Shift+I")
    assert panel.isHidden() and panel.marker.isHidden()


def test_the_arrow_turns_the_face(user):
    user.open(SCENE)
    user.move(5 + 5j)
    user.keys("Shift+I")
    panel = user.window.findChild(CloseUpPanel)
    user.drag(5 + 5j - 26 * user.canvas.viewport.pixel, 2 + 8j)
    assert panel.face.shot.side == pytest.approx(45, abs=2)
    user.double_click(5 + 5j)
    assert panel.face.shot.side == 0


def test_the_overview_turns_and_moves_and_leaves_the_scene_alone(user, qtbot):
    user.open(SCENE)
    overview = user.window.editor.overview
    user.keys("F6")
    first, before = overview.orbit, overview.grab().toImage()
    user.drag(8 + 4j, 12 + 2j)
    turned = overview.orbit
    assert turned.azimuth != first.azimuth and turned.elevation > first.elevation
    assert overview.grab().toImage() != before
    user.drag(8 + 4j, 12 + 2j, keys=Qt.ShiftModifier)
    assert overview.orbit.centre != turned.centre and overview.orbit[1:] == turned[1:]
    user.keys("+")
    assert overview.orbit.radius < turned.radius
    draft = overview.grab().toImage()
    qtbot.waitUntil(lambda: overview.grab().toImage() != draft, timeout=20_000)
    user.keys("Esc")
    assert overview.orbit is None and user.scene == SCENE


def test_the_overview_is_a_step_of_a_presentation(user):
    user.open(SCENE)
    overview = user.window.editor.overview
    user.keys("Ctrl+B", "F6")
    user.drag(8 + 4j, 12 + 2j)
    saved = overview.orbit
    user.keys("Ctrl+B", "F5")
    assert overview.orbit is None
    user.keys("Right")
    assert overview.orbit == pytest.approx(saved, abs=0.06)
    user.keys("Left")
    assert overview.orbit is None
    user.keys("Right", "Esc")
    assert overview.orbit is None and not user.window.editor.presenting


@pytest.mark.parametrize("scene", [SCENE, Scene()])
def test_the_command_exports_the_overview(qapp, tmp_path, scene):
    save(scene, source := tmp_path / "scene.json")
    for name, *flags in (("plan.png",), ("3d.png", "--overview")):
        assert (
            main(["export", str(source), "-o", str(tmp_path / name), "--size", "320x200", *flags])
            == 0
        )
    plan, overview = (QImage(str(tmp_path / name)) for name in ("plan.png", "3d.png"))
    assert overview.size() == plan.size() and overview != plan
