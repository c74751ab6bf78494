"""Modal questions, and the answers that they can offer."""

from enum import Enum, auto

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget


class Answer(Enum):
    YES = auto()
    NO = auto()
    CANCEL = auto()
    SAVE = auto()
    SAVE_AS = auto()
    OVERWRITE = auto()
    DISCARD = auto()
    RECOVER = auto()
    LATER = auto()
    QUIT = auto()
    WAIT = auto()


_LABELS = {
    Answer.YES: "Yes",
    Answer.NO: "No",
    Answer.CANCEL: "Cancel",
    Answer.SAVE: "Save",
    Answer.SAVE_AS: "Save as…",
    Answer.OVERWRITE: "Overwrite",
    Answer.DISCARD: "Discard",
    Answer.RECOVER: "Recover",
    Answer.LATER: "Later",
    Answer.QUIT: "Quit",
    Answer.WAIT: "Wait",
}


def ask(parent: QWidget, title: str, question: str, *answers: Answer) -> Answer:
    """Ask a question and wait. The first answer is the default, and Esc gives the last."""
    box = QMessageBox(QMessageBox.Icon.Question, title, question, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    role = QMessageBox.ButtonRole.ActionRole
    buttons = {answer: box.addButton(_LABELS[answer], role) for answer in answers}
    box.setDefaultButton(buttons[answers[0]])
    box.setEscapeButton(buttons[answers[-1]])
    box.exec()
    box.deleteLater()
    clicked = box.clickedButton()
    return next((answer for answer in answers if buttons[answer] is clicked), answers[-1])
