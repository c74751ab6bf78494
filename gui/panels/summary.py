"""The verdict and the headline figures, always in view."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.icons import icon_renderer
from viewfield.gui.widgets import plain_tip
from viewfield.gui.workspace.live_value import LiveValue
from viewfield.model import Result
from viewfield.model.evaluation import night
from viewfield.model.evaluation.night import Review
from viewfield.model.installation.cost import Cost, scene_cost
from viewfield.model.progress import Progress
from viewfield.model.scene import Scene
from viewfield.model.summaries.key_figures import KeyFigure, key_figures
from viewfield.model.wording import counted, seconds

_HEIGHT = 66
_MAX_FIGURES = 9
# In pixels. Figures give way until the verdict has its room.
_FIGURE_WIDTH, _NARROW_FIGURE_WIDTH, _HEADLINE_WIDTH, _VERDICT_ROOM = 124, 78, 330, 420


class _Outcome(Enum):
    NOTHING_ASKED = auto()
    MET = auto()
    UNMET = auto()
    FAILS_AT_NIGHT = auto()
    PROBLEMS = auto()
    CHECKING = auto()


_OUTCOME_BY_AVAILABLE = {None: _Outcome.NOTHING_ASKED, True: _Outcome.MET, False: _Outcome.UNMET}


class _PaintedLabel(QWidget):
    """Text painted by hand, because a QLabel that changes makes the window lay itself out."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.canvas = canvas
        self.zoom = 1.0

    def enlarge(self, zoom: float) -> None:
        self.zoom = zoom
        self.setFixedHeight(round(_HEIGHT * zoom))
        self.update()

    def draw_text(
        self, painter: QPainter, x: float, y: float, text: str, colour: str, size: int = 11
    ) -> float:
        """Draw a line of text with its baseline at `y`, and return the x at which it ends."""
        font = QFont(self.font())
        font.setPixelSize(size)
        font.setBold(size > 11)
        painter.setFont(font)
        painter.setPen(QColor(colour))
        text = painter.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideRight, int(self.width() / self.zoom - x - 4)
        )
        painter.drawText(int(x), int(y), text)
        return x + painter.fontMetrics().horizontalAdvance(text)


