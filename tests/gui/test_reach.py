"""Every command can be found by keyboard, and every control has a name."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QSlider,
    QTabBar,
    QWidget,
)

from viewfield.model.formats.samples import load_sample

CONTROLS = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit, QPlainTextEdit, QSlider)


def find_and_run(user, words):
    user.keys("Ctrl+K")
    search = QApplication.activePopupWidget().findChild(QLineEdit)
    QTest.keyClicks(search, words)
    QTest.keyClick(search, Qt.Key_Return)
    user.window.activateWindow()
    user.settle()
    user.wait()


def test_the_command_list_runs_commands_tools_and_samples(user):
    find_and_run(user, "blind")
    assert user.canvas.look.floor == "blind"
    find_and_run(user, "target truck")
    user.click(5)
    assert user.scene.targets[0].id == "truck1"
    user.keys("Ctrl+Z")
    find_and_run(user, "samples shop")
    assert user.scene.name == "Shop"


def test_no_two_commands_share_a_shortcut(user):
    keys = [
        k.toString() for action in user.window.commands.actions.values() for k in action.shortcuts()
    ]
    assert len(keys) == len(set(keys))


def nameless(window):
    return [
        widget
        for widget in window.findChildren(QWidget)
        if isinstance(widget, CONTROLS)
        and widget.isVisible()
        and not isinstance(widget, QHeaderView)
        and not isinstance(widget.parent(), QTabBar | QAbstractItemView)
        and not widget.objectName().startswith("qt_")
        and not (widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()))
    ]


@pytest.mark.parametrize("sample", ["shop", "car-at-a-gate"])
def test_every_control_has_an_accessible_name(user, sample):
    user.open(load_sample(sample))
    for item in {item.kind: item for item in user.scene.items.values()}.values():
        user.document.select([item.id])
        user.settle()
        assert nameless(user.window) == []
    for name in user.window.drawer.declared:
        user.window.drawer.open(name)
        for tab in range(user.window.drawer.pages[name].count()):
            user.window.drawer.pages[name].setCurrentIndex(tab)
            user.settle()
            assert nameless(user.window) == []
