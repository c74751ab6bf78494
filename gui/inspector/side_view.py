"""A camera from the side: its mount, its cone, a person, and the near and far distance."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPalette, QPolygonF
from PySide6.QtWidgets import QWidget

from viewfield.gui.canvas.frame import DASHED, pen, saved
from viewfield.gui.theme import faded
from viewfield.model import Camera
from viewfield.model.sight.profile import PERSON_HEIGHT, stretch_seen, whole_person
from viewfield.model.units import LENGTH, Units

Role, Align = QPalette.ColorRole, Qt.AlignmentFlag


class SideView(QWidget):
    """Heights are stretched to fill it, since a range is often ten times the mount."""

    def __init__(self, units: Units) -> None:
        super().__init__()
        self._units = units
        self._shown: tuple[Camera, float] | None = None
        self.setFixedHeight(118)

    def show_value(self, value: object) -> None:
        """A camera and the height that it is judged at."""
        self._shown = value if isinstance(value, tuple) else None
        self.setVisible(self._shown is not None)
        if self._shown:
            self.setAccessibleDescription(_caption(*self._shown, self._units))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._shown or (fov := self._shown[0].fov).ignores_height:
            return
        camera, plane = self._shown
        text, muted, accent = map(
            self.palette().color, (Role.Text, Role.PlaceholderText, Role.Accent)
        )
        seen, person = stretch_seen(camera, plane), whole_person(camera)
        left = min(seen.near, 0) if seen else 0
        right = min(seen.far * 1.15, fov.range) if seen else fov.range
        room = QRectF(self.rect()).adjusted(42, 8, -8, -34)
        top = max(camera.height, plane, PERSON_HEIGHT)

        def at(point: complex) -> QPointF:
            x = room.left() + (point.real - left) / (right - left) * room.width()
            return QPointF(x, room.bottom() - point.imag / top * room.height())

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            font = QFont(self.font())
            font.setPixelSize(11)
            painter.setFont(font)
            lens, ray_length = camera.height * 1j, 4 * (right - left + top)
            bottom, upper = fov.edge_rays
            axis = (bottom + upper) / abs(bottom + upper) if fov.can_turn else -1j
            cone = [0, bottom, axis, upper]
            with saved(painter):
                painter.setClipRect(QRectF(QPointF(0, 0), room.bottomRight()))
                painter.setPen(pen(accent))
                painter.setBrush(faded(accent, 0.16))
                painter.drawPolygon(QPolygonF([at(lens + ray * ray_length) for ray in cone]))
            painter.setPen(pen(muted))
            painter.drawLines([QLineF(at(left), at(right)), QLineF(at(0), at(lens))])
            if plane:
                painter.setPen(pen(muted, 1, DASHED))
                painter.drawLine(at(left + plane * 1j), at(right + plane * 1j))
            if seen:
                painter.setPen(pen(accent, 3))
                painter.drawLine(at(seen.near + plane * 1j), at(seen.far + plane * 1j))
            person_distance = sum(person or seen or (left, right)) / 2
            if not fov.can_turn:
                # The middle of its view is under the camera, where the mount is drawn.
                person_distance = (person.far if person else right) / 2
            painter.setPen(pen(text, 1.5))
            _paint_person(painter, at(person_distance), at(person_distance + PERSON_HEIGHT * 1j))
            painter.setBrush(text)
            painter.drawEllipse(at(lens), 3, 3)
            beside = QRectF(0, at(lens).y() - 8, at(lens).x() - 6, 16)
            painter.drawText(
                beside,
                Align.AlignRight | Align.AlignVCenter,
                f"{self._units.shown(camera.height, LENGTH):.3g} {self._units.symbol(LENGTH)}",
            )
            painter.setPen(muted)
            below = QRectF(0, room.bottom() + 4, self.width(), 30)
            painter.drawText(below, Align.AlignHCenter, _caption(camera, plane, self._units))


def _caption(camera: Camera, plane: float, units: Units) -> str:
    level = f"At {units.length(plane, 3, trim=True)} high" if plane else "Floor"
    lines = []
    for what, seen in (
        (level, stretch_seen(camera, plane)),
        ("Whole person", whole_person(camera)),
    ):
        if seen and seen.near == -seen.far:
            lines.append(f"{what}: within {units.length(seen.far, 1)}")
        elif seen:
            near, far = units.number(seen.near, LENGTH, 1), units.length(seen.far, 1)
            lines.append(f"{what}: from {near} to {far}")
        else:
            lines.append(f"{what}: never in view")
    return "\n".join(lines)


def _paint_person(painter: QPainter, foot: QPointF, crown: QPointF) -> None:
    height = foot.y() - crown.y()

    def at(x: float, y: float) -> QPointF:
        return foot + QPointF(x, -y) * height

    limbs = [(0, 0.82, 0, 0.45), (0, 0.45, 0.09, 0), (0, 0.45, -0.09, 0)]
    limbs += [(0, 0.76, 0.13, 0.48), (0, 0.76, -0.13, 0.48)]
    painter.drawLines([QLineF(at(*limb[:2]), at(*limb[2:])) for limb in limbs])
    painter.drawEllipse(at(0, 0.91), 0.08 * height, 0.08 * height)
