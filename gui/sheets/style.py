"""The drawing's inks and lettering. Things differ by line and shape, so no colour is needed."""

from dataclasses import replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF

from viewfield.gui.canvas.frame import Look
from viewfield.gui.report.text_styles import TextStyle
from viewfield.gui.theme import LIGHT
from viewfield.model.sheets.paper import Rect
from viewfield.model.wording import legible

INK, GREY, WHITE, STRIPE = "#000000", "#555555", "#ffffff", "#f0f0f0"
CAMERA, VIEW_FILL, VIEW_EDGE, CABLE = "#0b2f7a", "#eaf1fb", "#7f9cc9", "#8a1c00"
TRENCH = "#d9c4a3"
CABLE_LINE = Qt.PenStyle.DashDotLine
LOOK = Look(
    guarded_walks=False,
    theme=replace(
        LIGHT,
        paper=WHITE,
        text=INK,
        wall=INK,
        muted=GREY,
        solid="#b0b0b0",
        low_solid="#dadada",
        door=GREY,
        good=GREY,
        glass="#5b93b5",
    ),
    grid=False,
    exact=True,
)

CAPTION, TEXT, BOLD = TextStyle(9, colour=GREY), TextStyle(11, colour=INK), TextStyle(11, True, INK)
NOTE, HEADING = TextStyle(10, colour=INK), TextStyle(14, True, INK)


def as_qrect(rect: Rect) -> QRectF:
    return QRectF(*rect)


def one_line(text: str, style: TextStyle, width: float) -> str:
    """Text on one line, with its middle cut out if it is wider than `width`."""
    line = " ".join(legible(text).split())
    return QFontMetricsF(style.font).elidedText(line, Qt.TextElideMode.ElideMiddle, width + 1)
