"""The canvas widget: it shows the plan, pans and zooms, and hands the pointer to the tool."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QMargins, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QRegion,
    QResizeEvent,
    QSinglePointEvent,
)
from PySide6.QtWidgets import QFrame, QWidget

from viewfield.gui.canvas.cache.backdrop import Backdrop
from viewfield.gui.canvas.cache.kept_captions import KeptCaptions
from viewfield.gui.canvas.first_steps import paint_first_steps
from viewfield.gui.canvas.frame import Appearances, Look
from viewfield.gui.canvas.interaction import CanvasTool, NoTool, Pointer, Snaps
from viewfield.gui.canvas.labels import paint_banner
from viewfield.gui.canvas.night import look_in_light_of
from viewfield.gui.canvas.overlay import focused_cameras, paint_overlay
from viewfield.gui.canvas.renderer import frame_for
from viewfield.gui.canvas.scrolling import Scrolling
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.keys import native_keys
from viewfield.gui.widgets import Interceptor
from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.tasks import foreground, note_drag
from viewfield.model import Result
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.geometry import Box
from viewfield.model.scene import SceneItem

LEFT, MIDDLE, RIGHT = (
    Qt.MouseButton.LeftButton,
    Qt.MouseButton.MiddleButton,
    Qt.MouseButton.RightButton,
)
_PAUSE_MS = 120
# In pixels.
_DROP_MARGIN = 64
# Within this rim of its rounded corners, a floating bar is opaque.
_BAR_RIM = QMargins(4, 4, 4, 4)


class Canvas(QWidget):
    """Shows the document's plan, with each kind of object drawn as `appearances` says."""

    tool_done = Signal()
    tool_changed = Signal()
    open_outline_changed = Signal()
    hint_changed = Signal(str)
    look_changed = Signal()
    resized = Signal()
    viewport_changed = Signal()
    pointer_moved = Signal()
    menu_requested = Signal(object)
    # A tool asks for the keyboard to go to the field of this attribute of the selection.
    typing_wanted = Signal(str)
    # A tool has given this underlay its true scale.
    calibrated = Signal(object)

    def __init__(self, document: Document, appearances: Appearances) -> None:
        super().__init__()
        self._appearances = appearances
        self.document = document
        self.viewport = Viewport(self.width(), self.height())
        self.look = Look(poles=frozenset(), camera_colours=document.camera_colours)
        self.snaps = Snaps()
        self.probing = True
        self.backdrop = Backdrop()
        self.tool: CanvasTool = NoTool()
        self.pointer: Pointer | None = None
        self._hovered_row = ""
        self._painted: Result | None = None
        self._captions = KeptCaptions()
        self._bars: list[QRectF] = []
        self._under_bars = QRegion()
        self._fitted: Box | None = None
        self._space_held = self._had_open_outline = False
        self._pan_from: QPointF | None = None
        self._scrolling = Scrolling()
        # These run for as long as a wheel, two fingers or the clock is taken to be still moving.
        self._zooming, self._swiping, self._playing = (self._pause_timer() for _ in range(3))
        self._after_frame = QTimer(self, singleShot=True, interval=0)
        self._after_frame.timeout.connect(self.backdrop.paint_ahead)
        Interceptor(self, self._intercept)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("Plan")
        self.setMinimumSize(320, 200)
        document.changed.connect(self._follow_document)
        document.previewed.connect(self._redraw)
        document.time_changed.connect(lambda: self._playing.start())
        document.stand_in_changed.connect(self.update)
        document.selection_changed.connect(self.refresh)
        document.interrupting.connect(self._interrupt)
        document.opened.connect(self._show_opened)

    def _pause_timer(self) -> QTimer:
        timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        timer.timeout.connect(self.update)
        return timer

    def _follow_document(self) -> None:
        # A preview has been painted by the time that the panels hear of it.
        if self.document.visible is not self._painted or not self.document.before_gesture:
            self._redraw()

    def _redraw(self) -> None:
        """Ask for a frame, but not under the floating bars, whose buttons are slow to paint."""
        self.update(QRegion(self.rect()) - self._under_bars)

    def _follow_bars(self) -> None:
        if (bars := self.floating_bars()) != self._bars:
            self._bars, self._under_bars = bars, QRegion()
            for bar in self.findChildren(QFrame, "floating"):
                if bar.isVisible():
                    rect = bar.rect().translated(bar.mapTo(self, QPoint()))
                    self._under_bars += QRegion(rect.marginsRemoved(_BAR_RIM))
            # Labels make way for a bar, and may lie outside the part that it has uncovered.
            QTimer.singleShot(0, self, self.update)

    def _show_opened(self) -> None:
        self.set_look(floor="detection" if self.document.scene.has_flows else "quality")
        self.fit()

    @property
    def grid_step(self) -> float:
        """The distance between grid lines, in metres."""
        return self.viewport.grid_spacing(self.document.scene.units)

    def use(self, tool: CanvasTool) -> None:
        """Switch to a tool, ending any gesture in progress."""
        self.document.interrupt()
        self.tool = tool
        self.tool_changed.emit()
        self.refresh()

    def set_look(self, **changes: Any) -> None:
        self.look = replace(self.look, **changes)
        self.look_changed.emit()
        self.update()

    def hover_row(self, id_: str) -> None:
        """Light up the object whose row in a list is under the pointer. "" lights none."""
        if id_ != self._hovered_row:
            self._hovered_row = id_
            self.update()

    @property
    def hovered(self) -> SceneItem | None:
        """The object to light up. One that is selected or hidden is left as it is."""
        item = self.tool.hovered or self.document.visible.scene.items.get(self._hovered_row)
        return None if not item or item.hidden or item.id in self.document.selection else item

    def floating_bars(self) -> list[QRectF]:
        """Where the bars and panels that float over the plan are, in pixels."""
        children = (child for child in self.children() if isinstance(child, QWidget))
        return [QRectF(child.geometry()) for child in children if child.isVisible()]

    def show_viewport(self, viewport: Viewport) -> None:
        self.viewport, self._fitted = viewport, None
        self.viewport_changed.emit()
        self._redraw()

    @property
    def _margins(self) -> tuple[int, int, int, int]:
        """Room for the floating bars and the legend, and for a name between them and the plan."""
        factor, scene = self.look.enlarged, self.document.scene
        side = round(48 * factor)
        # The keys to both floors and routes take a second row.
        two_rows = scene.areas and any(target.route for target in scene.targets)
        return side, 44 + round(28 * factor), side, round((84 if two_rows else 62) * factor)

    @property
    def framed(self) -> Box:
        """The box that `fit` would turn into the present view."""
        left, top, right, bottom = self._margins
        inner = self.viewport.rect.adjusted(left, top, -right, -bottom)
        return self._fitted or self.viewport.to_box(inner)

    def fit(self, box: Box | None = None) -> None:
        """Frame a box, or the whole scene, and keep it framed while the window is resized."""
        box = box or extent_of(self.document.result)
        self.show_viewport(self.viewport.fitting(box, self._margins))
        self._fitted = box

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self._zooming.start()
        self.show_viewport(self.viewport.zoomed(factor, about or self.viewport.rect.center()))

    def refresh(self) -> None:
        """Bring the cursor, the hint and the picture up to date with the tool."""
        if self._pan_from is not None or self._space_held:
            hand = Qt.CursorShape.OpenHandCursor
            cursor = hand if self._pan_from is None else Qt.CursorShape.ClosedHandCursor
        else:
            cursor = self.tool.cursor
        if cursor != self.cursor().shape():
            self.setCursor(cursor)
        self.hint_changed.emit(native_keys(self.tool.hint))
        if self.tool.has_open_outline != self._had_open_outline:
            self._had_open_outline = self.tool.has_open_outline
            self.open_outline_changed.emit()
        self._redraw()

    def _interrupt(self) -> None:
        self.tool.abandon()
        self.refresh()

    @foreground()
    def paintEvent(self, event: QPaintEvent) -> None:
        document, stand_in = self.document, self.document.stand_in
        look = look_in_light_of(document.visible.scene, self.look.for_stand_in(stand_in))
        if look.cables:
            look = replace(look, building=document.visible_building.scene)
        selected = [] if self.tool.hides_selection else document.shown
        self._painted = document.visible
        self._follow_bars()
        with QPainter(self) as painter:
            frame = frame_for(painter, self.viewport, document.visible, look, self._appearances)
            plan = replace(frame, focused=focused_cameras(selected))
            in_motion = document.before_gesture is not None or self._playing.isActive()
            moving = self.backdrop.paint(plan, self._zooming.isActive(), in_motion)
            if self.backdrop.unfinished:
                QTimer.singleShot(0, self, self.update)
            if panning := self._pan_from is not None or self._swiping.isActive():
                self._after_frame.start()
            paint_overlay(replace(frame, moving=moving), selected, self.hovered)
            self.tool.paint_on_plan(frame)
            handles = [] if panning or in_motion else self.tool.handle_rects()
            self._captions.paint(frame, self._bars, handles, panning, in_motion)
            if banner := stand_in and stand_in.caption:
                with frame.enlarged() as large:
                    paint_banner(large, banner)
            self.tool.paint(frame)
            if not self.document.scene.items and not self.tool.busy:
                paint_first_steps(frame)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = self.viewport.resized(self.width(), self.height())
        if self._fitted:
            self.fit(self._fitted)
        self.viewport_changed.emit()
        self.resized.emit()

    def _track(self, event: QSinglePointEvent) -> Pointer:
        spot = event.position()
        self.pointer = Pointer(self.viewport.to_scene(spot), spot, event.modifiers())
        self.pointer_moved.emit()
        return self.pointer

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pointer = self._track(event)
        if event.button() == MIDDLE or (event.button() == LEFT and self._space_held):
            self._pan_from = pointer.spot
        elif event.button() == LEFT:
            self.tool.press(pointer)
        elif event.button() == RIGHT and self.tool.right_click(pointer):
            self.menu_requested.emit(event.globalPosition().toPoint())
        self.refresh()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == LEFT and not self._space_held:
            self.tool.double_click(self._track(event))
            self.refresh()
        else:
            self.mousePressEvent(event)

    @foreground()
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            note_drag()
        if self._pan_from is None:
            self.tool.move(self._track(event))
        else:
            offset = self._in_device_pixels(event.position() - self._pan_from)
            self._pan_from += offset
            # The plan moves with the pointer, so there is nothing new under it to explain.
            self.pointer = None
            self.show_viewport(self.viewport.panned(offset))
        self.refresh()

    def _in_device_pixels(self, offset: QPointF) -> QPointF:
        """Round a pan to whole device pixels, by which the kept picture can slide."""
        ratio = self.devicePixelRatioF()
        return (offset * ratio).toPoint().toPointF() / ratio

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() in (LEFT, MIDDLE):
            self._pan_from = None
        if event.button() == LEFT:
            was_editing = self.document.before_gesture is not None
            self.tool.release(self._track(event))
            if was_editing and not self.viewport.rect.contains(event.position()):
                # What was dropped beyond the edge would otherwise be out of sight.
                self.show_viewport(self.viewport.showing(event.position(), _DROP_MARGIN))
                self.pointer = None
        elif event.button() == MIDDLE:
            self._track(event)
        self.refresh()

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self.pointer_moved.emit()
        self.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False

    def _intercept(self, event: QEvent) -> bool:
        if isinstance(event, QSinglePointEvent) and (scroll := self._scrolling.read(event)):
            if scroll.zoom != 1:
                self.zoom(scroll.zoom, event.position())
            elif not scroll.pan.isNull():
                self._swiping.start()
                self.show_viewport(self.viewport.panned(self._in_device_pixels(scroll.pan)))
                # Another place now lies under the pointer.
                self.tool.move(self._track(event))
                self.refresh()
            return True
        if event.type() == QEvent.Type.ShortcutOverride:
            assert isinstance(event, QKeyEvent)
            # Accepting keeps the key from the menus, so that it arrives as a key press.
            event.setAccepted(self.tool.key_action(event) is not None)
            return True
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if action := self.tool.key_action(event):
            action()
        elif event.key() == Qt.Key.Key_Space:
            self._space_held = True
        else:
            event.ignore()
        self.refresh()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False
            self.refresh()
        self.tool.key_released(event)
