"""Lining up a storey with its neighbour, by two points that both have."""

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.labels import paint_callout
from viewfield.gui.canvas.overlay import paint_draft_line
from viewfield.gui.tools.base import Tool
from viewfield.model import Storey
from viewfield.model.editing import storeys
from viewfield.model.evaluation.extent import extent_of

_ORDINALS = ("first", "second")


class LineUpTool(Tool):
    """Takes two points on the current storey, and then the same two on the one below.

    The lowest storey is lined up with the one above instead.
    """

    _changing_storey = False

    def reset(self) -> None:
        self._points: list[complex] = []
        self._storey = ""

    @property
    def busy(self) -> bool:
        return bool(self._points)

    @property
    def hint(self) -> str:
        ordinal, other = _ORDINALS[len(self._points) % 2], self._other_storey()
        if other is None:
            return "Lining up needs another storey."
        if len(self._points) < 2:
            return (
                f"Line up: click the {ordinal} of two points, far apart, that {other.label} "
                "has too, such as outer corners."
            )
        return f"Now click where the {ordinal} point is on {other.label}."

    def _other_storey(self) -> Storey | None:
        scene, storey = self.document.committed, self._storey or self.document.storey
        return storeys.neighbour_of(scene, storey, -1) or storeys.neighbour_of(scene, storey, 1)

    def _snapped(self, pointer: Pointer) -> complex:
        vertex = self.vertex_near(pointer.point, pointer, ())
        return pointer.point if vertex is None else vertex

    def press(self, pointer: Pointer) -> None:
        other, point = self._other_storey(), self._snapped(pointer)
        if other is None or (len(self._points) % 2 and point == self._points[-1]):
            return
        self._storey = self._storey or self.document.storey
        self._points.append(point)
        if len(self._points) == 2:
            self._show(other.id)
        elif len(self._points) == 4:
            self._finish(other)

    def double_click(self, pointer: Pointer) -> None:
        """The first click has already given the point."""

    def _show(self, storey: str) -> None:
        self._changing_storey = True
        self.document.go_to(storey)
        self._changing_storey = False
        self.canvas.fit(extent_of(self.document.storey_result))

    def abandon(self) -> None:
        if not self._changing_storey:
            self.cancel()

    def undo(self) -> None:
        self.escape()

    def escape(self) -> None:
        if self._storey:
            self.document.go_to(self._storey)
        self.cancel()
        self.canvas.tool_done.emit()

    def _finish(self, other: Storey) -> None:
        document, storey, (a, b, onto_a, onto_b) = self.document, self._storey, self._points
        self.escape()
        scaled = storeys.has_only_pictures(document.storey_result.scene)
        scene = storeys.lined_up(document.committed, storey, (a, b), (onto_a, onto_b))
        if document.attempt("Line up storey", scene):
            self.canvas.fit()
            here, there = (self.units.length(abs(span)) for span in (b - a, onto_b - onto_a))
            sizes = f"The points are {here} apart here, and {there} there."
            document.announced.emit(
                f"Lined up with {other.label}" + (", at its scale." if scaled else f". {sizes}")
            )

    def paint(self, frame: Frame) -> None:
        pointer = self.canvas.pointer
        if pointer and self._other_storey():
            placed = self._points[-1:] if len(self._points) % 2 else []
            paint_draft_line(frame, [*placed, self._snapped(pointer)], frame.theme.accent)
            point = f"{_ORDINALS[len(self._points) % 2]} point"
            text = point.capitalize() if len(self._points) < 2 else f"The {point} again"
            paint_callout(frame, pointer.point, text)
