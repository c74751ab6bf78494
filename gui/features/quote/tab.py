"""What the Quote page's tabs share."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.widgets import flag_fault, plain_label
from viewfield.gui.workspace.workspace import Workspace
from viewfield.model.installation.quote import Quote, build_quote


class QuoteTab(QWidget):
    """Follows the committed scene's quote, but only while it can be seen.

    `column` starts with `header`, which starts with the `answer` in words.
    """

    def __init__(self, workspace: Workspace, answer_name: str) -> None:
        super().__init__()
        self.document = workspace.document
        self._said = "", False
        self.answer = plain_label(wrap=True)
        self.answer.setAccessibleName(answer_name)
        self.header, self.column = QHBoxLayout(), QVBoxLayout()
        self.header.setContentsMargins(8, 0, 8, 4)
        self.header.setSpacing(8)
        self.header.addWidget(self.answer, 1)
        self.column.setSpacing(0)
        self.column.addLayout(self.header)
        self.document.settled.connect(self.refresh)

    def show_quote(self, quote: Quote) -> None:
        raise NotImplementedError

    def say(self, words: str, fault: bool = False) -> None:
        self._said = words, fault
        self.show_fault("")

    def show_fault(self, cause: str) -> None:
        """Say why an edit was refused or, given no cause, go back to the answer."""
        words, fault = (cause, True) if cause else self._said
        self.answer.setText(words)
        flag_fault(self.answer, fault)

    def select(self, id_: str) -> None:
        self.document.select([id_])

    def refresh(self) -> None:
        if self.isVisible():
            self.show_quote(build_quote(self.document.committed))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