class Figure(_PaintedLabel):
    """One leading figure, with its change during a gesture. The headline is a larger one."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.figure = KeyFigure("", "", "", "", "", "")
        self.is_headline = False

    def show_figure(self, figure: KeyFigure, is_headline: bool) -> None:
        # The width must not follow a share as it changes, or a drag would shake the whole row.
        least = _FIGURE_WIDTH if figure.judged else _NARROW_FIGURE_WIDTH
        width = max(least, 24 + 11.5 * len(figure.value), 24 + 6 * len(figure.note))
        self.setFixedWidth(round((_HEADLINE_WIDTH if is_headline else width) * self.zoom))
        if (figure, is_headline) != (self.figure, self.is_headline):
            self.figure, self.is_headline = figure, is_headline
            self.setToolTip(plain_tip(f"{figure.words} ({figure.note})\n{figure.meaning}"))
            self.setAccessibleName(figure.words)
            self.setAccessibleDescription(figure.value)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, figure = self.canvas.look.theme, self.figure
        judgement = theme.good if figure.change.startswith("+") else theme.bad
        colour = judgement if figure.judged else theme.muted
        with QPainter(self) as painter:
            painter.scale(self.zoom, self.zoom)
            if self.is_headline:
                self.draw_text(painter, 16, 46, figure.value, theme.text, 34)
                left = 28 + painter.fontMetrics().horizontalAdvance(
                    max(figure.value, "00.0%", key=len)
                )
                self.draw_text(painter, left, 31, figure.words, theme.text, 15)
                end = self.draw_text(painter, left, 47, figure.note, theme.muted)
                self.draw_text(painter, end + 8, 47, figure.change, colour, 13)
                return
            painter.fillRect(0, 12, 1, _HEIGHT - 24, QColor(theme.line))
            self.draw_text(painter, 12, 18, figure.words, theme.text)
            end = self.draw_text(painter, 12, 41, figure.value, theme.text, 19)
            self.draw_text(painter, end + 4, 41, figure.change, colour)
            self.draw_text(painter, 12, 57, figure.note, theme.muted)


class Verdict(_PaintedLabel):
    """Says whether the requirements are met, and names the first that are not."""

    clicked = Signal()
    problems_clicked = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._outcome = _Outcome.NOTHING_ASKED
        self.title, self._leads_to_problems = "", False
        self.lines: list[str] = []
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("Verdict")

    @property
    def is_green(self) -> bool:
        return self._outcome is _Outcome.MET

    def show_result(self, result: Result, review: Review | None, in_gesture: bool = False) -> None:
        """`review` is the latest there is. Unless it is of this result, the verdict is not green."""
        needs_review = night.needs_review(result)
        found = review.problems if review and needs_review else []
        problems = [" ".join(each.title.split()) for each in found if each.reason is None]
        outcome = _OUTCOME_BY_AVAILABLE[result.available]
        title = night.verdict_with_light(result, len(problems))
        unmet = [check for check in result.checks if not check.met]
        # Finding reasons takes time, and only the first two lines are painted.
        lines = [*map(result.explain, unmet[:2]), *map(str, unmet[2:])]
        lines = [" ".join(line.split()) for line in lines]
        if result.available:
            count = len(result.checks)
            every = "Both" if count == 2 else f"All {count:,}"
            lines = [str(result.checks[0]) if count == 1 else f"{every} requirements are met."]
        if result.site.routes:
            comma = "," * (result.scene.settings.night or bool(problems))
            title += f"{comma} at {seconds(self.canvas.document.time)}"
        if result.available is None:
            title, lines = "Nothing to measure yet", ["Draw a target (T) or an area (A)."]
        when = "At night, before this change" if in_gesture else "At night"
        by_day = review and not result.scene.settings.night and needs_review
        failures = review.night_failures if review and by_day else []
        at_night = [" ".join(f"{when}: {check}".split()) for check in failures]
        if result.available and at_night:
            outcome, title, lines = (
                _Outcome.FAILS_AT_NIGHT,
                night.FAILS_AT_NIGHT,
                at_night + problems,
            )
        elif problems and not unmet:
            outcome, lines = _Outcome.PROBLEMS, problems
        elif result.available and needs_review and not (review and review.result is result):
            later = " when you let go." if in_gesture else "…"
            outcome, title, lines = (
                _Outcome.CHECKING,
                "Met so far",
                [f"Looking for problems{later}"],
            )
        elif result.available and found:
            lines.append(f"{counted(len(found), 'problem')} accepted.")
        else:
            lines += at_night + problems
        self._leads_to_problems = bool(found) and not (unmet or at_night)
        if (outcome, title, lines) != (self._outcome, self.title, self.lines):
            self._outcome, self.title, self.lines = outcome, title, lines
            self.setToolTip(plain_tip("\n".join(lines[:20])))
            self.setAccessibleDescription(f"{title}. {lines[0]}")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self.canvas.look.theme
        colour, icon_name = {
            _Outcome.NOTHING_ASKED: (theme.muted, "unasked"),
            _Outcome.MET: (theme.good, "met"),
            _Outcome.UNMET: (theme.bad, "unmet"),
            _Outcome.FAILS_AT_NIGHT: (theme.amber, "night"),
            _Outcome.PROBLEMS: (theme.amber, "problem"),
            _Outcome.CHECKING: (theme.muted, "met"),
        }[self._outcome]
        with QPainter(self) as painter:
            painter.scale(self.zoom, self.zoom)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawEllipse(QRectF(10, 17, 32, 32))
            icon_renderer(icon_name, theme.panel).render(painter, QRectF(15, 22, 22, 22))
            top = 23 if len(self.lines) > 1 else 30
            end = self.draw_text(painter, 54, top, self.title, colour, 17)
            if len(self.lines) > 2:
                self.draw_text(painter, end + 10, top, "Click for all", theme.muted)
            for number, line in enumerate(self.lines[:2]):
                self.draw_text(painter, 54, top + 18 + 15 * number, line, theme.text)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        (self.problems_clicked if self._leads_to_problems else self.clicked).emit()


class Summary(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas, self._document = canvas, canvas.document
        self._cost: tuple[Scene, Cost] | None = None
        self.setObjectName("summary")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        # The figures must not hold the window wider than a small screen.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.verdict = Verdict(canvas)
        self.figures = [Figure(canvas) for _ in range(_MAX_FIGURES)]
        self._leading: list[Figure] = []
        self._simulated: list[KeyFigure] = []
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 8, 1)
        layout.setSpacing(0)
        layout.addWidget(self.verdict, 1)
        for widget in self.figures:
            layout.addWidget(widget)
        layout.addStretch()
        self.review = LiveValue(self, self._document, self._review_work)
        self.review.changed.connect(self._refresh)
        for signal in (self._document.time_changed, self._document.stand_in_changed):
            signal.connect(self.review.restart)
        self._document.changed.connect(self._refresh)
        self._document.stand_in_changed.connect(self._refresh)
        canvas.look_changed.connect(self._follow_look)
        self._follow_look()

    def _review_work(self) -> Callable[[Progress], Review] | None:
        result = self._document.before_gesture or self._document.visible_building
        is_ready = result.walks_are_current and night.needs_review(result)
        return partial(night.review, result) if is_ready else None

    def _follow_look(self) -> None:
        for widget in (self.verdict, *self.figures):
            widget.enlarge(self._canvas.look.enlarged)
        self._refresh()

    def _refresh(self) -> None:
        result, stand_in = self._document.visible_building, self._document.stand_in
        self.verdict.show_result(
            result, self.review.value, self._document.before_gesture is not None
        )
        before = (stand_in.against if stand_in else self._document.before_gesture) or result
        figures = [*self._simulated, *key_figures(result, before, self._known_cost())]
        # With no requirements there is no verdict, and the main figure takes its place.
        has_headline = result.available is None and bool(figures) and "%" in figures[0].value
        self.verdict.setHidden(has_headline)
        self._leading = self.figures[: len(figures)]
        for widget, figure in zip(self._leading, figures, strict=True):
            widget.show_figure(figure, has_headline and figure is figures[0])
        self._show_figures_that_fit()

    def show_simulated(self, figure: KeyFigure | None) -> None:
        """Lead with a figure that comes from a simulation, and not from the result."""
        self._simulated = [figure] if figure else []
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_figures_that_fit()

    def _show_figures_that_fit(self) -> None:
        verdict = 0 if self.verdict.isHidden() else _VERDICT_ROOM * self.verdict.zoom
        room = self.width() - verdict
        shown = sorted(self._leading, key=lambda widget: widget.figure.rank)
        while shown and sum(widget.width() for widget in shown) > room:
            shown.pop()
        for widget in self.figures:
            widget.setVisible(widget in shown)

    def _known_cost(self) -> Cost | None:
        """The committed scene's cost, which is kept so that a drag does not redo the quote."""
        scene = self._document.committed
        if self._document.stand_in:
            return None
        if self._cost is None or self._cost[0] is not scene:
            self._cost = scene, scene_cost(scene)
        return self._cost[1]
