"""What a newcomer meets between importing a plan and sending the quote."""

import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QTableView, QTreeWidget

from tests.gui.scenes import CAMERA, FLOOR
from viewfield.gui.features.storeys.switcher import Switcher
from viewfield.model import Scene, load_sample, replace
from viewfield.model.scene import Switch


def search(user, words):
    user.keys("Ctrl+K")
    palette = QApplication.activePopupWidget()
    QTest.keyClicks(palette.findChild(QLineEdit), words)
    return palette


def open_tab(user):
    page = user.window.drawer.currentWidget()
    return page.tabText(page.currentIndex())


def test_new_cameras_areas_and_switches_have_names_that_a_client_can_read(user):
    user.open(Scene(settings=load_sample("shop").settings, areas=(FLOOR,)))
    user.tool("A")
    user.drag(2 + 2j, 6 + 5j)
    user.tool("C")
    user.click(8 + 2j, 12 + 7j)
    user.tool("S")
    user.click(15 + 3j)
    added = (*user.scene.cameras, user.scene.areas[-1], *user.scene.switches)
    assert [item.name for item in added] == ["Camera 1", "Camera 2", "Area 1", "Switch 1"]


def test_the_palette_opens_every_tab_that_it_offers(user):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    pages = user.window.drawer.declared.values()
    tasks = [(page.title, task) for page in pages for task in page.tasks]
    assert ("Optimise", "Place cameras") in tasks
    for page, task in tasks:
        QTest.keyClick(search(user, f"{page} {task}"), Qt.Key.Key_Return)
        user.settle()
        assert open_tab(user) == task


def test_the_palette_runs_the_command_whose_whole_name_is_typed(user):
    user.open(load_sample("shop"))
    palette = search(user, "door")
    assert palette.findChild(QTreeWidget).topLevelItem(0).text(0).endswith(": Door")
    palette.close()


def test_the_palette_says_when_it_finds_nothing(user):
    palette = search(user, "zebra")
    assert palette.findChild(QTreeWidget).topLevelItem(0).text(0) == "No command has those words"
    QTest.keyClick(palette, Qt.Key.Key_Return)
    assert palette.isVisible()
    palette.close()


@pytest.mark.parametrize(("cameras", "tab"), [((), "Place cameras"), ((CAMERA,), "Aim cameras")])
def test_optimise_does_not_offer_to_aim_cameras_that_are_not_there(user, cameras, tab):
    user.open(cameras=cameras, areas=(FLOOR,))
    user.keys("Ctrl+P")
    assert open_tab(user) == tab


def test_the_storey_is_named_whichever_tool_is_in_hand(user):
    user.open(load_sample("hotel"))
    switcher = user.canvas.findChild(Switcher)
    home = switcher.mapTo(user.canvas, switcher.rect().topLeft()).y()
    for key in "AWOC":
        user.tool(key)
        assert switcher.isVisible()
    user.tool("V")
    assert switcher.mapTo(user.canvas, switcher.rect().topLeft()).y() == home


def test_a_second_plan_says_that_its_size_is_a_guess(user, tmp_path):
    Image.new("L", (40, 30), 128).save(path := tmp_path / "upstairs.png")
    user.open(areas=(FLOOR,))
    user.answering(path)
    user.keys("Ctrl+I")
    user.wait()
    assert user.notice.endswith("Its size is only a guess: calibrate it on a known length.")


def test_the_quote_shows_whole_names_and_says_what_it_does_not_list(user):
    switch = Switch(id="s", position=(3, 3))
    user.open(cameras=(replace(CAMERA, switch="s"),), switches=(switch,))
    user.menu("Quote")
    table = user.find("Parts", kind=QTableView)
    name = table.model().index(1, 0)
    assert name.data() == "PoE switch, 8 ports, 120 W"
    assert table.visualRect(name).width() > table.fontMetrics().horizontalAdvance(name.data()) + 40
    assert "recorder" in user.find("Note").text()
    user.push("Add a line")
    assert table.columnSpan(table.model().rowCount() - 1, 0) == 1
    assert not user.find("Note").text()
