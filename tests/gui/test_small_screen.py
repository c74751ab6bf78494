"""The editor on a screen of 1366 × 768 at 150%, which is 910 × 512 to Qt."""

import pytest

from tests.gui.test_drawing_import import dialog  # noqa: F401
from tests.gui.test_way_in import new_dialog

WIDTH, HEIGHT = 910, 490


@pytest.fixture
def small(user):
    user.window.editor.files.open_sample_now("warehouse")
    user.window.resize(WIDTH, HEIGHT)
    user.wait()
    return user


def test_no_page_widens_the_window_and_the_inspector_comes_back(small):
    drawer, side = small.window.drawer, small.window.editor.side_panel
    for page in drawer.declared:
        drawer.open(page)
        for _ in range(5):
            small.settle()
        assert small.window.width() == WIDTH, page
        assert drawer.width() >= drawer.currentWidget().minimumSizeHint().width(), page
    drawer.open("quote")
    assert side.isHidden()
    drawer.open("tables")
    assert side.isVisible()
    drawer.open("quote")
    small.window.resize(1366, 740)
    small.settle()
    assert side.isVisible()


def test_the_new_dialog_fits(small):
    size = new_dialog(small).size()
    assert size.width() <= WIDTH and size.height() <= HEIGHT


def test_a_drawings_layers_keep_their_names(user, dialog):  # noqa: F811
    dialog.resize(800, 430)
    user.settle()
    assert dialog.table.columnWidth(0) >= 100 and dialog.width() <= WIDTH
