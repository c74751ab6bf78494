"""The base of the tools that show something for the user to look over."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from viewfield.gui.tools.base import Tool


class ReviewTool(Tool):
    """It ends once what it shows is outdated, and its bar goes when it is left."""

    cursor = Qt.CursorShape.ArrowCursor

    def is_outdated(self) -> bool:
        raise NotImplementedError

    def begin_review(self, bar: QWidget) -> None:
        """Start to follow the document. `bar` is on show already."""
        self._review_bar = bar
        self.document.select([])
        self.canvas.tool_changed.connect(self._close_if_left)
        self.document.changed.connect(self._leave_if_outdated)

    def _leave_if_outdated(self) -> None:
        if self.is_outdated():
            self.canvas.tool_done.emit()

    def _close_if_left(self) -> None:
        if self.canvas.tool is not self:
            self.canvas.tool_changed.disconnect(self._close_if_left)
            self.document.changed.disconnect(self._leave_if_outdated)
            self._review_bar.hide()
            self._review_bar.deleteLater()
