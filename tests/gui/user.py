"""Drives the editor with mouse and key events, sent through the window as the system sends them."""

from dataclasses import replace

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QListView,
    QMessageBox,
    QWidget,
)

from viewfield.gui.widgets import finish_typing
from viewfield.gui.workspace.live_value import LiveValue
from viewfield.gui.workspace.tasks import Task
from viewfield.model import Scene

LEFT, RIGHT, MIDDLE = Qt.LeftButton, Qt.RightButton, Qt.MiddleButton
NONE, SHIFT, CTRL, ALT = Qt.NoModifier, Qt.ShiftModifier, Qt.ControlModifier, Qt.AltModifier


class User:
    """Points are complex numbers in the scene. At 20 px/m, multiples of 5 cm are whole pixels."""

    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.document, self.canvas = window.document, window.canvas

    @property
    def scene(self):
        return self.document.scene

    @property
    def result(self):
        return self.document.result

    @property
    def steps(self):
        return self.document.history.index()

    @property
    def notice(self):
        return self.window.notice.label.text() if self.window.notice.isVisible() else ""

    def open(self, scene=None, **parts):
        self.document.open(scene or Scene(**parts))
        self.settle()
        self.canvas.show_viewport(replace(self.canvas.viewport, corner=-10 + 24j, scale=20.0))
        self.settle()

    def leave(self):
        self.window.editor.export_task.cancel()
        # Closing would enter what is half typed, and then ask whether to save it.
        finish_typing()
        self.document.open(Scene())
        # Qt would carry a button that is still down into the next test.
        for button in (LEFT, MIDDLE, RIGHT):
            if QApplication.mouseButtons() & button:
                QTest.mouseRelease(self.window.windowHandle(), button)
        self.window.close()
        self.window.deleteLater()

    def settle(self):
        QApplication.processEvents()
        # The panels follow a drag's frame a moment later.
        if self.document._on_screen.isActive():
            QTest.qWait(self.document._on_screen.interval() + 1)
            QApplication.processEvents()

    def wait(self):
        tasks = self.window.findChildren(Task)
        live_values = self.window.findChildren(LiveValue)
        self.qtbot.waitUntil(
            lambda: (
                not any(task.running for task in tasks) and not any(f.busy for f in live_values)
            ),
            timeout=60_000,
        )
        self.settle()

    def _spot(self, point):
        return self.canvas.mapTo(
            self.window, self.canvas.viewport.to_screen(complex(point))
        ).toPoint()

    def move(self, point, keys=NONE):
        QTest.mouseEvent(
            QTest.MouseMove, self.window.windowHandle(), Qt.NoButton, keys, self._spot(point)
        )
        self.settle()

    def press(self, point, keys=NONE, button=LEFT):
        self.move(point, keys)
        QTest.mousePress(self.window.windowHandle(), button, keys, self._spot(point))
        self.settle()

    def release(self, point, keys=NONE, button=LEFT):
        QTest.mouseRelease(self.window.windowHandle(), button, keys, self._spot(point))
        self.settle()

    def click(self, *points, keys=NONE, button=LEFT):
        for point in points:
            self.press(point, keys, button)
            self.release(point, keys, button)

    def double_click(self, point):
        self.move(point)
        QTest.mouseDClick(self.window.windowHandle(), LEFT, NONE, self._spot(point))
        self.settle()

    def hold(self, start, *path, keys=NONE, button=LEFT):
        self.press(start, keys, button)
        for point in path:
            self.move(point, keys)

    def drag(self, start, *path, keys=NONE, button=LEFT):
        end = self.canvas.viewport.to_screen(complex(path[-1]))
        self.hold(start, *path, keys=keys, button=button)
        # A pan has moved the scene under the pointer.
        self.release(self.canvas.viewport.to_scene(end), keys, button)

    def keys(self, *shortcuts):
        for shortcut in shortcuts:
            combination = QKeySequence(shortcut)[0]
            QTest.keyClick(
                self.window.windowHandle(), combination.key(), combination.keyboardModifiers()
            )
            self.settle()

    def tool(self, key, variant=None):
        self.canvas.setFocus()
        self.keys(key)
        if variant:
            self.push(variant, self.window.toolbox.options)

    def handle(self, role, number=0):
        return [h.point for h in self.canvas.tool.handles() if h.role == role][number]

    def find(self, name, within=None, kind=QWidget):
        """The visible control with this accessible name or text, unfolding sections to look for it."""
        try:
            return self.find_shown(name, within, kind)
        except LookupError:
            for fold in (within or self.window).findChildren(QAbstractButton, "fold"):
                if fold.isVisible() and not fold.isChecked():
                    QTest.mouseClick(fold, LEFT)
            return self.find_shown(name, within, kind)

    def find_shown(self, name, within=None, kind=QWidget):
        self.settle()
        for widget in (within or self.window).findChildren(kind):
            text = widget.text() if isinstance(widget, QAbstractButton) else None
            if widget.isVisible() and name in (widget.accessibleName(), text):
                return widget
        raise LookupError(name)

    def push(self, name, within=None):
        button = self.find(name, within, QAbstractButton)
        QTest.mouseClick(button, LEFT, pos=QPointF(8, button.height() / 2).toPoint())
        self.settle()

    def type(self, name, text, within=None):
        editor = self.find(name, within, QLineEdit)
        editor.setFocus()
        editor.selectAll()
        QTest.keyClick(editor, Qt.Key_Delete)
        editor.insert(text)
        QTest.keyClick(editor, Qt.Key_Return)
        self.settle()

    def choose(self, name, option, within=None):
        box = self.find(name, within, QComboBox)
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(option, Qt.MatchStartsWith), 0))
        QTest.keyClick(box.view(), Qt.Key_Return)
        self.window.activateWindow()
        self.settle()

    def menu(self, text):
        (action,) = (a for a in self.window.commands.actions.values() if a.text() == text)
        action.trigger()
        self.settle()

    def answering(self, answer, *later):
        """Answer the next modal dialogs: a path for a file dialog, a button for a question."""

        def reply():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, QFileDialog):
                dialog.findChild(QListView, "listView").clearSelection()
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
                dialog.accept()
            elif isinstance(dialog, QMessageBox):
                QTest.mouseClick(next(b for b in dialog.buttons() if b.text() == answer), LEFT)
            else:
                QTimer.singleShot(5, self.window, reply)
                return
            self.window.activateWindow()
            if later:
                self.answering(*later)

        QTimer.singleShot(0, self.window, reply)

    def colour_at(self, point):
        return (
            self.canvas.grab()
            .toImage()
            .pixelColor(self.canvas.viewport.to_screen(point).toPoint())
            .name()
        )
