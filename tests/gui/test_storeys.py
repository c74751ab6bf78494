"""The editor works on one storey at a time, and judges them all."""

import pytest
from PIL import Image
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from tests.gui.scenes import CAMERA
from tests.model.buildings import BUILDING
from viewfield.model import Opening, Rectangle, SavedView, Scene, load_sample, replace


@pytest.fixture
def user(user):
    user.open(BUILDING)
    user.canvas.setFocus()
    return user


def test_one_storey_shows_one_command_and_no_switcher(user):
    user.open(cameras=(CAMERA,))
    actions = user.window.commands.actions.items()
    assert [id_ for id_, a in actions if "storey" in id_ and a.isVisible()] == ["storey.add"]
    with pytest.raises(LookupError):
        user.find("Storey")
    user.menu("Add storey")
    assert user.find("Storey").text() == "Storey 2"
    user.keys("Ctrl+Z")
    assert user.scene == Scene(cameras=(CAMERA,))


def test_picking_and_selecting_all_keep_to_the_storey(user):
    user.click(0.1 + 3j)
    assert user.document.selection == ("below",)
    user.keys("PgUp")
    assert user.document.selection == ()
    user.click(0.1 + 3j)
    assert user.document.selection == ("above",)
    user.keys("Ctrl+A")
    assert user.document.selection == ("above", "loft")
    assert user.window.objects.topLevelItemCount() == 2


def test_what_is_pasted_lands_here_and_undo_comes_back_here(user):
    user.click(5 + 1j)
    user.keys("Ctrl+C", "PgUp", "Ctrl+V")
    assert [wall.storey for wall in user.scene.obstacles] == ["", "u"]
    user.keys("PgDown", "Ctrl+Z")
    assert (user.document.storey, user.scene) == ("u", BUILDING)


def test_selecting_from_elsewhere_goes_to_the_storey(user):
    user.document.select(["loft"])
    assert user.find("Storey").text() == "Upper"


def test_a_wall_carries_only_the_doors_of_its_storey(user):
    door = Opening(id="d", outline=Rectangle((1, 0.1)), position=(5, 5), rotation=90)
    user.open(replace(BUILDING, openings=(door, replace(door, id="e", storey="u"))))
    user.drag(5 + 1j, 6 + 1j, 7 + 1j)
    assert [opening.position for opening in user.scene.openings] == [(7, 5), (5, 5)]
    user.keys("Shift+PgUp")
    assert (user.document.storey, user.document.selection) == ("u", ("wall",))
    assert user.scene.items["d"].storey == "u"


def test_the_storey_below_shows_as_a_ghost(user):
    user.keys("PgUp")
    with_ghost = user.colour_at(5 + 1.3j)
    user.menu("Show the storey below")
    assert user.colour_at(5 + 1.3j) != with_ghost


def test_the_dialog_names_orders_and_deletes(user):
    def arrange():
        dialog = QApplication.activeModalWidget()
        try:
            user.type("Name of storey 2", "Cellar", dialog)
            user.push("Move storey 2 down", dialog)
            user.type("Elevation of storey 1", "-3", dialog)
            user.push("Delete storey 2", dialog)
        finally:
            dialog.accept()

    QTimer.singleShot(0, arrange)
    user.menu("Name and arrange storeys…")
    assert [(s.name, s.elevation) for s in user.scene.storeys] == [("Cellar", -3)]
    assert (user.document.storey, list(user.scene.items)) == ("u", ["above", "loft"])


def test_four_clicks_line_a_storey_up(user):
    user.keys("PgUp")
    user.menu("Line up this storey by two points")
    user.click(0, 6j)
    assert user.document.storey == "g"
    user.click(10, 10 + 6j)
    assert (user.document.storey, user.steps) == ("u", 1)
    assert user.scene.items["above"].position == pytest.approx((10.1, 3))


def test_a_saved_view_goes_to_its_storey(user):
    user.open(replace(BUILDING, views=(SavedView(frame=(0, 0, 10, 6), storey="u"),)))
    user.keys("F5")
    assert user.document.storey == "u"


def test_pages_on_storeys_are_calibrated_together(user, tmp_path):
    page, path = Image.new("L", (60, 40), "white"), tmp_path / "plans.tif"
    page.save(path, save_all=True, append_images=[page, page])
    user.open()

    def tick_and_import():
        if (dialog := QApplication.activeModalWidget()) is None:
            QTimer.singleShot(5, tick_and_import)
            return
        user.push("A &storey for each page", dialog)
        user.push("Import", dialog)
        user.window.activateWindow()

    tick_and_import()
    user.window.editor.files_dropped.emit([path])
    user.wait()
    assert len(user.scene.storeys) == 3
    assert [plan.storey for plan in user.scene.underlays] == [s.id for s in user.scene.storeys]
    width = user.scene.underlays[0].outline.size[0]
    user.click(2 + 2j, 2 + width / 2 + 2j)
    user.type("True length", "20")
    assert [plan.outline.size[0] for plan in user.scene.underlays] == pytest.approx([40] * 3, 0.01)


def test_an_empty_storey_points_to_its_own_first_step(user):
    user.open(replace(load_sample("hotel"), cameras=()))
    user.find("Place cameras")
    user.menu("Add storey")
    user.find("Import a plan…")
