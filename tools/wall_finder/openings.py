"""The many ways of drawing a door or a window, of which one plan uses a few."""

import cmath
from typing import NamedTuple

import numpy as np

from tools.wall_finder.sheet import PAPER, Sheet, arc, box


class Gap(NamedTuple):
    """A hole in a wall, from `at` along `way`."""

    at: complex
    way: complex
    width: float
    depth: float
    is_door: bool

    def corners(self, least_depth: float = 0) -> list[complex]:
        half = max(self.depth, least_depth) / 2
        return box(self.at, self.way, 0, self.width, -half, half)


class Joinery:
    """One draughtsman's habits."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, choice = sheet, sheet.dice.choice
        self.swing = choice(["arc"] * 7 + ["chord", "none", "dashed"])
        self.angle = choice([1.57, 1.57, 1.57, sheet.dice.uniform(0.45, 1.3)])
        self.leaf = choice([0, 0, 0.04, 0.05])
        self.leaf_pen = choice([sheet.fine, sheet.bold, sheet.fine + 1])
        self.sills = choice([[], [], [], [0.5], [-0.5, 0.5]])
        self.frames, self.casements, self.ledges = (sheet.chance(p) for p in (0.3, 0.2, 0.25))
        self.panes = choice(
            [[0], [-0.1, 0.1], [-0.5, 0.5], [-0.5, 0, 0.5], [-0.5, 0, 0.5], [0.2, 0.5],
             [-0.5, -0.12, 0.12, 0.5], [-0.5, 0.2, 0.5]]
        )  # fmt: skip
        self.glass = choice([PAPER, PAPER, PAPER, sheet.dice.randint(140, 240)])
        self.shade = choice([sheet.ink, sheet.faint])

    def draw(self, gap: Gap) -> None:
        (self._door if gap.is_door else self._window)(gap)

    def _along(self, gap: Gap, shares: list[float]) -> None:
        for share in shares:
            start = gap.at + gap.way * 1j * share * gap.depth
            self.sheet.line([start, start + gap.way * gap.width], self.shade)

    def _posts(self, gap: Gap, count: int, fill: int) -> None:
        half = min(gap.depth / 2, 0.06)
        for x in np.linspace(0.025, gap.width - 0.025, count):
            self.sheet.shape(
                box(gap.at, gap.way, x - 0.025, x + 0.025, -half, half), fill, self.shade
            )

    def _window(self, gap: Gap) -> None:
        sheet = self.sheet
        sheet.shape(gap.corners(), self.glass, self.glass, 1)
        self._along(gap, self.panes)
        if self.frames or gap.width > 2.5 or sheet.chance(0.2):
            self._posts(gap, 2 + int(gap.width / 1.1), sheet.dice.choice([PAPER, self.shade]))
        if self.ledges:
            face = gap.depth / 2
            sheet.shape(box(gap.at, gap.way, -0.06, gap.width + 0.06, -face - 0.07, -face))
        if self.casements and gap.width < 1.6:
            self._leaves(gap, 0.8)

    def _door(self, gap: Gap) -> None:
        sheet, (at, way, width, _, _) = self.sheet, gap
        self._along(gap, self.sills)
        if self.frames:
            self._posts(gap, 2, PAPER)
        kind = sheet.dice.random() * (0.45 if width > 1.1 else 1)
        if kind < 0.06 or width > 2:
            sheet.shape(box(at, way, 0, width * 0.55, -0.04, 0), None, self.shade)
            sheet.shape(box(at, way, width * 0.45, width, 0, 0.04), None, self.shade)
        elif kind < 0.11:
            fold, out = width * sheet.dice.uniform(0.1, 0.24), sheet.dice.choice([-0.25j, 0.25j])
            for hinge, run in ((at, way * fold), (at + way * width, -way * fold)):
                sheet.line(
                    [hinge, hinge + run + way * out, hinge + 2 * run], self.shade, self.leaf_pen
                )
        elif kind > 0.15:
            self._leaves(gap, 1.1)

    def _leaves(self, gap: Gap, widest: float) -> None:
        sheet, side = self.sheet, self.sheet.dice.choice([-1, 1])
        hinges = [(0, 1), (gap.width, -1)]
        hinges = hinges if gap.width > widest else [sheet.dice.choice(hinges)]
        for x, towards in hinges:
            hinge = gap.at + gap.way * complex(x, side * gap.depth / 2)
            shut, sweep = gap.way * towards * gap.width / len(hinges), side * towards * self.angle
            leaf = shut * cmath.rect(1, sweep)
            if self.leaf:
                sheet.shape(
                    box(hinge, leaf / abs(leaf), 0, abs(leaf), 0, self.leaf), PAPER, self.shade
                )
            else:
                sheet.line([hinge, hinge + leaf], self.shade, self.leaf_pen)
            path = arc(hinge, shut, sweep)
            if self.swing == "dashed":
                for step in range(0, 15, 3):
                    sheet.line(path[step : step + 3])
            elif self.swing != "none":
                sheet.line(path if self.swing == "arc" else path[::16])
