import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.studies.test_failures import gate, room


def open_page(user, scene, tab=0):
    user.open(scene)
    user.keys("Ctrl+F")
    page = user.window.drawer.pages["failures"]
    page.setCurrentIndex(tab)
    user.wait()
    return page


def click_row(user, name, row):
    table = user.find(name)
    table.setFocus()
    spot = table.visualRect(table.model().index(row, 0)).center()
    QTest.mouseClick(table.viewport(), Qt.LeftButton, pos=spot)
    user.settle()


@pytest.mark.parametrize(
    ("scene", "tab", "table", "caption"),
    [
        (gate(), 0, "Without each camera", "Without West"),
        (room(2, 1), 1, "Pairs", "Without c0 and c1"),
        (gate(), 2, "Fragments along the routes", "Without West"),
    ],
)
def test_a_row_shows_its_loss_until_the_page_closes(user, scene, tab, table, caption):
    open_page(user, scene, tab)
    click_row(user, table, 0)
    assert (user.document.stand_in.caption, user.document.visible.available) == (caption, False)
    user.push("Show all")
    assert user.document.stand_in is None
    click_row(user, table, 0)
    assert user.document.stand_in
    user.keys("Ctrl+F")
    assert (user.document.stand_in, user.steps) == (None, 0)


def test_one_probability_for_all_is_one_step(user):
    page = open_page(user, room(2, 1, 0))
    assert not page.isTabVisible(2)
    user.type("Failure probability", "120")
    assert ("0 to 100%" in user.notice, user.steps) == (True, 0)
    user.find("Failure probability").setText("20")
    user.push("Set on all")
    user.wait()
    assert ([c.failure_probability for c in user.scene.cameras], user.steps) == ([0.2, 0.2], 1)
    assert "96.0% (exact)" in user.find("Answer").text()


def test_it_follows_the_playhead_and_catches_up_when_reopened(user):
    assert open_page(user, gate()).isTabVisible(2)
    user.window.editor.playback.seek(2)
    user.wait()
    assert "not met" in user.find("Answer").text()
    user.keys("Ctrl+F", "Home")
    user.wait()
    user.keys("Ctrl+F")
    user.wait()
    assert "West must not fail" in user.find("Answer").text()
