"""Presentation mode: the plan and its figures alone, on the whole screen."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QWidget

from viewfield.gui.canvas.interaction import KeyAction
from viewfield.gui.editor import Editor
from viewfield.gui.features.presenting.views import go_to
from viewfield.gui.tools.catalogue import SELECT
from viewfield.gui.tools.selecting.select import SelectTool
from viewfield.gui.widgets import icon_button, plain_label

_ENLARGED = 1.4
# A clicker sends Page Up and Page Down.
_STEP_FOR_KEY: dict[int, int] = {
    **dict.fromkeys((Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_PageDown), 1),
    **dict.fromkeys((Qt.Key.Key_Left, Qt.Key.Key_Up, Qt.Key.Key_PageUp), -1),
}


class _PresentingTool(SelectTool):
    def __init__(self, presentation: "Presentation") -> None:
        super().__init__(presentation.editor.canvas)
        self._presentation = presentation

    def key_action(self, event: QKeyEvent) -> KeyAction:
        if event.key() in _STEP_FOR_KEY and not self.busy:
            return partial(self._presentation.step, _STEP_FOR_KEY[event.key()])
        return super().key_action(event)

    def escape(self) -> None:
        if self.busy or self.document.selection:
            super().escape()
        else:
            self._presentation.toggle()


class Presentation(QFrame):
    """Switches presentation mode. The widget is the caption bar, shown only while presenting."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self._view_index = 0
        self._hidden_panels: list[QWidget] = []
        self._previous_state = Qt.WindowState.WindowNoState
        self.setObjectName("transport")
        self.caption, self._count = (
            plain_label(role="caption", wrap=True),
            plain_label(role="muted"),
        )
        self._arrows = [
            icon_button("previous", "Previous view", partial(self.step, -1)),
            icon_button("next", "Next view", partial(self.step, 1)),
        ]
        leave = icon_button("close", "End the presentation (Esc)", self.toggle)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(18, 8, 10, 8)
        for widget in (self.caption, self._count, *self._arrows, leave):
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            layout.addWidget(widget, widget is self.caption)
        editor.document.settled.connect(self._update_caption)
        editor.document.opened.connect(lambda: self.toggle() if self.editor.presenting else None)
        for signal in (editor.document.previewed, editor.document.changed, editor.playback.changed):
            signal.connect(self._choose_edges)
        editor.canvas.open_outline_changed.connect(self._end_for_open_outline)
        self.hide()

    def _end_for_open_outline(self) -> None:
        """Stop presenting if Undo has brought back an unfinished outline, which needs the tools."""
        if self.editor.presenting and self.editor.canvas.tool.has_open_outline:
            self._set_presenting(False)

    def toggle(self) -> None:
        editor = self.editor
        self._set_presenting(not self.editor.presenting)
        editor.toolbox.choose(SELECT)
        if self.editor.presenting:
            editor.document.select([])
            editor.canvas.use(_PresentingTool(self))
            editor.canvas.fit()
            self._view_index = 0
            self.step(0)

    def _set_presenting(self, on: bool) -> None:
        editor, window = self.editor, self.editor.window
        editor.presenting = on
        if self.editor.presenting:
            editor.drawer.open(None)
            panels = (window.menuBar(), editor.toolbox, editor.side_panel, window.statusBar())
            self._hidden_panels, self._previous_state = list(panels), window.windowState()
        for panel in self._hidden_panels:
            panel.setVisible(not self.editor.presenting)
        window.setWindowState(
            Qt.WindowState.WindowFullScreen if self.editor.presenting else self._previous_state
        )
        self.setVisible(self.editor.presenting)
        editor.canvas.set_look(enlarged=_ENLARGED if on else 1.0)
        self._choose_edges()

    def _choose_edges(self) -> None:
        """Draw exact edges while the plan is at rest. Blocks keep pace with a drag or playback."""
        editor = self.editor
        exact = editor.presenting and not (
            editor.document.before_gesture or editor.playback.playing
        )
        if exact != editor.canvas.look.exact:
            editor.canvas.set_look(exact=exact)

    def step(self, by: int) -> None:
        if views := self.editor.document.committed.views:
            self._view_index = min(max(self._view_index + by, 0), len(views) - 1)
            self.editor.document.select([])
            go_to(self.editor, views[self._view_index])
        self._update_caption()

    def _update_caption(self) -> None:
        scene = self.editor.document.committed
        self._view_index = min(self._view_index, max(len(scene.views) - 1, 0))
        caption = next((view.caption for view in scene.views[self._view_index :]), "")
        self.caption.setText(caption or scene.name)
        count = f"{self._view_index + 1} / {len(scene.views)}" if scene.views else ""
        self._count.setText(" · ".join(filter(None, [scene.layout, count])))
        for arrow in self._arrows:
            arrow.setVisible(len(scene.views) > 1)
