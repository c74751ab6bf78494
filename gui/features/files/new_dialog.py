"""The dialog behind File > New: a blank scene, a site, a plan, a paper's set-up or a sample."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QIcon, QImage, QKeyEvent, QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QMenu,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
)

from viewfield.gui.editor import Editor
from viewfield.gui.features.files import thumbnails
from viewfield.gui.icons import icon
from viewfield.gui.widgets import menu_text, plain_label
from viewfield.gui.workspace.tasks import Task
from viewfield.model.editing.new_scenes import PAPER_SET_UPS, PaperSetUp, paper_scene
from viewfield.model.formats.samples import SAMPLES, title_and_paper
from viewfield.model.importing.file_kinds import PLAN_KINDS, SUFFIXES
from viewfield.model.units import LENGTH_SYSTEMS

_COLUMNS = 6
# The share of their size that the thumbnails have in a small window.
_SMALL_THUMBNAILS = 0.6


class NewDialog(QDialog):
    """One click chooses. Thumbnails are drawn in the background, and kept for the next time."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor.window)
        self._editor, self._theme = editor, editor.canvas.look.theme
        self._task = Task(self)
        self._samples: dict[str, QToolButton] = {}
        self._undrawn: list[str] = []
        self.setWindowTitle("New")
        self._lengths = QComboBox()
        self._lengths.setAccessibleName("Lengths")
        for lengths, words in LENGTH_SYSTEMS.items():
            self._lengths.addItem(words, lengths)
        self._lengths.activated.connect(
            lambda: editor.files.prefer_lengths(self._lengths.currentData())
        )
        top = QHBoxLayout()
        top.addWidget(plain_label("Start a design", "heading"), 1)
        top.addWidget(plain_label("Lengths in", "muted"))
        top.addWidget(self._lengths)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 14, 20, 20)
        layout.setSpacing(8)
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        layout.addLayout(top)
        layout.addLayout(self._starts())
        for heading, of_papers in (("Samples", False), ("The papers' experiments", True)):
            layout.addWidget(plain_label(heading, "heading"))
            names = [name for name in SAMPLES if bool(title_and_paper(name)[1]) == of_papers]
            layout.addLayout(self._gallery(names))
        self._clear_thumbnails()
        self._full_size = self.sizeHint()
        self.finished.connect(self._task.cancel)

    def offer(self) -> None:
        """Show the dialog, with Enter ready to choose a blank scene."""
        self._lengths.setCurrentIndex(self._lengths.findData(self._editor.files.new_units.lengths))
        if self._theme is not self._editor.canvas.look.theme:
            self._theme = self._editor.canvas.look.theme
            self._clear_thumbnails()
        self._fit_to_window()
        self.open()
        self._blank.setFocus()
        self._draw_next()

    def _fit_to_window(self) -> None:
        """Make the samples' cards smaller if the dialog would be larger than the editor."""
        room = self._editor.window.size()
        if self._full_size.boundedTo(room) == self._full_size:
            size, style = thumbnails.SIZE, ""
        else:
            size, style = thumbnails.SIZE * _SMALL_THUMBNAILS, "#card { font-size: 10px }"
        for card in self._samples.values():
            card.setIconSize(size)
        self.setStyleSheet(style)

    def _starts(self) -> QHBoxLayout:
        plan = _start_card("import", "Import a plan…", "A picture, PDF, CAD file or map")
        plan.clicked.connect(partial(self._choose, self._start_from_plan))
        self._blank = _start_card("new", "Blank scene", "Draw targets and areas, and drag cameras")
        self._blank.clicked.connect(partial(self._choose, self._editor.files.new))
        site = _start_card("wall", "A real site", "A plan, real models, the steps to a report")
        site.clicked.connect(partial(self._choose, self._editor.files.new_site))
        paper = _start_card("studies", "A paper's set-up", "Its field of view, levels and settings")
        menu = QMenu(paper)
        for set_up in PAPER_SET_UPS:
            start = partial(self._start_paper, set_up)
            menu.addAction(menu_text(set_up.title), partial(self._choose, start))
        paper.setMenu(menu)
        paper.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        row = QHBoxLayout()
        for card in (self._blank, site, plan, paper):
            row.addWidget(card, 1)
        return row

    def _gallery(self, names: list[str]) -> QGridLayout:
        grid = QGridLayout()
        for number, name in enumerate(names):
            title, paper = title_and_paper(name)
            card = self._samples[name] = _Card(title, paper)
            card.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            card.setIconSize(thumbnails.SIZE)
            card.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
            card.clicked.connect(
                partial(self._choose, partial(self._editor.files.open_sample, name))
            )
            grid.addWidget(card, *divmod(number, _COLUMNS))
        for column in range(_COLUMNS):
            grid.setColumnStretch(column, 1)
        return grid

    def _choose(self, start: Callable[[], object], _checked: bool = False) -> None:
        self.accept()
        start()

    def _start_from_plan(self) -> None:
        files = self._editor.files
        patterns = " ".join(f"*{suffix}" for kind in PLAN_KINDS for suffix in SUFFIXES[kind])
        path = files.ask_open("Import a plan", f"Plans and maps ({patterns});;All files (*)")
        if path and files.new_site():
            self._editor.files_dropped.emit([path])

    def _start_paper(self, set_up: PaperSetUp) -> None:
        files = self._editor.files
        if files.new(paper_scene(set_up, files.new_units)):
            self._editor.toolbox.prefer("camera", set_up.camera_shape)

    def _clear_thumbnails(self) -> None:
        blank = QPixmap(thumbnails.SIZE)
        blank.fill(QColor(self._theme.paper))
        for card in self._samples.values():
            card.setIcon(QIcon(blank))
        self._undrawn = list(self._samples)

    def _draw_next(self) -> None:
        if self._undrawn:
            draw = partial(thumbnails.sample_thumbnail, self._undrawn[0], self._theme)
            self._task.start(draw, self._show_thumbnail)

    def _show_thumbnail(self, image: QImage) -> None:
        self._samples[self._undrawn.pop(0)].setIcon(QIcon(QPixmap.fromImage(image)))
        self._draw_next()


class _Card(QToolButton):
    """A large button with a title and perhaps a second line. Enter presses it, as Space does."""

    def __init__(self, title: str, detail: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAccessibleName(title)
        self.setText("\n".join(menu_text(line) for line in (title, detail) if line))
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            press = self.showMenu if self.menu() else self.click
            press()
        else:
            super().keyPressEvent(event)


def _start_card(icon_name: str, title: str, detail: str) -> QToolButton:
    card = _Card(title, detail)
    card.setIcon(icon(icon_name))
    card.setIconSize(QSize(30, 30))
    card.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
    card.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return card
