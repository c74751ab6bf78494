"""How the monkey works fields, buttons, lists and dialogs. Files stay in its own folder."""

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QPushButton,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

from tests.gui.user import LEFT

NUMBERS = ("0", "1", "2", "3", "0.5", "7.25", "12", "45", "90", "100", "180", "360", "-1", "-30")
ODDITIES = ("", " ", "nan", "inf", "1e400", "1e-300", "9" * 30, "1,5", "<b>&é門", "a/b", "{0}%s")
KINDS = (QAbstractButton, QLineEdit, QPlainTextEdit, QComboBox, QAbstractSlider, QTabBar)


def is_control(widget):
    plot = widget.inherits("QGraphicsView")
    kind = plot or isinstance(widget, (*KINDS, QAbstractItemView))
    return kind and widget.isVisible() and widget.isEnabled() and not widget.inherits("QScrollBar")


class Controls:
    def __init__(self, monkey, folder):
        self.monkey, self.dice, self.folder = monkey, monkey.dice, folder
        self.answering = set()
        self.timer = QTimer(monkey.window, singleShot=True, interval=0, timeout=self.watch)
        self.timer.start()

    def use_one(self, within):
        if controls := list(filter(is_control, within.findChildren(QWidget))):
            self.use(self.dice.choice(controls))

    def use(self, control):
        dice, did = self.dice, self.monkey.did
        name = f"{type(control).__name__} {control.accessibleName()!r}"
        if isinstance(control, QLineEdit | QPlainTextEdit):
            text = dice.choice(dice.choice((NUMBERS, NUMBERS, NUMBERS, ODDITIES)))
            # A value that is left unentered must survive whatever comes next.
            ending = dice.choice((Qt.Key_Return, Qt.Key_Return, Qt.Key_Tab, Qt.Key_Up, Qt.Key_End))
            did("type", repr(text), ending.name, "in", name, events=2)
            control.setFocus()
            if isValid(control):
                control.selectAll()
                (control.insert if isinstance(control, QLineEdit) else control.insertPlainText)(
                    text
                )
                QTest.keyClick(control, ending)
        elif isinstance(control, QComboBox):
            did("open", name)
            control.setFocus()
            if isValid(control):
                QTest.keyClick(control, dice.choice((Qt.Key_F4, Qt.Key_Up, Qt.Key_Down)))
        elif isinstance(control, QAbstractButton):
            did("push", name, control.text(), events=2)
            if control.focusPolicy() & Qt.ClickFocus:
                control.setFocus()
            if isValid(control):
                QTest.mouseClick(control, LEFT, pos=QPoint(8, control.height() // 2))
        else:
            surface = control.viewport() if hasattr(control, "viewport") else control
            spot = QPoint(*(dice.randint(0, side) for side in surface.size().toTuple()))
            did("click", name, spot.toTuple(), events=2)
            control.setFocus()
            QTest.mouseClick(surface, LEFT, self.monkey.modifiers(), spot)
            if dice.random() < 0.3 and isValid(surface):
                did("and again")
                QTest.mouseDClick(surface, LEFT, pos=spot)
        QApplication.processEvents()

    def watch(self):
        # A repeating timer would stay silent under a dialog that its own answer opened.
        self.timer.start()
        dialog = QApplication.activeModalWidget()
        if dialog and dialog not in self.answering:
            self.answering.add(dialog)
            try:
                self.answer(dialog)
            finally:
                self.answering.discard(dialog)

    def answer(self, dialog):
        self.monkey.did("answer", dialog.windowTitle())
        if isinstance(dialog, QFileDialog):
            self.choose_file(dialog)
        elif isinstance(dialog, QMessageBox):
            QTest.mouseClick(self.dice.choice(dialog.buttons()), LEFT)
        else:
            for _ in range(self.dice.randint(0, 5)):
                if isValid(dialog) and dialog.isVisible():
                    self.use_one(dialog)
                    self.monkey.clock.advance(0.1)
                    self.monkey.leave_popups()
            if isValid(dialog) and dialog.isVisible() and self.dice.random() < 0.5:
                self.confirm(dialog)
            if isValid(dialog) and dialog.isVisible():
                dialog.reject()

    def confirm(self, dialog):
        buttons = filter(is_control, dialog.findChildren(QPushButton))
        if default := next((button for button in buttons if button.isDefault()), None):
            self.use(default)

    def choose_file(self, dialog):
        if dialog.acceptMode() == QFileDialog.AcceptSave:
            dialog.setOption(QFileDialog.DontConfirmOverwrite)
            names = [f"{stem}.{dialog.defaultSuffix()}" for stem in ("one", "twö")]
        else:
            scenes = "*.json" in dialog.nameFilters()[0] and "*.csv" not in dialog.nameFilters()[0]
            names = sorted(path.name for path in self.folder.glob("*.json" if scenes else "*.*"))
        if names and self.dice.random() < 0.8:
            name = self.dice.choice(names)
            self.monkey.did("file", name, events=0)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(self.folder / name))
            dialog.accept()
        if dialog.isVisible():
            dialog.reject()

    def close_dialogs(self):
        for dialog in self.monkey.window.findChildren(QDialog):
            if isValid(dialog) and dialog.isVisible():
                self.answer(dialog)
