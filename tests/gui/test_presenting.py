import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.scenes import BOX, CAMERA, FLOOR
from viewfield.gui.features.presenting.presentation import Presentation
from viewfield.gui.panels.progress import TaskProgress
from viewfield.model import Route, SavedView, load, load_sample, replace, save
from viewfield.model.scene import layouts

MARKUP = "<b>Dock</b> & Süd"


def test_presenting_steps_through_views_and_cameras_still_move(user):
    views = (
        SavedView(caption=MARKUP, frame=(-5, -5, 30, 15)),
        SavedView(caption="Later", frame=(-5, -5, 10, 5), floor="blind", time=2),
    )
    driving = replace(BOX, route=Route(points=((10, 0), (20, 0)), speed=1))
    user.open(cameras=(CAMERA,), areas=(FLOOR,), targets=(driving,), views=views)
    user.keys("F5")
    assert user.window.isFullScreen()
    assert not user.window.inspector.isVisible()
    assert user.window.findChild(Presentation).caption.text() == MARKUP
    user.keys("Right")
    assert (user.canvas.look.floor, user.document.time) == ("blind", 2)
    user.drag(0, 1j, 2j)
    assert user.scene.cameras[0].position == pytest.approx((0, 2), abs=0.05)
    user.keys("K")
    assert user.window.editor.playback.playing
    user.keys("K", "Ctrl+Z", "Escape", "Escape")
    assert user.window.inspector.isVisible()
    assert not user.document.modified


def test_a_saved_view_brings_its_framing_back(user):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    user.keys("2", "Ctrl+B", "1", "+", "+")
    user.menu("Views…")
    user.type("Caption of view 1", "The yard")
    user.push("Go to view 1")
    assert (user.scene.views[0].caption, user.canvas.look.floor) == ("The yard", "cameras")
    assert user.canvas.framed == user.scene.views[0].frame


def test_alternatives_are_kept_switched_and_compared(user, tmp_path):
    user.open(cameras=(replace(CAMERA, price=100),), areas=(FLOOR,))
    user.menu("Alternatives…")
    user.push("Add a copy of the one in use")
    user.document.put("Add", [replace(CAMERA, id="d", position=(0, 10), price=250)])
    user.wait()
    rows = {cells[0]: cells[1:] for _, cells in user.find("Layouts compared").table.rows}
    assert (rows["Cameras"], rows["Cost"]) == (("1", "2", "+1"), ("100", "350", "+250"))
    user.push("Show gains and losses")
    assert user.colour_at(8.2 + 10.3j) == user.canvas.look.theme.change_ramp[4]
    user.push("Use Layout 1")
    assert len(user.scene.cameras) == 1
    save(user.scene, tmp_path / "scene.json")
    user.open(load(tmp_path / "scene.json"))
    user.keys("Y")
    assert (user.scene.layout, len(user.scene.cameras)) == ("Layout 2", 2)


def test_the_alternatives_fit_a_full_hd_screen_at_150_percent_while_they_are_compared(user):
    names = "As first proposed to the client", "Cheaper alternative, with four cameras"
    scene = layouts.with_layout_copied(load_sample("house"))
    for layout, name in zip(layouts.layouts(scene), names, strict=True):
        scene = layouts.with_layout_renamed(scene, layout.name, name)
    user.open(scene)
    user.window.resize(1280, 680)
    user.menu("Alternatives…")
    user.wait()
    choice, page = user.find("From layout"), user.window.drawer
    at_rest = choice.geometry()
    page.findChild(TaskProgress).show()
    for _ in range(5):
        user.settle()
    assert user.window.minimumSizeHint().width() <= user.window.width() == 1280
    assert choice.geometry() == at_rest
    assert user.find("Layout name").width() > 1.5 * user.find(f"Use {names[0]}").width()


def test_notes_and_dimensions_are_drawn_and_moved(user):
    user.tool("M", "Note")
    user.click(5 + 5j)
    QTest.keyClicks(QApplication.focusWidget(), "=1+1")
    user.tool("M", "Dimension")
    user.drag(0, 3 + 4j)
    note, dimension = user.scene.notes
    assert (note.text, dimension.shape.geometry.length) == ("=1+1", 5)
    user.drag(5 + 5j, 6 + 8j, 7 + 8j)
    assert user.scene.notes[0].position == (7, 8)
