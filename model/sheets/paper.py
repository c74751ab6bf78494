"""The sizes of paper, and the parts of a sheet.

A sheet lies on its long side and is laid out in dots, from its top left with y downwards. Text and
lines have fixed sizes in dots, and a dot is larger on larger paper.
"""

from typing import NamedTuple

from viewfield.model.geometry import Box

# In millimetres: the blank edge that printers need.
_EDGE = 10
# In dots.
PANEL_WIDTH, PADDING, ROW_HEIGHT = 290, 14, 18


class Rect(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def inset(self, by: float) -> "Rect":
        return Rect(self.left + by, self.top + by, self.width - 2 * by, self.height - 2 * by)


class Paper(NamedTuple):
    """`width`, `height` and the size of one `dot` are in millimetres."""

    name: str
    width: float
    height: float
    dot: float

    @property
    def border(self) -> Rect:
        return Rect(0, 0, self.width / self.dot, self.height / self.dot).inset(_EDGE / self.dot)

    @property
    def panel(self) -> Rect:
        """The column on the right, for the legend, the notes and the title block."""
        return self.border._replace(left=self.border.right - PANEL_WIDTH, width=PANEL_WIDTH)

    @property
    def body(self) -> Rect:
        """The room for the plan and the schedule."""
        return self.border._replace(width=self.border.width - PANEL_WIDTH).inset(PADDING)

    def dots_per_metre(self, ratio: float) -> float:
        return 1000 / ratio / self.dot

    def size_of(self, box: Box, ratio: float) -> tuple[float, float]:
        """The width and height in dots of a part of the scene, at a scale."""
        return box.width * self.dots_per_metre(ratio), box.height * self.dots_per_metre(ratio)


SHEET_PAPERS = {
    paper.name: paper
    for paper in (
        Paper("A4", 297, 210, 0.21),
        Paper("A3", 420, 297, 0.26),
        Paper("A2", 594, 420, 0.32),
        Paper("A1", 841, 594, 0.38),
        Paper("Letter", 279.4, 215.9, 0.21),
        Paper("Tabloid", 431.8, 279.4, 0.26),
    )
}
DEFAULT_PAPER = "A3"
