"""The report's text styles. Sizes are in pixels, at 96 to the inch."""

from functools import cache, lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption

from viewfield.gui.theme import LIGHT
from viewfield.model.wording import legible

FONT_FAMILIES = (
    "Segoe UI",
    "Helvetica Neue",
    "Noto Sans",
    "Liberation Sans",
    "Arial",
    "DejaVu Sans",
)


@cache
def report_font(size: int, bold: bool = False) -> QFont:
    font = QFont(list(FONT_FAMILIES))
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature would be copied out of the PDF as one odd letter.
    font.setFeature(QFont.Tag("liga"), 0)
    return font


@lru_cache(maxsize=4096)
def _advance(line: str, size: int, bold: bool) -> float:
    return QFontMetricsF(report_font(size, bold)).horizontalAdvance(line)


class TextStyle(NamedTuple):
    size: int
    bold: bool = False
    colour: str = LIGHT.text

    @property
    def font(self) -> QFont:
        return report_font(self.size, self.bold)

    @property
    def leading(self) -> int:
        return round(self.size * 1.2) + 3

    def width(self, text: str) -> float:
        return max(_advance(line, self.size, self.bold) for line in _paragraphs(text))

    def wrapped(self, text: str, width: float) -> list[str]:
        """Split text into lines that fit `width`, breaking any word that is too long."""
        return [
            line for paragraph in _paragraphs(text) for line in self._lines_of(paragraph, width)
        ]

    def _lines_of(self, paragraph: str, width: float) -> list[str]:
        # Most text is a short cell, which is far quicker to measure than to lay out.
        if _advance(paragraph, self.size, self.bold) <= width - 1:
            return [paragraph]
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout = QTextLayout(paragraph, self.font)
        layout.setTextOption(option)
        layout.beginLayout()
        # Qt counts in UTF-16 units.
        units, lines = paragraph.encode("utf-16-le"), []
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            encoded_line = units[2 * line.textStart() :][: 2 * line.textLength()]
            lines.append(encoded_line.decode("utf-16-le").rstrip())
        layout.endLayout()
        return lines or [""]

    def write(self, painter: QPainter, x: float, top: float, line: str, align: float = 0) -> None:
        """Draw one line. `align` is 0 if `x` is its left end, 0.5 for its middle, and 1 for its
        right end.
        """
        painter.setFont(self.font)
        painter.setPen(QColor(self.colour))
        left = x - align * self.width(line) if align else x
        painter.drawText(QPointF(left, top + self.leading / 2 + self.size * 0.36), line)


def _paragraphs(text: str) -> list[str]:
    return [" ".join(line.split()) for line in legible(text).splitlines()] or [""]


TITLE, SECTION, HEADING = TextStyle(28, True), TextStyle(19, True), TextStyle(13, True)
BODY, MUTED = TextStyle(12), TextStyle(11, colour=LIGHT.muted)
CELL, SMALL = TextStyle(11), TextStyle(10, colour=LIGHT.muted)
